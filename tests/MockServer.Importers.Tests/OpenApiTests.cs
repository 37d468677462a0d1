using System.Text;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Importers.Tests;

public class OpenApiTests
{
    private const string Pets = """
        openapi: 3.0.3
        servers:
          - url: https://{region}.example.com/{base}/
            variables: { region: { default: eu }, base: { default: v1 } }
        paths:
          /pets:
            get:
              responses:
                default: { description: failed }
                200:
                  content:
                    application/xml: { schema: { $ref: '#/components/schemas/Pet' } }
                    application/json: { schema: { type: array, items: { $ref: '#/components/schemas/Pet' } } }
            post:
              responses:
                202: { description: later }
                201:
                  headers: { X-Rate-Limit: { schema: { type: integer, example: 60 } }, Content-Length: { schema: { type: integer } } }
                  content: { application/json: { schema: { $ref: '#/components/schemas/Pet' } } }
          /pets/mine:
            get:
              responses:
                200:
                  content:
                    application/json:
                      schema: { $ref: '#/components/schemas/Pet' }
                      examples:
                        cat: { value: { id: 12345678901234567890123456789012345, price: 1.10 } }
                        dog: { value: { name: Rex } }
          /pets/{petId}:
            get:
              responses:
                200: { content: { application/json: { schema: { $ref: '#/components/schemas/Pet' } } } }
                4XX: { content: { application/json: { schema: { properties: { code: { type: integer }, message: { type: string } } } } } }
          /word:
            get: { responses: { 200: { content: { application/json: { schema: { type: string, enum: [hi] } } } } } }
        components:
          schemas:
            Pet:
              properties:
                id: { type: integer, example: 10 }
                name: { type: string, example: doggie }
                password: { type: string, writeOnly: true }
        """;

    private readonly Mock _pets = new(Load.Text("pets.yaml", Pets));

    [Fact]
    public void Answer_ByDefault_IsTheLowestSuccessInJson()
    {
        var created = _pets.Http("POST /v1/pets", body: """{"name": "Tom", "password": "x"}""");

        Assert.Equal((201, """{"Content-Type":"application/json","X-Rate-Limit":"60"}"""), (created.Status, created.Headers.ToString()));
        Assert.Equal("""{"id":10,"name":"Tom"}""", created.Body!.ToString());
    }

    [Fact]
    public void Answer_AList_HasAsManyItemsAsAskedFor()
    {
        Assert.Equal(7, _pets.Json("GET /v1/pets?limit=7").Each("[*].id").Distinct().Count());
    }

    [Fact]
    public void Answer_ToACallerThatAcceptsXml_IsXml()
    {
        Assert.StartsWith("<Pet>", _pets.Http("GET /v1/pets", accept: "application/xml").Body!.ToText());
    }

    [Fact]
    public void Answer_AStringInJson_IsQuoted()
    {
        Assert.Equal("\"hi\"", _pets.Http("GET /v1/word").Body!.ToText());
    }

    [Fact]
    public void Answer_WithoutTheServersBasePath_IsAMiss()
    {
        Assert.Equal(FailureKind.Miss, _pets.Answer(new WebCall("GET /pets")).Failure!.Kind);
    }

    [Theory]
    [InlineData("/pets/mine", null, 200, """{"id":12345678901234567890123456789012345,"price":1.10}""")]
    [InlineData("/pets/mine", "example=dog", 200, """{"name":"Rex"}""")]
    [InlineData("/pets/42", null, 200, """{"id":42,"name":"doggie"}""")]
    [InlineData("/pets/abc", null, 200, """{"id":10,"name":"doggie"}""")]
    [InlineData("/pets/42", "respond-async, code=\"404\"", 404, """{"code":404,"message":"not found"}""")]
    [InlineData("/pets", "code=503", 503, null)]
    public void Answer_FollowsPreferAndExamples(string path, string? prefer, int status, string? body)
    {
        var reply = _pets.Http("GET /v1" + path, prefer);

        Assert.Equal((status, body), (reply.Status, reply.Body?.ToString()));
    }

    [Fact]
    public void Answer_PreferDynamic_IsGeneratedInPlaceOfTheExample()
    {
        Assert.Matches("""^{"id":[0-9]{5,6},"name":"[A-Z][a-z]+"}$""", _pets.Json("GET /v1/pets/mine", "dynamic=true").ToString());
    }

    [Fact]
    public void Answer_AnUnknownPreference_IsExplained()
    {
        Assert.Contains("it has 200, 4XX", _pets.Answer(new WebCall("GET /v1/pets/1", "code=500")).Failure!.Message);
        Assert.Contains("did you mean 'dog'?", _pets.Answer(new WebCall("GET /v1/pets/mine", "example=dgo")).Failure!.Message);
    }

    [Fact]
    public void Add_AGenerateRuleThatDoesNotFit_IsRefused()
    {
        Assert.Contains("did you mean 'name'?", _pets.Add("{ http: GET /v1/pets/7, reply: { generate: { nme: x } } }"));
        Assert.Contains("generate needs a contract", _pets.Add("{ http: GET /nothing, reply: { generate: {} } }"));
        Assert.Contains("has no response 500", _pets.Add("{ http: GET /v1/pets/7, reply: { status: 500, generate: {} } }"));
    }

    [Fact]
    public void Answer_AGenerateRule_ChangesOnlyWhatItGives()
    {
        Assert.Empty(
            _pets.Add(
                """
                - { http: "GET /v1/pets/{n}", reply: { generate: { name: "pet {{ params.n }}" } } }
                - { http: GET /v1/pets/0, reply: { status: 410, generate: {} } }
                """
            )
        );

        Assert.Equal("""{"id":7,"name":"pet 7"}""", _pets.Json("GET /v1/pets/7").ToString());
        Assert.Equal("""{"code":410,"message":"gone"}""", _pets.Json("GET /v1/pets/0").ToString());
    }

    [Fact]
    public void Read_BrokenParts_AreSkippedWithWarningsAndTheRestAnswers()
    {
        var contract = Load.Text(
            "api/main.yaml",
            """
            swagger: '2.0'
            basePath: /api/
            paths:
              /bad/{a}{b}: { get: { responses: {} } }
              /loop: { $ref: '#/paths/~1loop' }
              /good:
                get:
                  summary: one
                  summary: two
                  responses:
                    ok: {}
                    200:
                      schema:
                        properties:
                          near: { $ref: '../shared/types.yaml#/Near' }
                          remote: { $ref: 'https://example.test/x.json' }
                          outside: { $ref: '../../secret.yaml' }
                          lost: { $ref: '#/definitions/Lost' }
                          odd: { type: strnig, maxLength: 9999999999, required: true, pattern: '(' }
            """,
            ("shared/types.yaml", "Near: { properties: { n: { $ref: '#/N' } } }\nN: { enum: [5] }"),
            ("../secret.yaml", "enum: [secret]")
        );

        var reply = new Mock(contract).Json("GET /api/good");

        Assert.Equal("5", reply.At("near.n"));
        Assert.NotEqual("secret", reply.At("outside"));
        Assert.All(
            [
                "given twice",
                "not a path segment",
                "back to itself",
                "not a status",
                "only files in the rules folder",
                "out of the rules folder",
                "no 'definitions'",
                "not a type",
            ],
            expected => Assert.Contains(contract.Warnings, warning => warning.Message.Contains(expected))
        );
    }

    [Fact]
    public void Answer_TwoDocumentsWithOneSchemaName_KeepTheirOwn()
    {
        var other = Load.Text("other.yaml", Pets.Replace("default: v1", "default: v2").Replace("doggie", "kitty"));
        var mock = new Mock(Load.Text("pets.yaml", Pets), other);

        Assert.Equal(("doggie", "kitty"), (mock.Json("GET /v1/pets/1").At("name"), mock.Json("GET /v2/pets/1").At("name")));
        Assert.Empty(mock.Engine.Snapshot.Contracts.WarningsOf(other));
    }

    [Theory]
    [InlineData("{\"info\": {}, \"openapi\": \"3.0.0\", \"paths\": {", true)]
    [InlineData("# notes\n---\n  \"swagger\": \"2.0\"", true)]
    [InlineData("{openapi: 3.1.0}", true)]
    [InlineData("http: GET /spec\nreply:\n  body:\n    openapi: 3.0.0", false)]
    [InlineData("- http: GET /spec\n  openapi: 3.0.0", false)]
    [InlineData("{\"http\": \"GET /\", \"reply\": {\"body\": {\"openapi\": \"3\", \"canonicalName\": ", false)]
    [InlineData("", false)]
    public void Recognizes_OnlyOutermostNames_InAnyEncoding(string text, bool expected) =>
        Assert.All(
            [Encoding.UTF8.GetBytes(text), [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text)], Encoding.Unicode.GetBytes(text)],
            bytes => Assert.Equal(expected, ContractReader.Recognizes("a.yaml", bytes))
        );

    [Theory]
    [InlineData("openapi/awkward.json")]
    [InlineData("service-definitions/2.7.23/com.acme.shop.OrderService.json")]
    public void Read_DocumentsWithPartsSwapped_LoadAndAnswer(string fixture)
    {
        var random = new Random(5);
        var document = JsonReader.Read(File.ReadAllText(Repository.Fixture(fixture)));
        var odd = ((ListValue)JsonReader.Read("""[null, -1, 1e40, 0, "", "#", true, [], [[]], {}, {"$ref": "#"}, {"$ref": "$.x["}]""")).Items;
        Value Mutate(Value value) =>
            value switch
            {
                _ when random.Next(60) == 0 => odd[random.Next(odd.Count)],
                MapValue map => MapValue.Of(map.Members.Select(member => member with { Value = Mutate(member.Value) })),
                ListValue list => Value.List(list.Items.Select(Mutate)),
                _ => value,
            };

        var loaded = Enumerable
            .Range(0, 100)
            .Select(_ => JsonWriter.ToBytes(Mutate(document)))
            .Where(bytes => Load.Errors("a.json", bytes).Length == 0)
            .ToList();

        Assert.InRange(loaded.Count, 50, 100);
        foreach (var contract in loaded.Select(bytes => Load.Contract("a.json", bytes)))
        {
            var mock = new Mock(contract);
            CompiledApiTests.AnswerEveryMethod(contract);
            Assert.All(contract.Types[0].Operations.Select(operation => operation.Http).OfType<Core.Types.HttpOperation>(), http =>
                mock.Http($"{http.Method} {http.Path}")
            );
        }
    }
}
