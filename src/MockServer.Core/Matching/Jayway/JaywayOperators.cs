using MockServer.Core.Values;

namespace MockServer.Core.Matching.Jayway;

/// <summary>The comparisons in a filter. C# null is a path that found nothing, which equals nothing, not even null.</summary>
internal static class JaywayOperators
{
    public static IReadOnlyDictionary<string, Func<Value?, Value?, bool>> Table { get; } =
        new Dictionary<string, Func<Value?, Value?, bool>>(StringComparer.OrdinalIgnoreCase)
        {
            ["=="] = AreEqual,
            ["!="] = (left, right) => !AreEqual(left, right),
            ["==="] = AreSame,
            ["!=="] = (left, right) => !AreSame(left, right),
            ["<"] = (left, right) => Order(left, right) < 0,
            ["<="] = (left, right) => Order(left, right) <= 0,
            [">"] = (left, right) => Order(left, right) > 0,
            [">="] = (left, right) => Order(left, right) >= 0,
            ["in"] = IsIn,
            ["nin"] = (left, right) => !IsIn(left, right),
            ["contains"] = Contains,
            ["size"] = (left, right) => right is NumberValue size && SizeOf(left) == size.ToDouble(),
            ["empty"] = (left, right) => right is BoolValue wanted && IsEmpty(left) == wanted.IsTrue,
            ["subsetof"] = (left, right) => left is ListValue own && right is ListValue && own.Items.All(item => IsIn(item, right)),
            ["anyof"] = (left, right) => left is ListValue own && own.Items.Any(item => IsIn(item, right)),
            ["noneof"] = (left, right) => left is ListValue own && right is ListValue && !own.Items.Any(item => IsIn(item, right)),
            ["all"] = (left, right) => left is ListValue && right is ListValue wanted && wanted.Items.All(item => IsIn(item, left)),
        };

    /// <summary>The texts that <c>=~</c> tries: a list's items, and the empty text for what is no scalar.</summary>
    public static IEnumerable<string> TextsOf(Value? value) =>
        (value ?? Value.Null).OneOrMany().Select(item => item is TextValue or NumberValue or BoolValue ? item.ToText() : "");

    private static bool AreEqual(Value? left, Value? right) =>
        (left, right) switch
        {
            (TextValue text, NumberValue number) => text.Text == number.Text,
            (NumberValue number, TextValue text) => NumberValue.Parse(text.Text)?.Compare(number) == 0,
            _ => AreSame(left, right),
        };

    private static bool AreSame(Value? left, Value? right) => left is not null && right is not null && ValueComparison.Equal(left, right);

    private static int? Order(Value? left, Value? right) => right is null ? null : ValueComparison.Order(left, right);

    private static bool IsIn(Value? item, Value? list)
    {
        Deadline.Check();
        return list is ListValue all && all.Items.Any(other => AreEqual(item, other));
    }

    private static bool Contains(Value? whole, Value? part) =>
        whole is TextValue text && part is TextValue piece ? text.Text.Contains(piece.Text, StringComparison.Ordinal) : IsIn(part, whole);

    private static int? SizeOf(Value? value) =>
        value switch
        {
            TextValue text => text.Text.Length,
            ListValue list => list.Items.Count,
            _ => null,
        };

    private static bool? IsEmpty(Value? value)
    {
        var size = value is MapValue map ? map.Members.Count : SizeOf(value);
        return size is null ? null : size == 0;
    }
}
