using System.Text.Json;
using Json.Schema;
using Microsoft.Extensions.Time.Testing;
using MockServer.Core.Documents;
using MockServer.Core.Fakes;
using MockServer.Core.Templates;
using MockServer.Core.Values;

namespace MockServer.Core.Tests;

public class TemplateTests
{
    private static readonly ReplySettings Options = new();

    private static readonly Dictionary<string, Value> Cases = File.ReadLines(Repository.Fixture("mockjs-cases.jsonl"))
        .Select(line => JsonReader.Read(line))
        .ToDictionary(line => line["name"]!.ToText());

    public static TheoryData<string> CaseNames => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void MockJsCase_FitsTheSchemaOfTheRealOutput(string name)
    {
        var template = Template.Compile(Cases[name]["template"]!, Options);
        var schema = JsonSchema.FromText(Cases[name]["schema"]!.ToString());
        for (var seed = 0UL; seed < 150; seed++)
        {
            var output = template.Expand(null, Options, dice: new Dice(seed)).ToString();
            Assert.True(schema.Evaluate(JsonElement.Parse(output)).IsValid, output);
        }
    }

    [Theory]
    [InlineData("""{"a":"\\@name"}""", """{"a":"@name"}""")]
    [InlineData("""{"a":"@upper('(x)')!"}""", """{"a":"(X)!"}""")]
    [InlineData("""{"a":"x@string('$', 4)x"}""", """{"a":"x$$$$x"}""")]
    [InlineData("""{"v|2":[{"copy":"@n","n|+1":1}]}""", """{"v":[{"copy":1,"n":1},{"copy":2,"n":2}]}""")]
    [InlineData("""{"":1,"a":"@ x"}""", """{"":1,"a":"@ x"}""")]
    [InlineData("""{"a|1.0":5}""", """{"a":1}""")]
    [InlineData("""{"a":"@b","b":"@a"}""", """{"a":"@a","b":"@a"}""")]
    [InlineData("""{"top":1,"v|2":[{"a":"@../top","b":"@/v/0/a"}]}""", """{"top":1,"v":[{"a":1,"b":1},{"a":1,"b":1}]}""")]
    [InlineData("""{"a|b":1.10,"c|3":["@order(1,2)"]}""", """{"a|b":1.10,"c":[1,2,1]}""")]
    [InlineData("""{"a|regexp":"^x\\d{0}(?:y)$","id|+1":9007199254740993}""", """{"a":"xy","id":9007199254740993}""")]
    [InlineData("""{"now":"@now(\"yyyy-MM-dd'T'HH:mm\")","t":"@timestamp"}""", """{"now":"2031-02-03T12:05","t":1927857906}""")]
    public void Expands_WithoutTheOriginalsFaults_AndTheSameAtEveryCall(string template, string expected)
    {
        var options = new ReplySettings
        {
            Time = new FakeTimeProvider(new DateTimeOffset(2031, 2, 3, 4, 5, 6, TimeSpan.Zero)),
            TimeZone = TimeZoneInfo.CreateCustomTimeZone("+8", TimeSpan.FromHours(8), "", ""),
        };
        var compiled = Template.Compile(JsonReader.Read(template), options);
        Assert.Equal([expected, expected], [compiled.Expand(null, options).ToString(), compiled.Expand(null, options).ToString()]);
    }

    [Fact]
    public async Task CallValues_KeepTheirType_AndAreNeverExpandedAgain()
    {
        var engine = Rig.Serving(
            """
            http: POST /{id}
            reply:
              template: { n: "{{ body.n }}", t: "<{{body.t}}>", "{{ params.id }}": "{{ body.no }}",
                all: "{{ body.l[*].a }}", raw: '\{{ x }}', o: "{{ body.o }}" }
            """
        );
        Assert.Equal(
            """{"n":1.10,"t":"<@name {{ path }}>","k":null,"all":[1,2],"raw":"{{ x }}","o":{"a|3":"@id"}}""",
            await engine.ResultAsync(Rig.Http("POST /k", """{"n":1.10,"t":"@name {{ path }}","l":[{"a":1},{"a":2}],"o":{"a|3":"@id"}}"""))
        );
    }

    [Theory]
    [InlineData("""{"a|99999999":"x"}""")]
    [InlineData("""{"a|9999":[{"b|9999":[1]}]}""")]
    [InlineData("""{"a":"@range(999999999999)"}""")]
    [InlineData("""{"a":"@paragraph(99999999)"}""")]
    [InlineData("""{"a|999":"x","b|999":["@/a"],"c|999":["@/b"]}""")]
    public void TooLarge_IsRefusedByName(string template) =>
        Assert.Contains(
            "max-body-size",
            Assert.Throws<LimitExceededException>(() => Template.Compile(JsonReader.Read(template), Options).Expand(null, Options)).Message
        );

    [Fact]
    public void AChainOfReferences_CannotOverflowTheStack()
    {
        var forward = MapValue.Of(Enumerable.Range(0, 50_000).Select(n => new Member($"k{n}", $"@k{n + 1}")));
        var nesting = MapValue.Of(Enumerable.Range(0, 5000).Select(n => new Member($"k{n}", Value.List([$"@/k{n - 1}"]))));
        Assert.All([forward, nesting], template =>
            Assert.Contains(
                "max-depth",
                Assert.Throws<LimitExceededException>(() => Template.Compile(template, Options).Expand(null, Options)).Message
            )
        );
    }

    [Fact]
    public void MutatedTemplates_ExpandOrAreRefused()
    {
        var options = new ReplySettings { Limits = new Limits { MaxBodySize = 50_000 } };
        foreach (var text in Mutations.OfText([.. Cases.Values.Select(line => line["template"]!.ToString())], "@|()-+.,/019'[]", inCi: 20_000))
        {
            var error = Record.Exception(() => Template.Compile(JsonReader.Read(text), options).Expand(null, options));
            Assert.True(error is null or FormatException or LimitExceededException, $"{text}: {error}");
        }
    }
}
