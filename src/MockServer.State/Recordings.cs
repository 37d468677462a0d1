using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Rules;
using MockServer.Core.Values;
using MockServer.Storage;
using Record = MockServer.Storage.Record;

namespace MockServer.State;

/// <summary>Stores the rules that forwarded calls leave behind.</summary>
public sealed class Recordings(StateKeeper keeper, ILogger log)
{
    // A page that polls would otherwise grow its rule without end.
    private const int MaxReplies = 100;
    private const int MaxCounted = 100_000;

    // How often each rule's last reply has come again. The last reply repeats by itself, so that matters only once another follows.
    private readonly ConcurrentDictionary<(string Space, string Id), int> _repeats = new();

    /// <summary>The caller has its real reply either way, so a recording that cannot be kept is only logged.</summary>
    /// <param name="recorded">If it has <c>replies</c>, they go after those that the same proxy rule has recorded for this call.</param>
    public async Task StoreAsync(string space, MapValue recorded)
    {
        var key = (Space: space, Id: recorded["id"]!.ToText());
        var repeats = _repeats.GetValueOrDefault(key);
        var isRepeat = false;
        IEnumerable<Record> Plan(ServerState state)
        {
            var rule = Extended(state.Snapshot.RulesOf(space).Find(key.Id)?.ToValue(), recorded, repeats);
            isRepeat = rule is null;
            var problems = new Problems();
            var reader = new RuleReader(new RuleSource(Space: space), state.Options, problems);
            return rule is null ? [] : RuleEdits.Put(state, reader.Read([new Node(rule)]), problems);
        }

        try
        {
            await keeper.WriteAsync(Plan);
            Count(key, isRepeat);
        }
        catch (Exception error) when (error is RefusalException or StoreException)
        {
            log.LogWarning("A call could not be recorded: {Cause}", Wording.Printable(error.Message));
        }
    }

    /// <summary>Null if the recording adds nothing to the earlier one.</summary>
    private static MapValue? Extended(MapValue? earlier, MapValue recorded, int repeats)
    {
        if (recorded["replies"] is not ListValue { Items: [MapValue reply] })
        {
            return earlier?.ToString() == recorded.ToString() ? null : recorded;
        }

        if (earlier?["replies"] is not ListValue { Items: var replies } || earlier["recordedBy"]?.ToText() != recorded["recordedBy"]!.ToText())
        {
            return recorded;
        }

        // Headers carry request ids and times, which differ in every reply.
        if (((MapValue)replies[^1]).Without("headers").ToString() == reply.Without("headers").ToString())
        {
            return null;
        }

        var kept = replies.Concat(Enumerable.Repeat(replies[^1], repeats)).Take(MaxReplies - 1);
        return recorded.With("replies", Value.List(kept.Append(reply)));
    }

    private void Count((string, string) key, bool isRepeat)
    {
        if (_repeats.Count >= MaxCounted)
        {
            _repeats.Clear();
        }

        _repeats.AddOrUpdate(key, isRepeat ? 1 : 0, (_, count) => isRepeat ? count + 1 : 0);
    }
}
