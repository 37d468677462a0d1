using System.Runtime.CompilerServices;
using MockServer.Core.Documents;
using MockServer.Core.Paths;
using MockServer.Core.Values;

namespace MockServer.Core.Matching;

/// <summary>The operator <c>equalsJson</c>: strict equality, in which null is not absence, loosened by options and JsonUnit's placeholders.</summary>
internal sealed class JsonEquality(bool ignoresOrder, bool ignoresExtra)
{
    private const string Placeholder = "${json-unit.";
    private const string Pattern = Placeholder + "regex}";

    public static ValueTest? Read(Node operand, Problems problems)
    {
        if (!operand.IsObjectOf(["value", "ignoreArrayOrder", "ignoreExtraElements"], problems))
        {
            return null;
        }

        bool Option(string name) => operand.Optional(name)?.AsBool(problems) ?? false;
        var equality = new JsonEquality(Option("ignoreArrayOrder"), Option("ignoreExtraElements"));
        var test = operand.Attempt(() => equality.Compile(operand.Value["value"] ?? throw new FormatException("it needs a value")), problems);
        return test is null ? null : actual => EmbeddedOperators.JsonIn(actual) is { } json && test(json);
    }

    private static ValueTest ForPlaceholder(string text) =>
        text[Placeholder.Length..] switch
        {
            "ignore}" => actual => actual is not null,
            "ignore-element}" => _ => true,
            "any-string}" => actual => actual is TextValue,
            "any-number}" => actual => actual is NumberValue,
            "any-boolean}" => actual => actual is BoolValue,
            _ when text.StartsWith(Pattern, StringComparison.Ordinal) && Patterns.WholeMatch(text[Pattern.Length..]) is var pattern => actual =>
                actual is TextValue found && pattern.IsMatch(found.Text),
            _ => throw new FormatException($"'{Wording.Shorten(text)}' is not a known placeholder"),
        };

    // Each test needs an item of its own, and one that fits several may have to give way.
    private static bool PairsOff(ValueTest[] tests, IReadOnlyList<Value> items)
    {
        var holders = new ValueTest?[items.Count];
        return Array.TrueForAll(tests, test => Seat(test, new bool[items.Count]));

        bool Seat(ValueTest test, bool[] tried)
        {
            Deadline.Check();
            RuntimeHelpers.EnsureSufficientExecutionStack();
            foreach (var index in Enumerable.Range(0, items.Count).OrderBy(index => holders[index] is not null))
            {
                if (!tried[index] && test(items[index]))
                {
                    tried[index] = true;
                    if (holders[index] is not { } holder || Seat(holder, tried))
                    {
                        holders[index] = test;
                        return true;
                    }
                }
            }

            return false;
        }
    }

    private ValueTest Compile(Value expected) =>
        expected switch
        {
            TextValue text when text.Text.StartsWith(Placeholder, StringComparison.Ordinal) => ForPlaceholder(text.Text),
            MapValue map => ForObject(map.Members.ToDictionary(member => member.Name, member => Compile(member.Value))),
            ListValue list => ForList([.. list.Items.Select(Compile)]),
            _ => actual => actual is not null && ValueComparison.Equal(actual, expected),
        };

    private ValueTest ForObject(Dictionary<string, ValueTest> tests) =>
        actual =>
            actual is MapValue map
            && (ignoresExtra || map.Members.All(member => tests.ContainsKey(member.Name)))
            && tests.All(test => test.Value(map[test.Key]));

    private ValueTest ForList(ValueTest[] tests) =>
        actual =>
            actual is ListValue { Items: var items }
            && (ignoresExtra ? items.Count >= tests.Length : items.Count == tests.Length)
            && (ignoresOrder ? PairsOff(tests, items) : tests.Zip(items).All(pair => pair.First(pair.Second)));
}
