using System.Text.Json;
using CsCheck;
using MockServer.Core.Documents;
using MockServer.Core.Matching;
using MockServer.Core.Values;

namespace MockServer.Core.Tests;

/// <summary>What real WireMock is compared with is in <c>RealWireMockTests</c>.</summary>
public class JavaDialectTests
{
    private const string Document = """{ "a": [{ "b": 1 }, { "b": "x", "c": [null] }] }""";

    [Fact]
    public void AnyPath_IsRefusedWithItsCause_OrRuns()
    {
        string[] pieces = [.. "$ @ . .. a b [ ] [?( )] ( ) * ' 0 -1 : , == =~ / ! && size()".Split(' '), " ", " in "];
        TextsOf(pieces)
            .ForAll(
                path =>
                {
                    var problems = new Problems();
                    var test = Operators.Compile(new Node(Value.Map(("jsonPath", Value.Map(("path", path))))), problems);
                    var holds = problems.HasErrors ? problems.Errors[0].Message.Length > 0 : test(Document) == test(JsonReader.Read(Document));
                    Assert.True(holds, path);
                },
                count: 5000
            );
    }

    [Fact]
    public void APatternThatBothDialectsShare_KeepsItsMeaning()
    {
        string[] atoms = ["a", "b", "-", ".", @"\d", @"\w", @"\.", "[ab]", "[^a]", "[a-c1]", "[a-]", @"[^\d-]", "(a|1)", "(?:b1)", "(?!a)b"];
        string[] repeats = ["", "", "*", "+?", "?", "{1,2}"];
        var patterns = Gen.Select(Gen.OneOfConst(atoms), Gen.OneOfConst(repeats), string.Concat).Array[1, 4].Select(string.Concat);
        Gen.Select(patterns, Gen.String[Gen.Char["ab1-."], 0, 4])
            .ForAll(
                sample =>
                {
                    var (pattern, text) = sample;
                    var translated = Paths.Patterns.WholeMatch(JavaPatterns.Translate(pattern));
                    Assert.True(Paths.Patterns.WholeMatch(pattern).IsMatch(text) == translated.IsMatch(text), $"{pattern} on {text}");
                },
                count: 2000
            );
    }

    [Fact]
    public void AnyPattern_IsTranslatedOrRefused() =>
        TextsOf(["[", "]", "^", "&&", @"\", "Q", "E", "p", "{", "}", "x", "(", "?", ")", "+", "*", "-", "a", "1"]).ForAll(
            pattern => Assert.True(Record.Exception(() => JavaPatterns.Translate(pattern)) is null or FormatException, pattern),
            count: 5000
        );

    [Theory]
    [InlineData("$.a[?@.b == 1]")]
    [InlineData("$.a[?length(@.c) == 1]")]
    public void AFilterOfTheStandard_StillWorks(string path) => Assert.True(Compile(Value.Map(("jsonPath", Value.Map(("path", path)))))(Document));

    [Theory]
    [InlineData("""{ "type": ["integer", "null"], "multipleOf": 2 }""")]
    [InlineData("""{ "enum": [1.0, "a", { "a": 1 }] }""")]
    [InlineData("""{ "oneOf": [{ "type": "number" }, { "minimum": 2 }], "not": { "const": 1 } }""")]
    [InlineData("""{ "prefixItems": [{ "type": "integer" }], "items": { "type": "string" }, "minItems": 1 }""")]
    [InlineData("""{ "contains": { "type": "integer" }, "maxContains": 1, "uniqueItems": true }""")]
    [InlineData("""{ "patternProperties": { "^a": { "type": "integer" } }, "additionalProperties": false, "maxProperties": 1 }""")]
    [InlineData("""{ "dependentRequired": { "a": ["b"] }, "propertyNames": { "maxLength": 1 } }""")]
    [InlineData("""{ "if": { "type": "array" }, "then": { "items": { "$ref": "#" } }, "else": { "type": "integer", "exclusiveMaximum": 3 } }""")]
    public void JsonSchema_AgreesWithAnotherValidator(string schema)
    {
        string[] values =
        [
            "null",
            "true",
            "1",
            "2",
            "2.5",
            "4",
            "\"a\"",
            "[]",
            "[1]",
            "[1,1]",
            "[1,\"a\"]",
            "[[1],4]",
            "[[2]]",
            "{}",
            "{\"a\":1}",
            "{\"a\":\"a\",\"b\":1}",
            "{\"ab\":1}",
        ];
        var ours = Compile(Value.Map(("jsonSchema", JsonReader.Read(schema))));
        var theirs = Json.Schema.JsonSchema.FromText(schema);
        Assert.All(values, value => Assert.Equal(theirs.Evaluate(JsonElement.Parse(value)).IsValid, ours(JsonReader.Read(value))));
    }

    private static Gen<string> TextsOf(string[] pieces) => Gen.OneOfConst(pieces).Array[0, 10].Select(string.Concat);

    private static ValueTest Compile(Value operators)
    {
        var problems = new Problems();
        var test = Operators.Compile(new Node(operators), problems);
        Assert.Empty(problems.Errors);
        return test;
    }
}
