using MockServer.Core.Documents;
using MockServer.Core.Rules;

namespace MockServer.State.Folder;

/// <summary>A file, and what of it is in force.</summary>
/// <param name="InForce">Its rules, or those of its last good version.</param>
/// <param name="Refusals">
/// Why this version was held back although it reads well: an id that is taken, or a rule that does not fit its contract.
/// </param>
public sealed record LoadedFile(FolderFile File, IReadOnlyList<Rule> InForce, IReadOnlyList<Problem> Refusals);

/// <summary>Puts what was read from the rules folder into force. A broken file keeps its last good rules.</summary>
public static class FolderLoading
{
    public static ServerState Apply(ServerState state, IReadOnlyList<FolderFile> files)
    {
        var before = state.Files;
        var names = files.Select(file => file.Name).ToHashSet();

        // One that was held back is tried again, since what stood in its way may have gone.
        var changed = files.Where(file => before.GetValueOrDefault(file.Name) is not { Refusals.Count: 0 } loaded || loaded.File != file).ToList();
        var gone = before.Keys.Where(name => !names.Contains(name)).ToList();
        state = state with
        {
            Files = before.RemoveRange(gone).SetItems(changed.Select(file => KeyValuePair.Create(file.Name, new LoadedFile(file, [], [])))),
        };

        // All of the old rules go first, so that a rule can move from one file to another.
        var old = gone.Concat(changed.Select(file => file.Name)).SelectMany(name => before.GetValueOrDefault(name)?.InForce ?? []);
        state = state.Without([.. old.Where(rule => state.Snapshot.RulesOf(rule.Space).Find(rule.Id) == rule)]);
        state = state.WithContractsRebuilt();
        foreach (var file in changed.OrderBy(file => before.GetValueOrDefault(file.Name)?.InForce.Count > 0 ? 0 : 1))
        {
            state = Load(state, file, before.GetValueOrDefault(file.Name)?.InForce ?? []);
        }

        return state;
    }

    private static ServerState Load(ServerState state, FolderFile file, IReadOnlyList<Rule> lastGood)
    {
        Rule? Holder(Rule rule) => state.Snapshot.RulesOf(rule.Space).Find(rule.Id);
        var refusals = file
            .Rules.Where(rule => Holder(rule) is not null)
            .Select(rule => new Problem(
                rule.TargetNode.Path,
                rule.TargetNode.Position,
                $"the id '{rule.Id}' is already used by {Holder(rule)!.Origin.File ?? "an uploaded rule"}"
            ))
            .ToList();

        // With no earlier version to keep, a rule that does not fit is loaded and reported, as it is when its contract changes.
        if (lastGood.Count > 0 || refusals.Count > 0 || file.Problems.HasErrors)
        {
            var known = lastGood.Where(rule => !state.FitOf(rule).Fits).Select(rule => rule.ETag).ToHashSet();
            refusals.AddRange(
                file.Rules.Where(rule => !known.Contains(rule.ETag))
                    .SelectMany(rule => state.FitOf(rule).Problems)
                    .Where(problem => !problem.IsWarning)
            );
        }

        var inForce = refusals.Count == 0 && !file.Problems.HasErrors ? file.Rules : [.. lastGood.Where(rule => Holder(rule) is null)];
        var loaded = state with { Files = state.Files.SetItem(file.Name, new LoadedFile(file, inForce, refusals)) };
        return loaded.With(inForce);
    }
}
