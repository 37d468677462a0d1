namespace MockServer.Tests.Takeover;

public class WireMockAdminTests
{
    private const string Stub = """{ "request": { "url": "/a" }, "response": { "body": "hit" } }""";

    [Fact]
    public async Task UnderASpacesPrefix_AStubIsThatSpacesAlone()
    {
        await using var server = new TestServer("--wiremock=true");
        await server.StartAsync();
        (await server.AdminAsync("POST /api/spaces", "{ name: ada }")).Succeeded();
        Assert.Equal(201, (await server.CallAsync("POST /~ada/__admin/mappings", Stub)).Status);
        Assert.Equal(("hit", 404), (await server.TextAsync("GET /~ada/a"), (await server.CallAsync("GET /a")).Status));
    }

    [Fact]
    public async Task WireMocksOwnClient_StubsVerifiesAndResets()
    {
        var jar = WireMockFiles.Jar;
        await using var server = new TestServer("--wiremock=true");
        server.Folder.Write("rules/mappings/base.json", """{ "request": { "url": "/base" }, "response": { "body": "base" } }""");
        server.Folder.Write("rules/__files/greeting.txt", "from a file");
        await server.StartAsync();

        string[] arguments =
        [
            "-XX:TieredStopAtLevel=1",
            "-cp",
            jar,
            Path.Combine(Outside.ClientsFolder, "WireMockClient.java"),
            $"{server.HttpPort}",
        ];
        const string Expected = """
            call: 201 {"id":7}
            whole: true
            found: app
            event: true true {"id":7}
            tagged: 1
            nearest: true
            unmatched: /order false
            near: /orders
            asked: /orders
            edited: 200 from a file
            removed: 404
            imported: 200 first
            steps: 200 paying, 200 paid, paid
            restarted: Started
            set: 200 paid
            refused: Nothing was changed: the transformer 'mine' is not supported
            reset: 1 0 200 base
            """;
        Assert.Equal(Expected, (await Outside.RunAsync(Outside.Program("java"), arguments)).ReplaceLineEndings("\n").Trim());
    }

    [Fact]
    public async Task WithoutTheSetting_TheHttpPortHasNoAdminApi()
    {
        await using var server = await new TestServer().StartAsync();
        Assert.Contains("No rule matches", await server.TextAsync("POST /__admin/mappings", Stub));
    }

    [Theory]
    [InlineData(null, "Accept: */*", 401)]
    [InlineData("Bearer wrong", "Accept: */*", 401)]
    [InlineData("Bearer secret-token", "Origin: http://other.test", 403)]
    [InlineData("Bearer secret-token", "Accept: */*", 201)]
    [InlineData("Token secret-token", "Accept: */*", 201)]
    public async Task OnTheHttpPort_ItHasTheAdminPortsChecks(string? credentials, string header, int status)
    {
        await using var server = await new TestServer("--wiremock=true", "--token=secret-token").StartAsync();
        string[] headers = credentials is null ? [header] : [header, "Authorization: " + credentials];
        Assert.Equal(status, (await server.CallAsync("POST /__admin/mappings", Stub, headers)).Status);
    }

    [Fact]
    public async Task ASpacesToken_WritesAndResetsOnlyItsSpace()
    {
        await using var server = await new TestServer().StartAsync();
        var ann = ServerClient.Bearer((await server.AdminAsync("POST /api/spaces", "{ name: ann }"))["token"]);
        await server.AdminAsync("POST /__admin/mappings", Stub);
        await server.AdminAsync("POST /__admin/mappings", Stub.Replace("hit", "ann's"), ann);
        Assert.Equal("ann's", await server.TextAsync("GET /a", null, "X-Mock-Space: ann"));

        (await server.AdminAsync("POST /__admin/reset", null, ann)).Succeeded();
        Assert.Equal("hit", await server.TextAsync("GET /a", null, "X-Mock-Space: ann"));
    }

    [Fact]
    public async Task AReset_LeavesRulesAndImportedOrSavedStubs()
    {
        await using var server = await TestServer.WithAsync("{ http: GET /rule, reply: { body: hit } }");
        await server.AdminAsync("POST /api/import", Stub.Replace("/a", "/imported"));
        await server.AdminAsync("POST /__admin/mappings", Stub.Replace("/a", "/saved"));
        (await server.AdminAsync("POST /__admin/mappings/save")).Succeeded();
        await server.AdminAsync("POST /__admin/mappings", Stub);
        await server.StartAsync();

        (await server.AdminAsync("POST /__admin/reset")).Succeeded();
        Assert.Equal("2", (await server.AdminAsync("GET /__admin/mappings/"))["meta.total"]);
        Assert.Equal(404, (await server.CallAsync("GET /a")).Status);

        (await server.AdminAsync("DELETE /__admin/mappings")).Succeeded();
        Assert.Single((await server.AdminAsync("GET /api/rules")).Items);
    }

    [Fact]
    public async Task ACallsCredentials_AreMatchedAndNotShown()
    {
        await using var server = await new TestServer().StartAsync();
        await server.CallAsync("GET /a", null, "Authorization: Bearer mine");
        var found = await server.AdminAsync("POST /__admin/requests/find", """{ "headers": { "Authorization": { "equalTo": "Bearer mine" } } }""");
        Assert.Equal("***", found["requests[0].headers.Authorization"]);
    }

    [Theory]
    [InlineData("POST /__admin/recordings/start", "{}", 405, "does not support POST /__admin/recordings/start")]
    [InlineData("POST /__admin/mappings", "{", 422, "invalid JSON")]
    [InlineData("POST /__admin/mappings", "[]", 422, "expected one stub")]
    [InlineData("POST /__admin/mappings", """{ "id": "7" }""", 422, "not a UUID")]
    [InlineData("POST /__admin/mappings", """{ "response": { "bodyFileName": "../../data/x" } }""", 422, "outside __files")]
    [InlineData("POST /__admin/requests/count", """{ "urlPattern": "(" }""", 422, "not a regular expression")]
    [InlineData("GET /__admin/mappings/00000000-0000-4000-8000-000000000001", null, 404, "There is no stub")]
    [InlineData("PUT /__admin/scenarios/gone/state", "{}", 404, "There is no scenario")]
    public async Task ARefusal_IsInWireMocksShape(string line, string? body, int status, string title)
    {
        await using var server = await new TestServer().StartAsync();
        var refusal = await server.AdminAsync(line, body);
        Assert.Contains(title, refusal["errors[0].title"]);
        Assert.Equal(status, refusal.Status);
    }
}
