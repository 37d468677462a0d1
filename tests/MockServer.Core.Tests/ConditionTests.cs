namespace MockServer.Core.Tests;

public class ConditionTests
{
    [Fact]
    public async Task ABodyPastTheDepthLimit_NamesIt_EvenWithNoContentType() =>
        Assert.Contains(
            "max-depth",
            await Rig.Serving("{ http: POST /, when: { body: { exists: true } } }").ResultAsync(Rig.Http("POST /", new string('[', 200)))
        );

    [Theory]
    [InlineData("body.a: 1", """{"a":1.0}""", """{"a":"1"}""")]
    [InlineData("body.a: 9007199254740993", """{"a":9007199254740993}""", """{"a":9007199254740992}""")]
    [InlineData("body.a: 7.5", """{"a":7.50}""", """{"a":7.51}""")]
    [InlineData("body.a: 100", """{"a":1e2}""", """{"a":1e3}""")]
    [InlineData("body.a: null", "{}", """{"a":0}""")]
    [InlineData("body.a: null", """{"a":null}""", """{"a":false}""")]
    [InlineData("body.a: [1, 2]", """{"a":[1,2]}""", """{"a":[2,1]}""")]
    [InlineData("$.body.a-b: x", """{"a-b":"x"}""", """{"a-b":"X"}""")]
    [InlineData("\"body['a.b'][-1]\": 2", """{"a.b":[1,2]}""", """{"a.b":[2,1]}""")]
    [InlineData("body.a: { eq: { x: 1, y: [true] } }", """{"a":{"y":[true],"x":1}}""", """{"a":{"x":1,"y":[true],"z":1}}""")]
    [InlineData("body.a: { ne: 1 }", "{}", """{"a":1}""")]
    [InlineData("body.a: { gt: 1, lte: 2 }", """{"a":2}""", """{"a":1}""")]
    [InlineData("body.a: { lt: 0.30000000000000000001 }", """{"a":0.3}""", """{"a":0.30000000000000000001}""")]
    [InlineData("body.a: { gte: 2031-02-03 }", """{"a":"2031-02-03"}""", """{"a":"2031-02-02"}""")]
    [InlineData("body.a: { in: [1, x] }", """{"a":"x"}""", """{"a":"y"}""")]
    [InlineData("body.a: { in: [1, null] }", "{}", """{"a":2}""")]
    [InlineData("body.a: { contains: b }", """{"a":"abc"}""", """{"a":["abc"]}""")]
    [InlineData("body.a: { contains: 2 }", """{"a":[1,2]}""", """{"a":[12]}""")]
    [InlineData("body.a: { startsWith: ab, endsWith: 9 }", """{"a":"ab9"}""", """{"a":"9ab"}""")]
    [InlineData("body.a: { matches: 'a|b+' }", """{"a":"bb"}""", """{"a":"ab"}""")]
    [InlineData("body.a: { matches: '(a+)+' }", """{"a":"aa"}""", """{"a":"aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!"}""")]
    [InlineData("body.a: { exists: true }", """{"a":0}""", "{}")]
    [InlineData("body.a: { exists: false }", "{}", """{"a": """)]
    [InlineData("body.a: { length: 2 }", """{"a":"中😀"}""", """{"a":[1]}""")]
    [InlineData("body.a: { length: { gt: 1 } }", """{"a":[1,2]}""", """{"a":22}""")]
    [InlineData("body: { includes: { a: [{ x: 1 }] } }", """{"a":[{"x":2},{"x":1,"y":2}],"b":1}""", """{"a":[{"x":2}]}""")]
    [InlineData("body.a: { not: { in: [1, 2] } }", """{"a":3}""", """{"a":2}""")]
    [InlineData("'body.items[*].unit-price': { gt: 5 }", """{"items":[{"unit-price":1},{"unit-price":6}]}""", """{"items":[{"unit-price":1}]}""")]
    [InlineData("'body.items[?(@.n > 1.5)].sku': b", """{"items":[{"n":1,"sku":"a"},{"n":2,"sku":"b"}]}""", """{"items":[{"n":1,"sku":"b"}]}""")]
    [InlineData(
        "\"body[?match(@, '(a+)+b')]\": { exists: true }",
        """["aab"]""",
        """["aabc", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"]"""
    )]
    [InlineData("\"body[?search(@.n, '^a|c')].n\": bcd", """[{"n":"bcd"}]""", """[{"n":"bad"}]""")]
    [InlineData("body..id: 9007199254740993", """{"a":{"b":{"id":9007199254740993}}}""", """{"a":{"id":9007199254740992}}""")]
    [InlineData("anyOf: [{ body.a: 1 }, { body.b: 2 }]", """{"b":2}""", """{"a":2}""")]
    [InlineData("text: { contains: '\"a\"' }", """{"a":1}""", "{}")]
    public async Task Condition_HoldsForOneBodyAndExplainsTheOther(string when, string hit, string miss)
    {
        var engine = Rig.Serving($"{{ id: r, http: POST /, when: {{ {when} }} }}");
        Assert.Equal("r", await engine.WinnerAsync(Rig.Http("POST /", hit, "Content-Type: application/json")));

        var answer = await engine.AnswerAsync(Rig.Http("POST /", miss, "Content-Type: application/json"));
        Assert.Null(answer.Rule);
        Assert.Single(Assert.Single(answer.Nearest).Reasons);
    }

    [Theory]
    [InlineData("query.n: 7", "n=7", "n=07")]
    [InlineData("query.n: 1.0", "n=1.0", "n=1")]
    [InlineData("query.n: true", "n=true", "n=1")]
    [InlineData("query.n: { gt: 9 }", "n=10", "n=abc")]
    [InlineData("query.n: 007", "n=007", "n=7")]
    [InlineData("query.t: b", "t=a&t=b", "t=a,b")]
    [InlineData("query.t: { includes: [b, a] }, query.q: 'x,y'", "t=a&t=b&q=x,y", "t=a&q=x,y")]
    [InlineData("query.t: [a, b]", "t=a&t=b", "t=a")]
    [InlineData("query.t: { ne: a }", "t=b&t=c", "t=b&t=a")]
    [InlineData("'query.ids[]': 1, query.a.b: 中 文", "ids%5B%5D=1&a.b=%E4%B8%AD+%E6%96%87", "ids=1")]
    [InlineData("query.flag: ''", "flag", "other")]
    public async Task QueryText_EqualsWhatIsSpelledTheSame(string when, string hit, string miss)
    {
        var engine = Rig.Serving($"{{ id: r, http: GET /, when: {{ {when} }} }}");
        Assert.Equal("r", await engine.WinnerAsync(Rig.Http("GET /?" + hit)));
        Assert.Null(await engine.WinnerAsync(Rig.Http("GET /?" + miss)));
    }

    [Fact]
    public async Task HeadersIgnoreCase_AndCookiesDoNot()
    {
        var engine = Rig.Serving("{ id: r, http: GET /, when: { headers.X-ENV.a: dev, cookies.sid: 'a=b' } }");
        Assert.Equal("r", await engine.WinnerAsync(Rig.Http("GET /", "", "x-env.a: dev", "Cookie: x={\"j\":1}; sid=a=b")));
        Assert.Null(await engine.WinnerAsync(Rig.Http("GET /", "", "x-env.a: dev", "Cookie: SID=a=b")));
    }

    [Theory]
    [InlineData("""<p:a xmlns:p="urn:x"><p:n>7</p:n></p:a>""", true)]
    [InlineData("""<q:a xmlns:q="urn:x"> <q:n>7</q:n> </q:a>""", true)]
    [InlineData("""<a xmlns="urn:x"><n>7</n></a>""", true)]
    [InlineData("<a><n>7</n></a>", false)]
    [InlineData("""<p:a xmlns:p="urn:y"><p:n>7</p:n></p:a>""", false)]
    [InlineData("""<!DOCTYPE a [<!ENTITY e "7">]><a xmlns="urn:x"><n>&e;</n></a>""", false)]
    public async Task Xml_ComparesNamespacesAndNotPrefixes(string xml, bool matches)
    {
        var byPath = Rig.Serving("{ id: r, http: POST /, namespaces: { p: 'urn:x' }, when: { 'xpath:/p:a/p:n': 7, 'xpath:count(//p:n)': 1 } }");
        var whole = Rig.Serving("""{ id: r, http: POST /, when: { text: { equalsXml: '<z:a xmlns:z="urn:x"><z:n>7</z:n></z:a>' } } }""");
        Assert.Equal(matches, await byPath.WinnerAsync(Rig.Http("POST /", xml)) is not null);
        Assert.Equal(matches, await whole.WinnerAsync(Rig.Http("POST /", xml)) is not null);
    }

    [Fact]
    public async Task DubboVersion_IsLooseTextOrAbsent()
    {
        var engine = Rig.Serving(
            "[{ id: v, dubbo: a.S/m, when: { version: 1.10, args.0: 1 } }, { id: none, dubbo: a.S/m, when: { version: null } }]"
        );
        Assert.Equal("v", await engine.WinnerAsync(Rig.Dubbo("a.S/m", "[1]", "1.10")));
        Assert.Null(await engine.WinnerAsync(Rig.Dubbo("a.S/m", "[1]", "1.1")));
        Assert.Equal("none", await engine.WinnerAsync(Rig.Dubbo("a.S/m", "[1]")));
    }

    [Fact]
    public async Task Reasons_NeverShowCredentials()
    {
        var engine = Rig.Serving("{ http: GET /, when: { headers.authorization: right-secret, cookies.sid: right-secret } }");
        var message = await engine.ResultAsync(Rig.Http("GET /", "", "Authorization: wrong-secret", "Cookie: sid=wrong-secret"));
        Assert.Contains("headers.authorization is another value", message);
        Assert.DoesNotContain("secret", message);
    }
}
