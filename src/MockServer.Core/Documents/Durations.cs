using System.Text.RegularExpressions;

namespace MockServer.Core.Documents;

/// <summary>
/// Lengths of time as users write them: <c>200ms</c>, <c>1.5s</c>, <c>10m</c>, <c>2h</c>, <c>7d</c>. A bare number is milliseconds.
/// </summary>
public static partial class Durations
{
    // Timers cannot wait longer than 49 days.
    private static readonly TimeSpan Longest = TimeSpan.FromDays(45);
    private static readonly (string Unit, double Milliseconds)[] Units = [("d", 86_400_000), ("h", 3_600_000), ("m", 60_000), ("s", 1000), ("ms", 1)];

    public static TimeSpan Parse(string text)
    {
        var match = Grammar().Match(text);
        if (!match.Success)
        {
            throw new FormatException($"'{Wording.Shorten(text)}' is not a length of time; write it like 200ms, 2s, 10m or 1h");
        }

        var unit = match.Groups[2].Success ? match.Groups[2].Value : "ms";
        var milliseconds = double.Parse(match.Groups[1].Value) * Units.First(known => known.Unit == unit).Milliseconds;
        return milliseconds <= Longest.TotalMilliseconds
            ? TimeSpan.FromMilliseconds(milliseconds)
            : throw new FormatException($"'{Wording.Shorten(text)}' is longer than {Format(Longest)}");
    }

    public static string Format(TimeSpan duration)
    {
        var (unit, size) = Units.FirstOrDefault(known => duration.TotalMilliseconds % known.Milliseconds == 0, Units[^1]);
        return $"{duration.TotalMilliseconds / size}{unit}";
    }

    [GeneratedRegex(@"\A\s*([0-9]+(?:\.[0-9]+)?)\s*(ms|s|m|h|d)?\s*\z")]
    private static partial Regex Grammar();
}
