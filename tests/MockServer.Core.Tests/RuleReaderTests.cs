using System.Text.Json;
using Json.Schema;
using MockServer.Core.Documents;
using MockServer.Core.Matching;
using MockServer.Core.Rules;
using MockServer.Core.Values;

namespace MockServer.Core.Tests;

public class RuleReaderTests
{
    private const string Rich = """
        - id: a
          http: "GET /u/{id}/{*rest}"
          namespaces: { s: "urn:x" }
          when: { params.id: { gt: 1 }, "body.a[?(@.b == 'c')].d": { in: [1, 2] }, "xpath://s:a": x, anyOf: [{ text: { matches: "a+" } }] }
          scenario: { name: s, from: start, to: b, per: headers.x }
          replies:
            - { status: 201, headers: { A: [b, "{{ path }}"] }, delay: 1ms..2s,
                template: { "a|1-3": ["@pick([1,2], 1, 2) @../b"], "b|1.2": 1, "c|regexp": "[a-c]{2}" } }
            - { base64: AAEC, fault: reset, faultRate: 0.5 }
        - &d { dubbo: a.B/c, reply: { body: { $type: "java.util.List<a.B>",
            $value: [{ d: { $type: java.util.Date, $value: 2031-02-03 }, r: { $ref: "$[0]" } }] } } }
        - { <<: *d, reply: { error: { type: a.Failed, message: m, fields: { a: 1 } } } }
        - { grpc: a.B/C, reply: { stream: [{ body: {} }, { error: { code: 5 } }] } }
        """;

    private static readonly string SchemaText = File.ReadAllText(Repository.PathOf("docs/rules.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(SchemaText);

    [Theory]
    [InlineData("{ http: GET /, replay: {} }", "replay", "did you mean 'reply'")]
    [InlineData("{ http: GET /, response: {} }", "response", "'response'; expected one of id, ")]
    [InlineData("{ reply: {} }", "", "exactly one target")]
    [InlineData("{ http: GET /, dubbo: a/b }", "dubbo", "exactly one target")]
    [InlineData("{ http: /users }", "http", "a verb and a path")]
    [InlineData("{ http: 'GET /a?b=1' }", "http", "query.id")]
    [InlineData("{ http: 'GET /{*a}/b' }", "http", "not a path segment")]
    [InlineData("{ dubbo: a.B.get }", "dubbo", "a service and a method")]
    [InlineData("{ http: GET /, when: { body: { name: x } } }", "when.body.name", "under eq (exactly this) or includes")]
    [InlineData("{ http: GET /, when: { path: { startWith: x } } }", "when.path.startWith", "did you mean 'startsWith'")]
    [InlineData("{ http: GET /, when: { header.a: 1 } }", "when.header.a", "did you mean 'headers'")]
    [InlineData("{ http: 'GET /{id}', when: { params.idd: 1 } }", "when.params.idd", "did you mean 'id'")]
    [InlineData("{ dubbo: a/b, when: { body.a: 1 } }", "when.body.a", "a dubbo call has no 'body'")]
    [InlineData("{ http: GET /, when: { 'body.a[': 1 } }", "when.body.a[", "not a JSONPath")]
    [InlineData("{ http: GET /, when: { 'xpath:nope()': 1 } }", "when.xpath:nope()", "not XPath")]
    [InlineData("{ http: GET /, when: { path: { matches: '(a)\\2' } } }", "when.path.matches", "not a regular expression")]
    [InlineData("{ http: GET /, when: { path: { matches: 'a)|(b' } } }", "when.path.matches", "not a regular expression")]
    [InlineData("{ http: GET /, reply: { body: 1, base64: AA== } }", "reply.base64", "at most one")]
    [InlineData("{ http: GET /, reply: { file: a.txt } }", "reply.file", "only in a rule file")]
    [InlineData("{ http: GET /, reply: { status: 99 } }", "reply.status", "200 to 999")]
    [InlineData("{ http: GET /, reply: { delay: soon } }", "reply.delay", "like 200ms")]
    [InlineData("{ http: GET /, reply: { delay: 2s..1s } }", "reply.delay", "ends before it starts")]
    [InlineData("{ http: GET /, reply: { headers: { A: \"b\\r\\nC: d\" } } }", "reply.headers.A", "line break")]
    [InlineData("{ http: GET /, reply: { error: {} } }", "reply.error", "use status")]
    [InlineData("{ http: GET /, reply: { template: { a: '{{ qeury.a }}' } } }", "reply.template.a", "did you mean 'query'")]
    [InlineData("{ http: GET /, reply: { template: { 'a|99999999': [1] } } }", "reply.template", "max-body-size")]
    [InlineData("{ http: GET /, reply: { script: 'return (' } }", "reply.script", "does not parse")]
    [InlineData("{ http: GET /, reply: { proxy: 'dubbo://a:1' } }", "reply.proxy", "http://host:port")]
    [InlineData("{ http: GET /, replies: [] }", "replies", "one or more")]
    [InlineData("{ grpc: a/b, reply: { error: { code: NOTFOUND } } }", "reply.error.code", "did you mean 'NOT_FOUND'")]
    [InlineData("[{ id: a, http: GET / }, { id: a, http: GET /b }]", "[1].id", "also used on line 1")]
    public void Rejects_WithThePlaceAndTheCause(string text, string path, string cause)
    {
        var problems = new Problems();
        Rig.Read(text, problems);
        var error = Assert.Single(problems.Errors);
        Assert.Equal(path, error.Path);
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData("{ http: 'GET /users/:id' }", "http", "write {name}")]
    [InlineData("{ http: 'GET /users/*' }", "http", "{*rest}")]
    [InlineData("{ http: GET /, reply: { headers: { Location: '/{{ query.to }}' } } }", "reply.headers.Location", "only beside a template")]
    [InlineData("{ grpc: a/b, reply: { headers: { x-user: 张 } } }", "reply.headers.x-user", "-bin")]
    public void Warns_OfAHabitFromOtherTools(string text, string path, string advice)
    {
        var problems = new Problems();
        Assert.Single(Rig.Read(text, problems));
        Assert.Equal(path, Assert.Single(problems.Warnings).Path);
        Assert.Contains(advice, problems.Warnings[0].Message);
    }

    [Fact]
    public void Suggestion_PrefersTheNameThatOnlyAddsAWord() =>
        Assert.Equal("; did you mean 'isVip'?", Wording.Suggest("vip", ["id", "isVip", "name"]));

    [Theory]
    [InlineData("- http: GET /a\n  prority: 1\n- http: GET /b\n  reply:\n    status: x\n")]
    [InlineData("[{\"http\": \"GET /a\",\n  \"prority\": 1}, // 注释\n{\"http\": \"GET /b\",\n\"reply\": {\n    \"status\": \"x\",}}]")]
    public void Reports_AllErrorsAtTheirLines(string text)
    {
        var problems = new Problems();
        Rig.Read(text, problems);
        Assert.Equal(
            [("[0].prority", 2, 3), ("[1].reply.status", 5, 5)],
            problems.Errors.Select(error => (error.Path, error.Position.Line, error.Position.Column))
        );
    }

    [Fact]
    public void Schema_HasExactlyTheFieldsThatTheReaderTakes()
    {
        var definitions = JsonReader.Read(SchemaText)["definitions"]!;
        static IEnumerable<string> Names(Value? schema) => ((MapValue)schema!["properties"]!).Members.Select(member => member.Name).Order();
        Assert.Equal(RuleReader.Fields.Order(), Names(definitions["Rule"]));
        Assert.Equal(ReplyReader.Fields.Order(), Names(definitions["Reply"]));
        Assert.Equal(Operators.Names.Order(), Names(((ListValue)definitions["Test"]!["anyOf"]!).Items[1]));
    }

    [Fact]
    public void Schema_AcceptsGoodRulesAndRefusesASlip()
    {
        static bool Accepts(string yaml) => Schema.Evaluate(JsonElement.Parse(YamlReader.Read(yaml, Limits.Default)[0].Value.ToString())).IsValid;
        Assert.All(
            Directory.GetFiles(Repository.PathOf("rules"), "*.yaml", SearchOption.AllDirectories).Select(File.ReadAllText).Append(Rich),
            text => Assert.True(Accepts(text), text)
        );
        Assert.False(Accepts("{ http: GET /, reply: { bdy: 1 } }"));
    }

    [Fact]
    public async Task MutatedRules_AreAcceptedOrRefused_AndNeverCrash()
    {
        Assert.Equal(4, Rig.Serving(Rich).Snapshot.RuleCount);
        var seeds = new[] { Rich, YamlReader.Read(Rich, Limits.Default)[0].Value.ToString() };
        var options = new Templates.ReplySettings { Limits = Limits.Default with { MaxBodySize = 100_000 } };
        foreach (var text in Mutations.OfText(seeds, "{}[]:,'\"@|$*&-#\n 0.9?()\\"))
        {
            var engine = Rig.Serving(Rig.Read(text, new Problems(), options), options);
            foreach (var call in new Calls.Call[] { Rig.Http("GET /u/2/x", """{"a":[{"b":"c","d":1}]}"""), Rig.Dubbo("a.B/c", "[]") })
            {
                Assert.False(
                    (await engine.AnswerAsync(call)).Failure?.Message.StartsWith("MockServer failed", StringComparison.Ordinal) == true,
                    text
                );
            }
        }
    }
}
