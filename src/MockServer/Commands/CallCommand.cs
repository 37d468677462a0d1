using System.CommandLine;
using System.Net.Http.Headers;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Commands;

/// <summary><c>mockserver call</c>.</summary>
internal sealed class CallCommand
{
    private readonly Argument<string> _target = new("target")
    {
        Description =
            "'GET /users/7', com.acme.OrderService/getOrder or helloworld.Greeter/SayHello; "
                + "for a real provider, a URL like dubbo://host:20880/com.acme.OrderService/getOrder",
    };

    private readonly Argument<string?> _args = new("args")
    {
        Description = "JSON: the argument list, the message or the body. @file reads a file",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string[]> _headers = new("--header", "-H") { Description = "A header, attachment or metadata entry, as 'Name: value'" };
    private readonly Option<string> _upstream = new("--upstream")
    {
        Description = "Call this real server in place of the mock; 'provider' takes one from the registries",
    };
    private readonly Option<string> _version = new("--service-version") { Description = "The Dubbo service's version" };
    private readonly Option<string> _group = new("--group") { Description = "The Dubbo service's group" };
    private readonly Option<string> _types = new("--types") { Description = "The parameter types, comma-separated, to choose an overload" };

    public static Command Create()
    {
        var call = new CallCommand();
        var command = new Command(
            "call",
            "Make one call through a running server, and print the reply. Exits 1 on a miss, an exception or a status from 400 up."
        )
        {
            call._target,
            call._args,
            call._headers,
            call._upstream,
            call._version,
            call._group,
            call._types,
        };
        return RemoteServer.Define(command, call.RunAsync);
    }

    /// <summary>Splits <c>[VERB] scheme://host:port/rest</c> into the real server and the target on it.</summary>
    private static (string Target, string? Upstream) Split(string text)
    {
        var (verb, rest) = text.Trim().Split(' ', 2, StringSplitOptions.TrimEntries) is [var first, var second]
            ? (first, second)
            : (null, text.Trim());
        string? upstream = null;
        if (!rest.StartsWith('/') && rest.IndexOf("://", StringComparison.Ordinal) is > 0 and var scheme)
        {
            var path = rest.IndexOf('/', scheme + 3) is var slash and >= 0 ? slash : rest.Length;
            (upstream, rest) = (rest[..path], rest[path..]);
            rest = upstream.StartsWith("http", StringComparison.Ordinal) ? "/" + rest.TrimStart('/') : rest.TrimStart('/');
        }

        return (verb is null && !rest.StartsWith('/') ? rest : $"{verb ?? "GET"} {rest}", upstream);
    }

    private static async Task<Protocol> ProtocolOfAsync(RemoteServer server, string target, string? upstream)
    {
        if (target.Contains(' '))
        {
            return Protocol.Http;
        }

        if (upstream?.Split(':')[0] is ("dubbo" or "grpc") and var scheme)
        {
            return EnumNames.Parse<Protocol>(scheme);
        }

        var (_, known) = await server.SendAsync(HttpMethod.Get, "api/services", null, ("name", target.Split('/')[0]), ("brief", "true"));
        return known["items"] is ListValue { Items: [var service, ..] } ? EnumNames.Parse<Protocol>(service["protocol"]!.ToText()) : Protocol.Dubbo;
    }

    private static int Report(RemoteServer server, Value result)
    {
        var reply = result["reply"] ?? MapValue.Empty;
        var stream = (reply["stream"] as ListValue)?.Items ?? [reply];
        var error = stream.Select(item => item["error"]).FirstOrDefault(found => found is not null);
        if (server.PrintsJson)
        {
            RemoteServer.PrintJson(result);
        }
        else
        {
            foreach (var body in stream.Select(item => item["body"] ?? item["base64"]).OfType<Value>())
            {
                RemoteServer.Print(body is TextValue text ? text.Text : JsonWriter.ToText(body, indented: true));
            }
        }

        string?[] failures =
        [
            result["error"]?.ToText(),
            result["fault"] is { } fault ? $"A real caller would meet the fault '{fault.ToText()}'." : null,
            error is null ? null : $"{(error["type"] ?? error["code"])?.ToText()}: {error["message"]?.ToText()}",
            reply["status"] is NumberValue status && status.ToDouble() >= 400 ? $"HTTP {status}" : null,
        ];
        return CommandLine.Fail(failures.OfType<string>(), failures.Any(failure => failure is not null) ? ExitCode.Failure : ExitCode.Success);
    }

    private async Task<int> RunAsync(ParseResult parsed, RemoteServer server)
    {
        var (target, upstream) = Split(parsed.GetValue(_target)!);
        upstream = parsed.GetValue(_upstream) ?? upstream;
        var protocol = await ProtocolOfAsync(server, target, upstream);
        var headers = (parsed.GetValue(_headers) ?? []).Select(header => header.Split(':', 2, StringSplitOptions.TrimEntries)).ToList();
        Value? arguments;
        try
        {
            arguments = headers.Exists(header => header.Length < 2)
                ? throw new FormatException("a header is written 'Name: value'")
                : await ReadArgumentsAsync(parsed, protocol);
        }
        catch (Exception error) when (error is FormatException or IOException or UnauthorizedAccessException)
        {
            return CommandLine.Fail([$"The call cannot be made: {error.Message}"], ExitCode.Usage);
        }

        var call = Value.Map(
            (protocol.Name(), target),
            (protocol == Protocol.Dubbo ? "args" : "body", arguments),
            ("headers", MapValue.Grouping(headers.Select(header => new Member(header[0], header[1])))),
            ("version", Value.Optional(parsed.GetValue(_version))),
            ("group", Value.Optional(parsed.GetValue(_group))),
            (
                "parameterTypes",
                parsed.GetValue(_types) is { } types
                    ? Value.List(types.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
                    : null
            ),
            ("upstream", Value.Optional(upstream))
        );
        var (isSuccess, result) = await server.SendAsync(
            HttpMethod.Post,
            "api/try",
            new StringContent(call.ToString(), new MediaTypeHeaderValue("application/json"))
        );
        return isSuccess ? Report(server, result) : server.Refused(result);
    }

    private async Task<Value?> ReadArgumentsAsync(ParseResult parsed, Protocol protocol)
    {
        var text = parsed.GetValue(_args) is ['@', .. var file]
            ? TextDecoding.Decode(await File.ReadAllBytesAsync(file), new Problems())
            : parsed.GetValue(_args);
        try
        {
            return text is null ? null : JsonReader.ReadAuthored(text, Limits.Default).Value;
        }
        catch (DocumentException) when (protocol == Protocol.Http || text!.TrimStart() is not ['[' or '{' or '"', ..])
        {
            // A body may be any text, and a lone word is a string argument.
            return text;
        }
    }
}
