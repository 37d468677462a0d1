namespace MockServer.Core;

public static class SortedLists
{
    /// <summary>By binary search, how many items at the start of a sorted list are before some point.</summary>
    public static int CountBefore<T>(IReadOnlyList<T> items, Func<T, bool> isBefore)
    {
        var (low, high) = (0, items.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = isBefore(items[middle]) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
