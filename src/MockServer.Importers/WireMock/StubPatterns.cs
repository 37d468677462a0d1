using System.Text.RegularExpressions;
using MockServer.Core.Documents;
using MockServer.Core.Matching;
using MockServer.Core.Values;

namespace MockServer.Importers.WireMock;

/// <summary>WireMock's matchers of one text, as our operators.</summary>
internal static partial class StubPatterns
{
    private const string Placeholder = "{json-unit.";
    private const string RegexPlaceholder = Placeholder + "regex}";

    private static readonly string[] Kinds =
    [
        "equalTo",
        "contains",
        "doesNotContain",
        "matches",
        "doesNotMatch",
        "absent",
        "anything",
        "and",
        "or",
        "not",
        "equalToJson",
        "matchesJsonPath",
        "equalToXml",
        "matchesXPath",
        "matchesJsonSchema",
        "before",
        "after",
        "equalToDateTime",
    ];

    private static readonly string[] DateOptions = ["actualFormat", "truncateExpected", "truncateActual", "applyTruncationLast"];

    private static readonly string[] Options =
    [
        "caseInsensitive",
        "ignoreArrayOrder",
        "ignoreExtraElements",
        "xPathNamespaces",
        "enablePlaceholders",
        "schemaVersion",
        "expectedOffset",
        "expectedOffsetUnit",
        .. DateOptions,
    ];

    public static MapValue Translate(Value given, string place)
    {
        var pattern = Stub.Only(given, place, [.. Kinds, .. Options]);
        if (pattern.Without(Options).Members is not [var (kind, operand)])
        {
            throw new FormatException($"{place}: expected exactly one matcher");
        }

        string Text() => Stub.Text(operand, $"{place}.{kind}");
        ListValue Each() => Value.List(Stub.Items(operand, place).Select(item => Translate(item, $"{place}.{kind}")));
        return kind switch
        {
            "equalTo" => Value.Map((Stub.IsTrue(pattern["caseInsensitive"]) ? "equalsIgnoreCase" : "eq", Text())),
            "contains" => Value.Map(("contains", Text())),
            "doesNotContain" => Not(Value.Map(("contains", Text()))),
            "matches" => Matching(Text()),
            "doesNotMatch" => Not(Matching(Text())),
            "absent" when operand == BoolValue.False => throw new FormatException($"{place}: WireMock reads absent: false as absent too; remove it"),
            "absent" => Value.Map(("exists", false)),
            "anything" => Value.Map(("anyOf", new ListValue([Value.Map(("exists", true)), Value.Map(("exists", false))]))),
            "and" => Value.Map(("allOf", Each())),
            "or" => Value.Map(("anyOf", Each())),
            "not" => Not(Translate(operand, place + ".not")),
            "equalToJson" => Value.Map(("equalsJson", JsonEquality(operand, pattern))),
            "matchesJsonPath" => Value.Map(("jsonPath", NeedingResult(Query(operand, null, $"{place}.{kind}")))),
            "matchesJsonSchema" => Value.Map(("jsonSchema", operand is TextValue schema ? JsonReader.Read(schema.Text) : operand)),
            "before" or "after" => DateTime(kind, Text(), pattern),
            "equalToDateTime" => DateTime("equalTo", Text(), pattern),
            "equalToXml" when Stub.IsTrue(pattern["enablePlaceholders"]) => throw new FormatException($"{place}: XML placeholders are not supported"),
            "equalToXml" => Value.Map(("similarXml", Text())),
            _ => Value.Map(("xpath", NeedingResult(CheckXPath(Query(operand, pattern["xPathNamespaces"], $"{place}.{kind}"), place)))),
        };
    }

    public static MapValue Matching(string java) => Value.Map(("matches", JavaPatterns.Translate(java)));

    /// <summary>A matcher of the request's body. To WireMock an empty body is an absent one.</summary>
    public static MapValue OfBody(Value given, string place)
    {
        var test = Translate(given, place);
        var holds = Operators.Compile(new Node(test), new Problems());
        return (holds(""), holds(null)) switch
        {
            (true, false) => test.With("ne", ""),
            (false, true) => Value.Map(("anyOf", new ListValue(["", test]))),
            _ => test,
        };
    }

    private static MapValue JsonEquality(Value operand, MapValue pattern)
    {
        var json = operand is TextValue text ? JavaScriptLiteral.Parse(text.Text) ?? JsonReader.Read(text.Text) : operand;
        return Value.Map(
            ("value", WithPlaceholders(json)),
            ("ignoreArrayOrder", Stub.IsTrue(pattern["ignoreArrayOrder"])),
            ("ignoreExtraElements", Stub.IsTrue(pattern["ignoreExtraElements"]))
        );
    }

    // JsonUnit's placeholders may also start with #, and their patterns are Java's.
    private static Value WithPlaceholders(Value json) =>
        json switch
        {
            TextValue { Text: ['$' or '#', .. var rest] } when rest.StartsWith(RegexPlaceholder, StringComparison.Ordinal) => "$"
                + RegexPlaceholder
                + JavaPatterns.Translate(rest[RegexPlaceholder.Length..]),
            TextValue { Text: ['#', .. var rest] } when rest.StartsWith(Placeholder, StringComparison.Ordinal) => "$" + rest,
            MapValue map => MapValue.Of(map.Members.Select(member => member with { Value = WithPlaceholders(member.Value) })),
            ListValue list => Value.List(list.Items.Select(WithPlaceholders)),
            _ => json,
        };

    // Where a path finds nothing, only a bare "absent" holds; a negation or an "or" does not.
    private static MapValue NeedingResult(MapValue query) =>
        query["is"] is MapValue { Members: [{ Name: "not" or "anyOf" or "allOf" }] } test ? query.With("is", test.With("exists", true)) : query;

    private static MapValue Not(Value test) => Value.Map(("not", test));

    private static MapValue DateTime(string order, string bound, MapValue pattern)
    {
        if (pattern["expectedOffset"] is { } count && pattern["expectedOffsetUnit"] is { } unit && bound.StartsWith("now", StringComparison.Ordinal))
        {
            bound = $"now {count.ToText()} {unit.ToText()}";
        }

        return Value.Map(
            ("dateTime", new MapValue([new Member(order, bound), .. pattern.Members.Where(member => DateOptions.Contains(member.Name))]))
        );
    }

    // WireMock tests an element's markup, and takes no prefix from the request.
    private static MapValue CheckXPath(MapValue query, string place)
    {
        var path = query["path"]!.ToText();
        if (query["namespaces"] is null && Prefixed().IsMatch(path))
        {
            throw new FormatException($"{place}: a prefix needs xPathNamespaces");
        }

        return query["is"] is null || SelectsText().IsMatch(path) ? query : query.With("markup", true);
    }

    private static MapValue Query(Value operand, Value? namespaces, string place) =>
        Value.Map(
            ("path", Stub.Text(operand is MapValue ? operand["expression"] : operand, place)),
            ("is", (operand as MapValue)?.Without("expression", "xPathNamespaces") is { Members.Count: > 0 } inner ? Translate(inner, place) : null),
            ("namespaces", (namespaces ?? operand["xPathNamespaces"]) is MapValue { Members.Count: > 0 } declared ? declared : null)
        );

    [GeneratedRegex(@"(\)|@[\w:.-]+)(\[\d+\])?\s*\z")]
    private static partial Regex SelectsText();

    [GeneratedRegex("""\A('[^']*'|"[^"]*"|[^'"])*\w:\w""", RegexOptions.NonBacktracking)]
    private static partial Regex Prefixed();
}
