using System.Xml.Linq;
using MockServer.Core.Documents;
using MockServer.Core.Matching.Jayway;
using MockServer.Core.Paths;
using MockServer.Core.Values;

namespace MockServer.Core.Matching;

/// <summary>The operators that look inside a value: at its members, or at the JSON or XML that a text holds.</summary>
internal static class EmbeddedOperators
{
    /// <summary>Text is parsed; null if it is not JSON.</summary>
    public static Value? JsonIn(Value? value) => value is TextValue text ? OrNull(() => JsonReader.Read(text.Text)) : value;

    public static ValueTest? Has(Node operand, Problems problems)
    {
        if (!operand.IsObject(problems))
        {
            return null;
        }

        var tests = operand
            .Children.Select(member =>
                (Path: member.Attempt(() => ValuePath.Parse(member.Name), problems)!, Test: Operators.Compile(member, problems))
            )
            .ToList();
        return actual => actual is not null && tests.TrueForAll(member => AnyHolds(member.Path.Select(actual), member.Test));
    }

    public static ValueTest? JsonPath(Node operand, Problems problems)
    {
        if (ReadQuery(operand, ["path", "is"], JaywayPath.Parse, problems) is not var (path, test))
        {
            return null;
        }

        var given = operand.Value["is"];
        IEnumerable<Value> Results(Value? found) =>
            found switch
            {
                null or NullValue => [],
                MapValue { Members.Count: 0 } when given is null => [],
                ListValue list when given?["equalsJson"] is null => list.Items,
                _ => [found],
            };
        return actual => AnyHolds([.. Results(JsonIn(actual) is { } json ? path.Read(json) : null).Select(AsText)], test);
    }

    public static ValueTest? XPath(Node operand, Problems problems)
    {
        var namespaces = operand
            .Optional("namespaces")
            ?.Children.DistinctBy(prefix => prefix.Name)
            .ToDictionary(prefix => prefix.Name, prefix => prefix.AsText(problems) ?? "");
        var givesMarkup = operand.Optional("markup")?.AsBool(problems) ?? false;
        XmlQuery Parse(string text) => new(text, namespaces) { GivesMarkup = givesMarkup };
        return ReadQuery(operand, ["path", "is", "namespaces", "markup"], Parse, problems) is var (query, test)
            ? actual =>
                actual is TextValue text
                && SelectXml(text.Text, query, isLenient: namespaces is null) is { } found
                && AnyHolds([.. found.Select(result => result is NumberValue ? AsText(result) : result)], test)
            : null;
    }

    /// <summary>Null if the text is not XML. When lenient, a query that finds nothing is tried again with the namespaces left out.</summary>
    public static IReadOnlyList<Value>? SelectXml(string text, XmlQuery query, bool isLenient) =>
        OrNull(() =>
        {
            var xml = XmlBody.Parse(text, Limits.Default);
            var found = query.Select(xml);
            return found.Count == 0 && isLenient && text.Contains("xmlns", StringComparison.Ordinal)
                ? query.Select(Rewrite(xml, WithLocalNames))
                : found;
        });

    public static Func<string, bool> EquivalentXml(string xml)
    {
        var expected = XmlBody.Parse(xml, Limits.Default);
        return text => OrNull(() => XmlBody.Parse(text, Limits.Default))?.IsEquivalentTo(expected) == true;
    }

    public static ValueTest SimilarXml(string xml)
    {
        static XmlBody Normalize(string text) => Rewrite(XmlBody.Parse(text, Limits.Default), Sorted);
        var expected = Normalize(xml);
        return actual => actual is TextValue text && OrNull(() => Normalize(text.Text))?.IsEquivalentTo(expected) == true;
    }

    private static (T Query, ValueTest Test)? ReadQuery<T>(Node operand, string[] fields, Func<string, T> parse, Problems problems)
    {
        if (
            !operand.IsObjectOf(fields, problems)
            || (operand["path"] is { } path ? path.Parse(parse, problems) : operand.Expected<T>("a path", problems)) is not { } query
        )
        {
            return null;
        }

        return (query, operand["is"] is { } test ? Operators.Compile(test, problems) : found => found is not null && found != BoolValue.False);
    }

    private static Value AsText(Value result) => new LooseText(result.ToText());

    private static bool AnyHolds(IReadOnlyList<Value> results, ValueTest test) =>
        results.Count == 0 ? test(null) : results.Any(result => test(result));

    private static XmlBody Rewrite(XmlBody xml, Func<XElement, XElement> change) =>
        XmlBody.Parse(change(XDocument.Load(xml.Navigate().ReadSubtree()).Root!).ToString(SaveOptions.DisableFormatting), Limits.Default);

    private static XElement Sorted(XElement element) =>
        new(
            element.Name,
            element.Attributes(),
            element.Nodes().OfType<XText>(),
            element.Elements().OrderBy(child => child.Name.ToString(), StringComparer.Ordinal).Select(Sorted)
        );

    private static XElement WithLocalNames(XElement element) =>
        new(
            element.Name.LocalName,
            element
                .Attributes()
                .Where(attribute => !attribute.IsNamespaceDeclaration)
                .DistinctBy(attribute => attribute.Name.LocalName)
                .Select(attribute => new XAttribute(attribute.Name.LocalName, attribute.Value)),
            element.Nodes().Select(node => node is XElement child ? WithLocalNames(child) : node)
        );

    private static T? OrNull<T>(Func<T> parse)
        where T : class
    {
        try
        {
            return parse();
        }
        catch (DocumentException)
        {
            return null;
        }
    }
}
