using System.Text.RegularExpressions;
using MockServer.Core.Values;

namespace MockServer.Core.Templates;

/// <summary>What follows the bar in a key such as <c>price|1-9.2</c>.</summary>
internal sealed partial record KeyRule((long Least, long Most)? Count, bool IsRange, (long Least, long Most)? Decimals, long? Step, bool IsPattern)
{
    private const int MaxDecimals = 100;

    /// <summary>A key whose tail is no rule is all name.</summary>
    public static (string Name, KeyRule? Rule) Split(string key)
    {
        var bar = key.LastIndexOf('|');
        if (bar < 1 || bar == key.Length - 1 || Grammar().Match(key[(bar + 1)..]) is not { Success: true } match)
        {
            return (key, null);
        }

        long? Number(string group) => match.Groups[group].Success ? long.Parse(match.Groups[group].ValueSpan) : null;
        (long, long)? Range(string least, string most) => Number(least) is { } first ? (first, Number(most) ?? first) : null;
        return (
            key[..bar],
            new KeyRule(Range("min", "max"), Number("max") is not null, Range("dmin", "dmax"), Number("step"), match.Groups["pattern"].Success)
        );
    }

    /// <summary>Whole part and decimals as text, so that no digit is lost. The last decimal that is added is never 0.</summary>
    public static NumberValue Fraction(string whole, string givenDecimals, (long Least, long Most) decimals, Expansion expansion)
    {
        var count = (int)Math.Clamp(expansion.Between(decimals.Least, decimals.Most), 0, MaxDecimals);
        var digits =
            count <= givenDecimals.Length
                ? givenDecimals[..count]
                : givenDecimals + expansion.Dice.Digits(count - givenDecimals.Length - 1) + expansion.Dice.Between(1, 9);
        return new NumberValue(count == 0 ? whole : $"{whole}.{digits}");
    }

    /// <exception cref="FormatException">The number is too large to count from.</exception>
    public Part ForNumber(NumberValue number)
    {
        if (Step is null && Decimals is null)
        {
            return new ComputedPart(expansion => expansion.Between(Count!.Value.Least, Count.Value.Most));
        }

        var start =
            decimal.TryParse(number.Text, System.Globalization.NumberStyles.Float, null, out var parsed) && Math.Abs(parsed) < 1e27m
                ? parsed
                : throw new FormatException("the number is too large for a key rule");
        var spelled = start.ToString().Split('.');
        return Step is { } step
            ? new ComputedPart(expansion => NumberValue.Of(start + ((decimal)step * expansion.Turn(this))))
            : new ComputedPart(expansion =>
                Fraction(
                    Count is var (least, most) ? expansion.Between(least, most).ToString() : spelled[0],
                    spelled.ElementAtOrDefault(1) ?? "",
                    Decimals!.Value,
                    expansion
                )
            );
    }

    public Part ForBoolean(bool value) =>
        Count is var (odds, against)
            ? new ComputedPart(expansion => expansion.Dice.NextDouble() * ((double)odds + against) < odds == value)
            : new ConstantPart(value);

    public Part ForList(IReadOnlyList<Part> items) =>
        this switch
        {
            { Step: { } step } => new ChoicePart(expansion =>
                items[(int)(((step % items.Count * expansion.Turn(this)) + (expansion.Trial ?? 0)) % items.Count)]
            ),
            { Count: (1, 1), IsRange: false } => new ChoicePart(expansion => items[expansion.Choose(items.Count)]),
            _ => new ListPart(items, Count ?? (1, 1)),
        };

    [GeneratedRegex(
        @"\A((?<pattern>regexp)|\+(?<step>[0-9]{1,18})|((?<min>-?[0-9]{1,18})(-(?<max>[-+]?[0-9]{1,18}))?)?(\.(?<dmin>[0-9]{1,9})(-(?<dmax>[0-9]{1,9}))?)?)\z"
    )]
    private static partial Regex Grammar();
}
