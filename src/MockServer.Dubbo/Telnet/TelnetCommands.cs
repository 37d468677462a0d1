using System.Net;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Replies;
using MockServer.Core.Spaces;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Dubbo.Serving;
using MockServer.Java;
using MockServer.Java.Forms;

namespace MockServer.Dubbo.Telnet;

/// <summary>Dubbo's telnet commands, answered as Dubbo 2.6 does, because scripts take the first line of <c>invoke</c> to be the JSON.</summary>
internal sealed class TelnetCommands(Driver driver, IPAddress source)
{
    private static readonly string[] Help =
    [
        "ls                                 - List the services.",
        "ls [-l] SERVICE                    - List the methods of a service, with -l their types.",
        "invoke SERVICE.METHOD(JSON, ...)   - Call a method.",
        "exit                               - Close the connection.",
        "help                               - Show this list.",
    ];

    private Engine Engine => driver.Engine;

    private Limits Limits => Engine.Options.Limits;

    private TypeCatalog Types => Engine.Snapshot.Contracts.TypesOf(Protocol.Dubbo);

    // A space's rules are its own, so only those of the default space are listed.
    private IEnumerable<string> Services
    {
        get
        {
            var withRules = Engine.Snapshot.RulesOf(Space.Default).ServicesOf(Protocol.Dubbo).Select(Types.ServiceNames.FullNameOf);
            return Types.Services.Select(service => service.Name).Union(withRules).Order(StringComparer.Ordinal);
        }
    }

    public async ValueTask<(IEnumerable<string> Lines, Fault? Fault)> RunAsync(string line, Lifetime lifetime)
    {
        var words = line.Split([' ', '\t'], 2, StringSplitOptions.TrimEntries);
        var rest = words.ElementAtOrDefault(1) ?? "";
        return words[0] switch
        {
            "help" => (Help, null),
            "ls" => (List(rest.Split(' ', StringSplitOptions.RemoveEmptyEntries)), null),
            "invoke" => await InvokeAsync(rest, lifetime),
            _ => ([$"Unsupported command: {Wording.Shorten(words[0])}"], null),
        };
    }

    private static string Describe(Operation operation) =>
        $"{JavaTypeNames.Erase(operation.Result)} {operation.Name}({string.Join(',', operation.ParameterTypes)})";

    private string? FindService(string name) =>
        Types.OperationsOf(name) is not null
            ? name
            : Services.OrderBy(service => service != name).FirstOrDefault(service => service == name || JavaTypeNames.SimpleName(service) == name);

    private IEnumerable<string> List(string[] words)
    {
        if (words.FirstOrDefault(word => word != "-l") is not { } name)
        {
            return Services;
        }

        if (FindService(name) is not { } service)
        {
            return [$"No such service {Wording.Shorten(name)}"];
        }

        var isLong = words.Contains("-l");
        if (Types.OperationsOf(service) is { } operations)
        {
            return operations.SelectMany(overloads => overloads).Select(operation => isLong ? Describe(operation) : operation.Name);
        }

        // With no contract, all that is known is the names that rules use.
        return Engine
            .Snapshot.RulesOf(Space.Default)
            .OldestFirst.Where(rule => rule.Target.Protocol == Protocol.Dubbo && rule.Target.Text.StartsWith(service + "/", StringComparison.Ordinal))
            .Select(rule => rule.Target.Text[(service.Length + 1)..])
            .Distinct()
            .Select(method => isLong ? $"java.lang.Object {method}(...)" : method);
    }

    private async ValueTask<(IEnumerable<string>, Fault?)> InvokeAsync(string text, Lifetime lifetime)
    {
        var open = text.IndexOf('(');
        var dot = open < 0 ? -1 : text.LastIndexOf('.', open);
        if (dot < 0 || !text.EndsWith(')'))
        {
            return (["Invalid parameters, format: service.method(args)"], null);
        }

        var (name, method) = (text[..dot].Trim(), text[(dot + 1)..open].Trim());
        try
        {
            var arguments = (TypedList)GenericForm.Realize(GenericCall.Infer(JsonReader.Read($"[{text[(open + 1)..^1]}]", Limits)), Limits);
            var service = FindService(name) ?? name;
            var java = new JavaCall(method, Signature: null, arguments.Items);
            var call = new RpcCall(Protocol.Dubbo, Transport.Dubbo, service, method)
            {
                TypedArguments = java.DeclaredArguments(service, leansOnTypes: false, Types, Engine.Options.TimeZone, Limits),
                Source = source,
            };
            var exchange = new TelnetExchange(call, lifetime);
            await driver.RunAsync(exchange);
            var answer = exchange.Answer ?? throw new OperationCanceledException();
            return (Report(answer, call), answer.Fault);
        }
        catch (Exception error) when (error is FormatException or LimitExceededException)
        {
            return ([$"Invalid json argument, cause: {error.Message}"], null);
        }
    }

    private string[] Report(Answer answer, RpcCall call) =>
        answer switch
        {
            { Failure.Kind: FailureKind.Miss } when FindService(call.Service) is null => [$"No such service {call.Service}"],
            { Failure.Kind: FailureKind.Miss } when Types.OperationsOf(call.Service) is not null && call.Operation is null =>
            [
                $"No such method {call.Method} in service {call.Service}",
            ],
            { Failure: { } failure } => [$"Failed to invoke method {call.Method}, cause: {failure.Message}"],
            { Reply.Error: { } error } =>
            [
                $"Failed to invoke method {call.Method}, cause: {(error as JavaError)?.Exception.ClassName}: {error.Message}",
            ],
            _ =>
            [
                PlainForm.Of(BeanForm.WithPropertyNames(answer.Reply?.Typed ?? Typed.Null, Types, Limits), Limits).ToString(),
                $"elapsed: {(long)Engine.Options.Time.GetElapsedTime(answer.StartedAt).TotalMilliseconds} ms.",
            ],
        };
}
