using MockServer.Core.Documents;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Core.Types.Jackson;

/// <summary>Dates and times as Spring Boot's Jackson spells them.</summary>
public sealed class JacksonDates(JsonStyle style)
{
    private const string IsoOfDate = "yyyy-MM-dd'T'HH:mm:ss.SSSxxx";

    /// <param name="plain">In the one spelling that <see cref="ScalarConversion"/> gives its kind.</param>
    public Value Write(Value plain, ScalarKind kind, JsonHints hints)
    {
        var spelledIn = ZoneOf(hints);
        if (kind.IsPartOfDate || TimeOf(plain, spelledIn) is not { } time)
        {
            return kind == ScalarKind.Year && long.TryParse(plain.ToText(), out var year) ? year : plain;
        }

        if (IsMillis(kind, hints))
        {
            return time.ToUnixTimeMilliseconds();
        }

        var shown = kind.IsInstant ? TimeZoneInfo.ConvertTime(time, spelledIn) : time;
        if (PatternOf(kind, hints) is { } pattern && TryFormat(shown, pattern) is { } text)
        {
            return text;
        }

        return kind switch
        {
            ScalarKind.Date or ScalarKind.Timestamp or ScalarKind.Calendar => JavaDatePattern.Format(time, IsoOfDate),
            ScalarKind.SqlDate => JavaDatePattern.Format(shown, "yyyy-MM-dd"),
            ScalarKind.SqlTime => JavaDatePattern.Format(shown, "HH:mm:ss"),
            ScalarKind.LocalTime => JavaDatePattern.Format(time, "HH:mm:ss"),
            ScalarKind.OffsetDateTime or ScalarKind.ZonedDateTime => JavaDatePattern.Format(time, "yyyy-MM-dd'T'HH:mm:ssXXX"),
            _ => plain,
        };
    }

    /// <summary>
    /// The opposite of <see cref="Write"/>. What fits no pattern is left to <see cref="ScalarConversion"/>, which takes most spellings.
    /// </summary>
    public Value Read(Value json, ScalarKind kind, JsonHints hints)
    {
        var text = json.ToText();
        if (json is TextValue && PatternOf(kind, hints) is { } pattern && !pattern.AsSpan().ContainsAny("XxZ"))
        {
            text = TryParse(text, pattern)?.ToString("yyyy-MM-ddTHH:mm:ss.fff") ?? text;
        }

        return ScalarConversion.Convert(text, kind, ZoneOf(hints)) ?? json;
    }

    public bool IsMillis(ScalarKind kind, JsonHints hints)
    {
        var isPointInTime = kind.IsInstant || kind is ScalarKind.LocalDateTime or ScalarKind.OffsetDateTime or ScalarKind.ZonedDateTime;
        var followsSetting = hints is { Pattern: null, IsText: false } && FollowsSetting(kind);

        // As a number, Jackson reads the classes of java.time in seconds or as lists, which no two teams agree on.
        return isPointInTime && ((hints.IsNumber && !kind.IsJavaTime) || (followsSetting && style.Dates == JsonStyle.Millis));
    }

    // These are the classes that applications give a serializer of their own.
    private static bool FollowsSetting(ScalarKind kind) =>
        kind is ScalarKind.Date or ScalarKind.Timestamp or ScalarKind.Calendar or ScalarKind.LocalDateTime;

    private static DateTimeOffset? TimeOf(Value plain, TimeZoneInfo spelledIn)
    {
        if (Moment.Parse(plain.ToText()) is not { } moment || (moment.HasDate && moment.Year is < 2 or > 9998))
        {
            return null;
        }

        var date = moment.HasDate ? new DateTime(moment.Year, moment.Month, moment.Day) : new DateTime(1970, 1, 1);
        var local = date.Add(new TimeSpan(moment.Hour, moment.Minute, moment.Second)).AddTicks(moment.Nano / 100);
        var offset = moment.OffsetSeconds is { } seconds ? TimeSpan.FromMinutes(seconds / 60) : spelledIn.GetUtcOffset(local);
        return Math.Abs(offset.TotalHours) <= 14 ? new DateTimeOffset(local, offset) : null;
    }

    private static string? TryFormat(DateTimeOffset time, string pattern) =>
        new Node(pattern).Parse(text => JavaDatePattern.Format(time, text), new Problems());

    private static DateTimeOffset? TryParse(string text, string pattern) =>
        new Node(text).Parse(given => (DateTimeOffset?)JavaDatePattern.Parse(given, pattern), new Problems());

    private string? PatternOf(ScalarKind kind, JsonHints hints)
    {
        var isPattern = style.Dates is not (JsonStyle.Iso or JsonStyle.Millis);
        return hints.Pattern ?? (isPattern && FollowsSetting(kind) ? style.Dates : null);
    }

    private TimeZoneInfo ZoneOf(JsonHints hints) => hints.TimeZone is { } name ? TimeZones.Find(name) ?? style.Zone : style.Zone;
}
