using System.Net;
using System.Net.Sockets;
using MockServer.Settings;

namespace MockServer.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void Flags_BeatVariables_WhichBeatTheFile()
    {
        var config = _folder.Write(
            "c.yaml",
            "httpPort: 1\nadminPort: 1\ndubboPort: off\nhttpServices: [a, b]\nmaxBodySize: 2MiB\nlocale: zh-cn\ndefaults: { a.Result: { code: 200 } }"
        );
        var variables = new Dictionary<string, string>
        {
            ["MOCKSERVER_HTTP_PORT"] = "2",
            ["MOCKSERVER_ADMIN_PORT"] = "2",
            ["MOCKSERVER_NACOS_PORT"] = "tcp://10.0.0.1:8848",
            ["MOCKSERVER_HTP_PORT"] = "9",
        };
        var read = new SettingsReader(new Dictionary<Setting, string> { [SettingTable.All[0]] = "3" }, variables, config);
        var settings = read.Settings;
        Assert.Empty(read.Errors);
        Assert.Equal((3, 2, null, 8848), (settings.HttpPort.Number, settings.AdminPort.Number, settings.DubboPort.Number, settings.NacosPort.Number));
        Assert.Equal(
            (2 * 1024 * 1024, "zh_CN", "a b", "a.Result"),
            (settings.Limits.MaxBodySize, settings.Engine.Locale, string.Join(' ', settings.HttpServices), settings.Engine.Defaults.Keys.Single())
        );
        Assert.Collection(
            read.Warnings,
            warning => Assert.Contains("Kubernetes", warning),
            warning => Assert.Contains("did you mean 'MOCKSERVER_HTTP_PORT'", warning)
        );
    }

    [Theory]
    [InlineData("--htp-port=1", "", "Unknown flag --htp-port; did you mean '--http-port'")]
    [InlineData("--port=1", "", "Unknown flag --port; did you mean '--http-port'")]
    [InlineData("-p", "", "Unknown flag -p; did you mean '--http-port'")]
    [InlineData("--jar=api.jar", "", "name the file with no flag")]
    [InlineData("--import", "", "--import is a flag only of 'mockserver push'")]
    [InlineData("chek", "", "did you mean 'check'")]
    [InlineData("--http-port=x", "", "--http-port: expected a port")]
    [InlineData("--listen=local", "\nhttp-port: 1", "config/mockserver.yaml:2:1: http-port: unknown field 'http-port'; did you mean 'httpPort'")]
    public async Task AWrongSetting_ExitsWithTheRightOne(string argument, string config, string message)
    {
        _folder.Write("config/mockserver.yaml", config);
        var (exitCode, output) = await ServerProcess.RunAsync(_folder.Path, argument);
        Assert.Contains(message, output);
        Assert.Equal(2, exitCode);
    }

    [Fact]
    public async Task Init_WritesAFolderThatServes_AndKeepsTheUsersFile()
    {
        _folder.Write("rules/rest.yaml", "{ http: GET /mine, reply: { body: kept } }");
        var (exitCode, output) = await ServerProcess.RunAsync(_folder.Path, "init");
        Assert.Equal((0, true), (exitCode, output.Contains("rest.yaml, which exists")));
        Assert.Contains("$schema=http://localhost:8889/rules.schema.json", File.ReadAllText(_folder.PathOf("rules/dubbo.yaml")));

        using var server = await ServerProcess.ServeAsync(_folder.Path, "--zookeeper-port=0");
        Assert.Matches(@"Loaded +\d+ rules and 3 contracts \(.*demo-api\.jar", server.Output);
        Assert.Matches(@"Paste +dubbo\.registry\.address=zookeeper://localhost:\d+", server.Output);
        Assert.Contains("\"Ada\"", await server.TextAsync("POST /com.example.demo.UserService/getUser", "[7]"));
        Assert.Equal("kept", (await server.CallAsync("GET /mine", null, "Origin: http://app.test")).Text);
        await Eventually.TrueAsync(() => server.Output.Contains("allow it with --cors http://app.test"), "the refused origin is logged");
    }

    [Fact]
    public async Task Check_PassesTheShippedRules()
    {
        var shipped = await ServerProcess.RunAsync(Repository.Root, "check");
        Assert.Equal((0, true), (shipped.ExitCode, shipped.Output.Contains("0 errors, 0 warnings")));
    }

    [Fact]
    public async Task Check_NamesTheFileLineAndColumnOfAnError()
    {
        File.Copy(Repository.PathOf("rules/demo-api.jar"), _folder.PathOf("demo-api.jar"));
        _folder.Write("a.yaml", "dubbo: com.example.demo.UserService/getUser\nreply:\n  body: { nmae: Ada }");
        var (exitCode, output) = await ServerProcess.RunAsync(_folder.Path, "check", ".");
        Assert.Contains("a.yaml:3:11: reply.body.nmae: com.example.demo.User has no field 'nmae'; did you mean 'name'", output);
        Assert.Equal(1, exitCode);
    }

    [Theory]
    [InlineData("http-port")]
    [InlineData("dubbo-port")]
    public async Task ABusyPort_IsNamed(string setting)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var port = ((IPEndPoint)listener.LocalEndpoint).Port;
        await using var server = new TestServer($"--{setting}={port}");
        Assert.StartsWith($"Cannot open {setting} {port}", (await Assert.ThrowsAsync<Hosting.StartException>(() => server.StartAsync())).Message);
    }

    [Fact]
    public async Task Sigterm_DrainsCalls_AndExitsZero()
    {
        using var server = await ServerProcess.ServeAsync(_folder.Path, "--log-level=debug");

        await server.UploadAsync("{ http: 'GET /{x}', reply: { delay: 2s, body: drained } }");
        var call = server.TextAsync("GET /a%0Ab");
        await server.AdminAsync("POST /api/calls/verify", "{ http: 'GET /{x}', wait: 30s }");
        await server.SendSigtermAsync();
        Assert.Equal(("drained", 0), (await call, await server.ExitCodeAsync()));
        Assert.Contains(@"GET /a\u000ab: rule", server.Output);
    }

    [Fact]
    public async Task ASecondServer_OnTheSameDataFolder_Exits1()
    {
        using var first = await ServerProcess.ServeAsync(_folder.Path);

        var second = await ServerProcess.RunAsync(_folder.Path, ServerClient.FreePorts);
        Assert.Equal((1, true), (second.ExitCode, second.Output.Contains("in use by another MockServer")));
    }

    [Fact]
    public async Task Kill9DuringUploads_LosesNothingThatWasAcknowledged()
    {
        var (acknowledged, random, next) = (new System.Collections.Concurrent.ConcurrentBag<int>(), new Random(1), 0);
        var rounds = int.TryParse(Environment.GetEnvironmentVariable("KILL_ROUNDS"), out var asked) ? asked : 3;
        for (var round = 0; round <= rounds; round++)
        {
            using var server = await ServerProcess.ServeAsync(_folder.Path);
            var stored = (await server.AdminAsync("GET /api/rules?limit=1000000")).Items.Select(rule => rule["id"]!.ToText()).ToHashSet();
            Assert.All(acknowledged, number => Assert.Contains($"a{number}", stored));
            Assert.All(stored, id => Assert.Contains((id[0] == 'a' ? "b" : "a") + id[1..], stored));
            foreach (var number in acknowledged.Take(10))
            {
                Assert.StartsWith($"n{number} ", await server.TextAsync($"GET /{number}"));
            }

            var enough = acknowledged.Count + random.Next(5, 40);
            var writers = Enumerable.Range(0, 3).Select(_ => Record.ExceptionAsync(() => UploadForEverAsync(server)).AsTask()).ToList();
            await Eventually.TrueAsync(() => acknowledged.Count >= enough, "some uploads are acknowledged");
            server.Kill();
            Assert.All(await Task.WhenAll(writers), error => Assert.IsType<HttpRequestException>(error));
        }

        async Task UploadForEverAsync(ServerProcess server)
        {
            while (true)
            {
                var number = Interlocked.Increment(ref next);
                var body = $"n{number} {new string('x', number % 7 * 500)}.";
                var first = $"{{ id: a{number}, http: GET /{number}, reply: {{ body: {body} }} }}";
                await server.UploadAsync($"[{first}, {{ id: b{number}, http: GET /b }}]");
                acknowledged.Add(number);
            }
        }
    }

    public void Dispose() => _folder.Dispose();
}
