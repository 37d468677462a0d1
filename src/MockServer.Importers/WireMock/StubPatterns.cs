using System.Text.RegularExpressions;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Importers.WireMock;

/// <summary>WireMock's matchers of one text, as our operators.</summary>
internal static partial class StubPatterns
{
    private static readonly string[] Kinds =
    [
        "equalTo", "contains", "doesNotContain", "matches", "doesNotMatch", "absent", "anything", "and", "or", "not",
        "equalToJson", "matchesJsonPath", "equalToXml", "matchesXPath",
    ];

    private static readonly string[] Options = ["caseInsensitive", "ignoreArrayOrder", "ignoreExtraElements", "xPathNamespaces", "enablePlaceholders"];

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
            "absent" => Stub.IsTrue(operand) ? Value.Map(("exists", false)) : throw new FormatException($"{place}: absent must be true"),
            "anything" => Value.Map(("anyOf", new ListValue([Value.Map(("exists", true)), Value.Map(("exists", false))]))),
            "and" => Value.Map(("allOf", Each())),
            "or" => Value.Map(("anyOf", Each())),
            "not" => Not(Translate(operand, place + ".not")),
            "equalToJson" => Value.Map(("equalsJson", Value.Map(
                ("value", operand is TextValue json ? JsonReader.Read(json.Text) : operand),
                ("ignoreArrayOrder", Stub.IsTrue(pattern["ignoreArrayOrder"])),
                ("ignoreExtraElements", Stub.IsTrue(pattern["ignoreExtraElements"]))))),
            "matchesJsonPath" => Value.Map(("jsonPath", Query(operand, null, $"{place}.{kind}"))),
            "equalToXml" when Stub.IsTrue(pattern["enablePlaceholders"]) => throw new FormatException($"{place}: XML placeholders are not supported"),
            "equalToXml" => Value.Map(("similarXml", Text())),
            _ => Value.Map(("xpath", CheckXPath(Query(operand, pattern["xPathNamespaces"], $"{place}.{kind}"), place))),
        };
    }

    /// <summary>A Java pattern. Its <c>\d</c> and <c>\w</c> are ASCII, and its class intersections would mean something else here.</summary>
    public static MapValue Matching(string java)
    {
        var isInClass = false;
        string Class(string range) => isInClass ? range : $"[{range}]";
        return Value.Map(("matches", RegexToken().Replace(java, token =>
        {
            var wasInClass = isInClass;
            isInClass = token.Value == "[" || (isInClass && token.Value != "]");
            return token.Value switch
            {
                "[" or "&&" when wasInClass => throw new FormatException("a character class inside another is not supported"),
                @"\d" or @"\p{Digit}" => Class("0-9"),
                @"\w" => Class("a-zA-Z0-9_"),
                @"\p{Alpha}" => Class("a-zA-Z"),
                @"\p{Alnum}" => Class("a-zA-Z0-9"),
                @"\_" => "_",
                ['\\', 'Q', .. var quoted, '\\', 'E'] => Regex.Escape(quoted),
                var other => other,
            };
        })));
    }

    private static MapValue Not(Value test) => Value.Map(("not", test));

    // WireMock tests an element's markup and we its text, and only we take a prefix from the request.
    private static MapValue CheckXPath(MapValue query, string place)
    {
        var (path, test) = (query["path"]!.ToText(), query["is"]);
        var testsMarkup = test is not null && test["exists"] is null && (test["contains"] is not { } part || part.ToText().Contains('<'));
        return testsMarkup && !SelectsText().IsMatch(path) ? throw new FormatException($"{place}: an element's markup cannot be matched; select its text()")
            : query["namespaces"] is null && Prefixed().IsMatch(path) ? throw new FormatException($"{place}: a prefix needs xPathNamespaces")
            : query;
    }

    private static MapValue Query(Value operand, Value? namespaces, string place) => Value.Map(
        ("path", Stub.Text(operand is MapValue ? operand["expression"] : operand, place)),
        ("is", (operand as MapValue)?.Without("expression", "xPathNamespaces") is { Members.Count: > 0 } inner ? Translate(inner, place) : null),
        ("namespaces", (namespaces ?? operand["xPathNamespaces"]) is MapValue { Members.Count: > 0 } declared ? declared : null));

    [GeneratedRegex(@"\\Q.*?\\E|\\p\{\w+\}|\\.|\[|\]|&&", RegexOptions.NonBacktracking)]
    private static partial Regex RegexToken();

    [GeneratedRegex(@"(\)|@[\w:.-]+)(\[\d+\])?\s*\z")]
    private static partial Regex SelectsText();

    [GeneratedRegex("""\A('[^']*'|"[^"]*"|[^'"])*\w:\w""", RegexOptions.NonBacktracking)]
    private static partial Regex Prefixed();
}
