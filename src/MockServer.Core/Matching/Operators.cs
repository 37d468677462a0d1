using MockServer.Core.Documents;
using MockServer.Core.Paths;
using MockServer.Core.Values;

namespace MockServer.Core.Matching;

/// <summary>A test of one value of a call. C# null is an absent value.</summary>
public delegate bool ValueTest(Value? actual);

/// <summary>Compiles the value of a condition: a plain value, or an object of operators that must all hold.</summary>
public static class Operators
{
    private static readonly Dictionary<string, Func<Node, Problems, ValueTest?>> Table = new()
    {
        ["eq"] = (operand, _) => EqualTo(operand.Value),
        ["ne"] = (operand, _) => Not(EqualTo(operand.Value)),
        ["lt"] = (operand, problems) => Ordered(operand, order => order < 0, problems),
        ["lte"] = (operand, problems) => Ordered(operand, order => order <= 0, problems),
        ["gt"] = (operand, problems) => Ordered(operand, order => order > 0, problems),
        ["gte"] = (operand, problems) => Ordered(operand, order => order >= 0, problems),
        ["in"] = (operand, problems) => operand.Value is ListValue list ? OneOf(list) : operand.Expected<ValueTest>("a list", problems),
        ["contains"] = (operand, _) => Containing(operand.Value),
        ["startsWith"] = (operand, problems) => operand.Parse(start => OfText(text => text.StartsWith(start, StringComparison.Ordinal)), problems),
        ["endsWith"] = (operand, problems) => operand.Parse(end => OfText(text => text.EndsWith(end, StringComparison.Ordinal)), problems),
        ["matches"] = (operand, problems) => operand.Parse(pattern => OfText(Patterns.WholeMatch(pattern).IsMatch), problems),
        ["exists"] = Exists,
        ["type"] = OfType,
        ["length"] = Length,
        ["includes"] = (operand, _) => Including(operand.Value),
        ["not"] = (operand, problems) => Not(Compile(operand, problems)),
        ["equalsXml"] = (operand, problems) => operand.Parse(xml => OfText(EmbeddedOperators.EquivalentXml(xml)), problems),
        ["similarXml"] = (operand, problems) => operand.Parse(EmbeddedOperators.SimilarXml, problems),
        ["equalsIgnoreCase"] = (operand, problems) =>
            operand.Parse(other => OfText(text => text.Equals(other, StringComparison.OrdinalIgnoreCase)), problems),
        ["equalsJson"] = JsonEquality.Read,
        ["jsonPath"] = EmbeddedOperators.JsonPath,
        ["xpath"] = EmbeddedOperators.XPath,
        ["jsonSchema"] = SchemaOperator.Read,
        ["dateTime"] = DateTimeOperator.Read,
        ["miapiHash"] = (operand, problems) => operand.Parse<ValueTest>(hash => call => call is not null && MiApiHash.OfCall(call) == hash, problems),
        ["has"] = EmbeddedOperators.Has,
        ["allOf"] = (operand, problems) => Several(operand, problems) is { } tests ? actual => Array.TrueForAll(tests, test => test(actual)) : null,
        ["anyOf"] = (operand, problems) => Several(operand, problems) is { } tests ? actual => Array.Exists(tests, test => test(actual)) : null,
        ["some"] = (operand, problems) => OfSomeItem(Compile(operand, problems)),
        ["every"] = (operand, problems) => Not(OfSomeItem(Not(Compile(operand, problems)))),
    };

    /// <summary>The types of JSON Schema, by name.</summary>
    internal static IReadOnlyDictionary<string, ValueTest> Types { get; } = new Dictionary<string, ValueTest>
    {
        ["string"] = actual => actual is TextValue,
        ["number"] = actual => actual is NumberValue,
        ["integer"] = actual => actual is NumberValue number && number.TryGetInteger(out _),
        ["boolean"] = actual => actual is BoolValue,
        ["array"] = actual => actual is ListValue,
        ["object"] = actual => actual is MapValue,
        ["null"] = actual => actual is NullValue,
    };

    public static IEnumerable<string> Names => Table.Keys;

    public static ValueTest Compile(Node node, Problems problems)
    {
        if (node.Value is not MapValue operators)
        {
            return EqualTo(node.Value);
        }

        if (operators.Members.Count == 0)
        {
            problems.Error(node, "an object here holds operators, and this one has none; write { eq: {} } to match an empty object");
        }

        var tests = node.Children.Select(operand => CompileOperator(operand, problems)).OfType<ValueTest>().ToArray();
        return tests is [var only] ? only : actual => Array.TrueForAll(tests, test => test(actual));
    }

    private static ValueTest? CompileOperator(Node operand, Problems problems)
    {
        if (Table.TryGetValue(operand.Name, out var compile))
        {
            return compile(operand, problems);
        }

        var nearest = Wording.Nearest(operand.Name, Names)!;
        var typo = operand.Name.Length > 3 && Wording.Distance(operand.Name, nearest) <= 2 ? $"did you mean '{nearest}'? " : "";
        problems.Error(
            operand,
            $"unknown operator '{operand.Name}'; {typo}to compare with an object, put it under eq (exactly this) or includes (at least this)"
        );
        return null;
    }

    private static ValueTest[]? Several(Node operand, Problems problems) =>
        operand.Value is ListValue { Items.Count: > 0 }
            ? [.. operand.Children.Select(item => Compile(item, problems))]
            : operand.Expected<ValueTest[]>("a list of one or more tests", problems);

    private static ValueTest? Exists(Node operand, Problems problems) =>
        operand.AsBool(problems) switch
        {
            true => actual => actual is not null,
            false => actual => actual is null,
            null => null,
        };

    private static ValueTest? OfType(Node operand, Problems problems)
    {
        var tests = operand.OneOrMany.Select(name => Types.GetValueOrDefault(name.Value.ToText())).ToList();
        return tests.Count == 0 || tests.Contains(null)
            ? operand.Expected<ValueTest>($"one of {string.Join(", ", Types.Keys)}, or a list of them", problems)
            : actual => tests.Exists(test => test!(actual));
    }

    private static ValueTest OfSomeItem(ValueTest test) => actual => actual is ListValue list ? list.Items.Any(item => test(item)) : test(actual);

    private static ValueTest EqualTo(Value expected) => actual => ValueComparison.Equal(actual, expected);

    private static ValueTest Including(Value expected) => actual => ValueComparison.Includes(actual, expected);

    private static ValueTest Not(ValueTest test) => actual => !test(actual);

    private static ValueTest OneOf(ListValue choices) =>
        actual =>
        {
            Deadline.Check();
            return choices.Items.Any(choice => ValueComparison.Equal(actual, choice));
        };

    private static ValueTest OfAnyRepeat(ValueTest test) =>
        actual => actual is RepeatedValue repeated ? repeated.Items.Any(item => test(item)) : test(actual);

    private static ValueTest OfText(Func<string, bool> test) =>
        OfAnyRepeat(actual => actual is TextValue or NumberValue or BoolValue && test(actual.ToText()));

    private static ValueTest? Ordered(Node operand, Func<int, bool> holds, Problems problems) =>
        operand.Value is (NumberValue or TextValue) and var bound
            ? OfAnyRepeat(actual => ValueComparison.Order(actual, bound) is { } order && holds(order))
            : operand.Expected<ValueTest>("a number or text", problems);

    private static ValueTest Containing(Value part)
    {
        var text = part.ToText();
        return OfAnyRepeat(actual =>
            actual switch
            {
                ListValue list => list.Items.Any(item => ValueComparison.Equal(item, part)),
                TextValue or NumberValue => actual.ToText().Contains(text, StringComparison.Ordinal),
                _ => false,
            }
        );
    }

    private static ValueTest? Length(Node operand, Problems problems)
    {
        if (operand.Value is not (NumberValue or MapValue))
        {
            return operand.Expected<ValueTest>("a number, or operators such as { gt: 0 }", problems);
        }

        var test = Compile(operand, problems);
        return actual =>
            actual switch
            {
                TextValue text => test(text.Text.EnumerateRunes().Count()),
                ListValue list => test(list.Items.Count),
                MapValue map => test(map.Members.Count),
                _ => false,
            };
    }
}
