using System.Net.Sockets;
using System.Web;
using MockServer.Core;
using Npgsql;

namespace MockServer.Storage.Postgres;

/// <summary>Connections to PostgreSQL, and the schema. Every failure to reach it leaves here as a <see cref="StoreException"/>.</summary>
internal sealed class PostgresDatabase : IAsyncDisposable
{
    private const string Schema = """
        CREATE TABLE IF NOT EXISTS mockserver_meta (
          one boolean PRIMARY KEY DEFAULT true CHECK (one), format integer NOT NULL, revision bigint NOT NULL, purged bigint NOT NULL);
        CREATE TABLE IF NOT EXISTS mockserver_records (
          kind text, space text, name text, sequence bigint NOT NULL, revision bigint NOT NULL, content bytea, PRIMARY KEY (kind, space, name));
        CREATE INDEX IF NOT EXISTS mockserver_records_revision ON mockserver_records (revision);
        CREATE INDEX IF NOT EXISTS mockserver_records_deleted ON mockserver_records (revision) WHERE content IS NULL;
        CREATE TABLE IF NOT EXISTS mockserver_scenarios (
          space text, name text, key text, rule text, state text NOT NULL, turn bigint NOT NULL, touched timestamptz NOT NULL, PRIMARY KEY (space, name, key, rule));
        CREATE TABLE IF NOT EXISTS mockserver_calls (space text, id bigserial, entry bytea NOT NULL, PRIMARY KEY (space, id));
        CREATE TABLE IF NOT EXISTS mockserver_call_totals (space text PRIMARY KEY, count bigint NOT NULL, bytes bigint NOT NULL, dropped bigint NOT NULL);
        CREATE TABLE IF NOT EXISTS mockserver_replicas (id text PRIMARY KEY, flushed bigint NOT NULL, seen timestamptz NOT NULL);
        CREATE SEQUENCE IF NOT EXISTS mockserver_flushes;
        """;

    private readonly NpgsqlDataSource _source;

    /// <exception cref="StoreException">The URL is malformed.</exception>
    public PostgresDatabase(string url)
    {
        var settings = Parse(url);
        Description = $"postgresql://{settings.Host}:{settings.Port}/{settings.Database}";
        _source = NpgsqlDataSource.Create(settings);
    }

    public string Description { get; }

    public Task CreateSchemaAsync() =>
        TransactAsync(async connection =>
        {
            await connection.LockAsync("schema");
            if (await connection.ScalarAsync<bool>("SELECT to_regclass('mockserver_meta') IS NOT NULL"))
            {
                var format = await connection.ScalarAsync<int>("SELECT format FROM mockserver_meta");
                return format <= IStore.FormatVersion ? 0 : throw StoreException.NewerFormat($"The database {Description}", format);
            }

            await connection.ExecuteAsync(Schema);
            return await connection.ExecuteAsync("INSERT INTO mockserver_meta (format, revision, purged) VALUES ($1, 0, 0)", IStore.FormatVersion);
        });

    public async Task<T> UseAsync<T>(Func<NpgsqlConnection, Task<T>> work)
    {
        try
        {
            await using var connection = await _source.OpenConnectionAsync();
            return await work(connection);
        }
        catch (Exception error) when (error is NpgsqlException or SocketException or TimeoutException or IOException)
        {
            // After a restart of PostgreSQL every pooled connection is dead.
            _source.Clear();
            throw new StoreException($"The database {Description} is unavailable: {Wording.Printable(error.Message)}", error)
            {
                // A wrong password, a missing database or a missing right.
                IsPermanent = error is PostgresException { SqlState: ['2', '8', ..] or "3D000" or "42501" },
            };
        }
    }

    public Task<T> TransactAsync<T>(
        Func<NpgsqlConnection, Task<T>> work,
        System.Data.IsolationLevel level = System.Data.IsolationLevel.ReadCommitted
    ) =>
        UseAsync(async connection =>
        {
            await using var transaction = await connection.BeginTransactionAsync(level);
            var result = await work(connection);
            await transaction.CommitAsync();
            return result;
        });

    public ValueTask DisposeAsync() => _source.DisposeAsync();

    private static NpgsqlConnectionStringBuilder Parse(string url)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var uri) || uri.Scheme is not ("postgres" or "postgresql"))
        {
            throw new StoreException(
                "database must be a URL like postgresql://user:password@host:5432/name, with special characters percent-encoded."
            )
            {
                IsPermanent = true,
            };
        }

        var user = uri.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToList();
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = uri.IdnHost,
            Port = uri.Port > 0 ? uri.Port : 5432,
            Database = Uri.UnescapeDataString(uri.AbsolutePath.TrimStart('/')),
            Username = user[0].Length > 0 ? user[0] : null,
            Password = user.ElementAtOrDefault(1),
            ApplicationName = "mockserver",
            Timeout = 5,
            MaxPoolSize = 20,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        var options = HttpUtility.ParseQueryString(uri.Query);
        foreach (var name in options.AllKeys.OfType<string>())
        {
            try
            {
                settings[name] = name == "sslmode" ? options[name]!.Replace("-", "") : options[name];
            }
            catch (ArgumentException)
            {
                throw new StoreException($"The database URL's option '{name}' is unknown to Npgsql, or has a value that it cannot take.")
                {
                    IsPermanent = true,
                };
            }
        }

        return settings;
    }
}
