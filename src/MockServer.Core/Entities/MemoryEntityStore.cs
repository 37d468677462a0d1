using System.Collections.Concurrent;

namespace MockServer.Core.Entities;

/// <summary>The entities of a single server. A space's calls take turns, and all spaces share a lock only while changes are put in.</summary>
public sealed class MemoryEntityStore(Limits limits) : IEntityStore
{
    private readonly ConcurrentDictionary<string, Slot> _spaces = new();
    private readonly Lock _sizes = new();
    private long _used;

    public ValueTask<T> UseAsync<T>(string space, Func<EntityDraft, T> work)
    {
        while (true)
        {
            var slot = _spaces.GetOrAdd(space, _ => new Slot());
            lock (slot)
            {
                if (slot.IsRemoved)
                {
                    continue;
                }

                var before = slot.Table;
                var draft = new EntityDraft(before);
                var result = work(draft);
                if (draft.Changes.Count > 0)
                {
                    Commit(slot, before, draft);
                }

                return new(result);
            }
        }
    }

    public Task ResetAsync(string space) => Clear(space, removes: false);

    public Task RemoveAsync(string space) => Clear(space, removes: true);

    private void Commit(Slot slot, EntityTable before, EntityDraft draft)
    {
        lock (_sizes)
        {
            // Another space may have made room meanwhile, by dropping what this one was shown.
            var current = ReferenceEquals(slot.Table, before) ? draft : draft.Onto(slot.Table);
            if (!EntityLimit.Allows(current, slot.Table, _used, limits))
            {
                foreach (var other in _spaces.Values.Where(other => other.Table.SizeOfShown > 0))
                {
                    Replace(other, other.Table.WithoutShown());
                }

                current = EntityLimit.Fit(draft, slot.Table, _used, limits);
            }

            Replace(slot, current.Table);
        }
    }

    private Task Clear(string space, bool removes)
    {
        if (_spaces.TryGetValue(space, out var slot))
        {
            lock (slot)
            {
                lock (_sizes)
                {
                    Replace(slot, slot.Table.Cleared());
                }

                if (removes)
                {
                    _spaces.TryRemove(KeyValuePair.Create(space, slot));
                    slot.IsRemoved = true;
                }
            }
        }

        return Task.CompletedTask;
    }

    private void Replace(Slot slot, EntityTable table)
    {
        _used += table.Size - slot.Table.Size;
        slot.Table = table;
    }

    private sealed class Slot
    {
        public EntityTable Table { get; set; } = EntityTable.Empty;

        public bool IsRemoved { get; set; }
    }
}
