using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Tests.Takeover;

public class RealWireMockTests
{
    private static readonly string[] DeclaredHeaders = ["X-A", "X-Out"];

    [Fact]
    public async Task TheSameFolder_GivesTheSameReplies()
    {
        var jar = WireMockFiles.Jar;
        await using var upstream = await TestServer.WithAsync("{ http: GET /proxied, reply: { status: 201, template: 'real {{ url }}' } }");
        var cases = ((ListValue)JsonReader.Read(WireMockFiles.Cases.Replace("UPSTREAM", $"http://127.0.0.1:{upstream.HttpPort}"))).Items;
        await using var ours = new TestServer();
        ours.Folder.Write("rules/old/mappings/all.json", Value.Map(("mappings", Value.List(cases.Select(one => one["stub"]!)))).ToString());
        ours.Folder.Write("rules/old/__files/sub/user.json", "{ \"n\": 1.50, \"m\": \"{{request.method}}\" }\n");
        using var java = Outside.Start(
            Outside.Program("java"),
            [
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-jar",
                jar,
                "--port=0",
                "--bind-address=127.0.0.1",
                "--root-dir=" + ours.Folder.PathOf("rules/old"),
            ]
        );
        try
        {
            await ours.StartAsync();
            var differences = ours.Daemon.Keeper.State.FileProblems().Select(found => found.Problem.ToString()).ToList();

            // These two hold tags and name no transformer, to show that tags are then sent as they stand.
            Assert.Equal(2, differences.RemoveAll(warning => warning.Contains("--wiremock-templating", StringComparison.Ordinal)));
            var real = new Peer(await PortOfAsync(java).WaitAsync(TimeSpan.FromMinutes(2), TestContext.Current.CancellationToken));
            var calls = cases
                .SelectMany(one => ((ListValue)one["calls"]!).Items.Select(call => (Stub: one["stub"]!, Call: (ListValue)call)))
                .ToList();
            foreach (var (stub, call) in calls)
            {
                var (expected, actual) = (await OutcomeAsync(real, stub, call), await OutcomeAsync(ours, stub, call));
                if (expected != actual)
                {
                    differences.Add($"{call} on {stub}\n  WireMock: {expected}\n  we:       {actual}");
                }
            }

            Assert.True(calls.Count >= 100);
            Assert.True(differences.Count == 0, string.Join('\n', differences));
        }
        finally
        {
            java.Kill(entireProcessTree: true);
        }
    }

    private static async Task<int> PortOfAsync(System.Diagnostics.Process java)
    {
        while (await java.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.StartsWith("port:", StringComparison.Ordinal))
            {
                // It logs every miss, and would stall on a full pipe.
                _ = Task.WhenAll(java.StandardOutput.ReadToEndAsync(), java.StandardError.ReadToEndAsync());
                return int.Parse(line["port:".Length..]);
            }
        }

        throw new InvalidOperationException(await java.StandardError.ReadToEndAsync());
    }

    private static async Task<string> OutcomeAsync(ServerClient server, Value stub, ListValue call)
    {
        try
        {
            var body = (call.Items.ElementAtOrDefault(1) as TextValue)?.Text;
            var reply = await server.CallAsync(call.Items[0].ToText(), body, [.. call.Items.Skip(2).Select(header => header.ToText())]);
            var names = stub["response"]!["headers"]?["Content-Type"] is null ? DeclaredHeaders : [.. DeclaredHeaders, "Content-Type"];
            var headers = string.Join('|', names.Select(name => reply.Headers.GetValueOrDefault(name)));

            // Each explains a miss in its own words.
            return reply.Status == 404 ? "a miss" : $"{reply.Status} {headers} {System.Text.Encoding.Latin1.GetString(reply.Bytes)}";
        }
        catch (HttpRequestException)
        {
            return "a broken connection";
        }
    }

    private sealed class Peer : ServerClient
    {
        public Peer(int port) => HttpPort = port;
    }
}
