using System.Collections.Frozen;
using MockServer.Core.Types;

namespace MockServer.Core.Generation.Vocabulary;

/// <summary>Where a time stands in the life of its object.</summary>
internal enum Phase
{
    Created,
    Started,
    Between,
    Updated,
    Ended,
    Born,
    Future,
}

/// <summary>Times in the order that their names imply. They are fixed dates, because the same call must give the same data on any day.</summary>
internal static class Times
{
    private const long Day = 86_400;
    private const int PastYear = 2025;
    private static readonly long PastStart = new Moment(PastYear, 1, 1).EpochSecond;
    private static readonly long FutureStart = new Moment(2036, 1, 1).EpochSecond;

    private static readonly (FrozenSet<string> Words, Phase Phase)[] Phases =
    [
        (Name.Set("birth birthday birthdate born dob"), Phase.Born),
        (Name.Set("expire expires expired expiry expiration deadline due until next"), Phase.Future),
        (Name.Set("create created creation register registered add added insert inserted ctime"), Phase.Created),
        (Name.Set("update updated modify modified modification edited changed last mtime utime"), Phase.Updated),
        (Name.Set("start starts started begin from since open departure"), Phase.Started),
        (Name.Set("end ends ended stop to finish finished close closed completed settled delivered arrival"), Phase.Ended),
    ];

    private static readonly FrozenSet<string> Endings = Name.Set(
        "time at date timestamp datetime ts birthday birthdate dob deadline ctime mtime utime created updated modified expires expiry expiration"
    );
    private static readonly FrozenSet<string> Spans = Name.Set("cost elapsed response wait spent total buffer idle sleep");

    // A sale, a coupon or a contract is still running. Only what records the past has ended.
    private static readonly FrozenSet<string> WindowEnds = Name.Set("end ends to stop");
    private static readonly FrozenSet<string> PastEvents = Name.Set(
        "log job task record history run execution order trace span build report statistics stat stats trip call operation step bill invoice"
    );

    /// <summary>Whether text or a number with this name holds a time.</summary>
    public static bool IsTime(Name name) =>
        (Endings.Contains(name.Last) || name.First is "gmt" or "date" || IsLastEvent(name) || EndsInPreposition(name))
        && !IsSpan(name)
        && name.Last is not ("format" or "type" or "range");

    public static bool IsSpan(Name name) => name.HasAny(Spans) && name.Last is not ("at" or "date" or "timestamp");

    public static bool IsDate(Name name) => (name.Last == "date" && !name.Words.Contains("time")) || PhaseOf(name) == Phase.Born;

    public static Phase PhaseOf(Name name) => Phases.FirstOrDefault(row => name.HasAny(row.Words), (Words: [], Phase: Phase.Between)).Phase;

    /// <param name="format">Bean Validation's <c>past</c> or <c>future</c> overrules the names.</param>
    public static Phase PhaseOf(Name name, Name owner, string? format)
    {
        var phase = PhaseOf(name);
        var endsOpenWindow = phase == Phase.Ended && name.HasAny(WindowEnds) && !owner.HasAny(PastEvents);
        if (format == "past")
        {
            return phase == Phase.Future ? Phase.Ended : phase;
        }

        return format == "future" || endsOpenWindow ? Phase.Future : phase;
    }

    public static long EpochSecond(GenerationState state, Phase phase)
    {
        var created = state.Scene.CreatedAt ?? PastStart + state.Scene.DiceFor("created").Between(0, 300 * Day);

        // A day or more apart, so that the order also holds between a local time and an instant.
        return phase switch
        {
            Phase.Created => created,
            Phase.Updated when state.Scene.IsJustCreated => created,
            Phase.Started => created + state.Dice.Between(Day, 2 * Day),
            Phase.Between => created + state.Dice.Between(3 * Day, 5 * Day),
            Phase.Ended => created + state.Dice.Between(6 * Day, 12 * Day),
            Phase.Updated => created + state.Dice.Between(13 * Day, 30 * Day),
            Phase.Born => BornAt(state),
            _ => FutureStart + state.Dice.Between(0, 365 * Day),
        };
    }

    public static DateOnly Birthday(GenerationState state) => DateOnly.FromDateTime(DateTime.UnixEpoch.AddSeconds(BornAt(state)));

    /// <summary>At the end of the year in which things are created.</summary>
    public static int Age(GenerationState state) => PastYear - Birthday(state).Year;

    /// <summary>A creation time early enough for an object that was last changed at this time.</summary>
    public static long CreatedBefore(long updated) => updated - (30 * Day);

    public static string Text(GenerationState state, Phase phase, ScalarKind kind)
    {
        var second = EpochSecond(state, phase);
        var moment = Moment.OfEpochSecond(kind == ScalarKind.SqlDate ? second / Day * Day : second);
        return (kind == ScalarKind.SqlTime ? moment with { Year = 1970, Month = 1, Day = 1 } : moment).Format(kind);
    }

    private static bool IsLastEvent(Name name) =>
        name.Words is ["last", "login" or "active" or "seen" or "used" or "activity" or "access" or "sync" or "update"];

    // createdOn, updatedBefore, validUntil.
    private static bool EndsInPreposition(Name name) =>
        name.Words
            is [.., [.., 'e', 'd'] or "due", "on" or "utc" or "before" or "after" or "since" or "until"]
                or [.., "valid" or "active" or "effective", "from" or "to" or "until" or "since"]
                or [.., "date" or "time", "utc" or "gmt" or "local"];

    private static long BornAt(GenerationState state) => state.Scene.DiceFor("born").Between(0, 32 * 365 * Day);
}
