using System.Globalization;
using System.Text.RegularExpressions;
using MockServer.Core.Fakes;
using MockServer.Core.Values;

namespace MockServer.Core.Types.Schema;

/// <summary>Whether JSON is valid for a type as a JSON Schema validator would judge it: nothing is converted, and every facet counts.</summary>
public sealed partial class SchemaFit
{
    // Unions inside unions cost exponential time, and one may hold itself; past these the value is given the benefit of the doubt.
    private const int MaxSteps = 100_000;
    private const int MaxDepth = 200;
    private readonly TypeCatalog _types;
    private int _steps;

    private SchemaFit(TypeCatalog types) => _types = types;

    public static bool Holds(Value value, TypeRef type, TypeCatalog types) => new SchemaFit(types).Fits(value, type, 0);

    private static bool HasLength(int length, Facets facets) => !(length < facets.MinLength || length > facets.MaxLength);

    private static bool Obeys(Value value, Facets facets) =>
        facets.Choices?.Any(choice => ValueComparison.Equal(value, choice)) != false
        && value switch
        {
            TextValue { Text: var text } => HasLength(text.EnumerateRunes().Count(), facets)
                && HasFormat(text, facets.Format)
                && (facets.Pattern is null || PatternText.For(facets.Pattern)?.Matches(text) != false),
            NumberValue number => IsInRange(number, facets),
            ListValue { Items: var items } => HasLength(items.Count, facets)
                && (!facets.UniqueItems || items.DistinctBy(item => item.ToString()).Count() == items.Count),
            MapValue map => HasLength(map.Members.Count, facets),
            _ => true,
        };

    private static bool IsInRange(NumberValue number, Facets facets) =>
        (facets.Minimum is not { } least || number.Compare(NumberValue.Of(least)) >= (facets.ExcludesMinimum ? 1 : 0))
        && (facets.Maximum is not { } most || number.Compare(NumberValue.Of(most)) <= (facets.ExcludesMaximum ? -1 : 0))
        && (facets.MultipleOf is not { } step || (decimal.TryParse(number.Text, NumberStyles.Float, null, out var exact) && exact % step == 0));

    private static bool HasFormat(string text, string? format) =>
        format switch
        {
            "date-time" => Rfc3339().IsMatch(text) && Moment.Parse(text) is not null,
            "date" => DateOnly.TryParseExact(text, "yyyy-MM-dd", out _),
            "time" => HasFormat("2000-01-01T" + text, "date-time"),
            "uuid" => Guid.TryParseExact(text, "D", out _),
            "email" => Email().IsMatch(text),
            "uri" or "url" => AbsoluteUri().IsMatch(text),
            "ipv4" => text.Count(c => c == '.') == 3 && System.Net.IPAddress.TryParse(text, out _),
            "ipv6" => text.Contains(':') && System.Net.IPAddress.TryParse(text, out _),
            "hostname" => Uri.CheckHostName(text) != UriHostNameType.Unknown,
            "byte" => System.Buffers.Text.Base64.IsValid(text),
            _ => true,
        };

    private static bool IsOfKind(Value value, ScalarKind kind) =>
        kind switch
        {
            ScalarKind.Boolean => value is BoolValue,
            { IsJavaNumber: true } => value is NumberValue && ScalarConversion.Convert(value, kind, TimeZoneInfo.Utc) is not null,
            _ => value is TextValue,
        };

    [GeneratedRegex(@"\A[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?(Z|[+-][0-9]{2}:[0-9]{2})\z")]
    private static partial Regex Rfc3339();

    [GeneratedRegex(@"\A[a-zA-Z0-9_.+-]+@[a-zA-Z0-9-]+(\.[a-zA-Z0-9-]+)+\z")]
    private static partial Regex Email();

    [GeneratedRegex(@"\A[a-zA-Z][a-zA-Z0-9+.-]*:[a-zA-Z0-9._~:/?#@!$&'()*+,;=%-]+\z")]
    private static partial Regex AbsoluteUri();

    private bool Fits(Value value, TypeRef declared, int depth)
    {
        if (++_steps > MaxSteps || ++depth > MaxDepth || (value is NullValue && declared.Facets.IsNullable))
        {
            return true;
        }

        if (!Obeys(value, declared.Facets) || (declared.Facets.Not is { } not && Fits(value, not, depth)))
        {
            return false;
        }

        return (_types.Resolve(declared), value) switch
        {
            (AnyType, _) or (VoidType, NullValue) => true,
            (ScalarType scalar, _) => IsOfKind(value, scalar.Kind),
            (ListType list, ListValue items) => items.Items.Index().All(entry => Fits(entry.Item, list.TypeAt(entry.Index), depth)),
            (MapType map, MapValue entries) => entries.Members.All(entry => Fits(entry.Name, map.Key, depth) && Fits(entry.Value, map.Item, depth)),
            (UnionType union, _) => union.Branches.Where(branch => Fits(value, branch, depth)).Take(union.IsExclusive ? 2 : 1).Count() == 1,
            (NamedType named, MapValue map) => _types.ShapeOf(named) is not { } shape || FitsShape(map, shape, depth),
            _ => false,
        };
    }

    private bool FitsShape(MapValue map, ObjectShape shape, int depth) =>
        shape.Fields.All(field => !field.Type.Facets.IsRequired || field.IsWriteOnly || map[field.Name] is not null)
        && map.Members.All(member =>
            (shape.Find(member.Name)?.Type ?? shape.Definition.OtherMembers) is { } type
                ? Fits(member.Value, type, depth)
                : shape.Definition.ToleratesOtherMembers
        );
}
