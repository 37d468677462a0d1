using System.Collections.Concurrent;
using System.Security.Cryptography;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Entities;
using MockServer.Core.Values;
using Npgsql;

namespace MockServer.Storage.Postgres;

/// <summary>
/// Entities that replicas share. Each replica keeps a copy of the spaces that it serves, and every call first fetches what has changed since.
/// A read takes no lock. Writes take turns under one lock, because all spaces share one limit.
/// </summary>
/// <param name="trouble">Why the database is known to be down, so that a call fails at once and does not wait for a time-out.</param>
internal sealed class PostgresEntities(PostgresDatabase database, Limits limits, Func<string?> trouble) : IEntityStore, IDisposable
{
    /// <summary>What format 2 adds. A space's epoch changes when rows are removed, and <c>shown_after</c> when only shown ones are.</summary>
    public const string Schema = """
        CREATE TABLE IF NOT EXISTS mockserver_entity_spaces (
            space text PRIMARY KEY, epoch uuid NOT NULL, version bigint NOT NULL, shown_after bigint NOT NULL, last_id bigint NOT NULL,
            size bigint NOT NULL, size_of_shown bigint NOT NULL);
        CREATE TABLE IF NOT EXISTS mockserver_entities (
            space text, key bytea, version bigint NOT NULL, is_shown boolean NOT NULL, content bytea NOT NULL, PRIMARY KEY (space, key));
        CREATE INDEX IF NOT EXISTS mockserver_entities_version ON mockserver_entities (space, version);
        """;

    private const string Changes = """
        SELECT s.epoch, s.version, s.shown_after, s.last_id, e.content FROM mockserver_entity_spaces s
        LEFT JOIN mockserver_entities e ON e.space = s.space AND e.version > CASE WHEN s.epoch = $2 AND s.version >= $3 THEN $3 ELSE -1 END
        WHERE s.space = $1
        """;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<string, Copy> _copies = new();

    // Waiting here and not in the pool keeps writes from taking every connection.
    private readonly SemaphoreSlim _turnstile = new(1);

    public async ValueTask<T> UseAsync<T>(string space, Func<EntityDraft, T> work)
    {
        var read = await ReachAsync(() => database.UseAsync(connection => FetchAsync(connection, space, _copies.GetValueOrDefault(space))));
        Keep(space, read);
        var draft = new EntityDraft(read.Table);
        var result = work(draft);
        if (draft.Changes.Count == 0)
        {
            return result;
        }

        var written = await WriteAsync(async connection =>
        {
            var current = await FetchAsync(connection, space, read);
            if (!current.IsSameAs(read))
            {
                draft = new EntityDraft(current.Table);
                result = work(draft);
            }

            return draft.Changes.Count == 0 ? current : await StoreAsync(connection, space, current, draft);
        });
        Keep(space, written);
        return result;
    }

    public Task ResetAsync(string space) =>
        ClearAsync(space, "UPDATE mockserver_entity_spaces SET epoch = gen_random_uuid(), size = 0, size_of_shown = 0 WHERE space = $1");

    public Task RemoveAsync(string space) => ClearAsync(space, "DELETE FROM mockserver_entity_spaces WHERE space = $1");

    public void Dispose() => _turnstile.Dispose();

    private static async Task<Copy> FetchAsync(NpgsqlConnection connection, string space, Copy? known)
    {
        var rows = await connection.QueryAsync(
            row => (
                Head: new Copy(row.GetGuid(0), row.GetInt64(2), EntityTable.Empty with { Version = row.GetInt64(1), LastId = row.GetInt64(3) }),
                Entity: row.IsDBNull(4) ? null : FromStored(row.GetFieldValue<byte[]>(4))
            ),
            Changes,
            space,
            known?.Epoch ?? Guid.Empty,
            known?.Table.Version ?? 0
        );
        if (rows is not [var (head, _), ..])
        {
            return Copy.None;
        }

        // A copy that is ahead has seen a database that was since restored from a backup.
        var table = EntityTable.Empty;
        if (known?.Epoch == head.Epoch && known.Table.Version <= head.Table.Version)
        {
            table = known.ShownAfter == head.ShownAfter ? known.Table : known.Table.WithoutShown();
        }

        table = rows.Select(row => row.Entity).OfType<Entity>().Aggregate(table, (all, entity) => all.With(entity));
        return head with { Table = table with { Version = head.Table.Version, LastId = head.Table.LastId } };
    }

    private static Task<long> UsedAsync(NpgsqlConnection connection) =>
        connection.ScalarAsync<long>("SELECT coalesce(sum(size), 0)::bigint FROM mockserver_entity_spaces");

    // An id may be longer than an index takes, or hold a character that a text column does not.
    private static byte[] KeyOf(Entity entity) => SHA256.HashData(JsonWriter.ToBytes(Value.List([entity.Kind, entity.Key])));

    private static byte[] ToStored(Entity entity) =>
        JsonWriter.ToBytes(
            Value.Map(
                ("kind", entity.Kind),
                ("type", entity.TypeName),
                ("id", entity.Id),
                ("origin", entity.Origin.Name()),
                ("sequence", entity.Sequence),
                ("completeAs", entity.CompleteAs),
                ("fields", entity.Fields)
            )
        );

    private static Entity FromStored(byte[] json)
    {
        var stored = JsonReader.ReadOwn(json);
        string Text(string name) => stored[name]!.ToText();
        return new Entity(Text("kind"), Text("type"), stored["id"]!, (MapValue)stored["fields"]!, EnumNames.Parse<EntityOrigin>(Text("origin")))
        {
            Sequence = long.Parse(Text("sequence")),
            CompleteAs = Text("completeAs"),
        };
    }

    private async Task<Copy> StoreAsync(NpgsqlConnection connection, string space, Copy current, EntityDraft draft)
    {
        if (!EntityLimit.Allows(draft, current.Table, await UsedAsync(connection), limits))
        {
            var evicted = await connection.QueryAsync(
                row => row.GetString(0),
                """
                UPDATE mockserver_entity_spaces SET shown_after = version, size = size - size_of_shown, size_of_shown = 0
                WHERE size_of_shown > 0 RETURNING space
                """
            );
            await connection.ExecuteAsync("DELETE FROM mockserver_entities WHERE space = ANY ($1) AND is_shown", evicted);
            current = await FetchAsync(connection, space, current);
            draft = EntityLimit.Fit(draft, current.Table, await UsedAsync(connection), limits);
        }

        var next = current with { Epoch = current.Epoch == Guid.Empty ? Guid.NewGuid() : current.Epoch, Table = draft.Table };
        await connection.ExecuteAsync(
            """
            INSERT INTO mockserver_entity_spaces VALUES ($1, $2, $3, $4, $5, $6, $7)
            ON CONFLICT (space) DO UPDATE SET version = $3, last_id = $5, size = $6, size_of_shown = $7
            """,
            [space, next.Epoch, next.Table.Version, next.ShownAfter, next.Table.LastId, next.Table.Size, next.Table.SizeOfShown]
        );

        var last = draft.Changes.Reverse().DistinctBy(entity => (entity.Kind, entity.Key)).ToList();
        await connection.ExecuteAsync(
            """
            INSERT INTO mockserver_entities (space, version, key, is_shown, content)
            SELECT $1, $2, * FROM unnest($3::bytea[], $4::boolean[], $5::bytea[])
            ON CONFLICT (space, key) DO UPDATE SET version = excluded.version, is_shown = excluded.is_shown, content = excluded.content
            """,
            space,
            next.Table.Version,
            last.ConvertAll(KeyOf),
            last.ConvertAll(entity => entity.Origin == EntityOrigin.Shown),
            last.ConvertAll(ToStored)
        );
        return next;
    }

    private void Keep(string space, Copy copy)
    {
        if (copy.Table.IsEmpty)
        {
            _copies.TryRemove(space, out _);
            return;
        }

        // The copy of a space that another replica has emptied would otherwise stay for ever.
        var grows = copy.Table.Size > (_copies.GetValueOrDefault(space)?.Table.Size ?? 0);
        if (grows && _copies.Where(other => other.Key != space).Sum(other => other.Value.Table.Size) + copy.Table.Size > limits.MaxEntitiesSize)
        {
            _copies.Clear();
        }

        _copies[space] = copy;
    }

    private async Task ClearAsync(string space, string statement)
    {
        await WriteAsync(async connection =>
        {
            await connection.ExecuteAsync("DELETE FROM mockserver_entities WHERE space = $1", space);
            return await connection.ExecuteAsync(statement, space);
        });
        _copies.TryRemove(space, out _);
    }

    private async Task<T> WriteAsync<T>(Func<NpgsqlConnection, Task<T>> work)
    {
        if (!await _turnstile.WaitAsync(LongestWait))
        {
            throw new FailureException(FailureKind.Unavailable, $"Entities are in {database.Description}, which is too slow");
        }

        try
        {
            return await ReachAsync(() =>
                database.TransactAsync(async connection =>
                {
                    await connection.LockAsync("entities");
                    return await work(connection);
                })
            );
        }
        finally
        {
            _turnstile.Release();
        }
    }

    private async Task<T> ReachAsync<T>(Func<Task<T>> use)
    {
        try
        {
            if (trouble() is { } why)
            {
                throw new StoreException(why);
            }

            return await use();
        }
        catch (StoreException error)
        {
            throw new FailureException(FailureKind.Unavailable, $"This needs the entities that replicas share. {error.Message}", error);
        }
    }

    private sealed record Copy(Guid Epoch, long ShownAfter, EntityTable Table)
    {
        public static Copy None { get; } = new(Guid.Empty, 0, EntityTable.Empty);

        public bool IsSameAs(Copy other) => (Epoch, ShownAfter, Table.Version) == (other.Epoch, other.ShownAfter, other.Table.Version);
    }
}
