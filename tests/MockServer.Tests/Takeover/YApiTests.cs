using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Tests.Takeover;

public class YApiTests
{
    [Fact]
    public async Task AnExportAnswersUnderItsPrefixAndIsImportedOnce()
    {
        const string Schema = """
            { "type": "object", "definitions": { "n": { "type": "integer", "mock": { "mock": "@integer(7, 7)" } } }, "properties": {
              "who": { "type": "string", "mock": { "mock": "@cname" } }, "n": { "$ref": "#/definitions/n" }, "code": { "type": "number", "mock": { "mock": "200" } },
              "tags": { "type": "array", "minItems": 1, "items": { "type": "string", "mock": { "mock": "fixed" } } } } }
            """;
        var fixedQuery = Value.Map(("params", new ListValue([Value.Map(("name", "kind"), ("value", "cat"))])));
        Value[] apis =
        [
            Api("/pets/mine", "{ 'stars|2': '*', // two\n 'code|regexp': 'a{3}' }"),
            Api("/pets/mine?kind=cat", "<a>@name</a>").With("res_body_type", "xml").With("query_path", fixedQuery),
            Api("/pets/:id", "{ id: '${params.id}', q: 'is ${query.q}', none: '${body.a.b}', text: '{{ x }}' }"),
            Api("/owner", Schema).With("res_body_is_json_schema", true),
            Api("/broken", "{").With("res_body_is_json_schema", true),
        ];
        var export = new ListValue([Value.Map(("name", "Pets"), ("list", new ListValue(apis)))]).ToString();
        await using var server = await new TestServer("--script-timeout=60s").StartAsync();
        await server.AdminAsync("POST /api/import?prefix=/mock/11", export);
        var result = await server.AdminAsync("POST /api/import?name=api.json&prefix=mock/11/", export);
        Assert.Equal(("res_body is not a JSON Schema", "4"), (result["skipped[0].reason"], result["imported"]));

        await server.StartAsync("--miapi=true");
        Assert.Equal(4, server.Daemon.Keeper.State.Snapshot.AllRules.Count(rule => rule.Origin.File is null));
        Assert.Equal("""{"stars":"**","code":"aaa"}""", await server.TextAsync("GET /mock/11/pets/mine"));
        Assert.Equal("<a>@name</a>", await server.TextAsync("GET /mock/11/pets/mine?kind=cat"));
        Assert.Equal("""{"id":"7","q":"@name","none":"","text":"{{ x }}"}""", await server.TextAsync("GET /mock/11/pets/7?q=@name"));
        var owner = (await server.CallAsync("GET /mock/11/owner")).Succeeded();
        Assert.Matches(@"^\p{IsCJKUnifiedIdeographs}{2,4}$", owner["who"]);
        Assert.Equal(("7", "200", "fixed"), (owner["n"], owner["code"], owner["tags[0]"]));
    }

    [Theory]
    [InlineData("{ type: 'string', enum: ['a'], format: 'date', maxLength: 1, mock: { mock: 'mine' } }", "\"mine\"")]
    [InlineData("{ type: ['integer', 'string'], mock: { mock: 'mine' } }", "\"mine\"")]
    [InlineData("{ oneOf: [{ type: 'boolean' }, { type: 'integer' }], mock: { mock: '@integer(7, 7)' } }", "7")]
    [InlineData("{ type: 'array', items: { type: 'integer' }, mock: { mock: '@range(2)' } }", "[0,1]")]
    [InlineData("{ type: 'string', enum: ['a'], mock: { mock: '' } }", "\"a\"")]
    [InlineData("{ type: 'object', properties: { mock: { type: 'string', mock: { mock: 'mine' } } } }", "{\"mock\":\"mine\"}")]
    [InlineData("{ type: 'object', properties: {} }", "{}")]
    public async Task ASchemaGivesWhatItsMockSays(string schema, string expected)
    {
        await using var server = await ImportAsync(Api("/a", $"{{ properties: {{ a: {schema} }} }}").With("res_body_is_json_schema", true));
        Assert.Equal($"{{\"a\":{expected}}}", await server.TextAsync("GET /a"));
    }

    [Theory]
    [InlineData("""{"code":200,"msg":"fine","success":false,"data":{"id":5,"name":"Ada"}}""")]
    [InlineData("""{"errcode":1,"errmsg":"no","data":{"total":99,"pageSize":3,"list":[{"id":5,"deleted":true}]}}""")]
    [InlineData("""{"id":5,"name":"Ada","items":[{"parentId":6,"orderId":7}]}""")]
    public async Task AMockBeatsTheEnvelopeThePageAndTheCall(string expected)
    {
        static Value Mocking(Value value) =>
            value switch
            {
                MapValue map => Value.Map(("properties", MapValue.Of(map.Members.Select(member => member with { Value = Mocking(member.Value) })))),
                ListValue list => Value.Map(("maxItems", 1), ("items", Mocking(list.Items[0]))),
                _ => Value.Map(
                    (
                        "type",
                        value is NumberValue ? "integer"
                        : value is BoolValue ? "boolean"
                        : "string"
                    ),
                    ("mock", Value.Map(("mock", value.ToText())))
                ),
            };

        await using var server = await ImportAsync(
            Api("/orders/{id}", Mocking(JsonReader.Read(expected)).ToString()).With("res_body_is_json_schema", true)
        );
        Assert.Equal(expected, await server.TextAsync("GET /orders/9?name=x&pageSize=2"));
    }

    [Fact]
    public async Task ALongIntegerBesideAValueOfTheCallKeepsItsDigits()
    {
        const string Fixed = """
            "id":1234567890123456789,"low":-9007199254740993,"n":7,"text":"\" 1234567890123456789"
            """;
        await using var server = await ImportAsync(Api("/a", $"{{{Fixed}, q: '${{query.q}}'}}"));
        Assert.Equal($"{{{Fixed},\"q\":\"1\"}}", await server.TextAsync("GET /a?q=1"));
    }

    [Fact]
    public async Task AQueryInThePathAloneIsAFixedQuery()
    {
        await using var server = await ImportAsync(Api("/a?do=list&all", "[1]"), Api("/a?do=a%20b", "[2]"));
        Assert.Equal(("[1]", "[2]"), (await server.TextAsync("GET /a?all&do=list"), await server.TextAsync("GET /a?do=a+b")));
        Assert.Equal(404, (await server.CallAsync("GET /a?do=list")).Status);
    }

    private static async Task<TestServer> ImportAsync(params Value[] apis)
    {
        var server = await new TestServer("--script-timeout=60s").StartAsync();
        await server.AdminAsync("POST /api/import", new ListValue([Value.Map(("list", new ListValue(apis)))]).ToString());
        return server;
    }

    private static MapValue Api(string path, string body) =>
        Value.Map(("method", "GET"), ("path", path), ("res_body_type", "json"), ("res_body", body));
}
