using System.Collections.Frozen;

namespace MockServer.Core.Generation.Vocabulary;

/// <summary>Fields that say yes or no, whether as a boolean, a number or a text.</summary>
internal static class Flags
{
    private static readonly FrozenSet<string> Negative = Name.Set(
        """
        deleted delete del removed disabled locked blocked banned frozen expired archived hidden failed fail failure error errors cancelled canceled
        suspended deprecated invalid forbidden blacklisted blacklist black closed rejected empty truncated incomplete revoked refunded
        """
    );

    private static readonly FrozenSet<string> Positive = Name.Set(
        """
        success successful succeeded ok enabled enable active activated valid available visible verified exists allowed approved published online
        healthy show
        """
    );

    private static readonly FrozenSet<string> Openings = Name.Set("is has can allow allows need needs should enable if whether");
    private static readonly FrozenSet<string> Endings = Name.Set(
        """
        flag checked selected enabled disabled deleted locked visible hidden required verified activated recommended editable readonly validated
        whether yn
        """
    );

    private static readonly FrozenSet<string> Modals = Name.Set("can must may should");
    private static readonly FrozenSet<string> Commands = Name.Set(
        "use show hide display require include disable support supports contains auto keep skip ignore strip force prevent"
    );

    private static readonly FrozenSet<string> States = Name.Set("sent read open shown present optional available public private complete default");

    private static readonly FrozenSet<string> Allowed = Name.Set("origin method header host ip domain type role scope");

    public static bool IsNegative(Name name) => name.HasAny(Negative);

    /// <summary>Whether a number or a text with this name is a flag.</summary>
    public static bool IsFlag(Name name)
    {
        // allowOrigin and allowMethods say what is allowed.
        var listsAllowed = name.Words is ["allow", _] && Allowed.Contains(name.Singular.Last);

        // In ifCode and ifName, "if" is short for interface.
        var isOfInterface = name.Words is ["if", "code" or "name" or "type" or "params" or "id" or "index"];
        var opensAsFlag = name.Words.Length > 1 && Openings.Contains(name.First) && !listsAllowed && !isOfInterface;
        var isQuantity = name.First != "is" && (Numbers.IsNumeric(name) || Times.IsTime(name));
        return (opensAsFlag && !isQuantity) || Endings.Contains(name.Last);
    }

    /// <summary>Whether a name that is no known noun reads as a yes or a no: <c>showApi</c>, <c>retryable</c>, <c>committed</c>.</summary>
    public static bool ReadsAsFlag(Name name, bool isNumber)
    {
        var isCommand = name.Words.Length > 1 && Commands.Contains(name.First);
        if (isCommand || name.HasAny(Modals))
        {
            return true;
        }

        // As numbers, "refunded" counts things and "payable" is money.
        if (isNumber)
        {
            return IsAbility(name.Last) && name.Last is not ("payable" or "receivable" or "available" or "taxable" or "billable" or "usable");
        }

        return IsAbility(name.Last) || name.Last is [_, _, not 'e', 'e', 'd'] or [_, _, _, .., not 'e', 'e', 'd'] || States.Contains(name.Last);
    }

    /// <summary>Its value on the happy path; null if either will do.</summary>
    public static bool? UsualValue(Name name)
    {
        if (IsNegative(name))
        {
            // accountNonLocked
            return name.Words.Any(word => word is "non" or "not");
        }

        return name.HasAny(Positive) ? true : null;
    }

    public static Func<GenerationState, bool> For(Name name)
    {
        var usual = UsualValue(name);
        return state => usual is { } value && !state.NeedsVariety ? value : state.Dice.Next(2) == 0;
    }

    private static bool IsAbility(string word) => word is [_, _, _, .., 'a' or 'i', 'b', 'l', 'e'];
}
