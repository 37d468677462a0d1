namespace MockServer.Tests;

/// <summary>The slips of a first hour, each of which must get a word on what to do.</summary>
public sealed class FirstUseTests(FirstUseTests.Served served) : IClassFixture<FirstUseTests.Served>
{
    private const string Customers = "com.acme.shop.CustomerService";

    private TestServer Server => served.Server;

    [Theory]
    [InlineData("POST /api/rules", $"{{ dubbo: {Customers}/exists, reply: {{ body: null }} }}", "primitive boolean")]
    [InlineData("POST /api/rules", $"{{ dubbo: {Customers}/getTags, reply: {{ template: a }} }}", "name|1-1")]
    [InlineData("POST /api/rules", "{ grpc: Lamps/Set, when: { body.state: 1 } }", "write ON in place of 1")]
    [InlineData("POST /api/spaces", "{ name: short, ttl: 5 }", "5s or 5m")]
    [InlineData("POST /api/import?name=export.json", "\n", "the file is empty")]
    public async Task Write_IsRefusedWithAdvice(string line, string body, string advice)
    {
        var refusal = await Server.AdminAsync(line, body);
        Assert.Equal(400, refusal.Status);
        Assert.Contains(advice, refusal["detail"]);
    }

    [Theory]
    [InlineData("GET /api/v2/people", "default", "The nearest operation in the contracts is GET /api/v2/people/{id}")]
    [InlineData("PUT /api/v2/people/7", "default", "The nearest operation in the contracts is GET /api/v2/people/{id}")]
    [InlineData("GET /people/7", "default", "The nearest operation in the contracts is GET /api/v2/people/{id}")]
    [InlineData("GET /api/v2/people/7", "strict", "A contract would answer it, but fallback leaves out generate")]
    public async Task Miss_NamesTheContractsOperation(string line, string space, string advice) =>
        Assert.Contains(advice, (await Server.CallAsync(line, null, "X-Mock-Space: " + space))["detail"]);

    [Theory]
    [InlineData($"GET /{Customers}/ping", null, "A Dubbo method is called by POST")]
    [InlineData("GET /Lamps/Set", null, "A gRPC method is called by POST")]
    [InlineData("POST /com.acme.shop.OrderService/getOrder", "[1, true, 3]", "(long, boolean), but the call has 3 arguments")]
    [InlineData("POST /com.acme.shop.OrderService/getOrder", "[1, 7]", "Its contract takes (long) or (java.lang.String) or (long, boolean)")]
    public async Task WrongCallOfAMethod_SaysHowToCallIt(string line, string? body, string advice) =>
        Assert.Contains(advice, (await Server.CallAsync(line, body))["detail"]);

    [Fact]
    public async Task Miss_NamesTheSpaceThatHasARule_ButNotOneWithARuleForEveryPath()
    {
        (await Server.AdminAsync("POST /api/rules?space=all", "{ http: 'ANY /{*rest}' }")).Succeeded();
        (await Server.AdminAsync("POST /api/rules?space=bo", "{ http: 'GET /only-bo/{id}' }")).Succeeded();
        Assert.Contains("enters that space with X-Mock-Space: bo", (await Server.CallAsync("GET /only-bo/1"))["detail"]);
        Assert.DoesNotContain("space", (await Server.CallAsync("PUT /only-bo/1"))["detail"]);
    }

    [Fact]
    public async Task RefusedPreflight_NamesTheFlag()
    {
        var refusal = await Server.CallAsync("OPTIONS /anything", null, "Origin: http://app.test:5173", "Access-Control-Request-Method: PUT");
        Assert.Contains("allow it with --cors http://app.test:5173", refusal["detail"]);
    }

    [Theory]
    [InlineData("GET /~cy/echo/a%2Fb?q=1", "cy /echo/a%2Fb?q=1")]
    [InlineData("GET /~cy?q=1", "cy /?q=1")]
    [InlineData("GET /~cy/~cy", "cy /~cy")]
    [InlineData("GET /~nobody/echo", "home /~nobody/echo")]
    public async Task TildePrefix_NamesASpaceThatExists(string line, string answer)
    {
        (await Server.AdminAsync("POST /api/rules?space=cy", "{ id: all, http: 'GET /{*rest}', reply: { template: 'cy {{ url }}' } }")).Succeeded();
        await Server.UploadAsync("{ id: home, http: 'GET /~nobody/echo', reply: { template: 'home {{ url }}' } }");
        Assert.Equal(answer, await Server.TextAsync(line));
    }

    [Fact]
    public async Task PlainJson_ReachesRulesAsAJavaConsumersArgumentsDo()
    {
        await Server.UploadAsync($"{{ dubbo: {Customers}/lastLogin, when: {{ args.0: '2031-02-03T04:05:06Z' }}, reply: {{ body: 0 }} }}");
        foreach (var date in (string[])["1927857906000", "\"2031-02-03 04:05:06\""])
        {
            Assert.Equal("\"1970-01-01T00:00:00Z\"", await Server.TextAsync($"POST /{Customers}/lastLogin", $"[{date}]"));
        }
    }

    [Fact]
    public async Task PlainJson_ThatDoesNotFitAParameter_IsRefused()
    {
        var refusal = await Server.CallAsync($"POST /{Customers}/exists", """["abc"]""");
        Assert.Equal(400, refusal.Status);
        Assert.Contains("args[0]: expected a whole number", refusal["detail"]);
    }

    [Fact]
    public async Task GeneratedPerson_IsOfTheAcceptedType_AndHasOneBirthday()
    {
        var person = await Server.CallAsync("GET /api/v2/people/7", null, "Accept: application/json;q=0, application/vnd.person+json");
        var born = DateOnly.Parse(person["birthday"]!);
        Assert.Equal("application/vnd.person+json", person.Headers["Content-Type"].Split(';')[0]);
        Assert.Equal(($"{2025 - born.Year}", $"{born:yyyyMMdd}"), (person["age"], person["idCard"]![6..14]));
        Assert.Matches(@"\A\d+\.\d\d\z", person["d"]);
    }

    [Fact]
    public async Task Handlebars_SeesADecodedPath_AlsoUnderWireMock2sNames()
    {
        await Server.UploadAsync(
            "{ http: 'GET /h/{x}', reply: { handlebars: '{{request.path}}|{{request.requestLine.pathSegments.[1]}}|{{request.clientIp}}' } }"
        );
        Assert.Equal("/h/c d|c d|127.0.0.1", await Server.TextAsync("GET /h/c%20d"));
    }

    public sealed class Served : IAsyncLifetime
    {
        internal TestServer Server { get; } = new("--timezone=UTC");

        public async ValueTask InitializeAsync()
        {
            await Server.StartAsync();
            await Server.UploadContractAsync("shop-api.jar", File.ReadAllBytes(Repository.Fixture("shop-api.jar")));
            await Server.UploadContractAsync(
                "lamps.proto",
                """
                syntax = "proto3";
                enum State { OFF = 0; ON = 1; }
                message Lamp { State state = 1; }
                service Lamps { rpc Set(Lamp) returns (Lamp); }
                """
            );
            await Server.UploadContractAsync(
                "people.yaml",
                """
                openapi: 3.0.3
                servers: [{ url: /api/v2 }]
                paths:
                  /people/{id}:
                    get:
                      responses:
                        "200":
                          content:
                            application/json: { schema: { type: string } }
                            application/vnd.person+json:
                              schema:
                                properties:
                                  age: { type: integer }
                                  idCard: { type: string }
                                  birthday: { type: string, format: date }
                                  d: { type: string, format: decimal }
                """
            );
            (await Server.AdminAsync("POST /api/spaces", "{ name: strict, fallback: none }")).Succeeded();
        }

        public ValueTask DisposeAsync() => Server.DisposeAsync();
    }
}
