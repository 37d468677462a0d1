namespace MockServer.Registry.Discovery;

/// <summary>A dictionary of sets that keeps no empty set.</summary>
internal static class SetsByKey
{
    public static bool AddTo<TKey, TValue>(this Dictionary<TKey, HashSet<TValue>> sets, TKey key, TValue value)
        where TKey : notnull
    {
        if (!sets.TryGetValue(key, out var set))
        {
            sets[key] = set = [];
        }

        return set.Add(value);
    }

    public static void RemoveFrom<TKey, TValue>(this Dictionary<TKey, HashSet<TValue>> sets, TKey key, TValue value)
        where TKey : notnull
    {
        if (sets.TryGetValue(key, out var set) && set.Remove(value) && set.Count == 0)
        {
            sets.Remove(key);
        }
    }

    public static IReadOnlyCollection<TValue> At<TKey, TValue>(this Dictionary<TKey, HashSet<TValue>> sets, TKey key)
        where TKey : notnull => sets.TryGetValue(key, out var set) ? set : Array.Empty<TValue>();
}
