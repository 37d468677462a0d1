using MockServer.Core;

namespace MockServer.Registry.ZooKeeper;

/// <summary>The operations that read nodes and manage watches.</summary>
internal sealed class ReadRequests(DataTree tree, TreeView view, Limits limits)
{
    public void Read(OpCode op, JuteReader request, JuteWriter reply, Peer peer)
    {
        var (path, watch) = (request.String(), request.Bool());
        var listing = op is OpCode.GetChildren or OpCode.GetChildren2;
        var node = view.Read(path, peer.Session);
        if (watch && (node is not null || op == OpCode.Exists))
        {
            Watch(peer, path, listing ? WatchKinds.Children : WatchKinds.Data);
        }

        if (node is null)
        {
            throw new ZooKeeperException(ErrorCode.NoNode);
        }

        if (listing)
        {
            peer.Session.NoteListing(DubboPath.Parse(path));
            reply.Strings(node.Children);
        }
        else if (op == OpCode.GetData)
        {
            reply.Buffer(node.Data);
        }

        if (op != OpCode.GetChildren)
        {
            reply.Stat(node.Stat);
        }
    }

    public void GetAcl(JuteReader request, JuteWriter reply, Session session)
    {
        var path = request.String();
        var node = view.Read(path, session) ?? throw new ZooKeeperException(ErrorCode.NoNode);
        reply.Raw(tree.Find(path)?.Acl ?? JuteWriter.OpenAcl).Stat(node.Stat);
    }

    public void AddWatch(JuteReader request, JuteWriter reply, Peer peer)
    {
        var path = request.String();
        var kind = request.Int() switch
        {
            0 => WatchKinds.Persistent,
            1 => WatchKinds.Recursive,
            _ => throw new ZooKeeperException(ErrorCode.BadArguments),
        };
        Watch(peer, path, kind);
        reply.Int(0);
    }

    public static void CheckOrRemoveWatches(OpCode op, JuteReader request, Peer peer)
    {
        var path = request.String();
        var kinds = request.Int() switch
        {
            1 => WatchKinds.Children,
            2 => WatchKinds.Data,
            3 => WatchKinds.All,
            4 => WatchKinds.Persistent,
            5 => WatchKinds.Recursive,
            _ => throw new ZooKeeperException(ErrorCode.BadArguments),
        };
        if (!peer.Watches.Has(path, kinds))
        {
            throw new ZooKeeperException(ErrorCode.NoWatcher);
        }

        if (op == OpCode.RemoveWatches)
        {
            peer.Watches.Remove(path, kinds);
        }
    }

    /// <summary>Restores the watches of a client that reconnected, and fires those whose node changed meanwhile.</summary>
    public void SetWatches(OpCode op, JuteReader request, Peer peer)
    {
        var seen = request.Long();
        void Restore(WatchKinds kind, Func<Stat?, EventType?> missed)
        {
            foreach (var path in request.Strings())
            {
                if (missed(view.Read(path, peer.Session)?.Stat) is { } type)
                {
                    peer.Watches.Send(path, type);
                }
                else
                {
                    Watch(peer, path, kind);
                }
            }
        }

        EventType? Missed(long? changedAt, EventType change)
        {
            if (changedAt is null)
            {
                return EventType.Deleted;
            }

            return changedAt > seen ? change : null;
        }

        Restore(WatchKinds.Data, stat => Missed(stat?.Mzxid, EventType.DataChanged));
        Restore(WatchKinds.Data, stat => stat is null ? null : EventType.Created);
        Restore(WatchKinds.Children, stat => Missed(stat?.Pzxid, EventType.ChildrenChanged));
        if (op == OpCode.SetWatches2)
        {
            Restore(WatchKinds.Persistent, _ => null);
            Restore(WatchKinds.Recursive, _ => null);
        }
    }

    private void Watch(Peer peer, string path, WatchKinds kind)
    {
        if (!NodePath.IsValid(path))
        {
            throw new ZooKeeperException(ErrorCode.BadArguments);
        }

        if (path.AsSpan().Count('/') > limits.MaxDepth)
        {
            throw LimitExceededException.Depth(limits);
        }

        peer.Watches.Add(path, kind);
    }
}
