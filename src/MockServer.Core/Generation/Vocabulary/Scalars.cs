using MockServer.Core.Fakes;
using MockServer.Core.Generation.Codes;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Vocabulary;

/// <summary>Works out, once for a field, how to make its scalar.</summary>
internal static class Scalars
{
    private static readonly Png Thumbnail = new(16, 16);

    public static Func<GenerationState, Value> For(ScalarKind kind, Facets facets, Name fieldName, Name owner, Protocol protocol)
    {
        var name = Meanings.Of(fieldName, owner, facets.Description, kind.IsNumber);
        var phase = Times.PhaseOf(fieldName, owner, facets.Format);
        var isEpoch = Times.IsTime(name) && facets is { Minimum: null or <= 0, Maximum: null, MultipleOf: null };
        var isInSeconds = facets.Format == "unix-time" || Descriptions.SaysSeconds(facets.Description);
        var flag = Flags.For(fieldName);
        var isFree = facets is { Minimum: null or <= 0, Maximum: null or >= 1, ExcludesMinimum: false, ExcludesMaximum: false, MultipleOf: null };
        var isFlag = Flags.IsFlag(name) && isFree && facets is { Pattern: null, Format: null or "int32" or "int64", MinLength: null or <= 1 };
        return kind switch
        {
            ScalarKind.Boolean => state => flag(state),
            ScalarKind.String when isFlag && facets.MaxLength is null && Descriptions.SaysTrue(facets.Description) => state =>
                flag(state) ? "true" : "false",
            _ when isFlag && kind is ScalarKind.String or ScalarKind.Char => state => flag(state) ? "1" : "0",
            { IsJavaNumber: true } when isFlag => state => flag(state) ? 1 : 0,
            ScalarKind.Long when isEpoch => state => Times.EpochSecond(state, phase) * (isInSeconds ? 1 : 1000),
            ScalarKind.ProtoInt64 or ScalarKind.ProtoUInt64 when isEpoch => state => new LooseText(
                (Times.EpochSecond(state, phase) * 1000).ToString()
            ),
            ScalarKind.Int or ScalarKind.UInt32 when isEpoch && (phase != Phase.Born || name.Words.Length == 1) => state =>
                Times.EpochSecond(state, phase),
            ScalarKind.Double when isEpoch && isInSeconds => state => Times.EpochSecond(state, phase),
            { IsNumber: true } => Numbers.For(kind, facets, name, owner),
            ScalarKind.Char => state => state.Dice.Characters(name.Words.Contains("size") ? "SML" : "ABC", 1),
            ScalarKind.Bytes when Texts.IsPicture(name) => state => Convert.ToBase64String(Thumbnail.In(state.Dice.Next(0x1000000))),
            ScalarKind.Bytes => Constrained(Texts.OfFormat("byte")!, Facets.None),
            ScalarKind.Uuid => state => state.Dice.Uuid().ToString(),
            { IsDateOrTime: true } => state => Times.Text(state, phase, kind),
            ScalarKind.ZoneId => state => state.Lexicon.TimeZone,
            ScalarKind.ZoneOffset => _ => "+08:00",
            ScalarKind.Duration => state => $"PT{state.Dice.Between(1, 59)}M",
            ScalarKind.ProtoDuration => state => $"{state.Dice.Between(1, 600)}s",
            ScalarKind.Period => state => $"P{state.Dice.Between(1, 30)}D",
            ScalarKind.Locale => state => state.Lexicon.Locale,
            ScalarKind.Currency => state => state.Lexicon.Currency,
            ScalarKind.Uri or ScalarKind.Url => Constrained(Texts.OfFormat("uri")!, Facets.None),
            ScalarKind.Class => _ => "java.lang.String",
            ScalarKind.FieldMask => _ => "name",
            _ => Constrained(Text(facets, name, owner, phase, protocol), facets),
        };
    }

    private static Func<GenerationState, string> Text(Facets facets, Name name, Name owner, Phase phase, Protocol protocol)
    {
        var isPicture = Texts.IsPicture(name) && !(name.Key == "icon" && owner.Last == "menu");
        var hasRoomForPicture = facets is { Pattern: null, MaxLength: null or >= Texts.InlinePictureLength };
        var isTime = Times.IsTime(name);
        return facets.Format switch
        {
            "date-time" => state => Times.Text(state, phase, ScalarKind.Instant),
            "date" => state => Times.Text(state, phase, ScalarKind.LocalDate),
            "time" => state => Times.Text(state, phase, ScalarKind.Instant)[11..],
            null or "uri" when isPicture && hasRoomForPicture => Texts.InlinePicture,
            _ when Texts.OfFormat(facets.Format) is { } formatted => formatted,
            _ when isPicture => Texts.OfFormat("uri")!,
            _ when isTime && Descriptions.SaysLocalTime(facets.Description) => LocalTime(phase),
            _ when isTime && Times.IsDate(name) => state => Times.Text(state, phase, ScalarKind.LocalDate),
            _ when isTime && protocol == Protocol.Dubbo => LocalTime(phase),
            _ when isTime => state => Times.Text(state, phase, ScalarKind.Instant),
            _ => PlainText(facets, name, owner),
        };
    }

    private static Func<GenerationState, string> LocalTime(Phase phase) =>
        state => Times.Text(state, phase, ScalarKind.LocalDateTime).Replace('T', ' ');

    private static Func<GenerationState, string> PlainText(Facets facets, Name name, Name owner)
    {
        var known = Texts.OfName(name, owner) ?? NumberAsText(facets, name, owner);
        var isGuess = known is null || CodeNames.IsCoded(name);
        var example = name.Last is "id" or "name" ? null : DescribedValues.ExampleIn(facets.Description, takesPlainWords: isGuess);
        if (example is not null && !DescribedValues.NamesField(example, name))
        {
            return _ => example;
        }

        var isAnyName = name.Singular.Last == "name" && Texts.KnowsOnlyLastWord(name, owner);
        if ((isAnyName || known is null) && ChineseDescriptions.NounIn(facets.Description) is { } noun)
        {
            return state => state.Lexicon.NameOf(noun, state.Dice);
        }

        var byQuality = isAnyName ? Texts.NameByQuality(name, owner) : null;
        return byQuality ?? known ?? Texts.Fallback;
    }

    private static Func<GenerationState, string>? NumberAsText(Facets facets, Name name, Name owner)
    {
        var number = Numbers.IsNumeric(name) ? Numbers.For(ScalarKind.BigDecimal, facets, name, owner) : null;
        return number is null ? null : state => number(state).ToText();
    }

    private static Func<GenerationState, Value> Constrained(Func<GenerationState, string> make, Facets facets)
    {
        var (least, most) = (facets.MinLength ?? 0, facets.MaxLength ?? int.MaxValue);
        var pattern = facets.Pattern is null ? null : PatternText.For(facets.Pattern);
        return state =>
        {
            var text = state.NeedsVariety && facets.Format is null ? make(state) + state.Dice.Digits(3) : make(state);
            state.Charge(least);
            if (text.Length < least || text.Length > most)
            {
                text = Resize(text, least, most, facets.Format, state.Dice);
            }

            return pattern is null || pattern.Matches(text) ? text : pattern.Make(state.Dice, least, most) ?? text;
        };
    }

    private static string Resize(string text, int least, int most, string? format, Dice dice)
    {
        // An address keeps its end, which is what makes it one.
        if (format == "email" && text.IndexOf('@') is var at and > 0)
        {
            var domain = most > text.Length - at ? text[at..] : "@a.test";
            return Resize(text[..at].Replace(".", ""), least - domain.Length, Math.Max(1, most - domain.Length), null, dice) + domain;
        }

        return text.Length > most ? text[..most] : text + dice.Digits(Math.Max(0, least - text.Length));
    }
}
