using System.Text.RegularExpressions;

namespace MockServer.Core.Templates.Placeholders;

internal static partial class TimePlaceholders
{
    private const string DateAndTime = "yyyy-MM-dd HH:mm:ss";
    private static readonly string[] Units = ["year", "month", "week", "day", "hour", "minute", "second"];

    public static IEnumerable<(string Names, Placeholder Make)> All =>
        [
            ("date", call => Format(SomeMoment(call), call.Text(0) ?? "yyyy-MM-dd")),
            ("time", call => Format(SomeMoment(call), call.Text(0) ?? "HH:mm:ss")),
            ("datetime", call => Format(SomeMoment(call), call.Text(0) ?? DateAndTime)),
            ("now", call => Now(call)),
            ("timestamp", call => call.Expansion.Options.Time.GetUtcNow().ToUnixTimeSeconds()),
        ];

    // The span ends with the last whole year, so that seeded data stays the same from one day to the next.
    private static DateTimeOffset SomeMoment(PlaceholderCall call)
    {
        var end = new DateTimeOffset(call.Expansion.Options.Time.GetUtcNow().Year, 1, 1, 0, 0, 0, TimeSpan.Zero);
        return TimeZoneInfo.ConvertTime(
            DateTimeOffset.FromUnixTimeMilliseconds(call.Dice.Between(86_400_000, end.ToUnixTimeMilliseconds())),
            call.Expansion.Options.TimeZone
        );
    }

    private static string Now(PlaceholderCall call)
    {
        var zone = call.Expansion.Options.TimeZone;
        var now = TimeZoneInfo.ConvertTime(call.Expansion.Options.Time.GetUtcNow(), zone).DateTime;
        var unit = call.Text(0)?.ToLowerInvariant();
        var start = unit switch
        {
            "year" => new DateTime(now.Year, 1, 1),
            "month" => new DateTime(now.Year, now.Month, 1),
            "week" => now.Date.AddDays(-(int)now.DayOfWeek),
            "day" => now.Date,
            "hour" => now.Date.AddHours(now.Hour),
            "minute" => now.Date.Add(new TimeSpan(now.Hour, now.Minute, 0)),
            "second" => now.Date.Add(new TimeSpan(now.Hour, now.Minute, now.Second)),
            _ => now,
        };
        return Format(
            new DateTimeOffset(start, zone.GetUtcOffset(start)),
            call.Text(1) ?? (Units.Contains(unit) ? null : call.Text(0)) ?? DateAndTime
        );
    }

    // Text in single quotes is kept, as in Java, so that an ISO format can have its 'T'.
    private static string Format(DateTimeOffset moment, string format) =>
        Letters()
            .Replace(format, letters => letters.Value switch
                {
                    ['\'', .. var text, '\''] => text,
                    "yyyy" => $"{moment.Year:0000}",
                    "yy" or "y" => $"{moment.Year % 100:00}",
                    "SS" or "SSS" => $"{moment.Millisecond:000}",
                    "S" => $"{moment.Millisecond}",
                    "A" => moment.Hour < 12 ? "AM" : "PM",
                    "a" => moment.Hour < 12 ? "am" : "pm",
                    "T" => $"{moment.ToUnixTimeMilliseconds()}",
                    var field => (
                        field[0] switch
                        {
                            'M' => moment.Month,
                            'd' => moment.Day,
                            'H' => moment.Hour,
                            'h' => moment.Hour % 12,
                            'm' => moment.Minute,
                            _ => moment.Second,
                        }
                    ).ToString(field.Length == 2 ? "00" : "0"),
                });

    [GeneratedRegex("'[^']+'|yyyy|yy?|MM?|dd?|HH?|hh?|mm?|ss?|S{1,3}|[AaT]")]
    private static partial Regex Letters();
}
