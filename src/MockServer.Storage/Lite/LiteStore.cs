using MockServer.Core;
using MockServer.Core.Entities;
using MockServer.Core.Journal;
using MockServer.Core.Scenarios;

namespace MockServer.Storage.Lite;

/// <summary>The store of a single server: LiteDB in the data folder.</summary>
public sealed class LiteStore : IStore
{
    private const int ManyRecords = 10_000;

    private readonly Lock _lock = new();
    private readonly FileStream _folderLock;
    private readonly DataFiles _files;
    private OpenDatabase? _database;
    private long _revision;

    /// <exception cref="StoreException">The folder is in use, from a newer version, damaged or not writable.</exception>
    public LiteStore(string folder)
    {
        Description = Path.GetFullPath(folder);
        _files = new DataFiles(Description);
        _folderLock = LockFolder(Description);
        try
        {
            _revision = IsNeverWritten ? 0 : Use(database => database.Revision);
        }
        catch (StoreException)
        {
            _folderLock.Dispose();
            throw;
        }
    }

    public event Action? Changed
    {
        // No other server can commit.
        add { }
        remove { }
    }

    public string Description { get; }

    public string? Trouble { get; private set; }

    public IJournal? Journal => null;

    public IScenarioStore? Scenarios => null;

    public IEntityStore? Entities => null;

    // The database is then made at the first write, so a server that only reads files starts without it.
    private bool IsNeverWritten => _revision == 0 && _files.AreAbsent;

    public Task<ChangeSet> ReadAsync(long since)
    {
        var records = IsNeverWritten ? null : Use(database => since == _revision ? null : database.ReadAll());
        if (records is not null)
        {
            // Only now, so that a file which cannot be read is not written to.
            TryCheckpoint();
            CloseIfLarge(records.Count);
        }

        return Task.FromResult(new ChangeSet(_revision, records ?? [], IsEverything: records is not null));
    }

    public Task<byte[]?> ReadContentAsync(RecordKind kind, string space, string name) =>
        Task.FromResult(Use(database => database.ReadContent(new Record(kind, space, name, 0, null))));

    public Task<bool> CommitAsync(long basedOn, IReadOnlyList<Record> changes)
    {
        var isCommitted = Use(database =>
        {
            if (basedOn != _revision)
            {
                return false;
            }

            database.Commit(_revision + 1, changes);
            _revision++;
            return true;
        });
        CloseIfLarge(changes.Count);
        return Task.FromResult(isCommitted);
    }

    public ValueTask DisposeAsync()
    {
        lock (_lock)
        {
            if (_database is not null)
            {
                TryCheckpoint();
            }

            _database?.Dispose();
            _database = null;
            _folderLock.Dispose();
        }

        return ValueTask.CompletedTask;
    }

    // The system releases the lock however the process ends, so a crash leaves nothing to clean up.
    private static FileStream LockFolder(string folder)
    {
        var path = Path.Combine(folder, "lock");
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path) && error.Message.Contains("another process", StringComparison.Ordinal))
        {
            throw new StoreException(
                $"The data folder {folder} is in use by another MockServer. Stop that one, or give this one its own with --data."
            )
            {
                IsPermanent = true,
            };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StoreException($"The data folder {folder} cannot be written: {error.Message} Choose another with --data.")
            {
                IsPermanent = true,
            };
        }
    }

    private T Use<T>(Func<OpenDatabase, T> work)
    {
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(!_folderLock.CanRead, this);
            try
            {
                if (_database is null)
                {
                    _database = new OpenDatabase(_files);
                    _revision = _database.Revision;
                }

                var result = work(_database);
                Trouble = null;
                return result;
            }
            catch (Exception error)
            {
                // After a failed write LiteDB refuses everything; opening it again returns to the last whole commit.
                _database?.Dispose();
                _database = null;
                var explained = Explain(error);
                Trouble = explained.Message;
                throw explained;
            }
        }
    }

    // LiteDB meets a damaged page with any kind of exception.
    private StoreException Explain(Exception error) =>
        error switch
        {
            StoreException known => known,
            OutOfMemoryException => new StoreException(Failure.OutOfMemory, error),
            IOException or UnauthorizedAccessException => new StoreException(
                $"The data in {Description} could not be read or written: {Wording.Printable(error.Message)}",
                error
            ),
            _ => _files.Damaged($"{Path.GetFileName(_files.Data)} could not be read ({Wording.Printable(error.Message)})"),
        };

    /// <summary>Makes the main file whole, so that a copy of it alone is a backup.</summary>
    private void TryCheckpoint()
    {
        try
        {
            Use(database =>
            {
                database.Checkpoint();
                return true;
            });
        }
        catch (StoreException)
        {
            // The log still holds every commit, and Trouble says why.
        }
    }

    /// <summary>LiteDB's page cache never shrinks. The next use opens the files again.</summary>
    private void CloseIfLarge(int recordCount)
    {
        if (recordCount < ManyRecords)
        {
            return;
        }

        lock (_lock)
        {
            TryCheckpoint();
            _database?.Dispose();
            _database = null;
        }
    }
}
