using System.Collections.Frozen;

namespace MockServer.Core.Generation.Vocabulary;

/// <summary>Decides what a field holds, from its name, its owner and its description. The answer is a name that the vocabulary knows.</summary>
internal static class Meanings
{
    private static readonly Name Flag = Name.Of("isSet");

    // These say so little that a description may know better.
    private static readonly FrozenSet<string> VagueWords = Name.Set(
        """
        value name text data label by from to number num content info detail key result param profile context scope schedule template subject
        network object entity resource branch institution variant filter header suffix condition place origin session pattern rule policy
        column direction license
        """
    );

    // priceNew and statusEnum are a price and a status.
    private static readonly FrozenSet<string> Qualifiers = Name.Set(
        """
        new old str string text cn en zh big small hint override pattern enum primary secondary min max avg average raw lower upper
        confirmation confirm plain plaintext html short long localization translation withheld paid sent due left remaining available
        only one two three first second d v default decimal plus english chinese french german italian spanish japanese
        """
    );

    // daysSinceLogin are days, and messageToPayee is a message.
    private static readonly FrozenSet<string> Prepositions = Name.Set("of for with without since to per in by from on and");

    // minimumQuestions and usesRemaining count things, whatever the things are.
    private static readonly FrozenSet<string> Counting = Name.Set("max min maximum minimum total remaining");

    private static readonly FrozenSet<string> Identifiers = Name.Set("type status kind login username email slug sku");
    private static readonly FrozenSet<string> KnownWhole = Name.Set("dayofweek timeofday pointofcontact");

    // These decide, whatever stands before them: timeToRespondSeconds is no time.
    private static readonly FrozenSet<string> Units = Name.Set("seconds minutes ms millis percent percentage count rate");

    // Words that are still plain when they end a name in one case, as in newpassword.
    private static readonly string[] Endings =
    [
        .. "password username address mobile phone email amount price count status title name time date type code url uuid key".Split(' '),
    ];

    /// <summary>The field's own name, if nothing is known of it.</summary>
    public static Name Of(Name name, Name owner, string? description, bool isNumber)
    {
        if (name.Last is "id" or "uuid" && !Flags.IsFlag(name))
        {
            return name;
        }

        if (Overruling(name, description, isNumber) is { } certain)
        {
            return certain;
        }

        bool IsKnown(Name? candidate) => candidate is not null && Knows(candidate, owner, isNumber);

        var head = Heads(name, isNumber).FirstOrDefault(IsKnown);
        if (head is null)
        {
            // A maker that is described as a name is the maker's name, and not its owner's.
            var guess = Guesses(name, description, isNumber).FirstOrDefault(IsKnown) ?? name;
            return guess.Key == "name" ? Name.Of($"{name} name") : guess;
        }

        if (isNumber || !IsVague(head, owner))
        {
            return head;
        }

        var described = Descriptions.NameIn(description) ?? ChineseDescriptions.KindIn(description);
        return IsKnown(described) && !IsVague(described!, Name.None) ? described! : head;
    }

    /// <summary>What the description says so plainly that the name does not count. Null if it says no such thing.</summary>
    private static Name? Overruling(Name name, string? description, bool isNumber)
    {
        // A privilegeBirthday that is described as a question is a flag, and no time.
        if (Descriptions.IsQuestion(description) && (isNumber || !Times.IsTime(name)))
        {
            return Flags.IsFlag(name) ? name : Flag;
        }

        if (Times.IsTime(name))
        {
            return Descriptions.OtherThanMoment(description, isNumber) ?? name;
        }

        if (Texts.IsPicture(name))
        {
            return name;
        }

        // A provinceCode that is described as 省份 is still a code.
        var term = ChineseDescriptions.TermIn(description);
        var losesCode = name.Last is "code" or "no" && !ChineseDescriptions.NamesCode(description);
        if (term is not null && !losesCode && Knows(term, Name.None, isNumber))
        {
            return term;
        }

        if (Flags.IsFlag(name))
        {
            return name;
        }

        // "The identifier of the event" may describe its name, its type or its slug.
        var format = Descriptions.FormatIn(description);
        var keepsName = name.Last == "name" || (format?.Key == "id" && Identifiers.Contains(name.Last));
        return keepsName ? null : format;
    }

    private static bool Knows(Name name, Name owner, bool isNumber)
    {
        if (Numbers.IsNumeric(name) || Times.IsTime(name) || Flags.IsFlag(name))
        {
            return true;
        }

        return !isNumber && (Texts.IsPicture(name) || Texts.OfName(name, owner) is not null);
    }

    // Two letters may be short for anything.
    private static bool IsVague(Name name, Name owner) =>
        (VagueWords.Contains(name.Singular.Last) || name.Last.Length <= 2) && Texts.KnowsOnlyLastWord(name, owner);

    /// <summary>The parts of a name that may say what it is, likeliest first.</summary>
    private static IEnumerable<Name> Heads(Name name, bool isNumber)
    {
        if (name.Words is ["number" or "num" or "count" or "no", "of", ..] or ["num", _, ..])
        {
            yield return Name.Of("count");
        }

        if (!isNumber && CountsThings(name))
        {
            yield return Name.Of("count");
        }

        var preposition = Array.FindIndex(name.Words, Prepositions.Contains);
        if (preposition > 0 && preposition < name.Words.Length - 1 && !KnownWhole.Contains(name.Key) && !Units.Contains(name.Last))
        {
            yield return name.Take(preposition);
        }

        yield return name;
        for (var head = name; head.Words.Length > 1 && IsQualifier(head.Last); head = head.Take(head.Words.Length - 1))
        {
            yield return head.Take(head.Words.Length - 1);
        }

        // As a number, it is more often a position.
        if (!isNumber && name.Last is "start" or "begin" or "end")
        {
            yield return Name.Of("time");
        }
    }

    private static bool CountsThings(Name name)
    {
        var things = name.Last == "remaining" ? name.Take(name.Words.Length - 1) : name;
        var isPlural = things.Singular.Last != things.Last;
        return isPlural && (Counting.Contains(name.First) || name.Last == "remaining") && !Numbers.IsNumeric(things) && !Times.IsTime(things);
    }

    private static bool IsQualifier(string word) => Qualifiers.Contains(word) || word is [_, _, _, .., 'e', 'd'];

    /// <summary>For a name that means nothing here, likeliest first.</summary>
    private static IEnumerable<Name?> Guesses(Name name, string? description, bool isNumber)
    {
        var endings = Endings.Where(ending => name.Last.Length > ending.Length + 2 && name.Last.EndsWith(ending, StringComparison.Ordinal));
        return
        [
            Descriptions.NameIn(description),
            .. Descriptions.SubjectsOf(description),
            isNumber && Flags.ReadsAsFlag(name, isNumber) && !ChineseDescriptions.IsQuantity(description) ? Flag : null,
            ChineseDescriptions.KindIn(description),
            .. endings.Select(Name.Of),
            name.Words.Contains("id") ? Name.Of("id") : null,
            !isNumber && Flags.ReadsAsFlag(name, isNumber) ? Flag : null,
        ];
    }
}
