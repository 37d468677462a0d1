using MockServer.Core.Values;

namespace MockServer.Core.Generation.Makers;

/// <summary>What is wanted of one value.</summary>
/// <param name="Given">What the call suggests, perhaps in part. It is used where it fits the type.</param>
/// <param name="Laid">What a user's template says, perhaps in part. It is used as it is.</param>
/// <param name="Room">About how many values it may hold. With none left, an object that is not required is left out.</param>
internal readonly record struct Wish(Value? Given, Value? Laid, int Room, bool IsRequired)
{
    public bool IsAskedFor => Given is not null || Laid is not null;
}

/// <summary>Makes plain JSON for one use of a type. All that depends only on the contract is worked out once.</summary>
internal abstract class Maker
{
    private const int DeepestUnasked = 40;

    /// <summary>Whether its values may hold objects, and so need a share of the room.</summary>
    public virtual bool IsLarge => false;

    /// <summary>Null if there can be no value: its class is missing, or recursion ends here.</summary>
    public Value? Make(Run run, Wish wish)
    {
        if (wish.Laid is not (null or MapValue or ListValue) || wish.Laid?["$ref"] is not null || wish.Laid?["$value"] is not null)
        {
            return wish.Laid;
        }

        if (run.Depth >= (wish.IsAskedFor ? run.Options.Limits.MaxDepth : DeepestUnasked))
        {
            return wish.Laid;
        }

        run.Depth++;
        var value = Create(run, wish.Given is NullValue || wish.Given?["$ref"] is not null ? wish with { Given = null } : wish);
        run.Depth--;
        run.Charge((value as TextValue)?.Text.Length ?? 0);
        return value ?? wish.Laid;
    }

    /// <summary>How well a value that is given in part suits this type, to choose among the branches of a union.</summary>
    public virtual int Affinity(Value value) => 0;

    protected abstract Value? Create(Run run, Wish wish);
}

/// <param name="accept">The given value in the type's own spelling; null if it does not fit.</param>
internal sealed class LeafMaker(Func<Run, Value?> make, Func<Value, Value?> accept) : Maker
{
    public static LeafMaker Nothing { get; } = new(_ => null, _ => null);

    public override int Affinity(Value value) => accept(value)?.Kind == value.Kind ? 1 : 0;

    protected override Value? Create(Run run, Wish wish) => wish.Laid ?? (wish.Given is null ? null : accept(wish.Given)) ?? make(run);
}

/// <summary>Changes what is wished of another maker, or what it made.</summary>
internal sealed class AdjustedMaker(Maker inner, Func<Run, Wish, Value?> make) : Maker
{
    public override bool IsLarge => inner.IsLarge;

    public override int Affinity(Value value) => inner.Affinity(value);

    protected override Value? Create(Run run, Wish wish)
    {
        // It adds no nesting to the value.
        run.Depth--;
        var value = make(run, wish);
        run.Depth++;
        return value;
    }
}
