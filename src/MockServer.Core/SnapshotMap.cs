using System.Collections.Immutable;

namespace MockServer.Core;

/// <summary>
/// An immutable map for things that are read far more often than changed. Most entries are in a hash table, which costs a look-up one or two
/// cache misses where a tree of 100,000 costs a dozen. Recent changes lie over it until they are many, so a change does not copy the table.
/// </summary>
public sealed class SnapshotMap<T>
    where T : class
{
    private const int MaxInList = 4;

    // Below this size a copy is as cheap as a layer.
    private const int MaxCopied = 64;

    private readonly KeyValuePair<string, T>[] _list = [];
    private readonly Dictionary<string, T>? _table;

    // Null stands for a removal.
    private readonly ImmutableDictionary<string, T?>? _recent;

    public SnapshotMap() { }

    private SnapshotMap(Dictionary<string, T> all)
    {
        Count = all.Count;
        if (Count > MaxInList)
        {
            _table = all;
        }
        else
        {
            _list = [.. all];
        }
    }

    private SnapshotMap(Dictionary<string, T> table, ImmutableDictionary<string, T?> recent, int count)
    {
        _table = table;
        _recent = recent;
        Count = count;
    }

    public int Count { get; }

    /// <summary>Lazily, and in no promised order.</summary>
    public IEnumerable<T> Values => Entries.Select(entry => entry.Value);

    private IEnumerable<KeyValuePair<string, T>> Entries
    {
        get
        {
            if (_table is null || _recent is null)
            {
                return _table ?? _list.AsEnumerable();
            }

            var added = _recent.Where(entry => entry.Value is not null).Select(entry => KeyValuePair.Create(entry.Key, entry.Value!));
            return _table.Where(entry => !_recent.ContainsKey(entry.Key)).Concat(added);
        }
    }

    public T? Find(string key)
    {
        if (_recent is not null && _recent.TryGetValue(key, out var changed))
        {
            return changed;
        }

        if (_table is not null)
        {
            return _table.TryGetValue(key, out var value) ? value : null;
        }

        foreach (var entry in _list)
        {
            if (entry.Key == key)
            {
                return entry.Value;
            }
        }

        return null;
    }

    /// <param name="changes">With distinct keys. A null value removes its key.</param>
    public SnapshotMap<T> With(IReadOnlyCollection<KeyValuePair<string, T?>> changes)
    {
        if (_table is { Count: > MaxCopied } && changes.Count + (_recent?.Count ?? 0) < _table.Count / 8)
        {
            var growth = changes.Sum(change => (change.Value is null ? 0 : 1) - (Find(change.Key) is null ? 0 : 1));
            return new SnapshotMap<T>(_table, (_recent ?? []).SetItems(changes), Count + growth);
        }

        var all = new Dictionary<string, T>(Count + changes.Count(change => change.Value is not null));
        foreach (var (key, value) in Entries)
        {
            all[key] = value;
        }

        foreach (var (key, value) in changes)
        {
            if (value is null)
            {
                all.Remove(key);
            }
            else
            {
                all[key] = value;
            }
        }

        // Its room is for the entries before the removals.
        return new SnapshotMap<T>(all.Count < Count / 2 ? new Dictionary<string, T>(all) : all);
    }
}
