using System.Collections.Immutable;
using MockServer.Core.Calls;
using MockServer.Core.Contracts;
using MockServer.Core.Entities;
using MockServer.Core.Matching;
using MockServer.Core.Rules;
using MockServer.Core.Spaces;
using MockServer.Core.Templates;

namespace MockServer.Core.Answering;

/// <summary>Everything that decides answers, at one moment. A call reads one snapshot and takes no lock; a write makes the next.</summary>
public sealed record Snapshot(ImmutableDictionary<string, RuleSet> RulesBySpace, ContractSet Contracts, SpaceDirectory Spaces)
{
    public static Snapshot Empty { get; } = new(ImmutableDictionary<string, RuleSet>.Empty, ContractSet.Empty, SpaceDirectory.Empty);

    /// <summary>The entities that every space starts with.</summary>
    public EntityTable Seeds { get; init; } = EntityTable.Empty;

    public int RuleCount => RulesBySpace.Values.Sum(rules => rules.Count);

    public IEnumerable<Rule> AllRules => RulesBySpace.Values.SelectMany(rules => rules.OldestFirst);

    /// <summary>The Spring services that an enabled rule is for, by its route or by a condition on <c>service</c>.</summary>
    public IEnumerable<string> HttpServicesWithRules =>
        Contracts.Http.Services.Count == 0
            ? []
            : AllRules.Where(rule => rule.IsEnabled).SelectMany(rule => rule.HttpServicesIn(Contracts)).Distinct();

    /// <summary>The full names of the services that an enabled rule of any space is for.</summary>
    public IEnumerable<string> ServicesWithRules(Protocol protocol) =>
        RulesBySpace.Values.SelectMany(rules => rules.ServicesOf(protocol)).Select(Contracts.TypesOf(protocol).ServiceNames.FullNameOf);

    /// <summary>Whether a rule of this space, or of the default space, names the Dubbo or gRPC service.</summary>
    public bool HasRuleFor(Protocol protocol, string service, string space)
    {
        bool HasOne(RuleSet rules) => rules.Around(protocol, service + "/", 2).Any(rule => ((RpcTarget)rule.Target).Service == service);
        return HasOne(RulesOf(space)) || HasOne(RulesOf(Space.Default));
    }

    /// <summary>Finds what the contracts say a call is for: its method, or its Spring service.</summary>
    public void Resolve(Call call, ReplySettings options)
    {
        if (call is RpcCall rpc)
        {
            rpc.Resolve(Contracts.TypesOf(call.Protocol), options.Limits, options.TimeZone);
        }
        else if (call.Header(Call.ServiceHeader) is { Length: > 0 } named)
        {
            call.HttpService = named;
        }
        else if (Contracts.Http.Services.Count > 0)
        {
            call.HttpService = Contracts.Http.Find(call)?.Service;
        }
    }

    public RuleSet RulesOf(string space) => RulesBySpace.GetValueOrDefault(space, RuleSet.Empty);

    /// <summary>Adds a rule, in place of any with its id in its space.</summary>
    public Snapshot With(Rule rule) => With([rule]);

    public Snapshot With(IEnumerable<Rule> rules) =>
        rules.GroupBy(rule => rule.Space).Aggregate(this, (next, same) => next.Replace(same.Key, RulesOf(same.Key).With([.. same])));

    public Snapshot Without(string space, IEnumerable<string> ids) => Replace(space, RulesOf(space).Without(ids));

    private Snapshot Replace(string space, RuleSet rules) =>
        this with
        {
            RulesBySpace = rules.Count == 0 ? RulesBySpace.Remove(space) : RulesBySpace.SetItem(space, rules),
        };
}
