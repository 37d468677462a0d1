using MockServer.Core;
using MockServer.Core.Scenarios;
using Npgsql;

namespace MockServer.Storage.Postgres;

/// <summary>Scenario state that replicas share. A step holds its space's lock for one transaction.</summary>
/// <param name="trouble">Why the database is known to be down, so that a call fails at once and does not wait for a time-out.</param>
internal sealed class PostgresScenarios(PostgresDatabase database, Limits limits, Func<string?> trouble) : IScenarioStore
{
    private const string IsLive = "(key = '' OR touched > now() - $2)";

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);

    // Waiting here and not in the pool keeps one busy space from taking every connection.
    private readonly SemaphoreSlim[] _turnstiles = [.. Enumerable.Range(0, 16).Select(_ => new SemaphoreSlim(1))];

    public async ValueTask<IReadOnlyList<string>> StepAsync(string space, IReadOnlyList<ScenarioMove> moves) =>
        await AtomicallyAsync(space, async connection =>
        {
            var passed = new List<string>();
            foreach (var move in moves)
            {
                var key = new TurnKey(move.Name, move.Key, Rule: "");
                var current = (await FindAsync(connection, space, key))?.State;
                if (!move.IsOpenIn(current ?? ScenarioStep.Start))
                {
                    passed.Add(current ?? ScenarioStep.Start);
                    continue;
                }

                if ((move.To ?? (move.Key.Length > 0 ? current : null)) is { } next)
                {
                    await PutAsync(connection, space, key, next, 0);
                }

                break;
            }

            return passed;
        });

    public async ValueTask<long> NextTurnAsync(string space, TurnKey key, string version) => await AtomicallyAsync(space, async connection =>
        {
            var turn = await FindAsync(connection, space, key) is { } last && last.State == version ? last.Turn + 1 : 0;
            await PutAsync(connection, space, key, version, turn);
            return turn;
        });

    public async Task<IReadOnlyList<ScenarioState>> ListAsync(string space) =>
        await database.UseAsync(connection =>
            connection.QueryAsync(
                row => new ScenarioState(row.GetString(0), row.GetString(1), row.GetString(2)),
                $"SELECT name, key, state FROM mockserver_scenarios WHERE space = $1 AND {IsLive} AND rule = ''",
                space,
                limits.ScenarioIdleTimeout
            )
        );

    public Task ResetAsync(string space, string? scenario = null) =>
        AtomicallyAsync(space, connection =>
            connection.ExecuteAsync(
                "DELETE FROM mockserver_scenarios WHERE space = $1 AND ($2 OR name = $3)",
                space,
                scenario is null,
                scenario ?? ""
            )
        );

    public Task ForgetTurnsAsync(IReadOnlySet<string> rules) =>
        database.UseAsync(connection => connection.ExecuteAsync("DELETE FROM mockserver_scenarios WHERE rule = ANY ($1)", rules.ToList()));

    private async Task<T> AtomicallyAsync<T>(string space, Func<NpgsqlConnection, Task<T>> work)
    {
        var turnstile = _turnstiles[(uint)space.GetHashCode() % _turnstiles.Length];
        if (!await turnstile.WaitAsync(LongestWait))
        {
            throw new FailureException(FailureKind.Unavailable, $"This needs the state that replicas share, and {database.Description} is too slow");
        }

        try
        {
            if (trouble() is { } why)
            {
                throw new StoreException(why);
            }

            return await database.TransactAsync(async connection =>
            {
                await connection.LockAsync("scenarios " + space);
                return await work(connection);
            });
        }
        catch (StoreException error)
        {
            throw new FailureException(FailureKind.Unavailable, $"This needs the state that replicas share. {error.Message}", error);
        }
        finally
        {
            turnstile.Release();
        }
    }

    private async Task<Slot?> FindAsync(NpgsqlConnection connection, string space, TurnKey key) =>
        (
            await connection.QueryAsync(
                row => new Slot(row.GetString(0), row.GetInt64(1)),
                $"SELECT state, turn FROM mockserver_scenarios WHERE space = $1 AND {IsLive} AND name = $3 AND key = $4 AND rule = $5",
                space,
                limits.ScenarioIdleTimeout,
                key.Scenario,
                key.Key,
                key.Rule
            )
        ).FirstOrDefault();

    private async Task PutAsync(NpgsqlConnection connection, string space, TurnKey key, string state, long turn)
    {
        object[] row = [space, key.Scenario, key.Key, key.Rule, state, turn];
        if (
            await connection.ExecuteAsync(
                "UPDATE mockserver_scenarios SET state = $5, turn = $6, touched = now() WHERE space = $1 AND name = $2 AND key = $3 AND rule = $4",
                row
            ) > 0
        )
        {
            return;
        }

        if (
            await connection.ScalarAsync<long>("SELECT count(*) FROM mockserver_scenarios WHERE space = $1", space) >= limits.MaxScenarioKeys
            && await connection.ExecuteAsync($"DELETE FROM mockserver_scenarios WHERE space = $1 AND NOT {IsLive}", space, limits.ScenarioIdleTimeout)
                == 0
        )
        {
            throw MemoryScenarioStore.Full(limits);
        }

        await connection.ExecuteAsync("INSERT INTO mockserver_scenarios VALUES ($1, $2, $3, $4, $5, $6, now())", row);
    }

    private sealed record Slot(string State, long Turn);
}
