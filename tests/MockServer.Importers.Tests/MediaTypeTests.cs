using System.Xml.Linq;
using MockServer.Core.Values;

namespace MockServer.Importers.Tests;

public class MediaTypeTests
{
    private const string One = "{ const: 1 }";

    [Theory]
    [InlineData("{ $ref: '#/components/schemas/Tag' }", "<tag id='1' />")]
    [InlineData("{ $ref: '#/components/schemas/Cat' }", "<Cat><kind>Cat</kind></Cat>")]
    [InlineData("{ $ref: '#/components/schemas/Tag', xml: { name: label } }", "<label id='1' />")]
    [InlineData(
        "{ type: array, maxItems: 1, items: { $ref: '#/components/schemas/Cat' }, xml: { name: cats } }",
        "<cats><Cat><kind>Cat</kind></Cat></cats>"
    )]
    [InlineData("{ type: array, maxItems: 1, items: { const: 1 } }", "<response><item>1</item></response>")]
    [InlineData("{ oneOf: [{ $ref: '#/components/schemas/Tag' }] }", "<tag id='1' />")]
    [InlineData("{ const: 'a<b', xml: { name: text } }", "<text>a&lt;b</text>")]
    public void Xml_TheRoot_IsNamedByItsSchema(string schema, string expected) => Assert.Equal(expected, Xml($"schema: {schema}"));

    [Theory]
    [InlineData("{ const: 1, xml: { name: b } }", "<r><b>1</b></r>")]
    [InlineData("{ const: 1, xml: { name: b, attribute: true } }", "<r b='1' />")]
    [InlineData("{ const: [1, 2], xml: { attribute: true } }", "<r a='1 2' />")]
    [InlineData("{ const: [1, 2], items: {}, xml: { name: unused } }", "<r><a>1</a><a>2</a></r>")]
    [InlineData("{ const: [1, 2], items: { xml: { name: i } } }", "<r><i>1</i><i>2</i></r>")]
    [InlineData("{ const: [1], items: {}, xml: { wrapped: true } }", "<r><a><a>1</a></a></r>")]
    [InlineData("{ const: [1], items: {}, xml: { wrapped: true, name: w } }", "<r><w><w>1</w></w></r>")]
    [InlineData("{ maxItems: 1, items: { $ref: '#/components/schemas/Tag' }, xml: { wrapped: true } }", "<r><a><tag id='1' /></a></r>")]
    [InlineData("{ const: { k: { id: 1 } }, additionalProperties: { $ref: '#/components/schemas/Tag' } }", "<r><a><k id='1' /></a></r>")]
    [InlineData($"{{ xml: {{ namespace: 'urn:a' }}, properties: {{ b: {One} }} }}", "<r><a xmlns='urn:a'><b>1</b></a></r>")]
    [InlineData(
        $"{{ xml: {{ namespace: 'urn:a', prefix: p }}, properties: {{ b: {One}, c: {{ const: 1, xml: {{ prefix: p }} }} }} }}",
        "<r><p:a xmlns:p='urn:a'><b>1</b><p:c>1</p:c></p:a></r>"
    )]
    [InlineData("{ const: 1, xml: { name: 'p:b', namespace: 'urn:a' } }", "<r><p:b xmlns:p='urn:a'>1</p:b></r>")]
    [InlineData("{ const: 1, xml: { attribute: true, namespace: 'urn:a', prefix: p } }", "<r xmlns:p='urn:a' p:a='1' />")]
    [InlineData("{ const: en, xml: { attribute: true, name: lang, prefix: xml } }", "<r xml:lang='en' />")]
    [InlineData("{ const: 1, xml: { prefix: undeclared } }", "<r><a>1</a></r>")]
    public void Xml_AProperty_FollowsItsXmlKeyword(string property, string expected) =>
        Assert.Equal(expected, Xml($"schema: {{ xml: {{ name: r }}, properties: {{ a: {property} }} }}"));

    [Fact]
    public void Xml_AnExampleOfAUnion_TakesTheFormOfItsBranch() =>
        Assert.Equal(
            "<dog kind='Dog' />",
            Xml(
                """
                example: { kind: Dog }, schema: { oneOf: [{ $ref: '#/components/schemas/Cat' }, { $ref: '#/components/schemas/Dog' }], discriminator: { propertyName: kind } }
                """
            )
        );

    [Fact]
    public void Xml_AnyNamesAndNamespaces_StayWellFormed()
    {
        var random = new Random(3);
        string?[] words =
        [
            null,
            null,
            "",
            "p",
            "q",
            "xml",
            "xmlns",
            "space",
            "p:a",
            "xmlns:p",
            "1 \u0001",
            XNamespace.Xml.NamespaceName,
            XNamespace.Xmlns.NamespaceName,
        ];
        Value? Word() => Value.Optional(words[random.Next(words.Length)]);
        Value Schema(int depth) =>
            Value.Map(
                ("xml", Value.Map(("name", Word()), ("prefix", Word()), ("namespace", Word()), ("attribute", random.Next(2) == 0))),
                depth == 0 ? ("const", "\u0001v") : ("properties", Value.Map(("a", Schema(depth - 1)), ("b", Schema(0)), ("c", Schema(0))))
            );

        Assert.All(Enumerable.Range(0, 500), _ => Assert.NotEmpty(Xml($"schema: {Schema(2)}")));
    }

    [Theory]
    [InlineData("application/x-ndjson", "schema: { const: [{ a: 1 }, x], items: {} }", "{\"a\":1}\n\"x\"\n")]
    [InlineData("application/jsonl", "schema: { properties: { a: { const: 1 } } }", "{\"a\":1}\n")]
    [InlineData("application/x-ndjson", "example: \"1\\n2\\n\"", "1\n2\n")]
    public void JsonLines_HaveOneValueALine(string mediaType, string content, string expected) => Assert.Equal(expected, Body(mediaType, content));

    [Fact]
    public void Svg_WithNoExample_IsAnImage() =>
        Assert.Equal("{http://www.w3.org/2000/svg}svg", XElement.Parse(Body("image/svg+xml", "schema: { type: string }")).Name);

    private static string Xml(string content) =>
        XElement.Parse(Body("application/xml", content)).ToString(SaveOptions.DisableFormatting).Replace('"', '\'');

    private static string Body(string mediaType, string content) => new Mock(
            Load.Text(
                "api.yaml",
                $$"""
                openapi: 3.1.0
                paths:
                  /a: { get: { responses: { 200: { content: { {{mediaType}}: { {{content}} } } } } } }
                components:
                  schemas:
                    Tag: { xml: { name: tag }, properties: { id: { const: 1, xml: { attribute: true } } } }
                    Cat: { properties: { kind: { type: string, example: Cat } } }
                    Dog: { xml: { name: dog }, properties: { kind: { type: string, xml: { attribute: true } } } }
                """
            )
        ).Http("GET /a").Body!.ToText();
}
