using System.Text.RegularExpressions;

namespace MockServer.Core.Types;

/// <summary>Java's <c>Duration</c>: whole seconds, rounded down, and the nanoseconds after them.</summary>
public readonly partial record struct JavaDuration(long Seconds, int Nano)
{
    private const decimal NanosInSecond = 1_000_000_000m;

    public decimal TotalSeconds => Seconds + (Nano / NanosInSecond);

    /// <summary>Reads ISO 8601 (<c>PT15M</c>) or a number with a unit (<c>1.5s</c>, <c>200ms</c>). Null if it is neither.</summary>
    public static JavaDuration? Parse(string text)
    {
        var match = Grammar().Match(text);
        decimal Part(string name) => match.Groups[name].Success ? decimal.Parse(match.Groups[name].ValueSpan) : 0;
        var sign = match.Groups["minus"].Success ? -1 : 1;
        var total = sign * ((Part("d") * 86_400) + (Part("h") * 3600) + (Part("m") * 60) + Part("s") + (Part("ms") / 1000));
        var whole = Math.Floor(total);
        return match.Success && text.Any(char.IsAsciiDigit) && whole is >= long.MinValue and <= long.MaxValue
            ? new JavaDuration((long)whole, (int)((total - whole) * NanosInSecond))
            : null;
    }

    public override string ToString()
    {
        var hours = Math.Truncate(TotalSeconds / 3600);
        var minutes = Math.Truncate(TotalSeconds % 3600 / 60);
        var seconds = TotalSeconds % 60;
        static string Part(decimal count, char unit) => count == 0 ? "" : $"{count:0.#########}{unit}";
        return TotalSeconds == 0 ? "PT0S" : $"PT{Part(hours, 'H')}{Part(minutes, 'M')}{Part(seconds, 'S')}";
    }

    [GeneratedRegex(
        """
            \A((?<minus>-)?P((?<d>-?[0-9]{1,15})D)?(T((?<h>-?[0-9]{1,16})H)?((?<m>-?[0-9]{1,18})M)?((?<s>-?[0-9]{1,19}(\.[0-9]{1,9})?)S)?)?
            |(?<s>-?[0-9]{1,19}(\.[0-9]{1,9})?)s|(?<ms>-?[0-9]{1,19})ms|(?<m>-?[0-9]{1,15})m|(?<h>-?[0-9]{1,15})h|(?<d>-?[0-9]{1,12})d)\z
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase
    )]
    private static partial Regex Grammar();
}

/// <summary>Java's <c>Period</c>.</summary>
public readonly partial record struct JavaPeriod(int Years, int Months, int Days)
{
    public static JavaPeriod? Parse(string text)
    {
        var match = Grammar().Match(text);
        long Part(int group) => match.Groups[group].Success ? long.Parse(match.Groups[group].ValueSpan) : 0;
        long[] parts = [Part(1), Part(2), (Part(3) * 7) + Part(4)];
        return match.Success && text.Length > 1 && parts.All(part => part is >= int.MinValue and <= int.MaxValue)
            ? new JavaPeriod((int)parts[0], (int)parts[1], (int)parts[2])
            : null;
    }

    public override string ToString()
    {
        static string Part(int count, char unit) => count == 0 ? "" : $"{count}{unit}";
        return this == default ? "P0D" : $"P{Part(Years, 'Y')}{Part(Months, 'M')}{Part(Days, 'D')}";
    }

    [GeneratedRegex(@"\AP(?:(-?[0-9]{1,10})Y)?(?:(-?[0-9]{1,10})M)?(?:(-?[0-9]{1,10})W)?(?:(-?[0-9]{1,10})D)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Grammar();
}
