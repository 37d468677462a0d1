using MockServer.Core.Answering;
using MockServer.State.Libraries;
using MockServer.Storage;

namespace MockServer.State;

/// <summary>The one writer. A change is built aside, checked, stored, and only then swapped in.</summary>
public sealed class StateKeeper(IStore store, Engine engine, LocalRepositories repositories) : IDisposable
{
    // A record's sequence is its commit's revision, then its place in the commit.
    private const int BitsForPlace = 24;
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);

    private readonly SemaphoreSlim _turn = new(1);
    private volatile ServerState _state = new(engine.Options) { Dependencies = new DependencyJars(repositories, engine.Options) };

    /// <summary>Raised with the state before and after, while no other change can be made.</summary>
    public event Action<ServerState, ServerState>? Changed;

    public ServerState State => _state;

    /// <summary>Stores the records that <paramref name="plan"/> gives for the current state, and puts them into force.</summary>
    /// <param name="plan">Throws to refuse. It runs again if someone else has written in between.</param>
    /// <param name="approve">Sees the state that would result, and throws to refuse it.</param>
    /// <exception cref="StoreException">The store is down or full; nothing has changed.</exception>
    public Task<ServerState> WriteAsync(Func<ServerState, IEnumerable<Record>> plan, Action<ServerState>? approve = null)
    {
        var rehearsal = Rehearse(plan);
        return InTurnAsync(async () =>
        {
            while (true)
            {
                await ReadStoreAsync();
                var change = ReferenceEquals(rehearsal?.Before, _state) ? rehearsal! : Prepare(_state, plan, rehearsal?.After);
                if (change.Records.Count == 0)
                {
                    return;
                }

                approve?.Invoke(change.After);
                if (await store.CommitAsync(_state.Revision, change.Records))
                {
                    await PublishOwnAsync(change.After);
                    return;
                }
            }
        });
    }

    /// <inheritdoc cref="IStore.ReadContentAsync"/>
    public Task<byte[]?> ReadContentAsync(RecordKind kind, string space, string name) => store.ReadContentAsync(kind, space, name);

    /// <summary>Makes a change that is not stored, such as one of the rules folder.</summary>
    public Task<ServerState> ChangeLocallyAsync(Func<ServerState, ServerState> change) => InTurnAsync(() => PublishOwnAsync(change(_state)));

    /// <summary>Takes in what is stored and not yet in force: everything at start, and later what other replicas wrote.</summary>
    public Task<ServerState> CatchUpAsync() => InTurnAsync(ReadStoreAsync);

    public void Dispose() => _turn.Dispose();

    private static Change Prepare(ServerState state, Func<ServerState, IEnumerable<Record>> plan, ServerState? rehearsed)
    {
        var revision = state.Revision + 1;
        var records = plan(state).Select((record, place) => record with { Sequence = (revision << BitsForPlace) + place }).ToList();
        StoredSize.CheckRoomFor(state, records);
        var after = RecordLoading.Apply(state, new ChangeSet(revision, records, IsEverything: false), rehearsed);
        foreach (var record in records)
        {
            if (after.Unloadable.TryGetValue((record.Kind, record.Space, record.Name), out var why))
            {
                throw new RefusalException(RefusalKind.Invalid, $"Nothing was changed: '{record.Name}' could not be loaded: {why}");
            }
        }

        return new Change(state, records, after);
    }

    /// <summary>Does the slow part of a write, the compiling, before its turn, so that other writers do not wait for it.</summary>
    /// <returns>Null if it was refused; the state may be behind the store's, so the refusal is not final.</returns>
    private Change? Rehearse(Func<ServerState, IEnumerable<Record>> plan)
    {
        try
        {
            return Prepare(_state, plan, rehearsed: null);
        }
        catch (RefusalException)
        {
            return null;
        }
    }

    /// <summary>Puts a change of this server's own into force, and removes the positions of the rules that it deleted.</summary>
    private async Task PublishOwnAsync(ServerState next)
    {
        var before = _state.RulesWithTurns;
        Publish(next);
        if (before != next.RulesWithTurns && before.Except(next.RulesWithTurns) is { IsEmpty: false } deleted)
        {
            // The change stands even if the database fails now. The positions then go with their spaces.
            await engine.Scenarios.ForgetTurnsAsync(deleted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task ReadStoreAsync()
    {
        if (await store.ReadAsync(_state.Revision) is var changes && changes.Revision != _state.Revision)
        {
            Publish(RecordLoading.Apply(_state, changes));
        }
    }

    private void Publish(ServerState next)
    {
        var before = _state;
        _state = next;
        engine.Snapshot = next.Snapshot;
        Changed?.Invoke(before, next);
    }

    private async Task<ServerState> InTurnAsync(Func<Task> work)
    {
        if (!await _turn.WaitAsync(LongestWait))
        {
            throw new RefusalException(RefusalKind.Unavailable, "Nothing was changed: earlier writes are taking too long. Try again.");
        }

        try
        {
            await work();
            return _state;
        }
        finally
        {
            _turn.Release();
        }
    }

    private sealed record Change(ServerState Before, List<Record> Records, ServerState After);
}
