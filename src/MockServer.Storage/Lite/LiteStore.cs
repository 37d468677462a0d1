using LiteDB;
using MockServer.Core;
using MockServer.Core.Journal;
using MockServer.Core.Scenarios;

namespace MockServer.Storage.Lite;

/// <summary>The store of a single server: LiteDB in the data folder.</summary>
public sealed class LiteStore : IStore
{
    private const string FileName = "mockserver.db";
    private readonly Lock _lock = new();
    private readonly FileStream _folderLock;
    private OpenDatabase? _database;
    private long _revision;

    /// <exception cref="StoreException">The folder is in use, from a newer version, damaged or not writable.</exception>
    public LiteStore(string folder)
    {
        Description = Path.GetFullPath(folder);
        _folderLock = LockFolder(Description);
        try
        {
            _revision = Use(database => database.Revision);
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

    public Task<ChangeSet> ReadAsync(long since) =>
        Task.FromResult(
            Use(database =>
                since == _revision
                    ? new ChangeSet(_revision, [], IsEverything: false)
                    : new ChangeSet(_revision, database.ReadAll(), IsEverything: true)
            )
        );

    public Task<bool> CommitAsync(long basedOn, IReadOnlyList<Record> changes) =>
        Task.FromResult(
            Use(database =>
            {
                if (basedOn != _revision)
                {
                    return false;
                }

                database.Commit(_revision + 1, changes);
                _revision++;
                return true;
            })
        );

    public ValueTask DisposeAsync()
    {
        lock (_lock)
        {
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
                    _database = new OpenDatabase(Path.Combine(Description, FileName));
                    _revision = _database.Revision;
                }

                var result = work(_database);
                Trouble = null;
                return result;
            }
            catch (Exception error)
                when (error
                        is IOException
                            or LiteException
                            or UnauthorizedAccessException
                            or InvalidDataException
                            or InvalidCastException
                            or ArgumentException
                )
            {
                // After a failed write LiteDB refuses everything; opening it again returns to the last whole commit.
                _database?.Dispose();
                _database = null;
                Trouble = $"The data in {Description} could not be read or written: {Wording.Printable(error.Message)}";
                throw new StoreException(Trouble, error);
            }
        }
    }
}
