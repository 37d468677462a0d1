using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Tests.Spring;

[Collection(nameof(WebApi))]
public class RouteTests(WebApi api)
{
    private const string Json = "Content-Type: application/json";

    [Fact]
    public async Task EveryClientRoute_AnswersWithWhatJacksonReadsAndWritesTheSame()
    {
        await using var server = await api.ServeAsync();
        var replies = new List<(string Class, string Method, string Json)>();
        var clients = (await server.AdminAsync("GET /api/services?q=store.api")).Items;
        foreach (var (client, method) in clients.SelectMany(client => ((ListValue)client["methods"]!).Items.Select(method => (client, method))))
        {
            var call = method["example"]!["call"]!;
            var reply = await server.CallAsync(call["http"]!.ToText(), call["body"]?.ToString(), $"X-Mock-Service: {client["service"]?.ToText()}");
            if (reply.Succeeded().Headers.GetValueOrDefault("Content-Type") == "application/json")
            {
                replies.Add((client["name"]!.ToText(), method["name"]!.ToText(), (reply.Json["content"] ?? reply.Json).ToString()));
            }
        }

        var written = await api.ReadWithJacksonAsync(replies);
        Assert.Equal(15, written.Length);
        Assert.All(replies.Zip(written), pair =>
            Assert.True(ValueComparison.Equal(JsonReader.Read(pair.First.Json), JsonReader.Read(pair.Second)), $"{pair.First}\n{pair.Second}")
        );
    }

    [Theory]
    [InlineData("GET /members/42", "data.id", "42")]
    [InlineData("GET /members/42", "code", "200")]
    [InlineData("GET /members/entity/7", "id", "7")]
    [InlineData("GET /members/list?ids=5,9", "[1].id", "9")]
    [InlineData("GET /members/list?ids=5&ids=9", "[1].id", "9")]
    [InlineData("GET /members/search?level=20&userName=ann", "data[0].level", "20")]
    [InlineData("GET /members/page?page=1&size=3", "number", "1")]
    [InlineData("GET /members/page?page=1&size=3", "numberOfElements", "3")]
    [InlineData("GET /plain/8?who=ann", "id", "8")]
    [InlineData("GET /exchange/members/9", "id", "9")]
    [InlineData("GET /coupons/get?id=3", "id", "3")]
    [InlineData("GET /coupons/get?check", "success", "true")]
    public async Task AReply_AgreesWithItsCall(string line, string path, string expected)
    {
        await using var server = await api.ServeAsync();
        Assert.Equal(expected, (await server.CallAsync(line)).Succeeded()[path]);
    }

    [Fact]
    public async Task ABody_IsReadByItsJsonNames()
    {
        await using var server = await api.ServeAsync();
        var reply = await server.CallAsync("POST /members/create", """{"user_name":"ann","level":10,"joinedAt":"2031/02/03 04:05"}""", Json);
        Assert.Equal(("ann", "10", "2031/02/03 04:05"), (reply["data.user_name"], reply["data.level"], reply["data.joinedAt"]));
    }

    [Fact]
    public async Task AMultipartsField_IsAnArgument()
    {
        await using var server = await api.ServeAsync();
        const string Body = "--b\r\nContent-Disposition: form-data; name=\"id\"\r\n\r\n77\r\n--b--\r\n";
        Assert.Equal("77", (await server.CallAsync("POST /members/upload", Body, "Content-Type: multipart/form-data; boundary=b"))["data.id"]);
    }

    [Theory]
    [InlineData("GET /members/name?id=1", 200, "text/plain;charset=UTF-8")]
    [InlineData("GET /members/avatar", 200, "image/png")]
    [InlineData("DELETE /members/delete?id=1", 200, null)]
    [InlineData("POST /coupons", 201, "application/json")]
    [InlineData("PUT /coupons/files/a/b", 200, "application/json")]
    public async Task AResultsType_GivesTheStatusAndMediaType(string line, int status, string? mediaType)
    {
        await using var server = await api.ServeAsync();
        var reply = await server.CallAsync(line);
        Assert.Equal((status, mediaType), (reply.Status, reply.Headers.GetValueOrDefault("Content-Type")));
    }

    [Fact]
    public async Task FastjsonsAnnotation_RenamesHidesAndFormats()
    {
        await using var server = await api.ServeAsync();
        var coupon = (MapValue)(await server.CallAsync("GET /coupons/get?id=3")).Json;
        Assert.Equal(["id", "createTime", "coupon_title", "endTime"], coupon.Members.Select(member => member.Name));
        Assert.Matches(@"\A\d{8}\z", coupon["endTime"]!.ToText());
    }

    [Theory]
    [InlineData("--json-dates=iso", @"""createTime"":""\d{4}-\d\d-\d\dT")]
    [InlineData("--json-dates=millis", @"""createTime"":\d{13}")]
    [InlineData("--json-dates=yyyy-MM-dd HH:mm:ss", @"""createTime"":""\d{4}-\d\d-\d\d \d\d:\d\d:\d\d""")]
    [InlineData("--json-naming=snake", @"""create_time"":.*""coupon_title""")]
    public async Task TheSettings_SpellWhatNoAnnotationDoes(string flag, string pattern)
    {
        await using var server = await api.ServeAsync(flag);
        Assert.Matches(pattern, await server.TextAsync("GET /coupons/get?id=3"));
    }

    [Fact]
    public async Task AClient_IsListedAsHttp_AndStillAnswersAsDubboInItsOwnForm()
    {
        await using var server = await api.ServeAsync();
        Assert.Equal("http", Assert.Single((await server.AdminAsync("GET /api/services?q=MemberClient")).Items)["protocol"]!.ToText());
        var overDubbo = await server.CallAsync("POST /store.api.MemberClient/get", "[42]");
        Assert.Equal((await server.CallAsync("GET /members/42"))["data.user_name"], overDubbo["data.userName"]);
    }

    [Fact]
    public async Task ARouteThatCannotBeUnderstood_IsSkippedWithAWarning()
    {
        await using var server = await api.ServeAsync();
        var warnings = (await server.AdminAsync("GET /api/contracts/store.jar"))["warnings"];
        Assert.Contains("the route of store.api.MemberClient.odd is skipped: '${member.unset}/odd' needs a property", warnings);
        Assert.DoesNotContain("ResponseEntity", warnings);
    }

    [Fact]
    public async Task ACallsService_PicksAmongRoutesThatClash()
    {
        await using var server = await api.ServeAsync();
        Assert.NotNull((await server.CallAsync("GET /members/info", null, "X-Mock-Service: members"))["city_name"]);
        Assert.NotNull((await server.CallAsync("GET /members/info", null, "X-Mock-Service: others"))["latitude"]);
    }

    [Fact]
    public async Task ACallsService_IsSeenByRulesAndTheJournal()
    {
        await using var server = await api.ServeAsync();

        await server.UploadAsync("{ http: 'GET /{*any}', when: { service: coupons }, reply: { body: ruled } }");
        Assert.Equal("ruled", await server.TextAsync("GET /coupons/get?id=1"));
        Assert.Equal("coupons", (await server.AdminAsync("GET /api/calls"))["items[0].call.service"]);
        Assert.Equal(["coupons"], server.Daemon.Engine.Snapshot.HttpServicesWithRules);
    }

    [Fact]
    public async Task ARulesBody_ThatDoesNotFitTheRoute_GetsAWarning()
    {
        await using var server = await api.ServeAsync();
        var uploaded = await server.UploadAsync("{ http: 'GET /members/{id}', reply: { body: { code: 200, data: { userName: ann } } } }");
        Assert.Contains("did you mean 'user_name'?", uploaded["warnings[0].message"]);
    }

    [Fact]
    public async Task Generate_TakesJsonNames()
    {
        await using var server = await api.ServeAsync();
        await server.UploadAsync("{ http: 'GET /members/{id}', reply: { generate: { data: { user_name: ann, level: 10 } } } }");
        var reply = await server.CallAsync("GET /members/5");
        Assert.Equal(("5", "ann", "10"), (reply["data.id"], reply["data.user_name"], reply["data.level"]));
    }

    [Fact]
    public async Task TheOpenApiDocument_HasTheRoutes_AndIsValid()
    {
        await using var server = await api.ServeAsync();
        var document = await server.AdminAsync("GET /api/openapi.json");
        Assert.Equal("path", document["paths['/members/{id}'].get.parameters[0].in"]);
        Assert.Equal("valid", (await Outside.NodeAsync("validate-openapi.mjs", [], document.Text)).Trim());
    }
}
