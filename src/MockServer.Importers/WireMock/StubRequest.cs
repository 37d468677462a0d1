using System.Text;
using System.Text.RegularExpressions;
using MockServer.Core.Paths;
using MockServer.Core.Values;

namespace MockServer.Importers.WireMock;

/// <summary>A stub's <c>request</c>, as a target and conditions.</summary>
internal sealed partial class StubRequest
{
    private const string Everything = "/{*rest}";
    private static readonly MapValue IsForm = Value.Map(("contains", "application/x-www-form-urlencoded"));
    private static readonly string[] UrlForms = ["url", "urlPattern", "urlPath", "urlPathPattern", "urlPathTemplate"];

    private static readonly (string Field, string Key)[] NamedValues =
    [
        ("headers", "headers"),
        ("queryParameters", "query"),
        ("cookies", "cookies"),
        ("formParameters", "body"),
        ("pathParameters", "params"),
    ];

    private static readonly string[] Fields =
    [
        .. UrlForms,
        .. NamedValues.Select(named => named.Field),
        "method",
        "basicAuthCredentials",
        "basicAuth",
        "bodyPatterns",
        "multipartPatterns",
        "host",
    ];

    private readonly List<Member> _conditions = [];

    public StubRequest(Value? given)
    {
        var request = Stub.Only(given, "request", Fields);
        var method = Stub.Text(request["method"] ?? "ANY", "request.method");
        Target = $"{method} {ReadUrl(request)}";
        if (method == "GET")
        {
            // Our GET rules answer HEAD too.
            Require("method", method);
        }

        foreach (var (field, key) in NamedValues)
        {
            foreach (var (name, pattern) in Stub.Members(request[field], "request." + field))
            {
                ReadNamed(key, name, pattern, $"request.{field}.{name}");
            }
        }

        if (request["host"] is { } host)
        {
            ReadHost(StubPatterns.Translate(host, "request.host"));
        }

        if ((request["basicAuthCredentials"] ?? request["basicAuth"]) is { } login)
        {
            var pair = $"{Stub.Text(login["username"], "username")}:{Stub.Text(login["password"], "password")}";
            var credentials = Convert.ToBase64String(Encoding.UTF8.GetBytes(pair));
            Require("headers.Authorization", Value.Map(("matches", "(?i:Basic) " + Regex.Escape(credentials))));
        }

        _conditions.AddRange(BodyConditions(request["bodyPatterns"], "request.bodyPatterns"));
        foreach (var part in Stub.Items(request["multipartPatterns"], "request.multipartPatterns"))
        {
            ReadPart(Stub.Only(part, "request.multipartPatterns", "name", "fileName", "matchingType", "headers", "bodyPatterns"));
        }
    }

    public string Target { get; }

    public string? WhyNeverMatched { get; private set; }

    public MapValue When => Join(_conditions);

    private static MapValue Join(IEnumerable<Member> conditions) =>
        new([
            .. conditions
                .GroupBy(condition => condition.Name, condition => condition.Value)
                .Select(tests => new Member(tests.Key, tests.Count() == 1 ? tests.First() : Value.Map(("allOf", Value.List(tests))))),
        ]);

    private static IEnumerable<Member> BodyConditions(Value? patterns, string place) =>
        Stub.Items(patterns, place).Select(pattern => BodyCondition(pattern, place));

    private static Member BodyCondition(Value pattern, string place)
    {
        if (pattern["binaryEqualTo"] is { } bytes)
        {
            return new Member("base64", Stub.Text(bytes, place));
        }

        return Stub.IsTrue(pattern["absent"]) ? new Member("base64", "") : new Member("text", StubPatterns.OfBody(pattern, place));
    }

    // A plain value is indexed, and already holds for any of a repeated name's values.
    private static Value ForAnyValue(Value pattern, string place)
    {
        var test = StubPatterns.Translate(pattern, place);
        return test["eq"] ?? Value.Map(("some", test));
    }

    private static string Quoted(string key, string name) => $"{key}['{name.Replace("\\", "\\\\").Replace("'", "\\'")}']";

    private static string Literal(string path) => PathTemplate.Escape(PathTemplate.Split(path));

    /// <summary>The whole segments that every match starts with, so that the rule is indexed by them.</summary>
    private static string Under(string pattern) => (pattern.Contains('|') ? "" : LiteralStart().Match(pattern).Groups[1].Value) + Everything;

    [GeneratedRegex(@"\A\^?((?:/[A-Za-z0-9_-]+)*)/(?![?*{])")]
    private static partial Regex LiteralStart();

    private void Require(string key, Value test) => _conditions.Add(new Member(key, test));

    // The header may also have a port.
    private void ReadHost(MapValue test)
    {
        var pattern = test.Members[0] switch
        {
            { Name: "eq" or "equalsIgnoreCase" } same => $"(?i:{Regex.Escape(same.Value.ToText())})",
            { Name: "contains" } part => $"[^:]*{Regex.Escape(part.Value.ToText())}[^:]*",
            { Name: "matches" } own => $"(?:{own.Value.ToText()})",
            _ => throw new FormatException("request.host: only equalTo, contains and matches are supported"),
        };
        Require("headers.Host", Value.Map(("matches", pattern + "(:[0-9]+)?")));
    }

    private string ReadUrl(MapValue request)
    {
        if (UrlForms.Where(form => request[form] is not null).ToList() is not [var form, .. var others])
        {
            return Everything;
        }

        if (others.Count > 0)
        {
            throw new FormatException($"request has both {form} and {others[0]}");
        }

        var text = Stub.Text(request[form], "request." + form);
        switch (form)
        {
            case "url" or "urlPath" when !text.StartsWith('/') || (form == "urlPath" && text.Contains('?')):
                WhyNeverMatched = text.StartsWith('/') ? "urlPath is plain text, and a path holds no '?'" : $"its {form} does not start with a slash";
                Require("url", Value.Map(("exists", false)));
                return Everything;
            case "url":
                Require("url", text);
                return Literal(text.Split('?')[0]);
            case "urlPath":
                return Literal(text);
            case "urlPathTemplate":
                return text.Contains('*') ? throw new FormatException("a wildcard in urlPathTemplate is not supported") : text;
            case "urlPathPattern" when !text.Contains('%'):
                Require("path", StubPatterns.Matching(text));
                return Under(text);
            default:
                Require("url", StubPatterns.Matching(form == "urlPattern" ? text : $@"(?:{text.TrimEnd('$')})(\?.*)?"));
                return Under(text);
        }
    }

    private void ReadNamed(string key, string name, Value pattern, string place)
    {
        var path = key is "body" or "params" ? Quoted(key, name) : $"{key}.{name}";
        if (key == "body" && Stub.IsTrue(pattern["absent"]))
        {
            // A member of a JSON body is no form parameter.
            var isInForm = Value.Map(("has", Value.Map((Quoted("headers", "Content-Type"), IsForm), (path, Value.Map(("exists", true))))));
            Require("$", Value.Map(("not", isInForm)));
            return;
        }

        if (key == "body")
        {
            Require("headers.Content-Type", IsForm);
        }

        // In WireMock, charset=UTF-8 here also matches a caller's charset=utf-8.
        if (
            path.Equals("headers.Content-Type", StringComparison.OrdinalIgnoreCase)
            && pattern is MapValue exact
            && exact["equalTo"]?.ToText().Contains("charset=", StringComparison.Ordinal) == true
        )
        {
            pattern = exact.With("caseInsensitive", true);
        }

        var several = pattern["hasExactly"] ?? pattern["includes"];
        var patterns = several is null ? [pattern] : Stub.Items(several, place);
        _conditions.AddRange(patterns.Select(item => new Member(path, ForAnyValue(item, place))));
        if (pattern["hasExactly"] is not null)
        {
            Require($"{Quoted(key, name)}[{patterns.Count - 1}]", Value.Map(("exists", true)));
            Require($"{Quoted(key, name)}[{patterns.Count}]", Value.Map(("exists", false)));
        }
    }

    // WireMock takes a pattern's name for a label, and does not match on it.
    private void ReadPart(MapValue part)
    {
        const string Place = "request.multipartPatterns";
        var tests = Stub.Members(part["headers"], Place)
            .Select(header => new Member(Quoted("headers", header.Name), ForAnyValue(header.Value, Place)))
            .Concat(BodyConditions(part["bodyPatterns"], Place))
            .Concat(part["fileName"] is { } file ? [new Member("filename", Stub.Text(file, Place))] : []);
        Require("parts", Value.Map((part["matchingType"]?.ToText() == "ALL" ? "every" : "some", Value.Map(("has", Join(tests))))));
    }
}
