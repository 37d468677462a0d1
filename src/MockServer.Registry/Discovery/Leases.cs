namespace MockServer.Registry.Discovery;

/// <summary>A face's registered instances. Each stays in the directory until it is removed or its lease runs out.</summary>
internal sealed class Leases<TKey>
    where TKey : notnull
{
    private readonly Dictionary<TKey, Lease> _leases = [];
    private readonly RegistryState _state;

    public Leases(RegistryState state)
    {
        _state = state;
        state.Sweeping += () => RemoveWhere(lease => state.Time.GetUtcNow() - lease.Renewed > lease.Duration);
    }

    public AppInstance? Find(TKey key) => _leases.GetValueOrDefault(key)?.Instance;

    /// <param name="key">The same key replaces.</param>
    /// <param name="instance">What to list.</param>
    /// <param name="duration">Null never runs out.</param>
    /// <param name="owner">The connection that it lives and dies with, if any.</param>
    public void Put(TKey key, AppInstance instance, TimeSpan? duration, object? owner = null)
    {
        var size =
            (instance.EurekaDocument?.GetRawText().Length ?? 0)
            + instance.Application.Length
            + instance.Host.Length
            + instance.Metadata.Sum(entry => entry.Key.Length + entry.Value.Length);
        var old = _leases.GetValueOrDefault(key);
        _state.Quota.Take(old is null ? 1 : 0, size - (old?.Size ?? 0));

        // Added before the old one goes, or consumers would be sent to the mock in between.
        var fresh = instance with { Metadata = instance.Metadata.ToDictionary(), Provider = instance.Provider?.For(instance.Provider.Key) };
        _leases[key] = new Lease(fresh, size, duration, owner, _state.Directory.Add(fresh)) { Renewed = _state.Time.GetUtcNow() };
        old?.Unlist();
    }

    public bool Renew(TKey key)
    {
        var lease = _leases.GetValueOrDefault(key);
        lease?.Renewed = _state.Time.GetUtcNow();
        return lease is not null;
    }

    public bool Remove(TKey key)
    {
        if (!_leases.Remove(key, out var lease))
        {
            return false;
        }

        _state.Quota.Release(1, lease.Size);
        lease.Unlist();
        return true;
    }

    public List<TKey> OwnedBy(object owner) => [.. _leases.Where(entry => entry.Value.Owner == owner).Select(entry => entry.Key)];

    private void RemoveWhere(Func<Lease, bool> condition)
    {
        foreach (var (key, _) in _leases.Where(entry => condition(entry.Value)).ToList())
        {
            Remove(key);
        }
    }

    private sealed record Lease(AppInstance Instance, int Size, TimeSpan? Duration, object? Owner, Action Unlist)
    {
        public DateTimeOffset Renewed { get; set; }
    }
}
