using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Makers;

/// <summary>Makes a Java class that has subclasses: itself if it can be, else one of them, named by <c>$type</c>.</summary>
internal sealed class SubtypeMaker(NamedType type, Maker? itself, IReadOnlyList<TypeDefinition> subtypes, MakerFactory factory) : Maker
{
    private readonly Lazy<Maker[]> _makers = new(() =>
        [.. subtypes.Select(subtype => factory.For(factory.Types.Specialize(subtype, type), Name.None, Name.None))]
    );

    public override bool IsLarge => true;

    protected override Value? Create(GenerationState state, Hints hints)
    {
        if (hints.Imposed?["$type"] is TextValue named && named.Text != type.Name)
        {
            return factory.Types.Find(named.Text) is { } chosen && factory.Types.IsSubtype(named.Text, type.Name)
                ? factory.For(factory.Types.Specialize(chosen, type), Name.None, Name.None).Make(state, hints)
                : null;
        }

        if (itself is not null)
        {
            return itself.Make(state, hints);
        }

        foreach (var index in UnionMaker.Rank(_makers.Value, state, hints))
        {
            switch (_makers.Value[index].Make(state, hints))
            {
                case MapValue map when map["$type"] is null:
                    return new MapValue([new Member("$type", subtypes[index].Name), .. map.Members]);
                case MapValue typed:
                    return typed;
                case { } constant:
                    return Value.Map(("$type", subtypes[index].Name), ("$value", constant));
            }
        }

        return null;
    }

    public override int Affinity(Value value) => itself?.Affinity(value) ?? 0;
}
