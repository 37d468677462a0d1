using MockServer.Core;
using MockServer.Core.Values;

namespace MockServer.Importers.WireMock;

/// <summary>Strict reading of a stub's JSON. Each method throws <see cref="FormatException"/>, which skips the stub whole.</summary>
internal static class Stub
{
    /// <summary>The object without its null members, all the others of which must be known.</summary>
    public static MapValue Only(Value? value, string place, params string[] known)
    {
        var members = Members(value ?? throw new FormatException($"{place} is missing"), place).Where(member => member.Value is not NullValue).ToArray();
        return members.FirstOrDefault(member => !known.Contains(member.Name)).Name is { } other
            ? throw new FormatException($"{place}: '{Wording.Shorten(other)}' is not supported")
            : new MapValue(members);
    }

    public static IReadOnlyList<Member> Members(Value? value, string place) =>
        value is null ? [] : (value as MapValue)?.Members ?? throw new FormatException($"{place}: expected an object, found {value.Kind}");

    public static IReadOnlyList<Value> Items(Value? value, string place) =>
        value is null ? [] : (value as ListValue)?.Items ?? throw new FormatException($"{place}: expected a list, found {value.Kind}");

    public static string Text(Value? value, string place) =>
        value is TextValue or NumberValue or BoolValue ? value.ToText() : throw new FormatException($"{place}: expected text, found {value?.Kind ?? "nothing"}");

    public static int Integer(Value? value, string place) =>
        int.TryParse(value?.ToText(), out var number) ? number : throw new FormatException($"{place}: expected a whole number");

    public static bool IsTrue(Value? value) => value?.ToText() == "true";
}
