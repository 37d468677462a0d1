using MockServer.Registry.Listening;

namespace MockServer.Registry.ZooKeeper;

/// <summary>The connection through which a session is attached. Watches belong to it: a client sets them again when it reconnects.</summary>
internal sealed record Peer(Session Session, Outbox Outbox, Watches Watches, Action Abort);
