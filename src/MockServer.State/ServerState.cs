using System.Collections.Immutable;
using MockServer.Core.Answering;
using MockServer.Core.Documents;
using MockServer.Core.Rules;
using MockServer.Core.Spaces;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.State.Folder;
using MockServer.State.Libraries;
using MockServer.Storage;

namespace MockServer.State;

/// <summary>The snapshot that calls read, with all that it was built from. It is immutable, so a write that fails leaves nothing to undo.</summary>
public sealed record ServerState(ReplySettings Options)
{
    public Snapshot Snapshot { get; init; } = Snapshot.Empty;

    public DependencyJars Dependencies { get; init; } = new(LocalRepositories.None, Options);

    /// <summary>The contracts that the snapshot's were made from, without the jars that were found for them.</summary>
    public IReadOnlyList<Contract> GivenContracts { get; init; } = [];

    /// <summary>The store's revision that this reflects.</summary>
    public long Revision { get; init; }

    public ImmutableSortedDictionary<string, LoadedFile> Files { get; init; } =
        ImmutableSortedDictionary.Create<string, LoadedFile>(StringComparer.Ordinal);

    public ImmutableDictionary<string, UploadedContract> Uploads { get; init; } = [];

    /// <summary>What real providers publish about themselves, by interface.</summary>
    public ImmutableSortedDictionary<string, Contract> Published { get; init; } =
        ImmutableSortedDictionary.Create<string, Contract>(StringComparer.Ordinal);

    /// <summary>The stored records that are plain bytes to the engine.</summary>
    public ImmutableDictionary<(RecordKind Kind, string Name), byte[]> Kept { get; init; } = [];

    /// <summary>Stored rules and spaces that are damaged, too large or no longer valid, each with the reason. They stay in the store.</summary>
    public ImmutableDictionary<(RecordKind Kind, string Space, string Name), string> Unloadable { get; init; } = [];

    /// <summary>Of all uploads that are loaded.</summary>
    public StoredSize Size { get; init; }

    /// <summary>The <see cref="Rule.TurnName"/> of each rule that has several replies.</summary>
    public ImmutableHashSet<string> RulesWithTurns { get; private init; } = [];

    /// <summary>Rules that do not fit the contracts. They are listed, and answer nothing.</summary>
    public ImmutableHashSet<Rule> Misfits { get; init; } = [];

    public SeedFiles Seeds { get; init; } = SeedFiles.None;

    public RuleFit FitOf(Rule rule) => rule.FitTo(Snapshot.Contracts, Options);

    /// <param name="rules">No two with the same space and id. Each replaces the rule that has its own.</param>
    public ServerState With(IReadOnlyList<Rule> rules)
    {
        var others = Without([.. rules.Select(rule => Snapshot.RulesOf(rule.Space).Find(rule.Id)).OfType<Rule>()]);
        return others with
        {
            Snapshot = others.Snapshot.With(rules),
            Misfits = others.Misfits.Union(rules.Where(rule => !FitOf(rule).Fits)),
            Size = rules.Aggregate(others.Size, (size, rule) => size + StoredSize.Of(rule)),
            RulesWithTurns = others.RulesWithTurns.Union(TurnNamesOf(rules)),
        };
    }

    /// <param name="rules">Distinct rules that are in force.</param>
    public ServerState Without(IReadOnlyList<Rule> rules) =>
        this with
        {
            Snapshot = rules.GroupBy(rule => rule.Space, rule => rule.Id).Aggregate(Snapshot, (next, ids) => next.Without(ids.Key, ids)),
            Misfits = Misfits.Except(rules),
            Size = rules.Aggregate(Size, (size, rule) => size - StoredSize.Of(rule)),
            RulesWithTurns = RulesWithTurns.Except(TurnNamesOf(rules)),
        };

    /// <summary>The ids of a space's stored rules that could not be loaded, each with the reason.</summary>
    public IEnumerable<(string Id, string Reason)> UnloadableRules(string space) =>
        Unloadable
            .Where(record => record.Key.Kind == RecordKind.Rule && record.Key.Space == space)
            .Select(record => (record.Key.Name, record.Value))
            .Order();

    public IEnumerable<UploadedContract> ContractsBrokenSince(ServerState earlier) =>
        Uploads.Values.Where(upload => upload.Errors.Count > 0 && earlier.Uploads.GetValueOrDefault(upload.Name) is not { Errors.Count: > 0 });

    /// <summary>Merges the contracts again if any has changed, and checks the rules and the seeds against the result.</summary>
    public ServerState WithContractsRebuilt()
    {
        var next = WithContractsMerged();
        var seeds = Seeds.For(Files.Values.Select(loaded => loaded.File), next.Snapshot.Contracts, Options);
        return seeds == Seeds ? next : next with { Seeds = seeds, Snapshot = next.Snapshot with { Seeds = seeds.Table } };
    }

    private static IEnumerable<string> TurnNamesOf(IEnumerable<Rule> rules) =>
        rules.Where(rule => rule.Replies.Count > 1).Select(rule => rule.TurnName);

    private IEnumerable<Problem> ProblemsOfSeeds(FolderFile file)
    {
        var isRead =
            Options.Remember != Remember.False
            || file.Seeds is null
            || Snapshot.Spaces.All.Any(space => space.Remember is Remember.True or Remember.Only)
            || Snapshot.AllRules.Any(rule => rule.UsesEntities);
        var problems = Seeds.ProblemsOf(file.Name);
        return isRead ? problems : problems.Append(new Problem("", default, SeedFiles.NotRemembered, IsWarning: true));
    }

    private ServerState WithContractsMerged()
    {
        List<Contract> weakestFirst =
        [
            .. Published.Values,
            .. Files.Values.OrderBy(loaded => loaded.File.Precedence).Select(loaded => loaded.File.Contract).OfType<Contract>(),
            .. Uploads.Values.OrderBy(upload => upload.Sequence).Select(upload => upload.Contract).OfType<Contract>(),
        ];
        if (weakestFirst.SequenceEqual(GivenContracts, ReferenceEqualityComparer.Instance))
        {
            return this;
        }

        var contracts = Dependencies.Complete(JarVersions.HighestLast(weakestFirst), Snapshot.Contracts);
        var next = this with { GivenContracts = weakestFirst, Snapshot = Snapshot with { Contracts = contracts } };
        return next with { Misfits = [.. Snapshot.AllRules.Where(rule => !next.FitOf(rule).Fits)] };
    }

    /// <summary>Every error and warning of the rules folder, by file and line.</summary>
    public IEnumerable<(string File, Problem Problem)> FileProblems() =>
        Files.Values.SelectMany(loaded =>
            loaded
                .File.Problems.All.Concat(loaded.Refusals)
                .Concat(ProblemsOfSeeds(loaded.File))
                .Concat(loaded.InForce.SelectMany(rule => FitOf(rule).Problems))
                .Concat(loaded.File.Contract is { } contract ? Snapshot.Contracts.WarningsOf(contract) : [])
                .Distinct()
                .OrderBy(problem => problem.Position.Line)
                .Select(problem => (loaded.File.Name, problem))
        );
}
