using MockServer.Core.Fakes;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Agreement;

/// <summary>What the digits of a numeric id say of its entity. With no state, this is how <c>getOrder</c> knows whose order a list showed.</summary>
internal static class IdCode
{
    public const long Serials = 10_000;

    // An owned id is the owner's id plus MinOwner, a digit for the field that names the owner, and a serial number. So it has at least seven digits.
    private const long MinOwner = 10;
    private const long OwnerUnit = 10 * Serials;
    private const long MaxOwner = 10_000_000_000;

    // An unusual id is a usual one and three check digits. Snowflake ids are longer, so none is taken for one.
    private const long CheckUnit = 1000;
    private const long MinUnusual = OwnerUnit * CheckUnit;
    private const long MaxUnusual = 10_000_000_000_000_000;

    public static long Unowned(ulong search) => OwnerUnit + ((long)(search % 85) * Serials);

    /// <summary>The first id of the entities whose field holds this id; null if it is no number that fits.</summary>
    public static long? Owned(Name field, Value? owner) =>
        NumberIn(owner) is >= 0 and < MaxOwner and var number ? ((number + MinOwner) * OwnerUnit) + (DigitOf(field) * Serials) : null;

    /// <summary>The id that this field of the entity holds; null if the entity's id does not say.</summary>
    public static long? OwnerIn(Value id, Name field)
    {
        var number = IsUnusual(id) ? NumberIn(id) / CheckUnit : NumberIn(id);
        var owner = (number / OwnerUnit) - MinOwner;
        return owner is >= 0 and < MaxOwner && number / Serials % 10 == DigitOf(field) ? owner : null;
    }

    /// <summary>An id whose entity may have any status, also one such as CANCELLED that is otherwise passed over.</summary>
    public static long Unusual(long id) => (id * CheckUnit) + (long)(Dice.Mix((ulong)id) % CheckUnit);

    public static bool IsUnusual(Value id) => NumberIn(id) is >= MinUnusual and < MaxUnusual and var number && Unusual(number / CheckUnit) == number;

    private static long? NumberIn(Value? id) => id is NumberValue or TextValue && long.TryParse(id.ToText(), out var number) ? number : null;

    // Never zero, so that a round id such as 1000001 says nothing.
    private static long DigitOf(Name field) => 1 + (long)(field.Seed % 9);
}
