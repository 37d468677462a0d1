using System.Globalization;
using MockServer.Core;
using MockServer.Core.Values;

namespace MockServer.Importers.WireMock;

/// <summary>Strict reading of a stub's JSON. Each method throws <see cref="FormatException"/>, which skips the stub whole.</summary>
internal static class Stub
{
    /// <summary>The object without its null members. The others must be known, or be empty lists, which ask for nothing.</summary>
    public static MapValue Only(Value? value, string place, params string[] known)
    {
        var members = Members(value ?? throw new FormatException($"{place} is missing"), place)
            .Where(member => member.Value is not NullValue && (member.Value is not ListValue { Items: [] } || known.Contains(member.Name)))
            .ToArray();
        return members.FirstOrDefault(member => !known.Contains(member.Name)).Name is { } other
            ? throw new FormatException($"{place}: '{Wording.Shorten(other)}' is not supported")
            : new MapValue(members);
    }

    public static IReadOnlyList<Member> Members(Value? value, string place) =>
        value is null ? [] : (value as MapValue)?.Members ?? throw new FormatException($"{place}: expected an object, found {value.Kind}");

    public static IReadOnlyList<Value> Items(Value? value, string place) =>
        value is null ? [] : (value as ListValue)?.Items ?? throw new FormatException($"{place}: expected a list, found {value.Kind}");

    public static string Text(Value? value, string place) =>
        value is TextValue or NumberValue or BoolValue
            ? value.ToText()
            : throw new FormatException($"{place}: expected text, found {value?.Kind ?? "nothing"}");

    public static int Integer(Value? value, string place) =>
        decimal.TryParse(value?.ToText(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && decimal.IsInteger(number)
        && Math.Abs(number) <= int.MaxValue
            ? (int)number
            : throw new FormatException($"{place}: expected a whole number, found {value?.ToExcerpt() ?? "nothing"}");

    public static bool IsTrue(Value? value) => value?.ToText() == "true";
}
