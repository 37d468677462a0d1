using MockServer.Core.Matching;

namespace MockServer.Tests.Suites;

public class ExpectTests
{
    private const string Rules = """
        - http: GET /order
          reply:
            headers: { X-Tag: [a, b] }
            body: { id: 7, name: Ada, none: null, empty: [], xml: "<a>1</a>", at: "2031-02-03T04:05:06Z", items: [{ n: 1 }, { n: 2 }] }
        - { http: GET /gone, reply: { status: 410 } }
        - { dubbo: a.B/c, reply: { error: { type: java.lang.IllegalStateException, message: closed } } }
        """;

    private static readonly (string Path, string Name, string Holds, string Fails)[] EveryOperator =
    [
        ("id", "eq", "7", "'7'"),
        ("id", "ne", "8", "7"),
        ("id", "lt", "8", "7"),
        ("id", "lte", "7", "6"),
        ("id", "gt", "6", "7"),
        ("id", "gte", "7", "8"),
        ("id", "in", "[7]", "[8]"),
        ("name", "contains", "d", "x"),
        ("name", "startsWith", "A", "d"),
        ("name", "endsWith", "a", "d"),
        ("name", "matches", "A.a", "d"),
        ("name", "exists", "true", "false"),
        ("id", "type", "integer", "string"),
        ("items", "length", "2", "3"),
        ("items", "includes", "[{ n: 2 }]", "[{ n: 3 }]"),
        ("id", "not", "8", "7"),
        ("xml", "equalsXml", "'<a>1</a>'", "'<a>2</a>'"),
        ("xml", "similarXml", "'<a>1</a>'", "'<b>1</b>'"),
        ("name", "equalsIgnoreCase", "ADA", "ADAM"),
        ("items", "equalsJson", "{ value: [{ n: 1 }, { n: 2 }] }", "{ value: [] }"),
        ("items", "jsonPath", "{ path: '$[0].n' }", "{ path: '$[0].m' }"),
        ("xml", "xpath", "{ path: /a }", "{ path: /b }"),
        ("id", "jsonSchema", "{ type: integer }", "{ type: string }"),
        ("at", "dateTime", "{ after: '2031-01-01T00:00:00Z' }", "{ before: '2031-01-01T00:00:00Z' }"),
        ("id", "miapiHash", "", "abc"),
        ("items.0", "has", "{ n: 1 }", "{ n: 2 }"),
        ("id", "allOf", "[7, { gt: 1 }]", "[7, 8]"),
        ("id", "anyOf", "[7, 8]", "[6, 8]"),
        ("items", "some", "{ eq: { n: 2 } }", "{ eq: { n: 3 } }"),
        ("items", "every", "{ type: object }", "{ eq: { n: 1 } }"),
    ];

    [Fact]
    public async Task EachOperator_PassesAndFails_AndEveryFailureIsShown()
    {
        Assert.Equal(Operators.Names.Order(), EveryOperator.Select(one => one.Name).Order());
        await using var mock = await TestServer.WithAsync(Rules);
        static string Case(string path, string name, string operand) =>
            $"  - steps: [{{ http: GET /order, expect: {{ body.{path}: {{ {name}: {operand} }} }} }}]\n";

        var holding = EveryOperator.Where(one => one.Holds.Length > 0).ToList();
        (await SuiteRun.OfAsync(mock, "cases:\n" + string.Concat(holding.Select(one => Case(one.Path, one.Name, one.Holds))))).AssertPassed(
            holding.Count
        );

        var failing = await SuiteRun.OfAsync(mock, "cases:\n" + string.Concat(EveryOperator.Select(one => Case(one.Path, one.Name, one.Fails))));
        Assert.Equal(EveryOperator.Length, failing.Summary!.Tally[MockServer.Suites.Verdict.Failed]);
        Assert.All(EveryOperator.Zip(failing.Messages), pair =>
            Assert.StartsWith($"body.{pair.First.Path}: expected {{\"{pair.First.Name}\":", pair.Second)
        );
    }

    [Theory]
    [InlineData("{ http: GET /order, expect: { body.nmae: { ne: x } } }", "body.nmae: expected {\"ne\":\"x\"}, got nothing")]
    [InlineData("{ http: GET /order, expect: { 'body.items[*].n': 1 } }", "body.items[*].n: expected 1, got 2 values, [1,2]")]
    [InlineData("{ http: GET /order, expect: { body.empty: { every: 1 } } }", "body.empty: expected {\"every\":1}, got []")]
    [InlineData(
        "{ http: GET /order, expect: { body.empty: { allOf: [{ every: 1 }] } } }",
        "body.empty: expected {\"allOf\":[{\"every\":1}]}, got []"
    )]
    [InlineData("{ http: GET /order, expect: { headers.x-tag: a } }", "headers.x-tag: expected \"a\", got [\"a\",\"b\"]")]
    [InlineData("{ http: GET /order, expect: { body.id: 8, body.name: Bo } }", "body.id: expected 8, got 7|body.name: expected \"Bo\", got \"Ada\"")]
    [InlineData("{ http: GET /order, expect: { body.id: '{{ vars.test }}' } }", "body.id: expected {\"gt\":1}, got 7")]
    [InlineData("{ http: GET /order, save: { x: body.x } }", "save.x: body.x found nothing")]
    [InlineData("{ http: GET /order, body: '{{ vars.test.lt }}' }", "vars.test.lt is not set")]
    [InlineData("{ http: GET /gone }", "status: expected less than 400, got 410")]
    [InlineData("{ http: GET /gone, expect: { error: null } }", "status: expected less than 400, got 410")]
    [InlineData("{ dubbo: a.B/c }", "error: expected none, got {\"type\":\"java.lang.IllegalStateException\",\"message\":\"closed\"}")]
    [InlineData("{ script: \"throw new Error('no')\" }", "The script failed: no (line 1)")]
    [InlineData("{ verify: { http: GET /order } }", "GET /order was called 0 times, expected at least 1.")]
    [InlineData("{ http: GET /order, expect: { 'body.items[*].n': { some: 1 }, body.x: null, body.y: { exists: false } } }", "")]
    [InlineData("{ http: GET /order, expect: { headers.x-tag: { some: a }, text: { contains: Ada }, anyOf: [{ body.id: 1 }, { body.id: 7 }] } }", "")]
    [InlineData("{ http: GET /gone, expect: { status: 410 } }", "")]
    [InlineData("{ dubbo: a.B/c, expect: { error.message: closed } }", "")]
    public async Task AStep_FailsWithItsMessages_OrPassesWithNone(string step, string messages)
    {
        await using var mock = await TestServer.WithAsync(Rules);
        var run = await SuiteRun.OfAsync(mock, $"vars: {{ test: {{ gt: 1 }} }}\ncases:\n  - steps: [{step}]");
        Assert.Single(run.Cases);
        Assert.Equal(messages, string.Join('|', run.Messages));
    }
}
