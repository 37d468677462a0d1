using System.Collections.Concurrent;
using MockServer.Core.Fakes;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Vocabulary;

/// <summary>A template's <c>{{ @mobile }}</c>: what a generated field of that name would hold.</summary>
internal static class NamedValues
{
    private static readonly ConcurrentDictionary<string, Lexicon> Lexicons = new();

    /// <exception cref="FormatException">The name means nothing to the generator.</exception>
    public static Func<ReplySettings, Dice, Value> MakerOf(string fieldName)
    {
        var name = Name.Of(fieldName);
        var kind = KindOf(Meanings.Of(name, Name.None, null, isNumber: false))
            ?? throw new FormatException(
                $"no data is known for the name '{Wording.Shorten(fieldName)}'; try one such as mobile, productName or price"
            );
        var make = Scalars.For(kind, Facets.None, name, Name.None, Protocol.Http);
        return (options, dice) => make(new GenerationState(options, Lexicons.GetOrAdd(options.Locale, Lexicon.For), dice.NextBits()));
    }

    private static ScalarKind? KindOf(Name name)
    {
        if (Flags.IsFlag(name))
        {
            return ScalarKind.Boolean;
        }

        if (Times.IsTime(name) || Texts.IsPicture(name) || (Texts.OfName(name, Name.None) is not null && name.Last != "id"))
        {
            return ScalarKind.String;
        }

        return Numbers.IsNumeric(name) ? ScalarKind.BigDecimal : null;
    }
}
