using System.Collections.Immutable;
using MockServer.Core.Matching;

namespace MockServer.Core.Rules;

/// <summary>The rules of one space. It is immutable, and a change costs the logarithm of its size.</summary>
public sealed class RuleSet
{
    private const int MaxIndexedAtOnce = 16_384;

    private static readonly Comparer<Rule> ByAge = Comparer<Rule>.Create((left, right) => RuleOrigin.OldestFirst.Compare(left.Origin, right.Origin));
    private static readonly Comparer<Rule> ByPlace = Comparer<Rule>.Create(
        (left, right) => string.CompareOrdinal(left.Target.Place, right.Target.Place) is var order and not 0 ? order : ByAge.Compare(left, right)
    );

    private readonly SnapshotMap<Rule> _byId;
    private readonly ImmutableSortedSet<Rule> _byAge;
    private readonly ImmutableArray<ProtocolRules> _byProtocol;
    private readonly ImmutableDictionary<(Protocol Protocol, string Name), int> _ruleCounts;

    private RuleSet(
        SnapshotMap<Rule> byId,
        ImmutableSortedSet<Rule> byAge,
        ImmutableArray<ProtocolRules> byProtocol,
        ImmutableDictionary<(Protocol Protocol, string Name), int> services
    )
    {
        _byId = byId;
        _byAge = byAge;
        _byProtocol = byProtocol;
        _ruleCounts = services;
    }

    public static RuleSet Empty { get; } =
        new(
            new SnapshotMap<Rule>(),
            ImmutableSortedSet.Create<Rule>(ByAge),
            [
                .. Enum.GetValues<Protocol>()
                    .Select(_ => new ProtocolRules(new CallIndex<Rule>(Rule.WinnerFirst), ImmutableSortedSet.Create<Rule>(ByPlace))),
            ],
            []
        );

    public int Count => _byId.Count;

    public IReadOnlyList<Rule> OldestFirst => _byAge;

    /// <summary>The Java interfaces, or the proto services, that have enabled rules.</summary>
    public IEnumerable<string> ServicesOf(Protocol protocol) => _ruleCounts.Keys.Where(key => key.Protocol == protocol).Select(key => key.Name);

    public Rule? Find(string id) => _byId.Find(id);

    /// <summary>Disabled rules are in it too, so that a miss can name them.</summary>
    public CallIndex<Rule> IndexOf(Protocol protocol) => _byProtocol[(int)protocol].Index;

    /// <param name="rules">With distinct ids. Each replaces the rule that has its id.</param>
    public RuleSet With(IReadOnlyList<Rule> rules) => Without(rules.Select(rule => rule.Id)).Change(rules, isAdded: true);

    public RuleSet Without(IEnumerable<string> ids) => Change([.. ids.Select(Find).OfType<Rule>()], isAdded: false);

    /// <summary>The rules whose targets sort nearest to a path or method, up to <paramref name="most"/>.</summary>
    public IEnumerable<Rule> Around(Protocol protocol, string place, int most)
    {
        var rules = _byProtocol[(int)protocol].ByPlace;
        var middle = SortedLists.CountBefore(rules, rule => string.CompareOrdinal(rule.Target.Place, place) < 0);
        var start = Math.Max(0, Math.Min(middle - (most / 2), rules.Count - most));
        return Enumerable.Range(start, Math.Min(most, rules.Count)).Select(index => rules[index]);
    }

    private static IndexKey[] KeysOf(Rule rule) => [.. rule.Target.IndexKeys, .. rule.When.IndexKeys(rule.Target.Route)];

    private RuleSet Change(IReadOnlyList<Rule> rules, bool isAdded)
    {
        if (rules.Count == 0)
        {
            return this;
        }

        var byProtocol = _byProtocol;
        foreach (var same in rules.GroupBy(rule => (int)rule.Target.Protocol))
        {
            var (index, byPlace) = byProtocol[same.Key];

            // In pieces, so that the keys of 100,000 rules are never all in memory.
            foreach (var piece in same.Select(rule => (rule, KeysOf(rule))).Chunk(MaxIndexedAtOnce))
            {
                index = isAdded ? index.Add(piece) : index.Remove(piece);
            }

            byProtocol = byProtocol.SetItem(same.Key, new ProtocolRules(index, isAdded ? byPlace.Union(same) : byPlace.Except(same)));
        }

        var services = _ruleCounts;
        var targets = rules.Where(rule => rule.IsEnabled).Select(rule => rule.Target).OfType<RpcTarget>();
        foreach (
            var (service, changed) in targets
                .Where(target => target.Service != RpcTarget.AnyService)
                .CountBy(target => (target.Protocol, target.Service))
        )
        {
            var count = services.GetValueOrDefault(service) + (isAdded ? changed : -changed);
            services = count == 0 ? services.Remove(service) : services.SetItem(service, count);
        }

        var byId = _byId.With([.. rules.Select(rule => KeyValuePair.Create(rule.Id, isAdded ? rule : null))]);
        return new RuleSet(byId, isAdded ? _byAge.Union(rules) : _byAge.Except(rules), byProtocol, services);
    }

    private sealed record ProtocolRules(CallIndex<Rule> Index, ImmutableSortedSet<Rule> ByPlace);
}
