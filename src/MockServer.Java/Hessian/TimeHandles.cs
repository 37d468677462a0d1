using System.Collections.Frozen;
using MockServer.Core.Types;
using MockServer.Java.Forms;

namespace MockServer.Java.Hessian;

/// <summary>hessian-lite's stand-ins for <c>java.time</c>, each named after its class: <c>LocalDateHandle</c>.</summary>
internal static class TimeHandles
{
    private static readonly FrozenDictionary<ScalarKind, string> ClassOfKind = Enum.GetValues<ScalarKind>()
        .Where(kind => kind.IsJavaTime && kind != ScalarKind.ZoneId)
        .ToFrozenDictionary(kind => kind, kind => $"{HessianClasses.Package}java8.{kind}Handle");

    private static readonly FrozenDictionary<string, ScalarKind> KindOfClass = ClassOfKind.ToFrozenDictionary(pair => pair.Value, pair => pair.Key);

    public static ScalarKind? KindOf(string className) => KindOfClass.TryGetValue(className, out var kind) ? kind : null;

    public static TypedScalar Fold(ScalarKind kind, TypedObject handle)
    {
        long Long(string field) => handle[field].AsInteger() ?? 0;
        int Int(string field) => (int)Long(field);
        TypedScalar Inner(string field, ScalarKind wanted) =>
            handle[field] is TypedScalar part && part.Kind == wanted
                ? part
                : throw new FormatException($"found a {kind} whose {field} is no {wanted}");
        Moment AtOffset(string field, ScalarKind wanted, string offset) =>
            Inner(field, wanted).ToMoment() with
            {
                OffsetSeconds = Moment.ParseOffset(Inner(offset, ScalarKind.ZoneOffset).Value.ToText()),
            };

        return kind switch
        {
            ScalarKind.Instant => Scalars.Instant(Long("seconds"), Int("nanos")),
            ScalarKind.LocalDate => Scalars.Time(kind, new Moment(Int("year"), Int("month"), Int("day"))),
            ScalarKind.LocalTime => Scalars.Time(kind, new Moment(0, 0, 0, Int("hour"), Int("minute"), Int("second"), Int("nano"))),
            ScalarKind.LocalDateTime => Scalars.Time(
                kind,
                Combine(Inner("date", ScalarKind.LocalDate).ToMoment(), Inner("time", ScalarKind.LocalTime).ToMoment())
            ),
            ScalarKind.OffsetTime => Scalars.Time(kind, AtOffset("localTime", ScalarKind.LocalTime, "zoneOffset")),
            ScalarKind.OffsetDateTime or ScalarKind.ZonedDateTime => Scalars.Time(
                kind,
                AtOffset("dateTime", ScalarKind.LocalDateTime, "offset") with
                {
                    Zone = handle["zoneId"].AsText(),
                }
            ),
            ScalarKind.ZoneOffset => Scalars.Parse(kind, Moment.FormatOffset(Int("seconds"))),
            ScalarKind.Duration => Scalars.Parse(kind, new JavaDuration(Long("seconds"), Int("nanos")).ToString()),
            ScalarKind.Period => new TypedScalar(kind, new JavaPeriod(Int("years"), Int("months"), Int("days")).ToString()),
            _ => Scalars.CalendarPart(kind, field => handle[field]),
        };
    }

    public static TypedObject Unfold(TypedScalar scalar) =>
        scalar.Kind switch
        {
            ScalarKind.ZoneOffset => Offset(Moment.ParseOffset(scalar.Value.ToText())),
            ScalarKind.Duration when JavaDuration.Parse(scalar.Value.ToText()) is { } duration => Seconds(
                scalar.Kind,
                duration.Seconds,
                duration.Nano
            ),
            ScalarKind.Period when JavaPeriod.Parse(scalar.Value.ToText()) is { } period => Handle(
                scalar.Kind,
                [("days", Scalars.Int(period.Days)), ("months", Scalars.Int(period.Months)), ("years", Scalars.Int(period.Years))]
            ),
            ScalarKind.Year or ScalarKind.YearMonth or ScalarKind.MonthDay => Handle(scalar.Kind, scalar.CalendarFields()),
            _ => Unfold(scalar.Kind, scalar.ToMoment()),
        };

    private static TypedObject Unfold(ScalarKind kind, Moment at) =>
        kind switch
        {
            ScalarKind.Instant => Seconds(kind, at.EpochSecond, at.Nano),
            ScalarKind.LocalDate => Handle(kind, [("day", Scalars.Int(at.Day)), ("month", Scalars.Int(at.Month)), ("year", Scalars.Int(at.Year))]),
            ScalarKind.LocalTime => Handle(
                kind,
                [
                    ("nano", Scalars.Int(at.Nano)),
                    ("second", Scalars.Int(at.Second)),
                    ("minute", Scalars.Int(at.Minute)),
                    ("hour", Scalars.Int(at.Hour)),
                ]
            ),
            ScalarKind.LocalDateTime => Handle(kind, [("time", Unfold(ScalarKind.LocalTime, at)), ("date", Unfold(ScalarKind.LocalDate, at))]),
            ScalarKind.OffsetTime => Handle(kind, [("zoneOffset", Offset(at.OffsetSeconds)), ("localTime", Unfold(ScalarKind.LocalTime, at))]),
            ScalarKind.OffsetDateTime => Handle(kind, [("offset", Offset(at.OffsetSeconds)), ("dateTime", Unfold(ScalarKind.LocalDateTime, at))]),
            _ => Handle(
                kind,
                [.. Unfold(ScalarKind.OffsetDateTime, at).Fields, ("zoneId", TypedScalar.Of(at.Zone ?? Moment.FormatOffset(at.OffsetSeconds ?? 0)))]
            ),
        };

    private static Moment Combine(Moment date, Moment time) => time with { Year = date.Year, Month = date.Month, Day = date.Day };

    private static TypedObject Offset(int? seconds) => Handle(ScalarKind.ZoneOffset, [("seconds", Scalars.Int(seconds ?? 0))]);

    private static TypedObject Seconds(ScalarKind kind, long seconds, int nano) =>
        Handle(kind, [("nanos", Scalars.Int(nano)), ("seconds", Scalars.Long(seconds))]);

    private static TypedObject Handle(ScalarKind kind, List<(string, Typed)> fields) => new(ClassOfKind[kind]) { Fields = fields };
}
