using System.CommandLine;
using System.Net.ServerSentEvents;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Commands;

/// <summary><c>mockserver tail</c>.</summary>
internal static class TailCommand
{
    public static Command Create()
    {
        var protocol = new Option<string>("--protocol") { Description = "Only http, dubbo, grpc or triple" };
        var outcome = new Option<string>("--outcome") { Description = "Only rule, proxy, generated, miss or error" };
        var search = new Option<string>("--search") { Description = "Only calls with this text in their target" };
        var lines = new Option<int>("--lines", "-n") { Description = "How many earlier calls to show first", DefaultValueFactory = _ => 10 };
        return RemoteServer.Define(
            new Command("tail", "Print a running server's calls as they arrive, until Ctrl-C.") { protocol, outcome, search, lines },
            (parsed, server) =>
                RunAsync(
                    server,
                    parsed.GetValue(lines),
                    [("protocol", parsed.GetValue(protocol)), ("outcome", parsed.GetValue(outcome)), ("q", parsed.GetValue(search))]
                )
        );
    }

    private static async Task<int> RunAsync(RemoteServer server, int lines, (string, string?)[] filters)
    {
        var (isSuccess, earlier) = await server.SendAsync(HttpMethod.Get, "api/calls", null, [.. filters, ("limit", Math.Max(lines, 1).ToString())]);
        if (!isSuccess || earlier["items"] is not ListValue { Items: var newestFirst })
        {
            return server.Refused(earlier);
        }

        foreach (var call in newestFirst.Take(lines).Reverse())
        {
            Print(server, call);
        }

        // Resumed after the newest call that was seen, so that none is lost between the two requests.
        using var response = await server.OpenAsync(
            HttpMethod.Get,
            "api/calls/stream",
            null,
            [.. filters, ("after", newestFirst is [var newest, ..] ? newest["id"]!.ToText() : "0")]
        );
        if (!response.IsSuccessStatusCode)
        {
            return server.Refused(await RemoteServer.ReadAsync(response));
        }

        await foreach (
            var item in SseParser.Create(await response.Content.ReadAsStreamAsync(), (_, data) => JsonReader.ReadOwn(data)).EnumerateAsync()
        )
        {
            Print(server, item.Data);
        }

        return CommandLine.Fail(["The server ended the stream."], ExitCode.Unreachable);
    }

    private static void Print(RemoteServer server, Value call)
    {
        if (server.PrintsJson)
        {
            RemoteServer.PrintJson(call);
            return;
        }

        string? Text(Value? value) => value?.ToText();
        var asked = call["call"]?["args"] ?? (Text(call["kind"]) == "grpc" ? call["call"]?["body"] : null);
        string?[] words =
        [
            $"{DateTimeOffset.Parse(Text(call["time"])!).ToLocalTime():HH:mm:ss.fff} {Text(call["protocol"]), -6} {Text(call["outcome"]), -9}",
            Text(call["target"]),
            asked?.ToExcerpt(),
            "->",
            Text(call["reply"]?["status"]),
            Text(call["rule"]),
            $"{call["durationMs"]}ms",
        ];
        Console.WriteLine(Wording.Printable(string.Join(' ', words.OfType<string>())));
        if (Text(call["error"]) is { } error)
        {
            Console.WriteLine("    " + Wording.Printable(error));
        }
    }
}
