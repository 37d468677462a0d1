using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Tests;

public class RuleApiTests
{
    [Fact]
    public async Task Rules_KeepTheirDigitsAndCase_AcrossARestart()
    {
        await using var server = await TestServer.WithAsync(
            "[{ id: Abc, http: GET /1, reply: { body: [1.10, 9007199254740993] } }, { id: abc, http: GET /2 }, { id: a/b 中, http: GET /3 }]"
        );
        var generated = (await server.UploadAsync("http: GET /4"))["items[0].id"];
        await server.StartAsync();

        Assert.Equal(["Abc", "abc", "a/b 中", generated], (await server.AdminAsync("GET /api/rules")).Items.Select(rule => rule["id"]!.ToText()));
        Assert.Equal(
            """{"id":"Abc","http":"GET /1","reply":{"body":[1.10,9007199254740993]},"source":"upload"}""",
            (await server.AdminAsync("GET /api/rules/Abc")).Text
        );
        Assert.Equal(204, (await server.AdminAsync("DELETE /api/rules/a%2Fb%20%E4%B8%AD")).Status);
        Assert.Equal(404, (await server.CallAsync("GET /3")).Status);
        Assert.Equal(400, (await server.AdminAsync("DELETE /api/rules?space=")).Status);
        await server.AdminAsync("DELETE /api/rules");
        await server.StartAsync();
        Assert.Equal("0", (await server.AdminAsync("GET /api/rules"))["total"]);
    }

    [Fact]
    public async Task ABadUpload_ReportsEveryError_AndChangesNothing()
    {
        await using var server = await TestServer.WithAsync("{ id: a, http: GET /, reply: { body: old } }");
        var refused = await server.AdminAsync(
            "POST /api/rules",
            """
            - { id: a, http: GET /, reply: { body: new } }
            - { http: GET /b, prority: 1 }
            - { dubbo: a.B/c, reply: { body: { $type: java.lang.Integer, $value: 3000000000 } } }
            """
        );
        Assert.Equal(400, refused.Status);
        Assert.Equal(
            ["[1].prority 2", "[2].reply.body.$value 3"],
            ((ListValue)refused.Json["errors"]!).Items.Select(error => $"{error["path"]!.ToText()} {error["line"]}")
        );
        Assert.Equal("old", await server.TextAsync("GET /"));
        Assert.Equal(400, (await server.AdminAsync("POST /api/rules", "")).Status);
    }

    [Fact]
    public async Task AnUploadPastTheLimit_IsRefusedByName()
    {
        await using var server = await new TestServer("--max-upload-size=1KiB").StartAsync();
        var refused = await server.AdminAsync("POST /api/rules", "http: GET /".PadRight(1025));
        Assert.Equal((413, true), (refused.Status, refused.Text.Contains("max-upload-size")));
    }

    [Fact]
    public async Task IfMatch_GuardsAnEdit_AndAShownRuleCanBeSentBack()
    {
        await using var server = await TestServer.WithAsync("{ id: a, http: GET /, reply: { body: one } }");
        var read = await server.AdminAsync("GET /api/rules/a");
        var ifMatch = "If-Match: " + read.Headers["ETag"];
        (await server.AdminAsync("PUT /api/rules/a", read.Text.Replace("one", "two"), ifMatch)).Succeeded();

        Assert.Equal(412, (await server.AdminAsync("PUT /api/rules/a", read.Text, ifMatch)).Status);
        Assert.Equal(412, (await server.AdminAsync("DELETE /api/rules/a", null, ifMatch)).Status);
        Assert.Equal(400, (await server.AdminAsync("PUT /api/rules/b", read.Text)).Status);
        Assert.Equal("two", await server.TextAsync("GET /"));
        Assert.Equal(
            "id: a\nhttp: GET /\nreply:\n  body: two\n",
            (await server.AdminAsync("GET /api/rules/a", null, "Accept: application/yaml")).Text
        );
    }

    [Fact]
    public async Task Paging_VisitsEveryRuleOnce_AndFileRulesAreReadOnly()
    {
        await using var server = new TestServer();
        server.Folder.Write("rules/a.yaml", "[{ id: f1, http: GET /f }, { id: f2, http: GET /f }]");
        server.Folder.Write("rules/a.yaml.yml", "{ id: f3, http: GET /f }");
        await (await server.StartAsync()).UploadAsync("[{ id: u2, http: GET /u }, { id: u1, http: GET /u }]");

        var seen = new List<string>();
        for (var after = ""; after != "null";)
        {
            var page = await server.AdminAsync($"GET /api/rules?limit=2&after={after}");
            seen.AddRange(page.Items.Select(rule => rule["id"]!.ToText()));
            after = page["next"];
        }

        Assert.Equal(["f1", "f2", "f3", "u2", "u1"], seen);
        Assert.Equal("2", (await server.AdminAsync("GET /api/rules?q=get%20/U"))["total"]);
        Assert.Equal(409, (await server.AdminAsync("POST /api/rules", "{ id: f1, http: GET /x }")).Status);
        Assert.Equal(409, (await server.AdminAsync("DELETE /api/rules/f1")).Status);
    }

    [Fact]
    public async Task WebPages_CannotUseTheApi()
    {
        await using var server = await new TestServer().StartAsync();
        async Task<int> StatusAsync(string header) => (await server.AdminAsync("POST /api/rules", "http: GET /", header)).Status;
        Assert.Equal(
            (403, 403, 403, 403, 200),
            (
                await StatusAsync("Origin: http://evil.test"),
                await StatusAsync("Origin: null"),
                await StatusAsync($"Origin: http://127.0.0.1:{server.HttpPort}"),
                await StatusAsync("Host: evil.test"),
                await StatusAsync($"Origin: http://127.0.0.1:{server.AdminPort}")
            )
        );
    }

    [Fact]
    public async Task BeyondLocal_ATokenIsMadeOnce_AndOnlyItsHashIsKept()
    {
        await using var server = await new TestServer("--listen=127.0.0.1").StartAsync();
        var token = server.Token!;
        await server.StartAsync();
        Assert.Null(server.Daemon.NewToken);
        Assert.Equal(200, (await server.AdminAsync("GET /api/rules", null, "Host: mock.team")).Status);

        server.Token = null;
        Assert.Equal(401, (await server.AdminAsync("GET /api/rules")).Status);
        Assert.Equal(401, (await server.AdminAsync("GET /api/rules", null, ServerClient.Bearer("wrong"))).Status);
        Assert.All(
            [await server.AdminAsync("GET /health"), await server.AdminAsync("GET /metrics"), await server.AdminAsync("GET /openapi.json")],
            open => open.Succeeded()
        );
        await server.StopAsync();
        Assert.DoesNotContain(Directory.GetFiles(server.Folder.PathOf("data")), file => File.ReadAllText(file).Contains(token));
    }

    [Fact]
    public async Task Metrics_CountByProtocolAndOutcome()
    {
        await using var server = await TestServer.WithAsync("http: GET /a");
        await server.CallAsync("GET /a");
        await server.CallAsync("GET /chosen-by-caller");
        var metrics = (await server.AdminAsync("GET /metrics")).Text;
        Assert.All(
            [
                "mockserver_calls_total{protocol=\"http\",outcome=\"rule\"} 1",
                "mockserver_calls_total{protocol=\"http\",outcome=\"miss\"} 1",
                "mockserver_rules 1",
                "mockserver_call_duration_seconds_count{protocol=\"http\"} 2",
                "mockserver_connections{protocol=\"http\"} 1",
                "mockserver_connections{protocol=\"dubbo\"} 0",
                "process_cpu_seconds_total",
            ],
            line => Assert.Contains(line, metrics)
        );
        Assert.DoesNotContain("chosen-by-caller", metrics);
    }

    [Fact]
    public async Task BothOpenApiDocuments_PassAnIndependentValidator()
    {
        await using var server = await new TestServer("--rules=" + Repository.PathOf("rules")).StartAsync();
        await server.UploadContractAsync("shop-api.jar", File.ReadAllBytes(Repository.Fixture("shop-api.jar")));
        var rpc = await server.AdminAsync("GET /dubbo/openapi/openapi.json");
        Assert.Equal(
            rpc.Text,
            YamlReader.Read((await server.AdminAsync("GET /dubbo/openapi/openapi.yaml")).Text, Core.Limits.Default)[0].Value.ToString()
        );
        Assert.All(((MapValue)(await server.AdminAsync("GET /dubbo/openapi/openapi.json?group=com.acme")).Json["paths"]!).Members, path =>
            Assert.StartsWith("/com.acme.shop.", path.Name)
        );
        Assert.NotNull(rpc["paths['/com.acme.shop.OrderService/getOrder'].post.requestBody"]);

        foreach (var document in new[] { rpc.Text, (await server.AdminAsync("GET /openapi.json")).Text })
        {
            Assert.Equal("valid", (await Outside.NodeAsync("validate-openapi.mjs", [], document)).Trim());
        }
    }
}
