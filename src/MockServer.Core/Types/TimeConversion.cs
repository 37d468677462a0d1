using MockServer.Core.Values;

namespace MockServer.Core.Types;

/// <summary>Turns a date or time as people type it into the one spelling of its kind.</summary>
internal static class TimeConversion
{
    // Past this, an instant's milliseconds no longer fit Java's long.
    private const int MaxYear = 290_000_000;

    /// <summary>Null if the value is not of that kind.</summary>
    public static string? Convert(Value value, ScalarKind kind, TimeZoneInfo zone)
    {
        var text = value.ToText();
        var parsed = kind switch
        {
            ScalarKind.Year when int.TryParse(text, out var year) => new Moment(year, 1, 1),
            ScalarKind.YearMonth => Moment.Parse(text + "-01"),
            ScalarKind.MonthDay => Moment.Parse("2000-" + text.TrimStart('-')),
            { IsPartOfDate: false } when long.TryParse(text, out var milliseconds) => InZone(Moment.OfEpochMillisecond(milliseconds), zone),
            _ => null,
        } ?? Moment.Parse(text);
        if (parsed is not { } moment)
        {
            return null;
        }

        if (!moment.HasDate)
        {
            if (kind is not (ScalarKind.LocalTime or ScalarKind.OffsetTime or ScalarKind.SqlTime))
            {
                return null;
            }

            moment = moment with { Year = 1970, Month = 1, Day = 1 };
        }

        return kind switch
        {
            { IsPartOfDate: true } => moment.Format(kind),
            ScalarKind.LocalDate or ScalarKind.LocalTime or ScalarKind.LocalDateTime => AsLocal(moment, zone).Format(kind),
            ScalarKind.OffsetTime or ScalarKind.OffsetDateTime or ScalarKind.ZonedDateTime => Anchored(moment, zone)?.Format(kind),
            ScalarKind.Instant or ScalarKind.Timestamp => InUtc(moment, zone)?.Format(kind),
            _ when Math.Abs(moment.Year) > MaxYear => null,
            _ => InUtc(moment with { Nano = moment.Nano / 1_000_000 * 1_000_000 }, zone)?.Format(kind),
        };
    }

    private static Moment AsLocal(Moment moment, TimeZoneInfo zone) => moment.OffsetSeconds is null ? moment : InZone(moment, zone);

    private static Moment? InUtc(Moment moment, TimeZoneInfo zone) =>
        Anchored(moment, zone) is { } anchored ? Moment.OfEpochSecond(anchored.EpochSecond, anchored.Nano) : null;

    private static Moment? Anchored(Moment moment, TimeZoneInfo zone)
    {
        if (moment.OffsetSeconds is not null)
        {
            return moment;
        }

        var named = moment.Zone is null ? zone : TimeZones.Find(moment.Zone);
        if (named is null)
        {
            return null;
        }

        return moment with
        {
            OffsetSeconds = (int)named.GetUtcOffset(NearestInstant(moment).DateTime).TotalSeconds,
        };
    }

    private static Moment InZone(Moment instant, TimeZoneInfo zone) =>
        Moment.OfEpochSecond(instant.EpochSecond, instant.Nano, (int)zone.GetUtcOffset(NearestInstant(instant)).TotalSeconds);

    private static DateTimeOffset NearestInstant(Moment moment) =>
        DateTimeOffset.FromUnixTimeSeconds(Math.Clamp(moment.EpochSecond, -60_000_000_000, 250_000_000_000));
}
