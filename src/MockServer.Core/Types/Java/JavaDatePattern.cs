using System.Globalization;
using System.Text.RegularExpressions;

namespace MockServer.Core.Types.Java;

/// <summary>The date patterns of Java's <c>SimpleDateFormat</c> and <c>DateTimeFormatter</c>.</summary>
public static partial class JavaDatePattern
{
    /// <exception cref="FormatException">The pattern has a letter that is not supported.</exception>
    public static string Format(DateTimeOffset time, string pattern) => time.ToString("''" + Translate(pattern, time));

    /// <summary>A time with no offset is taken to be in UTC.</summary>
    /// <exception cref="FormatException">The text does not fit the pattern.</exception>
    public static DateTimeOffset Parse(string text, string pattern) =>
        DateTimeOffset.ParseExact(text, Translate(pattern, null), null, DateTimeStyles.AssumeUniversal);

    /// <exception cref="FormatException">The pattern has a letter that is not supported.</exception>
    public static string Check(string pattern)
    {
        Format(DateTimeOffset.UnixEpoch, pattern);
        return pattern;
    }

    /// <param name="time">Null to parse.</param>
    private static string Translate(string pattern, DateTimeOffset? time) =>
        Field()
            .Replace(pattern, field => field.Value switch
            {
                ['\'', ..] or ['y' or 'M' or 'd' or 'H' or 'h' or 'm' or 's', ..] => field.Value,

                // Y is the year of the week, which people write when they mean the year.
                ['Y' or 'u', ..] => new string('y', field.Length),
                ['S', ..] => new string('f', Math.Clamp(field.Length, 3, 7)),
                ['E', ..] => field.Length > 3 ? "dddd" : "ddd",
                "a" => "tt",
                ['X' or 'Z', ..] when time is null => "K",
                ['X', ..] when time?.Offset == TimeSpan.Zero => "'Z'",
                "XXX" or "xxx" => "zzz",
                "X" => "zz",
                "XX" or "Z" => $"'{time!.Value.ToString("zzz").Replace(":", "")}'",
                ['z', ..] => time?.Offset == TimeSpan.Zero ? "'UTC'" : "'GMT'zzz",
                [var letter, ..] when char.IsAsciiLetter(letter) => throw new FormatException($"the date letter '{letter}' is not supported"),
                var other => "\\" + other,
            });

    [GeneratedRegex(@"'[^']*'|([A-Za-z])\1*|.")]
    private static partial Regex Field();
}
