using System.Collections.Immutable;
using System.Globalization;
using MockServer.Core.Types;
using MockServer.Core.Types.Schema;
using MockServer.Core.Values;

namespace MockServer.Importers.OpenApi;

/// <summary>All that must hold for one value: a schema with its <c>$ref</c>s and <c>allOf</c>s laid side by side, the most specific first.</summary>
/// <param name="Named">The parts that a <c>$ref</c> led to.</param>
/// <param name="Settled">The unions, and bases with a discriminator, of which a branch has already been taken.</param>
internal sealed record Schema(IReadOnlyList<Spot> Parts, IReadOnlyList<Spot> Named, ImmutableHashSet<Value> Settled)
{
    private const int MaxParts = 200;
    private static readonly string[] SingleParts = ["then", "if"];

    /// <param name="sources">Schemas that all hold.</param>
    public static Schema Of(IEnumerable<Spot> sources, References references)
    {
        var (parts, named) = (new List<Spot>(), new List<Spot>());
        var pending = new Stack<Spot>(sources.Reverse());
        while (parts.Count < MaxParts && pending.TryPop(out var part))
        {
            if (part.Value is not MapValue || parts.Exists(known => known.Value == part.Value))
            {
                continue;
            }

            parts.Add(part);

            // Of a conditional, the case in which the condition holds is taken.
            var conditional = part["then"] is null ? [] : SingleParts.Select(key => part[key]).OfType<Spot>();
            foreach (var inner in (part["allOf"]?.Children ?? []).Concat(conditional).Reverse())
            {
                pending.Push(inner);
            }

            if (part.Text("$ref") is { } reference && references.Follow(part, reference) is { } target)
            {
                named.Add(target);
                pending.Push(target);
            }
        }

        return new Schema(parts, named, []);
    }

    public Spot? First(string keyword) => Parts.FirstOrDefault(part => part.Value[keyword] is not null)?[keyword];

    public IEnumerable<Spot> All(string keyword) => Parts.Where(part => part.Value[keyword] is not null).Select(part => part[keyword]).OfType<Spot>();

    public bool Has(params ReadOnlySpan<string> keywords)
    {
        foreach (var keyword in keywords)
        {
            if (First(keyword) is not null)
            {
                return true;
            }
        }

        return false;
    }

    public bool IsTrue(string keyword) => Parts.Any(part => part.Value[keyword] == BoolValue.True);

    /// <summary>The types that every part allows; empty if none names any.</summary>
    public List<string> Types()
    {
        var lists = All("type")
            .Select(type => type.Value.OneOrMany().Select(name => name.ToText().ToLowerInvariant()).ToList())
            .ToList();
        var shared = lists
            .SelectMany(names => names)
            .Distinct()
            .Where(name => lists.TrueForAll(names => names.Contains(name) || (name == "integer" && names.Contains("number"))))
            .ToList();
        return shared.Count > 0 ? shared : lists.FirstOrDefault() ?? [];
    }

    /// <summary>Those that hold for a value of any type, and so for a union as a whole.</summary>
    public Facets GeneralFacets() =>
        new()
        {
            Description = (First("description")?.Value as TextValue)?.Text,
            IsNullable = IsTrue("nullable") || IsTrue("x-nullable") || Types().Contains("null"),

            Template = MockKeywords.TemplateOf(this),
            Xml = Has("xml") ? XmlForm() : null,
        };

    /// <param name="counted">What its length counts: <c>Length</c>, <c>Items</c> or <c>Properties</c>.</param>
    public Facets Facets(string counted)
    {
        // A template alone decides the value, whatever enum, format or bounds stand beside it.
        var general = GeneralFacets();
        if (general.Template is not null)
        {
            return general;
        }

        var minimum = Numbers("minimum").Concat(Numbers("exclusiveMinimum")).Max();
        var maximum = Numbers("maximum").Concat(Numbers("exclusiveMaximum")).Min();
        var examples = First("examples")?.Value as ListValue;
        var facets = general with
        {
            Example = ExampleAt(First("example")) ?? examples?.Items.ElementAtOrDefault(0) ?? First("x-example")?.Value ?? First("default")?.Value,
            Choices = Choices(),
            Minimum = minimum,
            Maximum = maximum,
            ExcludesMinimum = IsTrue("exclusiveMinimum") || Numbers("exclusiveMinimum").Contains(minimum),
            ExcludesMaximum = IsTrue("exclusiveMaximum") || Numbers("exclusiveMaximum").Contains(maximum),
            MultipleOf = Numbers("multipleOf")
                .Where(step => step is > 0 and < 1_000_000_000)
                .Distinct()
                .Take(3)
                .Aggregate((decimal?)null, CommonMultiple),
            MinLength = Length(Numbers("min" + counted).Max()),
            MaxLength = Length(Numbers("max" + counted).Min()),
            UniqueItems = IsTrue("uniqueItems"),
            Pattern = (First("pattern")?.Value as TextValue)?.Text,
            Format = (First("format")?.Value as TextValue)?.Text,
        };

        // An empty default says nothing about what a value looks like.
        var isBlank =
            facets.Example is NullValue || (facets.Example == First("default")?.Value && facets.Example?.ToString() is "\"\"" or "[]" or "{}");
        return isBlank ? facets with { Example = null } : facets;
    }

    private static Value? ExampleAt(Spot? example) =>
        example?.Value is MapValue { Members: [{ Name: "$ref" }] } ? example.References.Resolve(example)?.Value : example?.Value;

    private XmlForm XmlForm()
    {
        Value? Given(string name) => All("xml").Select(xml => xml.Value[name]).FirstOrDefault(value => value is not null);
        string? Text(string name) => Given(name) is TextValue { Text: [_, ..] text } ? text : null;
        return new XmlForm(Text("name"), Text("namespace"), Text("prefix"), Given("attribute") == BoolValue.True, Given("wrapped") == BoolValue.True);
    }

    private static int? Length(decimal? number) => number is { } known ? (int)Math.Clamp(known, 0, int.MaxValue) : null;

    private static decimal? CommonMultiple(decimal? left, decimal? right) =>
        left is null ? right : Enumerable.Range(1, 1000).Select(times => left * times).FirstOrDefault(multiple => multiple % right == 0, left);

    // A bound too large for a decimal, such as a double's own, binds no value that is generated.
    private IEnumerable<decimal?> Numbers(string keyword) =>
        All(keyword)
            .Select(number => decimal.TryParse(number.Value.ToText(), NumberStyles.Float, null, out var exact) ? exact : (decimal?)null)
            .Where(number => number is not null);

    private IReadOnlyList<Value>? Choices()
    {
        var lists = All("const")
            .Select(constant => new ListValue([constant.Value]))
            .Concat(All("enum").Select(list => list.Value).OfType<ListValue>())
            .Select(list => list.Items)
            .Where(items => items.Count > 0)
            .ToList();
        return lists.Count == 0 ? null : lists.Aggregate(Narrow);
    }

    // Lists with nothing in common allow no value at all, so the more specific one stands.
    private static IReadOnlyList<Value> Narrow(IReadOnlyList<Value> choices, IReadOnlyList<Value> others)
    {
        var shared = choices.Where(choice => others.Any(other => ValueComparison.Equal(choice, other))).ToList();
        return shared.Count > 0 ? shared : choices;
    }
}
