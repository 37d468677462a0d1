using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Makers;

/// <summary>What lists and maps share: how many items they have, and how each is made.</summary>
internal abstract class CollectionMaker(Facets facets, TypeRef itemType, Name itemName, Name owner, MakerFactory factory) : Maker
{
    private const int BudgetForSeveral = 30;
    private const int MinBudgetIfAskedFor = 60;
    private Maker? _item;

    public override bool IsLarge { get; } =
        factory.Types.Resolve(itemType) switch
        {
            ScalarType or AnyType => false,
            NamedType named => factory.Types.Find(named.Name)?.Constants is null,
            _ => true,
        };

    protected int Least => facets.MinLength ?? 0;

    // Made on first use, because a collection may hold itself.
    protected Maker Item => _item ??= factory.For(itemType, itemName, owner);

    /// <summary>More than the count, to replace duplicates.</summary>
    protected static long MaxDraws(int count) => (8L * count) + 30;

    /// <summary>The count that is asked for, or a small one, within the bounds of the type.</summary>
    protected int Count(GenerationState state, Hints hints, int? asked)
    {
        var usual = !IsLarge || hints.Budget >= BudgetForSeveral ? state.Dice.Between(2, 3) : Math.Clamp(hints.Budget, 0, 1);
        return Math.Max(Least, Math.Min(asked ?? usual, facets.MaxLength ?? int.MaxValue));
    }

    protected Value? MakeItem(Maker maker, GenerationState state, Hints item, int index, int count)
    {
        var (wasRepeat, neededVariety, scene) = (state.IsRepeat, state.NeedsVariety, state.Scene);
        state.NeedsVariety |= index >= count && Least > 1;
        state.IsRepeat |= index > 0;
        state.Scene = index > 0 ? new Scene(scene.Seed + (ulong)index) : scene;
        var budget = item.Budget / Math.Max(count, 2);
        var value = maker.Make(
            state,
            item with
            {
                Budget = item.IsAskedFor ? Math.Max(budget, MinBudgetIfAskedFor) : budget,
                IsRequired = index < Least || state.NeedsVariety,
            }
        );
        (state.IsRepeat, state.NeedsVariety, state.Scene) = (wasRepeat, neededVariety, scene);
        return value;
    }
}

internal sealed class ListMaker(ListType type, Name itemName, Name owner, MakerFactory factory)
    : CollectionMaker(type.Facets, type.Item, itemName, owner, factory)
{
    private readonly Lazy<Maker[]> _prefix = Lazily(type.Prefix, itemName, owner, factory);
    private readonly Lazy<Maker[]> _withoutExample = Lazily(
        [type.Item with { Facets = type.Item.Facets with { Example = null } }],
        itemName,
        owner,
        factory
    );
    private readonly bool _isSet = type.IsSet;
    private readonly bool _canMakeItems = factory.CanMake(type.Item);
    private readonly bool _hasExample = type.Item.Facets.Example is not null;

    public override int Affinity(Value value) => value is ListValue ? 1 : 0;

    protected override Value? Create(GenerationState state, Hints hints)
    {
        if (hints.Imposed is MapValue)
        {
            return null;
        }

        var (given, imposed) = ((hints.Suggested as ListValue)?.Items, (hints.Imposed as ListValue)?.Items);
        if (!_canMakeItems && imposed is null)
        {
            return ListValue.Empty;
        }

        var prefix = _prefix.Value;
        var count = imposed?.Count ?? Count(state, hints, given?.Count ?? (prefix.Length > 0 ? prefix.Length : null));
        var items = new List<Value>();

        // Scalars that nobody asked for look better without repeats, but only a set goes short for it.
        var seen = imposed is null && (_isSet || (given is null && !IsLarge && prefix.Length == 0 && Least == 0)) ? new HashSet<string>() : null;
        for (var draw = 0; items.Count < count && draw < MaxDraws(count); draw++)
        {
            var maker = prefix.ElementAtOrDefault(items.Count) ?? (draw > 0 && _hasExample ? _withoutExample.Value[0] : Item);
            var item = hints with { Suggested = given?.ElementAtOrDefault(draw), Imposed = imposed?.ElementAtOrDefault(draw) };
            if (MakeItem(maker, state, item, draw, count) is not { } value)
            {
                break;
            }

            if (seen?.Add(value.ToText()) != false)
            {
                items.Add(value);
            }
        }

        return items.Count < Least && !hints.IsRequired && !hints.IsAskedFor ? null : new ListValue([.. items]);
    }

    private static Lazy<Maker[]> Lazily(IReadOnlyList<TypeRef> types, Name name, Name owner, MakerFactory factory) =>
        new(() => [.. types.Select(type => factory.For(type, name, owner))]);
}

internal sealed class MapMaker : CollectionMaker
{
    private static readonly string[] PlainKeys = ["source", "label", "version", "category", "language"];
    private readonly MapType _type;
    private readonly MakerFactory _factory;
    private readonly Lazy<Maker> _key;
    private readonly Maker[]? _itemOfPlainKey;
    private readonly Lazy<Dictionary<string, Maker>> _itemOfKnownKey;
    private readonly bool _inventsKeys;

    public MapMaker(MapType type, Name name, Name owner, MakerFactory factory)
        : base(type.Facets, type.Item, name.Singular, owner, factory)
    {
        _type = type;
        _factory = factory;
        _key = new Lazy<Maker>(() => factory.For(type.Key, Name.Of("id"), Name.None));
        _itemOfKnownKey = new(() => type.KnownKeys.ToDictionary(key => key.Name, key => factory.For(key.Type, Name.Of(key.Name), owner)));
        _inventsKeys = type.KnownKeys.Count == 0 && Obstacles.To(type.Item, name, factory) is null;

        // A map of text to text or to anything is a bag of attributes.
        static bool IsText(TypeRef type) =>
            type is AnyType or ScalarType { Kind: ScalarKind.String } && type.Facets is { Pattern: null, Choices: null, Format: null };
        var isBag = IsText(type.Key) && type.Key.Facets == Facets.None && IsText(type.Item);
        _itemOfPlainKey = isBag ? [.. PlainKeys.Select(key => factory.For(type.Item, Name.Of(key), Name.None))] : null;
    }

    public override int Affinity(Value value) => value is MapValue ? 1 : 0;

    protected override Value? Create(GenerationState state, Hints hints)
    {
        if (hints.Imposed is ListValue)
        {
            return null;
        }

        var (given, imposed) = (hints.Suggested as MapValue, hints.Imposed as MapValue);
        var asked = (given?.Members ?? [])
            .Select(member => KeyOf(member.Name) is { } key ? member with { Name = key } : default)
            .Where(member => member.Name is not null);
        given = given is null ? null : MapValue.Of(asked.Take(_type.Facets.MaxLength ?? int.MaxValue));
        var askedKeys = (given?.Members ?? []).Concat(imposed?.Members ?? []).Select(member => member.Name);
        var keys = _itemOfKnownKey.Value.Keys.Union(askedKeys).ToList();
        var count = Math.Max(keys.Count, Count(state, hints, _inventsKeys && given is null && imposed is null ? null : keys.Count));
        var entries = new OrderedDictionary<string, Value>();
        for (var draw = 0; entries.Count < count && draw < (_inventsKeys ? MaxDraws(count) : count); draw++)
        {
            var (key, maker, item) = draw < keys.Count ? Known(keys[draw], given) : Invent(state, draw);
            if (key is null || entries.ContainsKey(key))
            {
                continue;
            }

            item = draw < keys.Count ? item : WithId(key, hints, state);
            if (MakeItem(maker, state, hints with { Suggested = item, Imposed = imposed?[key] }, draw, count) is { } value)
            {
                entries[key] = value;
            }
        }

        return new MapValue([.. entries.Select(entry => new Member(entry.Key, entry.Value))]);
    }

    // In Java's plain form, $type and $ref are not keys.
    private string? KeyOf(string text) =>
        _factory.Protocol == Protocol.Dubbo && text is "$type" or "$ref" ? null : _factory.Accept(text, _type.Key)?.ToText();

    private (string? Key, Maker Maker, Value? Item) Known(string key, MapValue? given) =>
        (key, _itemOfKnownKey.Value.GetValueOrDefault(key) ?? Item, given?[key]);

    private (string? Key, Maker Maker, Value? Item) Invent(GenerationState state, int draw) =>
        _itemOfPlainKey is not null && draw < PlainKeys.Length
            ? (PlainKeys[draw], _itemOfPlainKey[draw], null)
            : (_key.Value.Make(state, new Hints(null, null, 0, IsRequired: true))?.ToText(), Item, null);

    /// <summary>An entity under an invented key gets that key as its id.</summary>
    private MapValue? WithId(string key, Hints hints, GenerationState state)
    {
        // A suggestion is always followed, so a type that holds a map of itself must get none.
        var entity = _factory.LayoutOf(_type.Item);
        return entity?.Id is { } id && hints.Budget > 0 && !state.Open.Contains(entity) ? Value.Map((id.Field.Name, key)) : null;
    }
}
