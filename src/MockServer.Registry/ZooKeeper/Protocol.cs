namespace MockServer.Registry.ZooKeeper;

internal enum OpCode
{
    CloseSession = -11,
    Error = -1,
    Create = 1,
    Delete = 2,
    Exists = 3,
    GetData = 4,
    SetData = 5,
    GetAcl = 6,
    SetAcl = 7,
    GetChildren = 8,
    Sync = 9,
    Ping = 11,
    GetChildren2 = 12,
    Check = 13,
    Multi = 14,
    Create2 = 15,
    CheckWatches = 17,
    RemoveWatches = 18,
    CreateContainer = 19,
    Auth = 100,
    SetWatches = 101,
    SetWatches2 = 105,
    AddWatch = 106,
}

internal enum ErrorCode
{
    Ok = 0,
    SystemError = -1,
    RuntimeInconsistency = -2,
    Unimplemented = -6,
    BadArguments = -8,
    NoNode = -101,
    BadVersion = -103,
    NoChildrenForEphemerals = -108,
    NodeExists = -110,
    NotEmpty = -111,
    InvalidAcl = -114,
    NoWatcher = -121,
}

internal enum EventType
{
    Created = 1,
    Deleted = 2,
    DataChanged = 3,
    ChildrenChanged = 4,
}

/// <summary>The request ids that have a fixed meaning.</summary>
internal static class Xid
{
    public const int Event = -1;
    public const int Ping = -2;
    public const int Auth = -4;
}

internal readonly record struct Stat(
    long Czxid,
    long Mzxid,
    long Ctime,
    long Mtime,
    int Version,
    int Cversion,
    int Aversion,
    long Owner,
    int DataLength,
    int Children,
    long Pzxid
);

internal sealed class ZooKeeperException(ErrorCode code) : Exception($"ZooKeeper error {code}")
{
    public ErrorCode Code => code;
}
