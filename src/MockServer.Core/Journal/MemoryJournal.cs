namespace MockServer.Core.Journal;

/// <summary>A journal bounded by bytes and by count. The fullest space loses its oldest calls, so a busy space pushes out only its own.</summary>
public sealed class MemoryJournal(Limits limits) : IJournal
{
    // An array's header and its slot in the list.
    private const int EntryOverhead = 56;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, SpaceLog> _logs = [];
    private long _lastId;
    private long _bytes;
    private long _count;

    // The fullest space, and the share of the runner-up when we last looked. No search is needed while it stays above that.
    private SpaceLog? _fullest;
    private double _runnerUpShare;

    public void Add(string space, byte[] entry)
    {
        lock (_lock)
        {
            if (!_logs.TryGetValue(space, out var log))
            {
                _logs[space] = log = new SpaceLog();
            }

            log.Entries.Add(new StoredEntry(++_lastId, entry));
            Account(log, 1, entry.Length + EntryOverhead);
            if (log != _fullest)
            {
                _runnerUpShare = Math.Max(_runnerUpShare, ShareOf(log));
            }

            while (_bytes > limits.MaxJournalSize || _count > limits.MaxJournalCalls)
            {
                var victim = Fullest();
                Account(victim, -1, -(victim.DropOldest().Length + EntryOverhead));
            }
        }
    }

    public Task FlushAsync() => Task.CompletedTask;

    public Task<IReadOnlyList<StoredEntry>> ReadAsync(string space, long after, long before, bool newestFirst, int most)
    {
        lock (_lock)
        {
            var log = _logs.GetValueOrDefault(space) ?? new SpaceLog();
            var (start, end) = (log.FirstAbove(after), log.FirstAbove(before - 1));
            var count = Math.Clamp(end - start, 0, most);
            var page = log.Entries.GetRange(newestFirst ? end - count : start, count);
            if (newestFirst)
            {
                page.Reverse();
            }

            return Task.FromResult<IReadOnlyList<StoredEntry>>(page);
        }
    }

    public Task<JournalSize> SizeAsync(string space)
    {
        lock (_lock)
        {
            return Task.FromResult(_logs.TryGetValue(space, out var log) ? new JournalSize(log.Count, log.Dropped) : default);
        }
    }

    public Task ClearAsync(string space)
    {
        lock (_lock)
        {
            if (_logs.Remove(space, out var log))
            {
                Account(log, -log.Count, -log.Bytes);
                _fullest = null;
            }
        }

        return Task.CompletedTask;
    }

    /// <summary>All that it holds, for a journal that uses this one as its buffer.</summary>
    public IReadOnlyList<SpaceBatch> Everything()
    {
        lock (_lock)
        {
            return [.. _logs.Select(log => new SpaceBatch(log.Key, [.. log.Value.Entries.TakeLast(log.Value.Count).Select(entry => entry.Bytes)], log.Value.Dropped))];
        }
    }

    private void Account(SpaceLog log, long count, long bytes)
    {
        log.Bytes += bytes;
        _bytes += bytes;
        _count += count;
    }

    private double ShareOf(SpaceLog log) => Math.Max((double)log.Bytes / limits.MaxJournalSize, (double)log.Count / limits.MaxJournalCalls);

    private SpaceLog Fullest()
    {
        // The slack keeps two equally busy spaces from costing a search on every call.
        if (_fullest is not { Count: > 0 } || ShareOf(_fullest) < _runnerUpShare * 0.95)
        {
            _fullest = _logs.Values.MaxBy(ShareOf)!;
            _runnerUpShare = _logs.Values.Where(log => log != _fullest).Select(ShareOf).DefaultIfEmpty().Max();
        }

        return _fullest;
    }

    private sealed class SpaceLog
    {
        private static readonly Comparer<StoredEntry> ById = Comparer<StoredEntry>.Create((left, right) => left.Id.CompareTo(right.Id));

        // Dropped entries stay as empty slots until they are half of the list.
        private int _start;

        public List<StoredEntry> Entries { get; } = [];

        public int Count => Entries.Count - _start;

        public long Bytes { get; set; }

        public long Dropped { get; private set; }

        public int FirstAbove(long id) => Entries.BinarySearch(_start, Count, new StoredEntry(id, []), ById) is var found && found >= 0 ? found + 1 : ~found;

        public byte[] DropOldest()
        {
            var bytes = Entries[_start].Bytes;
            Entries[_start++] = default;
            Dropped++;
            if (_start > Entries.Count / 2)
            {
                Entries.RemoveRange(0, _start);
                _start = 0;
            }

            if (Entries.Count < Entries.Capacity / 8)
            {
                Entries.TrimExcess();
            }

            return bytes;
        }
    }
}
