using MockServer.Core.Answering;
using MockServer.Core.Spaces;
using MockServer.Storage;

namespace MockServer.State;

/// <summary>Removes spaces: on request, when their time is up, and when they are empty and idle.</summary>
public sealed class SpaceCleaner(StateKeeper keeper, Engine engine, bool hasReplicas)
{
    public async Task DeleteAsync(string name)
    {
        await keeper.WriteAsync(state => RecordsThatDelete(state, name));
        await ForgetAsync(name);
    }

    /// <summary>Starts the idle time of the spaces that a shared journal still has from before this start.</summary>
    public async Task StartAsync() => Touch(await engine.Journal.SpacesAsync());

    /// <summary>Removes the space's uploaded rules and all its state, and keeps its settings and token.</summary>
    public async Task ResetAsync(string name)
    {
        await keeper.WriteAsync(state => RuleEdits.DeleteAll(state, name));
        await ClearAsync(name);
    }

    public async Task SweepAsync()
    {
        bool IsExpired(Space? space) => space?.ExpiresAt <= engine.Options.Time.GetUtcNow();
        foreach (var space in keeper.State.Snapshot.Spaces.All.Where(IsExpired))
        {
            // Another replica may just have given it more time.
            var after = await keeper.WriteAsync(state =>
                IsExpired(state.Snapshot.Spaces.Find(space.Name)) ? RecordsThatDelete(state, space.Name) : []
            );
            if (after.Snapshot.Spaces.Find(space.Name) is null)
            {
                await ForgetAsync(space.Name);
            }
        }

        foreach (var name in engine.Activity.Idle())
        {
            var isKept =
                keeper.State.Snapshot.RulesOf(name).Count > 0
                || keeper.State.Snapshot.Spaces.Find(name) is not null
                || await IsBusyElsewhereAsync(name);
            if (isKept)
            {
                Touch([name]);
            }
            else
            {
                await ForgetAsync(name);
            }
        }
    }

    private static IEnumerable<Record> RecordsThatDelete(ServerState state, string name) =>
        RuleEdits.DeleteAll(state, name).Concat(HasRecord(state, name) ? [new Record(RecordKind.Space, "", name, 0, null)] : []);

    private static bool HasRecord(ServerState state, string name) =>
        state.Snapshot.Spaces.Find(name) is not null || state.Unloadable.ContainsKey((RecordKind.Space, "", name));

    private void Touch(IEnumerable<string> names)
    {
        foreach (var name in names.Where(name => name != Space.Default))
        {
            engine.Activity.Touch(name, isEstablished: true);
        }
    }

    private async Task<bool> IsBusyElsewhereAsync(string name) =>
        hasReplicas
        && await engine.Journal.ReadAsync(name, 0, long.MaxValue, newestFirst: true, 1) is [var last]
        && engine.Options.Time.GetUtcNow() - JournalEntry.TimeOf(last) < engine.Options.Limits.SpaceIdleTimeout;

    private Task ForgetAsync(string name)
    {
        engine.Activity.Forget(name);
        return ClearAsync(name);
    }

    private async Task ClearAsync(string name)
    {
        engine.Callbacks.Cancel(name);
        await engine.Scenarios.ResetAsync(name);
        await engine.Entities.RemoveAsync(name);
        await engine.Journal.ClearAsync(name);
    }
}
