using CsCheck;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Rules;

namespace MockServer.Core.Tests;

public class WinnerTests
{
    [Theory]
    [InlineData("GET /f/{name}", "GET /f/a%2Fb", """{"name":"a/b"}""")]
    [InlineData("GET /f/{name}", "GET /f/a%252Fb", """{"name":"a%2Fb"}""")]
    [InlineData("GET /f/{name}", "GET /f/a/b", null)]
    [InlineData("GET /f/{name}", "GET /f/", null)]
    [InlineData("GET /f/a/b", "GET /f/a%2Fb", null)]
    [InlineData("GET /f", "GET /f/", null)]
    [InlineData("get /中文", "GET /%E4%B8%AD%E6%96%87", "{}")]
    [InlineData("ANY /files/{*rest}", "PURGE /files/a/b.txt", """{"rest":"a/b.txt"}""")]
    [InlineData("ANY /files/{*rest}", "GET /files", """{"rest":""}""")]
    [InlineData("POST /jobs/{id}:cancel", "POST /jobs/7:cancel", """{"id":"7"}""")]
    [InlineData("POST /jobs/{id}:cancel", "POST /jobs/:cancel", null)]
    [InlineData("GET /v{n}/{name}.{type}", "GET /v2/a.tar.gz", """{"n":"2","name":"a.tar","type":"gz"}""")]
    public async Task PathTemplate_SplitsFirstAndDecodesOnce(string target, string call, string? parameters)
    {
        var answer = await Rig.Serving($$$"""{ http: "{{{target}}}", reply: { template: "{{ params }}" } }""").AnswerAsync(Rig.Http(call));
        Assert.Equal(parameters, answer.Reply?.Body?.ToString());
    }

    [Theory]
    [InlineData("{ http: 'ANY /{*all}', space: red }", "{ http: GET /a/b, priority: 9 }")]
    [InlineData("{ http: 'ANY /{*all}', priority: 1 }", "{ http: GET /a/b, when: { query.x: 1 } }")]
    [InlineData("{ http: GET /a/b }", "{ http: 'GET /a/{x}', when: { query.x: 1 } }")]
    [InlineData("{ http: 'GET /a/{x}' }", "{ http: 'GET /a/{*x}' }")]
    [InlineData("{ http: 'GET /a/{x}' }", "{ http: 'GET /{x}/b' }")]
    [InlineData("{ http: GET /a/b }", "{ http: ANY /a/b }")]
    [InlineData("{ http: GET /a/b, when: { query.x: { exists: true } } }", "{ http: GET /a/b }")]
    [InlineData("{ http: 'ANY /{*all}' }", "{ http: GET /a/b, enabled: false }")]
    [InlineData("{ http: 'ANY /{*all}' }", "{ http: GET /a/b, space: blue }")]
    public async Task Winner_IsTheSameInEitherOrder(string winner, string loser)
    {
        winner = winner.Insert(1, " id: w,");
        Assert.Equal("w", await Rig.Serving($"[{winner}, {loser}]").WinnerAsync(Rig.Http("GET /a/b?x=1", "", "X-Mock-Space: red")));
        Assert.Equal("w", await Rig.Serving($"[{loser}, {winner}]").WinnerAsync(Rig.Http("GET /a/b?x=1", "", "X-Mock-Space: red")));
    }

    [Fact]
    public async Task AmongEquals_UploadsBeatFilesAndLaterBeatsEarlier()
    {
        var rule = Rig.Read("http: GET /", new Problems())[0];
        RuleOrigin[] oldestFirst = [new("a.yaml", 5), new("b.yaml", 0), new("b.yaml", 1), new(null, 0), new(null, 1)];
        var engine = new Engine(new());
        foreach (var origin in oldestFirst)
        {
            engine.Snapshot = engine.Snapshot.With(rule with { Id = origin.ToString(), Origin = origin });
            Assert.Equal(origin.ToString(), await engine.WinnerAsync(Rig.Http("GET /")));
        }
    }

    [Fact]
    public async Task Head_FallsBackToGet()
    {
        var engine = Rig.Serving(
            """
            [{ id: head, http: "HEAD /a/{x}" }, { id: get, http: GET /a/b }, { id: other, http: GET /c }, { id: any, http: "ANY /{*all}" }]
            """
        );
        Assert.Equal("head", await engine.WinnerAsync(Rig.Http("HEAD /a/b")));
        Assert.Equal("other", await engine.WinnerAsync(Rig.Http("HEAD /c")));
    }

    [Fact]
    public async Task AMethod_BeatsTheWildcard()
    {
        var engine = Rig.Serving("[{ id: one, dubbo: a.S/m }, { id: all, dubbo: a.S/*, when: { args.0: 1 } }]");

        Assert.Equal("one", await engine.WinnerAsync(Rig.Dubbo("a.S/m", "[1]")));
        Assert.Equal("all", await engine.WinnerAsync(Rig.Dubbo("a.S/n", "[1]")));
    }

    [Fact]
    public void Index_FindsWhatTryingEveryRuleFinds_AlsoAfterRemovals()
    {
        var target = Gen.OneOfConst("GET /a", "ANY /a", "GET /a/1", "POST /a/{x}", "GET /a/{x}", "GET /{x}/1", "ANY /a/{*x}", "GET /{x}.json");
        var condition = Gen.OneOfConst(
            "query.n: 1",
            "query.n: 1.0",
            "query.n: '1'",
            "query.n: [1]",
            "query.n: { in: [1, 2] }",
            "query.m: { in: [x, 2] }",
            "query.m: { gt: 1 }",
            "query.m: null",
            "body.a: 1",
            "body.a: '1'",
            "body.a.0: 1",
            "body: { eq: { a: [1] } }",
            "query: { eq: { n: 1 } }",
            "body.a: true"
        );
        var rules = Gen.Select(target, condition.Array[0, 3], Gen.Int[0, 1], (http, when, priority) =>
            $"- {{ http: '{http}', priority: {priority}, when: {{ {string.Join(", ", when.DistinctBy(text => text.Split(':')[0]))} }} }}"
        ).Array[1, 40];
        var calls = Gen.Select(
            Gen.OneOfConst("GET", "POST"),
            Gen.OneOfConst("/a", "/a/1", "/a/2", "/b/1", "/a.json", "/a/1/2"),
            Gen.OneOfConst("", "?n=1", "?n=1.0", "?n=2&n=1", "?n=1&m=2", "?m=x&m=2"),
            Gen.OneOfConst("", """{"a":1.0}""", """{"a":"1"}""", """{"a":[1]}""", """{"a":true}"""),
            (verb, path, query, body) => Rig.Http($"{verb} {path}{query}", body)
        ).Array[20];
        Gen.Select(rules, calls)
            .ForAll(
                sample =>
                {
                    var (lines, calls) = sample;
                    var engine = Rig.Serving(string.Join('\n', lines));
                    engine.Snapshot = engine
                        .Snapshot.AllRules.Where((_, index) => index % 3 == 2)
                        .Aggregate(engine.Snapshot, (snapshot, rule) => snapshot.Without(rule.Space, [rule.Id]));
                    Assert.All(calls, call =>
                        Assert.Same(
                            engine
                                .Snapshot.AllRules.Order(Rule.WinnerFirst)
                                .FirstOrDefault(rule => rule.Target.Matches(call) && rule.When.HoldFor(new CallView(call, rule.Target.Route))),
                            engine.AnswerAsync(call).AsTask().Result.Rule
                        )
                    );
                },
                count: 300
            );
    }

    [Fact]
    public void Index_OffersOneCandidateAmongThousands()
    {
        var engine = Rig.Serving(
            string.Join(
                '\n',
                Enumerable
                    .Range(0, 2000)
                    .Select(n =>
                        $"- {{ http: GET /r/{n} }}\n- {{ http: 'GET /u/{{id}}', when: {{ params.id: {n} }} }}\n"
                        + $"- {{ dubbo: a.S/m, when: {{ version: 1.0, args.0: {n} }} }}"
                    )
            )
        );
        foreach (var call in new Call[] { Rig.Http("GET /r/0"), Rig.Http("GET /u/1999"), Rig.Dubbo("a.S/m", "[1000]", "1.0") })
        {
            var counter = new Counter();
            engine.Snapshot.RulesOf("default").IndexOf(call.Protocol).Search(call, counter);
            Assert.Equal(1, counter.Visits);
        }
    }

    [Theory]
    [InlineData("GET /users/7?full=no", "full", """query.full is "no", expected true""")]
    [InlineData("GET /orders/7", "create", "method is GET, expected POST")]
    [InlineData("GET /usres/7", "full", "path is /usres/7, expected /users/{id}")]
    [InlineData("GET /off", "off", "the rule is disabled")]
    public async Task Miss_NamesTheNearestRuleAndWhy(string call, string id, string reason)
    {
        var answer = await Rig.Serving(
                """
                [{ id: full, http: "GET /users/{id}", when: { query.full: true } }, { id: create, http: "POST /orders/{id}" },
                 { id: "off", http: GET /off, enabled: false }]
                """
            )
            .AnswerAsync(Rig.Http(call));
        Assert.Equal((id, reason), (answer.Nearest[0].Id, answer.Nearest[0].Reasons.Single()));
        Assert.Contains($"'{id}' ({reason})", answer.Failure!.Message);
    }

    [Theory]
    [InlineData("GET /Reports")]
    [InlineData("GET //reports")]
    public async Task Miss_AmongManyRules_NamesOnlyTheOneThatWasMeant(string call)
    {
        var others = Enumerable.Range(0, 100).Select(number => $"{{ http: GET /c{number} }}");
        var answer = await Rig.Serving($"[{string.Join(',', others)}, {{ id: meant, http: GET /reports }}]").AnswerAsync(Rig.Http(call));
        Assert.Equal("meant", Assert.Single(answer.Nearest).Id);
    }

    private sealed class Counter : Matching.ICandidateVisitor<Rule>
    {
        public int Visits { get; private set; }

        public bool Visit(Rule entry) => ++Visits > 0;
    }
}
