using MockServer.Registry.Discovery;

namespace MockServer.Registry.ZooKeeper;

/// <summary>Finds the connections that watch a stored node.</summary>
internal sealed class WatchIndex
{
    public Dictionary<string, HashSet<Watches>> ByPath { get; } = [];

    public void Fire(string path, EventType type)
    {
        foreach (var watches in NodePath.Ancestors(path).Append("/").Append(path).SelectMany(one => ByPath.At(one)).Distinct().ToList())
        {
            watches.Fire(path, type);
        }
    }
}
