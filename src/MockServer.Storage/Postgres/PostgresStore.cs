using System.Data;
using Microsoft.Extensions.Logging;
using MockServer.Core;
using MockServer.Core.Entities;
using MockServer.Core.Journal;
using MockServer.Core.Scenarios;

namespace MockServer.Storage.Postgres;

/// <summary>
/// The store that replicas share. A deleted record stays as a row without content for a while, so that the others can catch up on it.
/// </summary>
public sealed class PostgresStore : IStore
{
    private const string ChangeChannel = "mockserver_changes";
    private const int RevisionsOfDeletes = 10_000;
    private const string RecordsSince = """
        SELECT kind, space, name, sequence,
          CASE WHEN kind NOT IN ('Rule', 'Contract') OR sum(length(content)) OVER (ORDER BY sequence) <= $2 THEN content END, content IS NOT NULL
        FROM mockserver_records WHERE revision > $1 AND (content IS NOT NULL OR $1 > 0) ORDER BY sequence
        """;

    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(2);

    private readonly PostgresDatabase _database;
    private readonly PostgresJournal _journal;
    private readonly PostgresEntities _entities;
    private readonly ILogger _log;
    private readonly TimeProvider _time;
    private readonly CancellationTokenSource _stopping = new();
    private Task _listening = Task.CompletedTask;
    private volatile string? _outage;

    private PostgresStore(PostgresDatabase database, Limits limits, ILogger log, TimeProvider time)
    {
        _database = database;
        _log = log;
        _time = time;
        _journal = new PostgresJournal(database, limits, log, time);
        _entities = new PostgresEntities(database, limits, () => Trouble);
        Scenarios = new PostgresScenarios(database, limits, () => _outage);
    }

    public event Action? Changed;

    public string Description => _database.Description;

    // The journal writes several times a second, so it is the first to find a database that answers and cannot be written.
    public string? Trouble => _outage ?? _journal.Trouble;

    public IJournal Journal => _journal;

    public IScenarioStore Scenarios { get; }

    public IEntityStore Entities => _entities;

    /// <summary>Makes the tables if they are missing.</summary>
    /// <exception cref="StoreException">The database is out of reach, or from a newer version.</exception>
    public static async Task<PostgresStore> OpenAsync(string url, Limits limits, ILogger log, TimeProvider time)
    {
        var database = new PostgresDatabase(url);
        try
        {
            await database.CreateSchemaAsync();
            var store = new PostgresStore(database, limits, log, time);
            await store._journal.StartAsync();
            store._listening = store.ListenAsync();
            return store;
        }
        catch (StoreException)
        {
            await database.DisposeAsync();
            throw;
        }
    }

    public Task<ChangeSet> ReadAsync(long since) =>
        _database.TransactAsync(
            async connection =>
            {
                var (revision, purged) = (
                    await connection.QueryAsync(row => (row.GetInt64(0), row.GetInt64(1)), "SELECT revision, purged FROM mockserver_meta")
                )[0];

                // A reader that is ahead has seen a database that was since restored from a backup.
                var isEverything = since == 0 || since < purged || since > revision;
                var isCurrent = since == revision && since > 0;
                var records = isCurrent ? [] : await connection.QueryAsync(RecordOf, RecordsSince, isEverything ? 0L : since, Record.MaxReadSize);
                return new ChangeSet(revision, records, isEverything && since != revision);
            },
            IsolationLevel.RepeatableRead
        );

    public Task<byte[]?> ReadContentAsync(RecordKind kind, string space, string name) =>
        _database.UseAsync(connection =>
            connection.ScalarAsync<byte[]>(
                "SELECT content FROM mockserver_records WHERE kind = $1 AND space = $2 AND name = $3 AND content IS NOT NULL",
                kind.ToString(),
                space,
                name
            )
        );

    public Task<bool> CommitAsync(long basedOn, IReadOnlyList<Record> changes) =>
        _database.TransactAsync(async connection =>
        {
            var purge = Math.Max(0, basedOn - RevisionsOfDeletes);
            if (
                await connection.ExecuteAsync("UPDATE mockserver_meta SET revision = revision + 1, purged = $2 WHERE revision = $1", basedOn, purge)
                == 0
            )
            {
                return false;
            }

            var last = changes.Reverse().DistinctBy(change => (change.Kind, change.Space, change.Name)).ToList();
            await connection.ExecuteAsync(
                """
                INSERT INTO mockserver_records (kind, space, name, sequence, content, revision)
                SELECT *, $6 FROM unnest($1::text[], $2::text[], $3::text[], $4::bigint[], $5::bytea[])
                ON CONFLICT (kind, space, name) DO UPDATE SET sequence = excluded.sequence, content = excluded.content, revision = excluded.revision
                """,
                last.ConvertAll(change => change.Kind.ToString()),
                last.ConvertAll(change => change.Space),
                last.ConvertAll(change => change.Name),
                last.ConvertAll(change => change.Sequence),
                last.ConvertAll(change => change.Content),
                basedOn + 1
            );
            await connection.ExecuteAsync("DELETE FROM mockserver_records WHERE content IS NULL AND revision <= $1", purge);
            await connection.ExecuteAsync($"NOTIFY {ChangeChannel}");
            return true;
        });

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        var stopped = Task.WhenAll(_listening, _journal.DisposeAsync().AsTask());
        await stopped.WaitAsync(LongestStop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _database.StopWaiting();
        await _database.DisposeAsync();
        _entities.Dispose();
    }

    private static Record RecordOf(Npgsql.NpgsqlDataReader row)
    {
        var content = row.IsDBNull(4) ? null : row.GetFieldValue<byte[]>(4);
        var record = new Record(Enum.Parse<RecordKind>(row.GetString(0)), row.GetString(1), row.GetString(2), row.GetInt64(3), content);
        var isStored = row.GetBoolean(5);
        return isStored && content is null ? record.AsTooLarge() : record;
    }

    private async Task ListenAsync()
    {
        while (!_stopping.IsCancellationRequested)
        {
            try
            {
                await _database.UseAsync(ListenUntilStoppedAsync);
            }
            catch (Exception error) when (!_stopping.IsCancellationRequested)
            {
                if (_outage is null)
                {
                    _log.LogWarning("{Trouble}. Mocks go on answering from what is loaded", error.Message);
                }

                _outage = error.Message;
                await Task.Delay(Heartbeat / 2, _time, _stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            catch (Exception) when (_stopping.IsCancellationRequested)
            {
                return;
            }
        }
    }

    private async Task<bool> ListenUntilStoppedAsync(Npgsql.NpgsqlConnection connection)
    {
        connection.Notification += (_, notice) => (notice.Channel == ChangeChannel ? Changed : _journal.FlushSoon)?.Invoke();
        await connection.ExecuteAsync($"LISTEN {ChangeChannel}; LISTEN {PostgresJournal.FlushChannel}");
        if (_outage is not null)
        {
            _log.LogInformation("The database {Database} is back", Description);
        }

        _outage = null;
        while (!_stopping.IsCancellationRequested)
        {
            // Notices are lost while the connection is down, and a catch-up may itself fail, so readers are also told when all is quiet.
            Changed?.Invoke();
            while (await connection.WaitAsync(Heartbeat, _stopping.Token))
            {
                // The handler has seen the notice.
            }

            // Finds a connection that died without a word.
            using var patience = new CancellationTokenSource(LongestSilence, _time);
            using var onSilence = patience.Token.Register(_database.StopWaiting);
            await connection.ExecuteAsync("SELECT 1");
        }

        return true;
    }
}
