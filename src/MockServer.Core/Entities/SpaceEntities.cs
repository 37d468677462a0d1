using MockServer.Core.Spaces;
using MockServer.Core.Values;

namespace MockServer.Core.Entities;

/// <summary>Where the entities of one space are, and how it treats them.</summary>
public sealed record EntityScope(IEntityStore Store, string Space, EntityTable Seeds, Remember Remember)
{
    /// <inheritdoc cref="IEntityStore.UseAsync"/>
    public ValueTask<T> UseAsync<T>(Func<SpaceEntities, T> work) => Store.UseAsync(Space, draft => work(new SpaceEntities(draft, Seeds)));
}

/// <summary>What a space has written, over the seeds that all spaces share.</summary>
public sealed class SpaceEntities(EntityDraft draft, EntityTable seeds)
{
    public EntityDraft Draft => draft;

    public IEnumerable<string> Kinds => draft.Table.Kinds.Union(seeds.Kinds);

    public string KindNamed(string typeName)
    {
        var own = EntityKinds.OwnOf(typeName);
        return Kinds.Contains(own) ? own : EntityKinds.Of(typeName);
    }

    /// <summary>Of any origin, so perhaps a deleted one.</summary>
    public Entity? Find(string kind, Value id)
    {
        var key = Entity.KeyOf(id);
        var own = draft.Table.Find(kind, key);
        return own is null or { Origin: EntityOrigin.Shown } ? seeds.Find(kind, key) ?? own : own;
    }

    /// <summary>The written ones, newest first, and then the seeds in their order. A seed that was changed keeps its place.</summary>
    public IEnumerable<Entity> Kept(string kind)
    {
        var written = draft.Table.NewestFirst(kind, EntityOrigin.Written);
        var unchanged = seeds.NewestFirst(kind, EntityOrigin.Seeded).Where(seed => ReferenceEquals(Find(kind, seed.Id), seed));
        var onceSeeds = written.Where(entity => entity.Sequence < 0).Concat(unchanged).OrderByDescending(entity => entity.Sequence);
        return written.TakeWhile(entity => entity.Sequence > 0).Concat(onceSeeds);
    }
}
