using MockServer.Registry.Discovery;

namespace MockServer.Registry.ZooKeeper;

internal sealed record Node(byte[]? Data, byte[] Acl, Stat Stat, bool IsContainer = false)
{
    /// <summary>Shared by every version of the node.</summary>
    public HashSet<string> Children { get; } = [];

    /// <summary>How many children it has ever had, which numbers the next sequential one.</summary>
    public int Created { get; init; }
}

/// <summary>The nodes that clients have stored. Writes happen inside <see cref="Transact"/>.</summary>
internal sealed class DataTree
{
    private static readonly string[] BuiltIn = ["/", "/zookeeper", "/zookeeper/config", "/zookeeper/quota"];

    private readonly Dictionary<string, Node> _nodes = [];
    private readonly Dictionary<long, HashSet<string>> _ephemerals = [];
    private readonly Dictionary<string, DateTimeOffset> _emptiedContainers = [];
    private readonly Stack<(string Path, Node? Before)> _undo = [];
    private readonly List<(string Path, EventType Type)> _changes = [];
    private readonly Quota _quota;
    private readonly TimeProvider _time;

    public DataTree(Quota quota, TimeProvider time)
    {
        _quota = quota;
        _time = time;
        foreach (var path in BuiltIn)
        {
            var children = BuiltIn[1..].Where(one => NodePath.Parent(one) == path).Select(NodePath.Name).ToArray();
            _nodes[path] = new Node([], JuteWriter.OpenAcl, new Stat { Children = children.Length });
            _nodes[path].Children.UnionWith(children);
        }
    }

    /// <summary>Raised for each change of a transaction, once all of it has succeeded.</summary>
    public event Action<string, EventType>? Changed;

    public long Zxid { get; private set; }

    public Node? Find(string path) => _nodes.GetValueOrDefault(path);

    public long NextZxid() => ++Zxid;

    /// <summary>Applies all of the writes, or none if one throws.</summary>
    public void Transact(Action writes)
    {
        NextZxid();
        try
        {
            writes();
        }
        catch
        {
            while (_undo.TryPop(out var step))
            {
                var (items, bytes) = Growth(step.Path, step.Before);
                _quota.Release(-items, -bytes);
                Store(step.Path, step.Before);
            }

            _changes.Clear();
            throw;
        }

        var committed = _changes.ToArray();
        _changes.Clear();
        _undo.Clear();
        foreach (var (path, type) in committed)
        {
            Changed?.Invoke(path, type);
        }
    }

    /// <summary>Returns the path, which a sequential node extends.</summary>
    public string Create(string path, byte[]? data, byte[] acl, long owner = 0, bool sequential = false, bool container = false)
    {
        var parentPath = NodePath.Parent(path);
        var parent = Require(parentPath);
        path = sequential ? $"{path}{parent.Created:D10}" : path;
        Refuse(_nodes.ContainsKey(path), ErrorCode.NodeExists);
        Refuse(parent.Stat.Owner != 0, ErrorCode.NoChildrenForEphemerals);

        var now = _time.GetUtcNow().ToUnixTimeMilliseconds();
        Write(path, new Node(data, acl, new Stat(Zxid, Zxid, now, now, 0, 0, 0, owner, data?.Length ?? 0, 0, Zxid), container));
        _changes.Add((path, EventType.Created));
        ChildrenChanged(parentPath, parent with { Created = parent.Created + 1 });
        return path;
    }

    public void Delete(string path, int version = -1)
    {
        Refuse(BuiltIn.Contains(path), ErrorCode.BadArguments);
        Refuse(Check(path, version).Children.Count > 0, ErrorCode.NotEmpty);
        Write(path, null);
        _changes.Add((path, EventType.Deleted));
        ChildrenChanged(NodePath.Parent(path), _nodes[NodePath.Parent(path)]);
    }

    public Stat SetData(string path, byte[]? data, int version)
    {
        var node = Check(path, version);
        var now = _time.GetUtcNow().ToUnixTimeMilliseconds();
        var stat = node.Stat with { Mzxid = Zxid, Mtime = now, Version = node.Stat.Version + 1, DataLength = data?.Length ?? 0 };
        Write(path, node with { Data = data, Stat = stat });
        _changes.Add((path, EventType.DataChanged));
        return stat;
    }

    public Stat SetAcl(string path, byte[] acl, int version)
    {
        var node = Require(path);
        Refuse(version != -1 && version != node.Stat.Aversion, ErrorCode.BadVersion);
        Write(path, node with { Acl = acl, Stat = node.Stat with { Aversion = node.Stat.Aversion + 1 } });
        return _nodes[path].Stat;
    }

    public Node Check(string path, int version)
    {
        var node = Require(path);
        Refuse(version != -1 && version != node.Stat.Version, ErrorCode.BadVersion);
        return node;
    }

    public void DeleteEphemerals(long owner) => Transact(() => _ephemerals.At(owner).ToList().ForEach(path => Delete(path)));

    /// <summary>Deletes containers that lost their last child a while ago. The delay spares a client that is about to add another.</summary>
    public void SweepContainers()
    {
        foreach (var (path, _) in _emptiedContainers.Where(emptied => _time.GetUtcNow() - emptied.Value >= TimeSpan.FromSeconds(10)).ToList())
        {
            Transact(() => Delete(path));
        }
    }

    private static void Refuse(bool condition, ErrorCode code)
    {
        if (condition)
        {
            throw new ZooKeeperException(code);
        }
    }

    private Node Require(string path) => Find(path) ?? throw new ZooKeeperException(ErrorCode.NoNode);

    private void ChildrenChanged(string path, Node node)
    {
        Write(path, node with { Stat = node.Stat with { Cversion = node.Stat.Cversion + 1, Children = node.Children.Count, Pzxid = Zxid } });
        _changes.Add((path, EventType.ChildrenChanged));
    }

    private (int Items, long Bytes) Growth(string path, Node? after)
    {
        long Size(Node? node) => node is null ? 0 : path.Length + node.Acl.Length + (node.Data?.Length ?? 0);

        var before = Find(path);
        return ((after is null ? 0 : 1) - (before is null ? 0 : 1), Size(after) - Size(before));
    }

    private void Write(string path, Node? node)
    {
        var (items, bytes) = Growth(path, node);
        _quota.Take(items, bytes);
        _undo.Push((path, Find(path)));
        Store(path, node);
    }

    private void Store(string path, Node? node)
    {
        _emptiedContainers.Remove(path);
        if (node is null)
        {
            _nodes.Remove(path, out var removed);
            _ephemerals.RemoveFrom(removed!.Stat.Owner, path);
            _nodes[NodePath.Parent(path)].Children.Remove(NodePath.Name(path));
            return;
        }

        if (!_nodes.ContainsKey(path))
        {
            _nodes[NodePath.Parent(path)].Children.Add(NodePath.Name(path));
        }

        _nodes[path] = node;
        if (node.Stat.Owner != 0)
        {
            _ephemerals.AddTo(node.Stat.Owner, path);
        }

        if (node is { IsContainer: true, Created: > 0, Stat.Children: 0 })
        {
            _emptiedContainers[path] = _time.GetUtcNow();
        }
    }
}
