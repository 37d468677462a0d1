using MockServer.Core.Fakes;
using MockServer.Core.Generation.Makers;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Agreement;

/// <summary>
/// Gives the items of one search their ids. An entity's data follows from its id, so an id is chosen whose entity has what was searched for.
/// </summary>
/// <param name="search">Stands for the method and its filters, and not for the page.</param>
internal sealed class EntityIds(Layout entity, ulong search, GenerationState state, MakerFactory factory)
{
    // Each position has ids of its own to choose from, so pages cannot overlap. A hundred positions and the start fit IdCode.Serials.
    private const int IdsPerPosition = 64;
    private const int MaxStart = 3000;

    private readonly ObjectMaker _maker = factory.ObjectOf(entity);
    private readonly NamedField _id = entity.Id!;

    public Value? In(Value item) => item[_id.Field.Name];

    public MapValue Give(MapValue item, int position)
    {
        var hasExample = _id.Field.Type.Facets is { Example: not null } or { Template: not null };
        if (In(item) is not null || (hasExample && position == 0 && !state.IgnoresExamples))
        {
            return item;
        }

        var candidates = _maker.HasSerialIds ? SerialIds(item, position) : DrawnIds(position);
        Value? first = null;
        foreach (var id in candidates)
        {
            first ??= id;
            if (_maker.HasChoices(id, item, state))
            {
                return item.With(_id.Field.Name, id);
            }
        }

        return first is null ? item : item.With(_id.Field.Name, first);
    }

    private IEnumerable<Value> SerialIds(MapValue filters, int position)
    {
        var start = OwnersStart(filters) ?? IdCode.Unowned(search);
        start += (long)(Dice.Mix(search) % MaxStart) + (position * IdsPerPosition);
        var turn = (int)(Dice.Mix(search + (ulong)position) % IdsPerPosition);
        var usual = Enumerable.Range(turn, IdsPerPosition).Select(index => start + (index % IdsPerPosition));
        return usual.Concat(usual.Select(IdCode.Unusual)).Select(id => factory.Accept(id, _id.Field.Type)).OfType<Value>();
    }

    // A UUID, or a text with a pattern.
    private IEnumerable<Value> DrawnIds(int position) =>
        Enumerable
            .Range(position * IdsPerPosition, IdsPerPosition)
            .Select(index => _maker.DrawId(Dice.Mix(search) + (ulong)index, state))
            .OfType<Value>();

    private long? OwnersStart(MapValue filters)
    {
        foreach (var field in entity.ForeignIds)
        {
            var start = IdCode.Owned(field.Name, filters[field.Field.Name]);
            if (start is not null && factory.Accept(start.Value + IdCode.Serials, _id.Field.Type) is not null)
            {
                return start;
            }
        }

        return null;
    }
}
