namespace MockServer.Tests;

public class RulesFolderTests
{
    [Fact]
    public async Task Edits_AreFollowed_AndABrokenFileKeepsItsLastGoodRules()
    {
        await using var server = await new TestServer().StartAsync();
        var path = server.Folder.Write("rules/deep/A.YML", Rule("one"));
        await server.AnswersAsync("GET /", "one");

        File.Move(server.Folder.Write("rules/deep/.A.swp", Rule("two")), path, overwrite: true);
        await server.AnswersAsync("GET /", "two");

        server.Folder.Write("rules/deep/A.YML", Rule("three") + "\nprority: 1");
        await Eventually.TrueAsync(async () => (await server.AdminAsync("GET /health"))["status"] == "degraded", "health is degraded");
        Assert.StartsWith("deep/A.YML:3:1: prority: unknown field", (await server.AdminAsync("GET /health")).Succeeded()["parts.rules.errors[0]"]);
        Assert.Equal("two", await server.TextAsync("GET /"));

        File.Delete(path);
        await Eventually.TrueAsync(async () => (await server.CallAsync("GET /")).Status == 404, "the rule is gone");
        Assert.Equal("ok", (await server.AdminAsync("GET /health"))["status"]);
    }

    [Fact]
    public async Task KubernetesSymlinkSwap_IsFollowed()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making links needs a privilege on Windows.");
        await using var server = new TestServer();
        foreach (var version in new[] { "1", "2" })
        {
            server.Folder.Write($"rules/..v{version}/a.yaml", "{ http: GET /, reply: { file: body.txt } }");
            File.SetLastWriteTimeUtc(server.Folder.Write($"rules/..v{version}/body.txt", version), DateTime.UnixEpoch);
        }

        Directory.CreateSymbolicLink(server.Folder.PathOf("rules/..data"), "..v1");
        File.CreateSymbolicLink(server.Folder.PathOf("rules/a.yaml"), "..data/a.yaml");
        File.CreateSymbolicLink(server.Folder.PathOf("rules/body.txt"), "..data/body.txt");
        Directory.CreateSymbolicLink(server.Folder.PathOf("rules/loop"), ".");
        await server.StartAsync();
        Assert.Equal(("1", "1"), (await server.TextAsync("GET /"), (await server.AdminAsync("GET /api/rules"))["total"]));

        Directory.CreateSymbolicLink(server.Folder.PathOf("rules/..new"), "..v2");
        await Outside.RunAsync(
            Outside.Program("perl"),
            ["-e", "rename $ARGV[0], $ARGV[1] or die", server.Folder.PathOf("rules/..new"), server.Folder.PathOf("rules/..data")]
        );
        await server.AnswersAsync("GET /", "2");
    }

    [Fact]
    public async Task ABodyFile_IsNoRuleFile_AndIsWatchedToo()
    {
        await using var server = new TestServer();
        server.Folder.Write("rules/a/rule.yaml", "{ http: GET /, reply: { file: ../bodies/user.json } }");
        server.Folder.Write("rules/bodies/user.json", "{ \"id\": 1 }");
        server.Folder.Write("rules/_draft.yaml", "not a rule");
        await server.StartAsync();
        var reply = await server.CallAsync("GET /");
        Assert.Equal(
            ("{ \"id\": 1 }", "application/json", "ok"),
            (reply.Text, reply.Headers["Content-Type"], (await server.AdminAsync("GET /health"))["status"])
        );

        server.Folder.Write("rules/bodies/user.json", "[]");
        await server.AnswersAsync("GET /", "[]");
    }

    [Theory]
    [InlineData("../secret.txt")]
    [InlineData("link.txt")]
    public async Task ABodyFile_MustBeInsideTheFolder(string file)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making links needs a privilege on Windows.");
        await using var server = new TestServer();
        server.Folder.Write("rules/a.yaml", $"{{ http: GET /, reply: {{ file: {file} }} }}");
        File.CreateSymbolicLink(server.Folder.PathOf("rules/link.txt"), server.Folder.Write("secret.txt", "secret"));
        await server.StartAsync();
        Assert.Equal(404, (await server.CallAsync("GET /")).Status);
        Assert.Contains("outside the rules folder", (await server.AdminAsync("GET /health"))["parts.rules.errors[0]"]);
    }

    [Fact]
    public async Task AFileWhoseIdIsTaken_LoadsOnceItIsFree()
    {
        await using var server = await TestServer.WithAsync("id: a\n" + Rule("upload"));
        server.Folder.Write("rules/a.yaml", "id: a\n" + Rule("file"));
        await Eventually.TrueAsync(
            async () => (await server.AdminAsync("GET /health")).Text.Contains("already used by an uploaded rule"),
            "the clash is reported"
        );
        Assert.Equal("upload", await server.TextAsync("GET /"));

        await server.AdminAsync("DELETE /api/rules/a");
        await server.AnswersAsync("GET /", "file");
    }

    [Fact]
    public async Task AJarOnDisk_MayBeLargerThanAnUpload()
    {
        await using var server = new TestServer();
        server.Folder.Write("rules/large.yaml", Rule(new string('x', 3000)));
        File.Copy(Repository.Fixture("shop-api.jar"), server.Folder.PathOf("rules/shop-api.jar"));
        await server.StartAsync("--max-upload-size=2KiB");

        Assert.Contains("com.acme.shop.OrderService", (await server.AdminAsync("GET /api/services?brief=true")).Text);
        Assert.Contains("max-upload-size", (await server.AdminAsync("GET /health"))["parts.rules.errors[0]"]);
    }

    private static string Rule(string body) => $"http: GET /\nreply: {{ body: {body} }}";
}
