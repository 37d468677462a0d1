using System.Globalization;
using MockServer.Core.Generation.Makers;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Agreement;

/// <summary>Makes a line's amount its price times its quantity, and an order's total the sum of its lines. Applications check both.</summary>
internal sealed class Totals(Field total, Func<Value, decimal?> sumOf, MakerFactory factory)
{
    // Small enough that no product or sum overflows.
    private const decimal MaxMagnitude = 1e10m;
    private static readonly string[] TotalNames = ["totalamount", "totalprice", "totalfee", "orderamount", "subtotal", "total", "amount"];
    private static readonly string[] PriceNames = ["unitprice", "saleprice", "price"];
    private static readonly string[] QuantityNames = ["quantity", "qty", "num", "count"];

    /// <summary>Null unless the type has a total that is free to be any number, and something to add up.</summary>
    public static Totals? Of(Layout layout, MakerFactory factory)
    {
        if (layout.Items is not null || First(layout, TotalNames) is not { } total || !IsFree(total.Type.Facets))
        {
            return null;
        }

        return (AmountOfLine(layout) ?? SumOfLines(layout, factory)) is { } sumOf ? new Totals(total, sumOf, factory) : null;
    }

    /// <summary>A total that the call or a template gives stays.</summary>
    public MapValue Apply(MapValue made, Hints hints)
    {
        var given = hints.Suggested?[total.Name] ?? hints.Imposed?[total.Name] ?? hints.Imposed?[total.Alias ?? total.Name];
        if (given is not null || made[total.Name] is null || sumOf(made) is not { } sum)
        {
            return made;
        }

        return factory.Accept(NumberValue.Of(sum), total.Type) is { } value ? made.With(total.Name, value) : made;
    }

    private static bool IsFree(Facets facets) =>
        facets is { Minimum: null or <= 0, Maximum: null, MultipleOf: null, MaxLength: null }
        && facets is { Pattern: null, Example: null, Template: null, Choices: null };

    private static Field? First(Layout layout, string[] names) => names.Select(layout.Find).FirstOrDefault(found => found is not null)?.Field;

    private static decimal? NumberAt(Value line, Field field) =>
        decimal.TryParse(line[field.Name]?.ToText(), NumberStyles.Float, null, out var number) && Math.Abs(number) < MaxMagnitude ? number : null;

    private static Func<Value, decimal?>? AmountOfLine(Layout line) =>
        (First(line, PriceNames), First(line, QuantityNames)) is ({ } price, { } quantity)
            ? made => NumberAt(made, price) * NumberAt(made, quantity)
            : null;

    private static Func<Value, decimal?>? SumOfLines(Layout order, MakerFactory factory)
    {
        foreach (var field in order.Shape.Fields)
        {
            if (factory.Types.Resolve(field.Type) is ListType list && factory.LayoutOf(list.Item) is { } line && AmountOfLine(line) is { } amountOf)
            {
                return made =>
                    made[field.Name] is ListValue { Items: [_, ..] lines } ? lines.Aggregate((decimal?)0, (sum, one) => sum + amountOf(one)) : null;
            }
        }

        return null;
    }
}
