using MockServer.Registry.Discovery;
using MockServer.Registry.Listening;

namespace MockServer.Registry.ZooKeeper;

[Flags]
internal enum WatchKinds
{
    None = 0,
    Data = 1,
    Children = 2,
    Persistent = 4,
    Recursive = 8,
    All = Data | Children | Persistent | Recursive,
}

/// <summary>The watches of one connection.</summary>
internal sealed class Watches(WatchIndex index, TreeView view, Session session, Outbox outbox, RegistryState state)
{
    private const int ConnectedState = 3;

    private readonly Dictionary<string, WatchKinds> _kindsByPath = [];

    // The directory says only that a topic changed, so events come from comparing a watched node with how it last looked.
    private readonly Dictionary<string, Followed> _followed = [];

    public bool Has(string path, WatchKinds kinds) => (_kindsByPath.GetValueOrDefault(path) & kinds) != 0;

    public void Add(string path, WatchKinds kind)
    {
        if (!_kindsByPath.ContainsKey(path))
        {
            Quota.CheckWatches(_kindsByPath.Count, state.Limits);
            state.Quota.Take(0, path.Length);
            index.ByPath.AddTo(path, this);
        }

        _kindsByPath[path] = _kindsByPath.GetValueOrDefault(path) | kind;
        if (DubboPath.Parse(path).Topic is { } topic)
        {
            if (!_followed.TryGetValue(path, out var one))
            {
                _followed[path] = one = new Followed(topic, () => Compare(path));
                state.Topics.Subscribe(topic, one.Compare);
            }

            one.Last = Look(path);
        }
    }

    public void Remove(string path, WatchKinds kinds)
    {
        if (!_kindsByPath.TryGetValue(path, out var held) || (_kindsByPath[path] = held & ~kinds) != WatchKinds.None)
        {
            return;
        }

        _kindsByPath.Remove(path);
        state.Quota.Release(0, path.Length);
        index.ByPath.RemoveFrom(path, this);
        if (_followed.Remove(path, out var one))
        {
            state.Topics.Unsubscribe(one.Topic, one.Compare);
        }
    }

    public void Clear() => _kindsByPath.Keys.ToList().ForEach(path => Remove(path, WatchKinds.All));

    /// <summary>Looks again at a topic that changed for this session alone.</summary>
    public void Review(Topic topic) => _followed.Values.Where(one => one.Topic == topic).ToList().ForEach(one => one.Compare());

    /// <summary>Sends the event if any watch wants it, and uses up the one-time watches that do.</summary>
    public void Fire(string path, EventType type)
    {
        var once = type switch
        {
            EventType.ChildrenChanged => WatchKinds.Children,
            EventType.Deleted => WatchKinds.Data | WatchKinds.Children,
            _ => WatchKinds.Data,
        };
        if (
            Has(path, once | WatchKinds.Persistent)
            || (type != EventType.ChildrenChanged && NodePath.Ancestors(path).Append("/").Append(path).Any(one => Has(one, WatchKinds.Recursive)))
        )
        {
            Remove(path, once);
            Send(path, type);
        }
    }

    public void Send(string path, EventType type) =>
        outbox.Send(new JuteWriter().Int(Xid.Event).Long(-1).Int(0).Int((int)type).Int(ConnectedState).String(path).ToPacket());

    private Appearance? Look(string path)
    {
        if (view.Read(path, session) is not { } node)
        {
            return null;
        }

        // Instances are the only children whose data the directory changes.
        var withData = Has(path, WatchKinds.Recursive) && DubboPath.Parse(path).Kind == PathKind.Application;
        int VersionOf(string child) => withData ? view.Read(NodePath.Child(path, child), session)?.Stat.Version ?? 0 : 0;
        return new Appearance(node.Stat.Version, node.Children.ToDictionary(child => child, VersionOf));
    }

    private void Compare(string path)
    {
        if (!_followed.TryGetValue(path, out var one))
        {
            return;
        }

        var (before, after) = (one.Last, Look(path));
        one.Last = after;
        if (after is not null && before?.Version != after.Version)
        {
            Fire(path, before is null ? EventType.Created : EventType.DataChanged);
        }

        var (had, has) = (before?.Children ?? [], after?.Children ?? []);
        foreach (var (child, version) in has.Except(had))
        {
            Fire(NodePath.Child(path, child), had.ContainsKey(child) ? EventType.DataChanged : EventType.Created);
        }

        foreach (var child in had.Keys.Except(has.Keys))
        {
            Fire(NodePath.Child(path, child), EventType.Deleted);
        }

        if (had.Count != has.Count || had.Keys.Any(child => !has.ContainsKey(child)))
        {
            Fire(path, EventType.ChildrenChanged);
        }

        if (before is not null && after is null)
        {
            Fire(path, EventType.Deleted);
        }
    }

    private sealed record Appearance(int Version, Dictionary<string, int> Children);

    private sealed record Followed(Topic Topic, Action Compare)
    {
        public Appearance? Last { get; set; }
    }
}
