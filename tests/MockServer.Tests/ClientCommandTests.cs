namespace MockServer.Tests;

/// <summary>The commands that work against a running server.</summary>
public class ClientCommandTests
{
    [Fact]
    public async Task PushAndCall_ExitHonestly()
    {
        await using var server = await new TestServer("--token=t0ken").StartAsync();
        Task<(int, string)> Run(params string[] arguments) =>
            ServerProcess.RunAsync(server.Folder.Path, [.. arguments, $"--url=127.0.0.1:{server.AdminPort}", "--token=t0ken", "--space=me"]);
        static void Expect(int exitCode, string text, (int ExitCode, string Output) run)
        {
            Assert.Contains(text, run.Output);
            Assert.Equal(exitCode, run.ExitCode);
        }

        server.Folder.Write("bad.yaml", "dubbo: com.example.demo.UserService/getUser\nreply:\n  body: { nmae: x }");
        server.Folder.Write("echo.yaml", """{ http: POST /echo, reply: { template: "{{ text }}" } }""");
        var pushed = await Run("push", "bad.yaml", "echo.yaml", Repository.PathOf("rules/dubbo.yaml"), Repository.PathOf("rules/demo-api.jar"));
        Expect(1, "bad.yaml:3:11: reply.body.nmae", pushed);
        Expect(1, "dubbo.yaml: 4 rules", pushed);

        const string GetUser = "com.example.demo.UserService/getUser";
        Expect(0, "\"balance\": 10.50", await Run("call", GetUser, "[7]"));
        Expect(1, "java.lang.IllegalArgumentException: id must be positive", await Run("call", GetUser, "[-1]"));
        Expect(0, @"red \u001b[31m", await Run("call", "POST /echo", "red \u001b[31m"));
        Expect(1, "\"outcome\":\"miss\"", await Run("call", "/nothing", "--json"));
        Expect(
            0,
            "Hello, Ann",
            await Run("call", $"dubbo://127.0.0.1:{server.Daemon.Ports.Dubbo}/com.example.demo.UserService/greet", "Ann", "-H", "X-Mock-Space: me")
        );
        Expect(2, "invalid JSON", await Run("call", GetUser, "[7"));
        Expect(0, "\"status\": \"ok\"", await Run("health"));

        await server.StopAsync();
        Expect(3, "No MockServer answers", await Run("health"));
    }

    [Fact]
    public async Task Tail_PrintsEarlierAndNewCalls_AsText()
    {
        await using var server = await TestServer.WithAsync("{ id: r, http: GET /earlier }");
        await server.CallAsync("GET /earlier");
        using var tail = ServerProcess.Launch(server.Folder.Path, "tail", $"--url=127.0.0.1:{server.AdminPort}");
        await Eventually.TrueAsync(() => tail.Output.Contains("GET /earlier -> 200 r"), "the earlier call is printed");

        await server.CallAsync("GET /%1B[2J");
        await Eventually.TrueAsync(() => tail.Output.Contains(@"No rule matches GET /\u001b[2J"), "the miss is printed");
        Assert.DoesNotContain('\u001b', tail.Output);
    }
}
