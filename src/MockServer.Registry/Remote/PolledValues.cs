using System.Collections.Concurrent;

namespace MockServer.Registry.Remote;

/// <summary>Values of a registry that pushes nothing: each is fetched once, and again when it is polled.</summary>
internal sealed class PolledValues<TKey>(Func<TKey, Task<string?>> fetch)
    where TKey : notnull
{
    private readonly ConcurrentDictionary<TKey, Entry> _entries = new();
    private long _fetches;

    /// <summary>Those that were fetched longest ago come first.</summary>
    public List<(TKey Key, string? Value)> Known =>
        [
            .. _entries
                .ToArray()
                .Where(entry => entry.Value.Fetched > 0)
                .OrderBy(entry => entry.Value.Fetched)
                .Select(entry => (entry.Key, entry.Value.Value)),
        ];

    public async Task<string?> ReadAsync(TKey key, Action changed)
    {
        var entry = _entries.GetOrAdd(key, _ => new Entry());
        if (entry.Fetched == 0)
        {
            await PollAsync(key);
        }

        lock (entry)
        {
            entry.Readers.Add(changed);
            return entry.Value;
        }
    }

    public async Task PollAsync(TKey key)
    {
        var value = await fetch(key);
        var entry = _entries.GetOrAdd(key, _ => new Entry());
        Action[] readers;
        lock (entry)
        {
            readers = value == entry.Value ? [] : [.. entry.Readers];
            (entry.Value, entry.Fetched) = (value, Interlocked.Increment(ref _fetches));
        }

        Array.ForEach(readers, changed => changed());
    }

    private sealed class Entry
    {
        public HashSet<Action> Readers { get; } = [];

        public string? Value { get; set; }

        public long Fetched { get; set; }
    }
}
