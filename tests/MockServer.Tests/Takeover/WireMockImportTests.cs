using MockServer.Core.Values;

namespace MockServer.Tests.Takeover;

public class WireMockImportTests
{
    [Fact]
    public async Task AZip_IsImportedOnce_WithItsBodyFilesAndNoOthers()
    {
        var zip = Zips.OfTexts(
            ("old/mappings/b.json", """{ "request": { "urlPathPattern": "/a.*" }, "response": { "bodyFileName": "a.json" } }"""),
            ("old/mappings/a.json", """{ "request": { "url": "/a" }, "response": { "body": "older" } }"""),
            ("old/mappings/c.json", """{ "request": { "url": "/c" }, "response": { "bodyFileName": "../mappings/a.json" } }"""),
            ("old/__files/a.json", """{ "openapi": "@name" }""")
        );
        await using var server = await new TestServer().StartAsync();
        await server.AdminAsync("POST /api/import", zip);
        var result = (await server.AdminAsync("POST /api/import?name=again.zip", zip)).Succeeded();
        Assert.Equal(("2", "old/mappings/c.json:1"), (result["imported"], result["skipped[0].source"]));
        Assert.Contains("outside __files", result["skipped[0].reason"]);
        await server.StartAsync();
        Assert.Equal(2, (await server.AdminAsync("GET /api/rules")).Items.Count);
        Assert.Equal("""{ "openapi": "@name" }""", await server.TextAsync("GET /a"));
    }

    [Fact]
    public async Task WhatIsNotSupported_SkipsItsStub_AndIsNamed()
    {
        (string Stub, string Reason)[] bad =
        [
            ("""{ "request": { "customMatcher": {} } }""", "customMatcher"),
            ("""{ "request": { "urlPattern": "/(a" } }""", "not a regular expression"),
            ("""{ "request": { "bodyPatterns": [{ "equalToJson": "{" }] } }""", "JSON"),
            ("""{ "request": {}, "postServeActions": [{ "name": "persist" }] }""", "the action 'persist'"),
            ("""{ "request": {}, "response": { "transformers": ["mine"] } }""", "mine"),
            (Templated("{{systemValue key='PATH'}}"), "systemValue"),
            (Templated("{{hostname}}"), "hostname"),
            (Templated("{{now locale='fr'}}"), "locale"),
            ("""{ "request": { "bodyPatterns": [{ "matchesXPath": "//x:b" }] } }""", "xPathNamespaces"),
            ("""{ "request": { "headers": { "a": { "before": "soon" } } } }""", "neither a time"),
            ("""{ "request": { "urlPattern": "/[a" } }""", "not closed"),
            ("""{ "request": { "bodyPatterns": [{ "matchesJsonSchema": { "$ref": "other.json" } }] } }""", "must start with #/"),
            ("""{ "request": { "bodyPatterns": [{ "matchesJsonPath": "$.a.stddev()" }] } }""", "stddev() is not supported"),
            ("""{ "request": {}, "response": { "bodyFileName": "{{request.path}}" } }""", "--wiremock-templating"),
            (Templated("{{jsonPath request.body '$[?(@.a like 1)]'}}"), "expected an operator at ' like 1)]'"),
            (Templated("{{> other}}"), "partials"),
            (Templated("{{#if a}}"), "does not parse"),
        ];
        await using var server = await new TestServer().StartAsync();
        var result = await server.AdminAsync(
            "POST /api/import",
            $$"""{ "mappings": [{{string.Join(",\n", bad.Select(one => one.Stub))}}, { "request": {} }] }"""
        );
        Assert.All(bad.Index(), one => Assert.Contains(one.Item.Reason, result[$"skipped[{one.Index}].reason"]));
        Assert.Equal("1", result["imported"]);
    }

    [Theory]
    [InlineData("{{#each (range 1 9999)}}0123456789{{/each}}", 500, "max-body-size")]
    [InlineData("{{#trim}}{{#each (range 1 9999)}}          {{/each}}{{/trim}}", 500, "max-body-size")]
    [InlineData("{{randomValue length=999999999}}", 500, "max-body-size")]
    [InlineData("[{{request.url.Length}}{{request.path.Value}}{{@root.Text}}{{#each request}}x{{/each}}]", 200, "[]")]
    public async Task ATemplate_KeepsToItsLimits_AndSeesOnlyData(string template, int status, string expected)
    {
        await using var server = await new TestServer("--max-body-size=20000", "--script-timeout=60s").StartAsync();
        Assert.Equal("1", (await server.AdminAsync("POST /api/import", Templated(template)))["imported"]);
        var reply = await server.CallAsync("GET /a");
        Assert.Contains(expected, reply.Text);
        Assert.Equal(status, reply.Status);
    }

    [Theory]
    [InlineData("""{ "request": {}, "response": { "body": "{{request.path}}" } }""", "--wiremock-templating", "{{request.path}}")]
    [InlineData("""{ "request": {}, "response": { "body": "old", "body": "new" } }""", "given twice", "new")]
    [InlineData("""{ "request": {}, "response": { "body": "first" } } }""", "as WireMock reads it", "first")]
    [InlineData("""{ "request": {}, "response": { "bodyFileName": "gone.json" } }""", "answers 500", "no body file 'gone.json'")]
    [InlineData("""{ "request": { "urlPath": "/.*?" } }""", "never matches", "No rule matches")]
    [InlineData("""{ "response": { "body": "said", "statusMessage": "Fine" } }""", "statusMessage", "said")]
    [InlineData("""{ "response": { "body": "late", "delayDistribution": { "type": "lognormal", "median": 2, "sigma": 0.1 } } }""", "evenly", "late")]
    [InlineData("""[{ "response": { "body": "old" } }, { "response": { "body": "new" } }]""", "never answers", "new")]
    [InlineData("""[{ "id": "x", "response": { "body": "kept" } }, { "id": "x", "request": { "url": "/b" } }]""", "'x~2'", "kept")]
    public async Task AStubThatMaySurprise_IsImportedWithAWarning(string stubs, string warning, string reply)
    {
        await using var server = await new TestServer().StartAsync();
        var result = (await server.AdminAsync("POST /api/import?name=a.json", stubs)).Succeeded();
        Assert.Contains(warning, result["warnings[0].message"]);
        Assert.Equal("[]", result["skipped"]);
        Assert.Contains(reply, await server.TextAsync("GET /a"));
    }

    [Fact]
    public async Task GlobalTemplating_StaysWithAStubThatWasImportedUnderIt()
    {
        await using var server = await new TestServer().StartAsync("--wiremock-templating=true");
        await server.AdminAsync("POST /api/import", """{ "request": {}, "response": { "body": "{{request.path}}" } }""");
        await server.StartAsync();
        Assert.Equal("/a", await server.TextAsync("GET /a"));
    }

    [Fact]
    public async Task ATemplatedFileName_FindsAFileThatIsAddedLater_AndNoneOutside()
    {
        await using var server = new TestServer("--wiremock-templating=true");
        server.Folder.Write("rules/mappings/a.json", """{ "request": {}, "response": { "bodyFileName": "{{request.query.n}}.json" } }""");
        server.Folder.Write("rules/__files/users/1.json", "one");
        await server.StartAsync();
        Assert.Empty(server.Daemon.Keeper.State.FileProblems());
        Assert.Equal(500, (await server.CallAsync("GET /?n=../mappings/a")).Status);

        server.Folder.Write("rules/__files/users/2.json", "two {{request.method}}");
        await server.AnswersAsync("GET /?n=users/2", "two GET");
    }

    [Theory]
    [InlineData("""{ "serveEventListeners": [{ "name": "webhook", "parameters": HOOK }] }""")]
    [InlineData("""{ "postServeActions": { "webhook": HOOK } }""")]
    public async Task AWebhook_IsSentWithItsTemplatesFilledIn(string stub)
    {
        const string Hook = """
            { "method": "POST", "url": "{{jsonPath originalRequest.body '$.notify'}}", "headers": { "X-Shop": "{{parameters.shop}}" },
              "body": "paid {{originalRequest.path.[1]}}", "delay": { "type": "fixed", "milliseconds": 1 }, "shop": "tea" }
            """;
        await using var receiver = await TestServer.WithAsync("{ http: POST /paid }");
        await using var server = await new TestServer().StartAsync();
        var result = await server.AdminAsync("POST /api/import", """{ "request": {}, """ + stub.Replace("HOOK", Hook)[1..]);
        Assert.Equal(("1", "[]"), (result["imported"], result["warnings"]));

        await server.CallAsync("POST /pay/7", $$"""{ "notify": "http://127.0.0.1:{{receiver.HttpPort}}/paid" }""");
        var verdict = await receiver.AdminAsync(
            "POST /api/calls/verify",
            "{ http: POST /paid, when: { text: paid 7, headers.X-Shop: tea }, wait: 30s }"
        );
        Assert.Equal("true", verdict["ok"]);
    }

    [Fact]
    public async Task AReadmeAmongMappings_IsPassedOver()
    {
        await using var server = await new TestServer().StartAsync();
        var result = await server.AdminAsync(
            "POST /api/import",
            Zips.OfTexts(("mappings/a.json", Templated("a")), ("mappings/README.md", "a: b: c"))
        );
        Assert.Equal(("1", "[]"), (result["imported"], result["skipped"]));
    }

    private static string Templated(string body) =>
        Value
            .Map(("request", MapValue.Empty), ("response", Value.Map(("body", body), ("transformers", Value.List(["response-template"])))))
            .ToString();
}
