namespace MockServer.Tests;

/// <summary>What the API tells about rules and calls, so that a user can see why an answer came.</summary>
public class InsightTests
{
    [Theory]
    [InlineData("priority: 1", "when: { query.x: 1 }", true)]
    [InlineData("priority: 1, when: { query.x: 1 }", "when: { query.x: 1, query.y: 2 }", true)]
    [InlineData("priority: 1, when: { query.x: 2 }", "when: { query.x: 1 }", false)]
    [InlineData("priority: 1, when: { anyOf: [{ query.x: 2 }] }", "when: { query.x: 1 }", false)]
    [InlineData("priority: 1, enabled: false", "when: { query.x: 1 }", false)]
    [InlineData("priority: 1, scenario: { name: s, from: later }", "when: { query.x: 1 }", false)]
    [InlineData("priority: 0", "when: { query.x: 1 }", false)]
    public async Task ARule_IsShadowed_OnlyIfItNeverAnswers(string first, string second, bool isShadowed)
    {
        await using var server = await TestServer.WithAsync(
            $"[{{ id: one, http: GET /a, {first}, reply: {{ body: one }} }}, {{ id: two, http: GET /a, {second}, reply: {{ body: two }} }}]"
        );
        var shown = await server.AdminAsync("GET /api/rules/two");
        Assert.Equal(isShadowed ? ("one", "one") : (null, "two"), (shown["shadowedBy"], await server.TextAsync("GET /a?x=1&y=2")));
        (await server.AdminAsync("PUT /api/rules/two", shown.Text)).Succeeded();
    }

    [Fact]
    public async Task TheJournal_CountsHits_AndIsSearchedByWhatWasSent()
    {
        await using var server = await TestServer.WithAsync("[{ id: a, http: POST /a }, { id: b, dubbo: a.B/c, reply: { body: secret } }]");
        await server.CallAsync("POST /a?city=Paris");
        await server.CallAsync("POST /a", """{"name": "张三"}""");
        await server.CallAsync("POST /a.B/c", """[{"ids": [9007199254740993]}]""", "Content-Type: application/json");

        var hits = (await server.AdminAsync("GET /api/calls/hits")).Items.Select(item => $"{item["rule"]!.ToText()} {item["count"]!.ToText()}");
        Assert.Equal(["a 2", "b 1"], hits.Order());
        foreach (var (text, count) in new[] { ("paris", 1), ("张三", 1), ("9007199254740993", 1), ("/a", 2), ("secret", 0) })
        {
            Assert.Equal((text, count), (text, (await server.AdminAsync($"GET /api/calls?q={Uri.EscapeDataString(text)}")).Items.Count));
        }
    }

    [Fact]
    public async Task ASpacesLocale_IsThatOfItsGeneratedData()
    {
        const string GetUser = "POST /com.example.demo.UserService/getUser";
        await using var server = await new TestServer().StartAsync();
        await server.UploadContractAsync("demo-api.jar", File.ReadAllBytes(Repository.PathOf("rules/demo-api.jar")));
        (await server.AdminAsync("PUT /api/spaces/cn", "{ locale: zh_CN }")).Succeeded();
        await server.StopAsync();
        await server.StartAsync();

        Assert.Matches(@"^\p{IsCJKUnifiedIdeographs}+$", (await server.CallAsync(GetUser, "[1]", "X-Mock-Space: cn"))["name"]);
        Assert.Matches("^[A-Z]", (await server.CallAsync(GetUser, "[1]"))["name"]);
        var refused = await server.AdminAsync("PUT /api/spaces/cn", "{ locale: zh-cn_ }");
        Assert.Equal(400, refused.Status);
        Assert.Contains("zh_CN", refused.Text);
    }
}
