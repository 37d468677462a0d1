using System.Text.RegularExpressions;

namespace MockServer.Core.Types;

/// <summary>The parts of a date or time, to the nanosecond, over Java's whole range of years. Absent parts are zero.</summary>
public readonly partial record struct Moment(int Year, int Month, int Day, int Hour = 0, int Minute = 0, int Second = 0, int Nano = 0)
{
    // That of Instant.MAX, which APIs use for "never".
    private const int MaxYear = 1_000_000_000;
    private const int MaxOffset = 18 * 3600;
    private const long DaysIn400Years = 146_097;
    private static readonly int UnixEpochDay = new DateOnly(1970, 1, 1).DayNumber;

    public int? OffsetSeconds { get; init; }

    public string? Zone { get; init; }

    public bool HasDate => Month > 0;

    /// <summary>Whether the parts name a real time of day and, unless all three are zero, a real date.</summary>
    public bool IsValid =>
        this is { Hour: >= 0 and < 24, Minute: >= 0 and < 60, Second: >= 0 and < 60, Nano: >= 0 and < 1_000_000_000 }
        && Year is >= -MaxYear and <= MaxYear
        && OffsetSeconds is null or (>= -MaxOffset and <= MaxOffset)
        && ((Year, Month, Day) == (0, 0, 0) || (Month is >= 1 and <= 12 && Day >= 1 && Day <= DateTime.DaysInMonth(2000 + (Year % 400), Month)));

    /// <summary>Seconds since 1970, taking no offset as UTC.</summary>
    public long EpochSecond
    {
        get
        {
            // The calendar repeats every 400 years, which brings any year into DateOnly's range.
            var cycles = FloorDivide(Year - 2000L, 400);
            var day = new DateOnly((int)(Year - (cycles * 400)), Month, Day).DayNumber - UnixEpochDay + (cycles * DaysIn400Years);
            return (day * 86_400) + (Hour * 3600) + (Minute * 60) + Second - (OffsetSeconds ?? 0);
        }
    }

    public long EpochMillisecond => (EpochSecond * 1000) + (Nano / 1_000_000);

    public static Moment OfEpochMillisecond(long milliseconds) =>
        OfEpochSecond(FloorDivide(milliseconds, 1000), (int)(((milliseconds % 1000) + 1000) % 1000) * 1_000_000);

    /// <summary>An instant as it reads at an offset from UTC.</summary>
    public static Moment OfEpochSecond(long seconds, int nano = 0, int offsetSeconds = 0)
    {
        var day = FloorDivide(seconds + offsetSeconds, 86_400);
        var time = (int)(seconds + offsetSeconds - (day * 86_400));
        var cycles = FloorDivide(day, DaysIn400Years);
        var date = DateOnly.FromDayNumber((int)(day - (cycles * DaysIn400Years)) + UnixEpochDay);
        return new Moment((int)(date.Year + (cycles * 400)), date.Month, date.Day, time / 3600, time / 60 % 60, time % 60, nano)
        {
            OffsetSeconds = offsetSeconds,
        };
    }

    /// <summary>Reads a date, a time or both, in ISO 8601 or as people type them (<c>2031/2/3 4:05</c>). Null if it is neither.</summary>
    public static Moment? Parse(string text)
    {
        var match = Grammar().Match(text.Trim());
        int Part(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan) : 0;
        var hasDate = match.Groups["year"].Success;
        if (!hasDate && !match.Groups["hour"].Success)
        {
            return null;
        }

        var nano = int.Parse(match.Groups["fraction"].Value.PadRight(9, '0'));
        var moment = new Moment(Part("year"), Part("month"), Part("day"), Part("hour"), Part("minute"), Part("second"), nano)
        {
            OffsetSeconds = ParseOffset(match.Groups["offset"].Value),
            Zone = match.Groups["zone"].Success ? match.Groups["zone"].Value : null,
        };
        var isOffset = moment.OffsetSeconds is not null || !match.Groups["offset"].Success;
        return moment.HasDate == hasDate && isOffset && moment.IsValid ? moment : null;
    }

    /// <summary>Seconds from <c>Z</c>, <c>+08</c>, <c>+0800</c> or <c>+08:00</c>; null for anything else.</summary>
    public static int? ParseOffset(string text)
    {
        if (text is "Z" or "z")
        {
            return 0;
        }

        var digits = text is ['+' or '-', .. var rest] ? rest.Replace(":", "") : "";
        if (digits.Length is not (2 or 4 or 6) || !digits.All(char.IsAsciiDigit))
        {
            return null;
        }

        var parts = int.Parse(digits.PadRight(6, '0'));
        var seconds = (parts / 10_000 * 3600) + (parts / 100 % 100 * 60) + (parts % 100);
        if (seconds > MaxOffset)
        {
            return null;
        }

        return text[0] == '-' ? -seconds : seconds;
    }

    public static string FormatOffset(int seconds)
    {
        if (seconds == 0)
        {
            return "Z";
        }

        var sign = seconds < 0 ? '-' : '+';
        var size = Math.Abs((long)seconds);
        var toMinutes = $"{sign}{size / 3600:00}:{size / 60 % 60:00}";
        return size % 60 == 0 ? toMinutes : $"{toMinutes}:{size % 60:00}";
    }

    /// <summary>Java and protobuf both print a fraction of a second in groups of three digits, as few as it needs.</summary>
    internal static int FractionDigits(long nano) => (nano.ToString("D9").TrimEnd('0').TrimStart('-').Length + 2) / 3 * 3;

    /// <summary>The text that Java gives for the kind. An instant's parts must already be those of UTC.</summary>
    public string Format(ScalarKind kind) =>
        kind switch
        {
            ScalarKind.Year => Year.ToString(),
            ScalarKind.YearMonth => $"{YearText()}-{Month:00}",
            ScalarKind.MonthDay => $"--{Month:00}-{Day:00}",
            ScalarKind.LocalDate => DateText(),
            ScalarKind.LocalTime => ShortTimeText(),
            ScalarKind.LocalDateTime => $"{DateText()}T{Hour:00}:{Minute:00}:{Second:00}{FractionText().TrimEnd('0')}",
            ScalarKind.OffsetTime => ShortTimeText() + FormatOffset(OffsetSeconds ?? 0),
            ScalarKind.OffsetDateTime => $"{DateText()}T{ShortTimeText()}{FormatOffset(OffsetSeconds ?? 0)}",
            ScalarKind.ZonedDateTime => Format(ScalarKind.OffsetDateTime)
                + (Zone is null || Zone == FormatOffset(OffsetSeconds ?? 0) ? "" : $"[{Zone}]"),
            _ => $"{DateText()}T{Hour:00}:{Minute:00}:{Second:00}{FractionText()}Z",
        };

    private static long FloorDivide(long number, long by) => (number / by) - (number % by < 0 ? 1 : 0);

    [GeneratedRegex(
        """
            \A((?<year>[+-](1000000000|[0-9]{4,9})|[0-9]{4})[-/.年](?<month>[0-9]{1,2})[-/.月](?<day>[0-9]{1,2})日?([Tt\ ]+(?=[0-9])|\z))?
            ((?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(:(?<second>[0-9]{2})([.,](?<fraction>[0-9]{1,9}))?)?
            \ ?(?<offset>[Zz]|[+-][0-9:]{2,8})?(\[(?<zone>[^\]]{1,64})\])?)?\z
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Grammar();

    private string YearText() => Year > 9999 ? $"+{Year}" : Year.ToString("0000");

    private string DateText() => $"{YearText()}-{Month:00}-{Day:00}";

    private string ShortTimeText() => Second == 0 && Nano == 0 ? $"{Hour:00}:{Minute:00}" : $"{Hour:00}:{Minute:00}:{Second:00}{FractionText()}";

    private string FractionText() => Nano == 0 ? "" : "." + Nano.ToString("D9")[..FractionDigits(Nano)];
}
