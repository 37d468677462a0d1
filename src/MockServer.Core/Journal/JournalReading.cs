using System.Runtime.CompilerServices;

namespace MockServer.Core.Journal;

/// <summary>Walks a journal a page at a time, so that no reader holds its lock for long.</summary>
public static class JournalReading
{
    private const int PageSize = 500;

    public static IAsyncEnumerable<StoredEntry> OldestFirstAsync(this IJournal journal, string space, long after, CancellationToken cancellation) =>
        WalkAsync(bound => journal.ReadAsync(space, bound, long.MaxValue, newestFirst: false, PageSize), after, cancellation);

    public static IAsyncEnumerable<StoredEntry> NewestFirstAsync(this IJournal journal, string space, long before, CancellationToken cancellation) =>
        WalkAsync(bound => journal.ReadAsync(space, 0, bound, newestFirst: true, PageSize), before, cancellation);

    private static async IAsyncEnumerable<StoredEntry> WalkAsync(
        Func<long, Task<IReadOnlyList<StoredEntry>>> read,
        long bound,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        IReadOnlyList<StoredEntry> page;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            page = await read(bound);
            foreach (var entry in page)
            {
                bound = entry.Id;
                yield return entry;
            }
        } while (page.Count == PageSize);
    }
}
