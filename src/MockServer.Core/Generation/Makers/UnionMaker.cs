using MockServer.Core.Types;
using MockServer.Core.Types.Schema;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Makers;

/// <summary>Makes a value of one branch. For <c>oneOf</c> it then changes the value as little as it can, until no other branch fits.</summary>
internal sealed class UnionMaker(UnionType type, Func<TypeRef, Maker> makerOf, MakerFactory factory) : Maker
{
    private const int MinAttempts = 6;
    private const int MaxAttempts = 12;
    private readonly Lazy<Maker[]> _branches = new(() => [.. type.Branches.Select(makerOf)]);

    public override bool IsLarge => true;

    /// <summary>The indexes of the branches: those that suit the hints best come first, and chance orders equals.</summary>
    public static IEnumerable<int> Rank(IReadOnlyList<Maker> branches, GenerationState state, Hints hints)
    {
        var first = state.Dice.Next(branches.Count);
        return Enumerable
            .Range(first, branches.Count)
            .Select(index => index % branches.Count)
            .OrderByDescending(index => hints.Imposed is null ? 0 : branches[index].Affinity(hints.Imposed))
            .ThenByDescending(index => hints.Suggested is null ? 0 : branches[index].Affinity(hints.Suggested));
    }

    protected override Value? Create(GenerationState state, Hints hints)
    {
        var order = Rank(_branches.Value, state, hints).OrderBy(index => type.Branches[index] is VoidType).ToList();

        // A branch that can end is better than one that is forced to go on.
        hints = hints with { Budget = hints.Budget - 1 };
        return Search(state, hints with { IsRequired = false }, order)
            ?? (hints.IsRequired ? Search(state, hints with { Budget = hints.Budget / 4 }, order) : null);
    }

    private Value? Search(GenerationState state, Hints hints, List<int> order)
    {
        Value? first = null;
        var attempts = 0;

        // Each branch gets one turn. Once one has given a value that is not exclusive, a small union gets a few more.
        var turns = order.Count;
        for (var turn = 0; turn < turns && attempts < MaxAttempts; turn++)
        {
            var index = order[turn % order.Count];
            if (_branches.Value[index].Make(state, turn < order.Count ? hints : hints with { Suggested = null }) is not { } value)
            {
                continue;
            }

            if (!type.IsExclusive || hints.Imposed is not null || IsExclusive(value))
            {
                return value;
            }

            if (Separate(value, type.Branches[index]) is { } separated)
            {
                return separated;
            }

            attempts++;
            first ??= value;
            turns = Math.Max(order.Count, MinAttempts);
        }

        // No value fits only one of two equal branches, unless a discriminator tells them apart. Leaving it out is still valid.
        return hints.IsRequired || type.Branches.Any(HasTag) ? first : null;
    }

    private bool HasTag(TypeRef branch) => factory.LayoutOf(branch)?.Shape.Fields.Any(field => field.Type.Facets.Tag is not null) == true;

    private bool Fits(Value value, TypeRef branch) => SchemaFit.Holds(value, branch, factory.Types);

    private bool IsExclusive(Value value) => type.Branches.Where(branch => Fits(value, branch)).Take(2).Count() == 1;

    private Value? Separate(Value value, TypeRef own)
    {
        foreach (var other in type.Branches.Where(branch => !ReferenceEquals(branch, own)))
        {
            if (Fits(value, other))
            {
                if (Variants(value, other).FirstOrDefault(variant => Fits(variant, own) && !Fits(variant, other)) is not { } variant)
                {
                    return null;
                }

                value = variant;
            }
        }

        return IsExclusive(value) ? value : null;
    }

    /// <summary>The value without a member that the other branch requires; else with one that the other branch refuses.</summary>
    private IEnumerable<Value> Variants(Value value, TypeRef other)
    {
        if (value is ListValue { Items: [var head, ..] items } && factory.Types.Resolve(other) is ListType list)
        {
            return Variants(head, list.Item).Select(variant => Value.List(items.Skip(1).Prepend(variant)));
        }

        if (value is not MapValue map)
        {
            // A fraction tells a number from an integer.
            return value is NumberValue number && number.TryGetInt64(out var whole) ? [NumberValue.Of(whole + 0.5m)] : [];
        }

        var fields = factory.LayoutOf(other)?.Shape.Fields ?? [];
        var absent = fields.Select(field => field.Name).Where(name => map[name] is null).Append("additionalProperty");
        return fields
            .Where(field => field.Type.Facets.IsRequired)
            .Select(field => map.Without(field.Name))
            .Concat(new Value[] { Value.Null, false, "" }.SelectMany(misfit => absent.Select(name => map.With(name, misfit))));
    }
}
