using Microsoft.Extensions.Time.Testing;

namespace MockServer.Tests;

public class SharedServerTests
{
    public const string TwoSteps = """
        - { http: GET /step, scenario: { name: s, from: start, to: b }, reply: { body: A } }
        - { http: GET /step, scenario: { name: s, from: b }, reply: { body: B } }
        """;

    [Fact]
    public async Task FiftySpaces_NeverSeeEachOther()
    {
        await using var server = await new TestServer("--token=admin").StartAsync();
        await Task.WhenAll(
            Enumerable
                .Range(0, 50)
                .Select(async number =>
                {
                    var (name, own) = ($"s{number}", $"X-Mock-Space: s{number}");
                    var token = ServerClient.Bearer((await server.AdminAsync("POST /api/spaces", $"name: {name}")).Succeeded()["token"]);
                    for (var round = 0; round < 2; round++)
                    {
                        (
                            await server.AdminAsync(
                                "POST /api/rules",
                                $$"""
                                [{ id: me, http: GET /me, replies: [{ body: first-{{name}} }, { body: {{name}} }] }, { id: who, dubbo: a.S/who, reply: { body: {{name}} } }]
                                """,
                                token
                            )
                        ).Succeeded();
                        Assert.Equal(
                            [$"first-{name}", name, name],
                            [
                                await server.TextAsync("GET /me", null, own),
                                await server.TextAsync("GET /me", null, own),
                                await server.TextAsync("GET /me", null, own),
                            ]
                        );
                        var overDubbo =
                            $"{{ dubbo: a.S/who, parameterTypes: [], headers: {{ X-Mock-Space: {name} }}, upstream: 'dubbo://127.0.0.1:{server.Daemon.Ports.Dubbo}' }}";
                        Assert.Equal(
                            name,
                            (await server.AdminAsync("POST /api/try?space=other", overDubbo, "Authorization: Bearer admin"))["reply.body"]
                        );
                        Assert.Equal(
                            """{"ok":true,"count":3,"dropped":0}""",
                            (await server.AdminAsync("POST /api/calls/verify", "{ http: GET /me, times: 3 }", token)).Text
                        );
                        Assert.Equal("1", (await server.AdminAsync("POST /api/calls/verify", "dubbo: a.S/*", token))["count"]);
                        foreach (var what in new[] { "rules", "scenarios", "calls" })
                        {
                            (await server.AdminAsync($"DELETE /api/{what}", null, token)).Succeeded();
                        }
                    }
                })
        );
    }

    [Fact]
    public async Task ASpaceToken_ReachesNothingOfAnotherSpace()
    {
        await using var server = await TestServer.WithAsync("{ id: blue-secret, space: blue, http: GET /blue-secret, when: { query.a: 1 } }");
        await server.AdminAsync("POST /api/spaces", "{ name: blue, bindings: { hosts: blue.test } }");
        var red = ServerClient.Bearer((await server.AdminAsync("POST /api/spaces", "name: red"))["token"]);
        await server.CallAsync("GET /blue-secret", null, "X-Mock-Space: blue");

        // Every route that takes a space refuses another one, also those that are added later.
        foreach (var (path, verbs) in ((Core.Values.MapValue)(await server.AdminAsync("GET /openapi.json")).Json["paths"]!).Members)
        {
            foreach (
                var verb in ((Core.Values.MapValue)verbs).Members.Where(verb => verb.Value["parameters"]!.ToString().Contains("parameters/space"))
            )
            {
                Assert.Equal(
                    403,
                    (await server.AdminAsync($"{verb.Name.ToUpperInvariant()} {path.Replace("{", "").Replace("}", "")}?space=blue", null, red)).Status
                );
            }
        }

        (string Line, string? Body)[] forbidden =
        [
            ("POST /api/rules", "{ space: blue, http: GET / }"),
            ("PUT /api/rules/a", "{ space: default, http: GET / }"),
            ("GET /api/spaces/blue", null),
            ("PUT /api/spaces/blue", "{}"),
            ("DELETE /api/spaces/blue", null),
            ("POST /api/spaces", "name: more"),
            ("POST /api/contracts?name=a.json", "{}"),
            ("DELETE /api/contracts", null),
            ("GET /api/consumers", null),
        ];
        foreach (var (line, body) in forbidden)
        {
            Assert.Equal((line, 403), (line, (await server.AdminAsync(line, body, red)).Status));
        }

        Assert.Equal(409, (await server.AdminAsync("PUT /api/spaces/red", "bindings: { hosts: [BLUE.test] }", red)).Status);
        Assert.Equal("0", (await server.AdminAsync("POST /api/import", "{ space: blue, http: GET / }", red))["imported"]);
        Assert.Equal(
            "[]",
            (await server.AdminAsync("POST /api/try", "{ http: GET /blue-secret, headers: { X-Mock-Space: blue, Host: blue.test } }", red))["nearest"]
        );
        await server.AdminAsync("DELETE /api/calls", null, red);
        foreach (var list in new[] { "rules", "calls", "spaces", "services", "scenarios", "contracts" })
        {
            Assert.DoesNotContain("blue", (await server.AdminAsync($"GET /api/{list}", null, red)).Succeeded().Text);
        }

        await server.AdminAsync("DELETE /api/spaces/red", null, red);
        Assert.Equal(401, (await server.AdminAsync("GET /api/rules", null, red)).Status);
    }

    [Fact]
    public async Task Bindings_AreTriedInOrder_AndASpaceHasItsOwnFallback()
    {
        await using var server = await new TestServer("--rules=" + Repository.PathOf("rules")).StartAsync();
        foreach (
            var (name, binding) in new[]
            {
                ("tag", "tags: t"),
                ("host", "hosts: h.test"),
                ("app", "applications: a"),
                ("address", "addresses: 127.0.0.1"),
            }
        )
        {
            (await server.AdminAsync($"PUT /api/spaces/{name}", $"{{ bindings: {{ {binding} }}, fallback: none }}")).Succeeded();
            await server.UploadAsync($"{{ space: {name}, http: GET /me, reply: {{ body: {name} }} }}");
        }

        await server.StartAsync();
        string[] headers = ["X-Mock-Space: app", "dubbo.tag: t", "Host: H.test:80", "remote.application: a"];
        Assert.Equal(
            ["app", "tag", "host", "app", "address"],
            await Task.WhenAll(Enumerable.Range(0, 5).Select(skip => server.TextAsync("GET /me", null, headers[skip..])))
        );

        const string GetUser = "POST /com.example.demo.UserService/getUser";
        Assert.Equal(
            (404, 200),
            ((await server.CallAsync(GetUser, "8")).Status, (await server.CallAsync(GetUser, "8", "X-Mock-Space: default")).Status)
        );
        Assert.Equal("Ada", (await server.CallAsync(GetUser, "7"))["name"]);
    }

    [Fact]
    public async Task Spaces_EndWithTheirTimeToLive_OrWhenEmptyAndIdle()
    {
        var time = new FakeTimeProvider();
        await using var server = await new TestServer { Time = time }.StartAsync();
        await server.AdminAsync("POST /api/spaces", "{ name: test, ttl: 10m }");
        await server.UploadAsync("[{ space: test, http: GET / }, { space: kept, http: GET / }]");
        await server.CallAsync("GET /", null, "X-Mock-Space: passing");
        async Task<string> NamesAsync() =>
            string.Join(' ', (await server.AdminAsync("GET /api/spaces")).Items.Select(space => space["name"]!.ToText()));
        Assert.Equal("default kept passing test", await NamesAsync());

        time.Advance(TimeSpan.FromHours(1));
        await Eventually.TrueAsync(
            async () => await NamesAsync() == "default kept" && (await server.AdminAsync("GET /api/calls?space=passing"))["total"] == "0",
            "both spaces are gone"
        );
    }

    [Fact]
    public async Task AScenarioStep_IsTakenOnce_InEachSpace()
    {
        await using var server = await TestServer.WithAsync(TwoSteps);
        var replies = await Task.WhenAll(Enumerable.Range(0, 50).Select(_ => server.TextAsync("GET /step")));
        Assert.Equal("A" + new string('B', 49), string.Concat(replies.Order()));
        Assert.Equal("A", await server.TextAsync("GET /step", null, "X-Mock-Space: blue"));
        Assert.Equal("""{"name":"s","state":"b"}""", (await server.AdminAsync("GET /api/scenarios"))["items[0]"]);

        await server.AdminAsync("DELETE /api/scenarios");
        Assert.Equal(("A", "B"), (await server.TextAsync("GET /step"), await server.TextAsync("GET /step", null, "X-Mock-Space: blue")));
    }

    [Fact]
    public async Task TheJournal_KeepsDigitsAndReasons_AndMasksCredentials()
    {
        await using var server = await TestServer.WithAsync(
            "{ id: r, http: 'POST /p/{id}', when: { body.p: 7.5 }, reply: { headers: { Set-Cookie: sid=secret }, body: 7.50 } }"
        );
        await server.CallAsync("POST /p/1", """{"p":7.50}""", "Authorization: Bearer secret", "Cookie: sid=secret");
        await server.CallAsync("POST /p/2", """{"p":1}""");

        var calls = await server.AdminAsync("GET /api/calls");
        Assert.Equal(("miss", "body.p is 1, expected 7.5"), (calls["items[0].outcome"], calls["items[0].nearest[0].reasons[0]"]));
        Assert.Equal(
            ("r", "7.50", "7.50", "1"),
            (calls["items[1].rule"], calls["items[1].call.body.p"], calls["items[1].reply.body"], calls["items[1].call.params.id"])
        );
        Assert.DoesNotContain("secret", calls.Text);
        Assert.Equal("POST /p/1", (await server.AdminAsync("GET /api/calls?outcome=rule")).Items.Single()["target"]!.ToText());
        Assert.Equal(
            "POST /p/1",
            (await server.AdminAsync($"GET /api/calls?after={(await server.AdminAsync("GET /api/calls?limit=1"))["next"]}")).Items.Single()[
                "target"
            ]!.ToText()
        );
    }

    [Fact]
    public async Task Verify_WaitsTakesBounds_AndSaysWhenCallsWereDropped()
    {
        await using var server = await TestServer.WithAsync("http: ANY /{*all}", "--max-journal-calls=100");
        var waiting = server.AdminAsync("POST /api/calls/verify", "{ http: 'GET /u/{id}', when: { params.id: { gt: 1 } }, times: 2, wait: 1m }");
        foreach (var line in new[] { "GET /u/1", "HEAD /u/2", "GET /u/2", "GET /u/3" })
        {
            await server.CallAsync(line);
        }

        Assert.Equal("""{"ok":true,"count":2,"dropped":0}""", (await waiting).Text);
        Assert.Equal("false", (await server.AdminAsync("POST /api/calls/verify", "{ http: 'GET /u/{id}', times: { lte: 2 }, wait: 1m }"))["ok"]);
        Assert.Equal(400, (await server.AdminAsync("POST /api/calls/verify", "{ http: GET /, time: 1 }")).Status);

        await Task.WhenAll(
            Enumerable
                .Range(0, 4)
                .Select(async _ =>
                {
                    for (var i = 0; i < 250; i++)
                    {
                        await server.CallAsync("POST /big", new byte[20_000]);
                    }
                })
        );
        var verdict = await server.AdminAsync("POST /api/calls/verify", "{ http: POST /big, times: 1000 }");
        Assert.Equal(("false", "100", "904"), (verdict["ok"], verdict["count"], verdict["dropped"]));
    }

    [Fact]
    public async Task TheLiveStream_SendsNewCallsOfItsSpace()
    {
        await using var server = await TestServer.WithAsync("http: ANY /{*all}");
        await server.CallAsync("GET /before");
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await using var stream = await client.GetStreamAsync($"http://127.0.0.1:{server.AdminPort}/api/calls/stream");
        await server.CallAsync("GET /other", null, "X-Mock-Space: other");
        await server.CallAsync("GET /new%0Aline");

        var first = await System
            .Net.ServerSentEvents.SseParser.Create(stream)
            .EnumerateAsync()
            .FirstAsync()
            .AsTask()
            .WaitAsync(TimeSpan.FromSeconds(60));
        Assert.Equal("GET /new\nline", Core.Documents.JsonReader.Read(first.Data)["target"]!.ToText());
    }
}
