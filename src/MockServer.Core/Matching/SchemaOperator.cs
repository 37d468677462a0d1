using System.Runtime.CompilerServices;
using MockServer.Core.Documents;
using MockServer.Core.Paths;
using MockServer.Core.Values;

namespace MockServer.Core.Matching;

/// <summary>
/// The operator <c>jsonSchema</c>, for drafts 4 to 2020-12. It is not a library's, because its patterns must run under <c>condition-timeout</c>
/// and its numbers keep their digits.
/// </summary>
internal sealed class SchemaOperator(Value root)
{
    private readonly Dictionary<string, Lazy<Func<Value, bool>>> _references = [];

    public static ValueTest? Read(Node operand, Problems problems)
    {
        var isValid = operand.Attempt(() => new SchemaOperator(operand.Value).CompileAll(), problems);

        // Text is the JSON that it holds, or else a string.
        bool Holds(Value actual) => (EmbeddedOperators.JsonIn(actual) is { } json && isValid(json)) || (IsPlainText(actual) && isValid(actual));
        return isValid is null ? null : actual => actual is not null && Holds(actual);
    }

    private static bool IsPlainText(Value value) => value is TextValue && EmbeddedOperators.JsonIn(value) is null or NumberValue;

    private static Func<Value, bool> For<T>(Func<T, bool> test) => value => value is not T typed || test(typed);

    private static T As<T>(Value operand, string keyword) =>
        operand is T typed ? typed : throw new FormatException($"the schema's '{keyword}' cannot be {operand.Kind}");

    private static Func<Value, bool> OfType(Value operand, bool isNullable)
    {
        var types = operand.OneOrMany().Select(type => type.ToText()).ToList();
        if (types.Except(Operators.Types.Keys).FirstOrDefault() is { } unknown)
        {
            throw new FormatException($"the schema's type '{Wording.Shorten(unknown)}' is unknown");
        }

        return value => types.Exists(type => Operators.Types[type](value)) || (isNullable && value is NullValue);
    }

    private static Func<string, bool> Searching(string pattern) => Patterns.WholeMatch($".*(?-s:{pattern}).*").IsMatch;

    private static bool IsMultiple(NumberValue number, NumberValue of) =>
        decimal.TryParse(number.Text, System.Globalization.NumberStyles.Float, null, out var dividend)
        && decimal.TryParse(of.Text, System.Globalization.NumberStyles.Float, null, out var divisor)
        && divisor > 0
        && dividend % divisor == 0;

    // Equal values have equal text here, whatever their members' order and their numbers' spelling.
    private static string Canonical(Value value) =>
        value switch
        {
            NumberValue number => number.Canonical,
            ListValue list => $"[{string.Join(',', list.Items.Select(Canonical))}]",
            MapValue map => "{" + string.Join(',', map.Members.Select(Canonical).Order(StringComparer.Ordinal)) + "}",
            _ => value.ToString(),
        };

    private static string Canonical(Member member) => $"{new TextValue(member.Name)}:{Canonical(member.Value)}";

    private static Func<Value, bool> OneOfThese(IEnumerable<Value> choices)
    {
        var known = choices.Select(Canonical).ToHashSet();
        return value => known.Contains(Canonical(value));
    }

    private static Func<Value, bool>? CompileBound(string keyword, NumberValue bound, MapValue schema)
    {
        var count = bound.ToDouble();
        return keyword switch
        {
            // In draft 4 a flag makes the bound exclusive.
            "minimum" when schema["exclusiveMinimum"] != BoolValue.True => For<NumberValue>(number => number.Compare(bound) >= 0),
            "maximum" when schema["exclusiveMaximum"] != BoolValue.True => For<NumberValue>(number => number.Compare(bound) <= 0),
            "minimum" or "exclusiveMinimum" => For<NumberValue>(number => number.Compare(bound) > 0),
            "maximum" or "exclusiveMaximum" => For<NumberValue>(number => number.Compare(bound) < 0),
            "multipleOf" => For<NumberValue>(number => IsMultiple(number, bound)),
            "minLength" => For<TextValue>(text => text.Text.EnumerateRunes().Count() >= count),
            "maxLength" => For<TextValue>(text => text.Text.EnumerateRunes().Count() <= count),
            "minItems" => For<ListValue>(list => list.Items.Count >= count),
            "maxItems" => For<ListValue>(list => list.Items.Count <= count),
            "minProperties" => For<MapValue>(map => map.Members.Count >= count),
            "maxProperties" => For<MapValue>(map => map.Members.Count <= count),
            _ => null,
        };
    }

    private Func<Value, bool> CompileAll()
    {
        var test = Compile(root);

        // Each reference is compiled after the schema that holds it, so that a cycle ends and an error shows now.
        while (_references.Values.FirstOrDefault(reference => !reference.IsValueCreated) is { } pending)
        {
            _ = pending.Value;
        }

        return test;
    }

    private Func<Value, bool> Compile(Value schema)
    {
        if (schema is BoolValue flag)
        {
            return _ => flag.IsTrue;
        }

        var map = schema as MapValue ?? throw new FormatException($"a schema is an object, not {schema.Kind}");
        var tests = map.Members.Select(member => CompileKeyword(member.Name, member.Value, map)).OfType<Func<Value, bool>>().ToList();
        return value =>
        {
            Deadline.Check();
            return tests.TrueForAll(test => test(value));
        };
    }

    private List<Func<Value, bool>> CompileEach(Value operand, string keyword) => [.. As<ListValue>(operand, keyword).Items.Select(Compile)];

    /// <summary>Null for a keyword that asserts nothing, or that another one reads.</summary>
    private Func<Value, bool>? CompileKeyword(string keyword, Value operand, MapValue schema) =>
        keyword switch
        {
            "type" => OfType(operand, schema["nullable"] == BoolValue.True),
            "const" => OneOfThese([operand]),
            "enum" => OneOfThese(As<ListValue>(operand, keyword).Items),
            "pattern" when Searching(operand.ToText()) is var matches => For<TextValue>(text => matches(text.Text)),
            "$ref" => Refer(operand.ToText()),
            "allOf" when CompileEach(operand, keyword) is var all => value => all.TrueForAll(test => test(value)),
            "anyOf" when CompileEach(operand, keyword) is var any => value => any.Exists(test => test(value)),
            "oneOf" when CompileEach(operand, keyword) is var some => value => some.Count(test => test(value)) == 1,
            "not" when Compile(operand) is var test => value => !test(value),
            "if" => Branch(Compile(operand), Compile(schema["then"] ?? true), Compile(schema["else"] ?? true)),
            "unevaluatedProperties" or "unevaluatedItems" or "$dynamicRef" or "$recursiveRef" => throw new FormatException(
                $"the schema's '{keyword}' is not supported"
            ),
            _ when operand is NumberValue bound => CompileBound(keyword, bound, schema),
            _ => CompileOfObject(keyword, operand, schema) ?? CompileOfList(keyword, operand, schema),
        };

    private static Func<Value, bool> Branch(Func<Value, bool> test, Func<Value, bool> then, Func<Value, bool> otherwise) =>
        value => test(value) ? then(value) : otherwise(value);

    private Func<Value, bool>? CompileOfObject(string keyword, Value operand, MapValue schema)
    {
        IReadOnlyList<Member> MembersOf(Value? named) => named is null ? [] : As<MapValue>(named, keyword).Members;
        switch (keyword)
        {
            case "required":
                var names = As<ListValue>(operand, keyword).Items;
                return For<MapValue>(map => names.All(name => map[name.ToText()] is not null));
            case "properties":
                var properties = MembersOf(operand).Select(member => (member.Name, Test: Compile(member.Value))).ToList();
                return For<MapValue>(map => properties.TrueForAll(one => map[one.Name] is not { } value || one.Test(value)));
            case "patternProperties":
                var patterns = MembersOf(operand).Select(member => (Matches: Searching(member.Name), Test: Compile(member.Value))).ToList();
                return For<MapValue>(map =>
                    map.Members.All(member => patterns.TrueForAll(one => !one.Matches(member.Name) || one.Test(member.Value)))
                );
            case "additionalProperties":
                var others = Compile(operand);
                var covered = MembersOf(schema["patternProperties"]).Select(member => Searching(member.Name)).ToList();
                bool IsDeclared(string name) => schema["properties"]?[name] is not null || covered.Exists(matches => matches(name));
                return For<MapValue>(map => map.Members.All(member => IsDeclared(member.Name) || others(member.Value)));
            case "propertyNames":
                var isName = Compile(operand);
                return For<MapValue>(map => map.Members.All(member => isName(member.Name)));
            case "dependencies" or "dependentRequired" or "dependentSchemas":
                Value AsSchema(Value needed) => needed is ListValue ? Value.Map(("required", needed)) : needed;
                var dependents = MembersOf(operand).Select(member => (member.Name, Test: Compile(AsSchema(member.Value)))).ToList();
                return For<MapValue>(map => dependents.TrueForAll(one => map[one.Name] is null || one.Test(map)));
            default:
                return null;
        }
    }

    private Func<Value, bool>? CompileOfList(string keyword, Value operand, MapValue schema)
    {
        switch (keyword)
        {
            case "prefixItems":
            case "items" when operand is ListValue:
                var leading = CompileEach(operand, keyword);
                return For<ListValue>(list => leading.Zip(list.Items).All(pair => pair.First(pair.Second)));
            case "items":
            case "additionalItems" when schema["items"] is ListValue:
                var rest = Compile(operand);
                var skipped = ((schema["prefixItems"] ?? schema["items"]) as ListValue)?.Items.Count ?? 0;
                return For<ListValue>(list => list.Items.Skip(skipped).All(rest));
            case "contains":
                var isWanted = Compile(operand);
                var least = (schema["minContains"] as NumberValue)?.ToDouble() ?? 1;
                var most = (schema["maxContains"] as NumberValue)?.ToDouble() ?? double.MaxValue;
                return For<ListValue>(list => list.Items.Count(isWanted) is var count && count >= least && count <= most);
            case "uniqueItems" when operand == BoolValue.True:
                return For<ListValue>(list => list.Items.DistinctBy(Canonical).Count() == list.Items.Count);
            default:
                return null;
        }
    }

    private Func<Value, bool> Refer(string pointer)
    {
        if (!_references.TryGetValue(pointer, out var target))
        {
            var steps = Uri.UnescapeDataString(pointer).Split('/').Select(step => step.Replace("~1", "/").Replace("~0", "~")).ToList();
            var schema = steps[0] == "#" ? steps.Skip(1).Aggregate((Value?)root, (value, step) => PathStep.Of(step).From(value)) : null;
            _references[pointer] = target = schema is null
                ? throw new FormatException($"the schema has nothing at '{Wording.Shorten(pointer)}'; a $ref must start with #/")
                : new Lazy<Func<Value, bool>>(() => Compile(schema));
        }

        return value =>
        {
            // A schema may refer to itself without going deeper into the value.
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return target.Value(value);
        };
    }
}
