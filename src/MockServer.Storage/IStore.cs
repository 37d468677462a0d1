using MockServer.Core;
using MockServer.Core.Entities;
using MockServer.Core.Journal;
using MockServer.Core.Scenarios;

namespace MockServer.Storage;

/// <summary>What outlives the process: records of bytes, changed in commits that are numbered from 1.</summary>
public interface IStore : IAsyncDisposable
{
    /// <summary>The version of what this release writes, in either store.</summary>
    const int FormatVersion = 2;

    /// <summary>Another server may have committed.</summary>
    event Action? Changed;

    /// <summary>Where the data is, with no credentials.</summary>
    string Description { get; }

    /// <summary>Why the store cannot be used now; null if it can.</summary>
    string? Trouble { get; }

    /// <summary>The journal that replicas share; null if the store has a single server.</summary>
    IJournal? Journal { get; }

    IScenarioStore? Scenarios { get; }

    IEntityStore? Entities { get; }

    /// <summary>What changed after a revision; everything, from revision 0.</summary>
    /// <exception cref="StoreException">The store is out of reach.</exception>
    Task<ChangeSet> ReadAsync(long since);

    /// <summary>What is stored for one record, such as one that was left unread.</summary>
    Task<byte[]?> ReadContentAsync(RecordKind kind, string space, string name);

    /// <summary>Stores all of the changes durably as revision <paramref name="basedOn"/> + 1, or none of them.</summary>
    /// <returns>False if another server has committed since that revision.</returns>
    /// <exception cref="StoreException">The store is out of reach or full.</exception>
    Task<bool> CommitAsync(long basedOn, IReadOnlyList<Record> changes);
}

/// <param name="Space">Empty for what is server-wide.</param>
/// <param name="Sequence">Orders records by age.</param>
/// <param name="Content">Null in a change that deletes.</param>
public sealed record Record(RecordKind Kind, string Space, string Name, long Sequence, byte[]? Content)
{
    /// <summary>The most that a store reads into memory at once. It leaves the newer rules and contracts unread.</summary>
    public static long MaxReadSize => MemoryAtHand.Bytes / 6;

    /// <summary>Why its content is empty, though something is stored.</summary>
    public string? WhyUnread { get; init; }

    internal Record AsTooLarge() =>
        this with
        {
            Content = [],
            WhyUnread = $"more is stored than the server's memory ({MemoryAtHand.Shown(MemoryAtHand.Bytes)}) can load; give it more, or delete some",
        };
}

/// <summary>Stored by name, so a name never changes.</summary>
public enum RecordKind
{
    /// <summary>The rule's JSON, as its user wrote it.</summary>
    Rule,

    /// <summary>The uploaded file.</summary>
    Contract,

    /// <summary>A space's settings, as JSON.</summary>
    Space,

    /// <summary>Something that the server keeps for itself, such as the hash of its token.</summary>
    Setting,

    /// <summary>A service that a consumer asked a registry for.</summary>
    Service,
}

/// <param name="IsEverything">The records replace all that the reader had, and are not just changes to it.</param>
public sealed record ChangeSet(long Revision, IReadOnlyList<Record> Records, bool IsEverything);

/// <summary>The message is for the user.</summary>
public sealed class StoreException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Whether trying again cannot help.</summary>
    public bool IsPermanent { get; init; }

    public static StoreException NewerFormat(string where, long version) =>
        new(
            $"{where} was written by a newer MockServer (format {version}; this one reads up to {IStore.FormatVersion}). "
                + "Upgrade, or point it elsewhere."
        )
        {
            IsPermanent = true,
        };
}
