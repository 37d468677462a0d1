using MockServer.Core.Calls;
using MockServer.Core.Paths;
using MockServer.Core.Rules;
using MockServer.Core.Values;

namespace MockServer.Core.Answering;

/// <summary>A rule that did not answer a call, and why.</summary>
public sealed record NearMiss(string Id, IReadOnlyList<string> Reasons)
{
    public MapValue ToValue() => Value.Map(("id", Id), ("reasons", Value.List(Reasons)));

    public override string ToString() => $"'{Id}' ({string.Join("; ", Reasons)})";
}

/// <summary>Finds the rules that came closest to a call. It looks at a fixed number of rules, however many there are.</summary>
internal static class NearestRules
{
    private const int MaxShown = 3;
    private const int MaxOnSameTarget = 16;
    private const int MaxNeighbours = 32;

    /// <param name="whyPassedOver">Why a rule whose target and conditions hold did not answer.</param>
    public static IReadOnlyList<NearMiss> OnSameTarget(Call call, IEnumerable<RuleSet> sets, Func<Rule, string?> whyPassedOver)
    {
        var rules = sets.SelectMany(set => set.IndexOf(call.Protocol).OnSameTarget(call).Take(MaxOnSameTarget))
            .Where(rule => rule.Target.Route?.Matches(call.Segments) != false);
        return
        [
            .. rules
                .Distinct()
                .Select(rule => (Rule: rule, Miss: Explain(rule, call, whyPassedOver)))
                .Where(near => near.Miss.Reasons.Count > 0)
                .OrderBy(near => near.Rule.Target.Matches(call) ? 0 : 1)
                .ThenBy(near => near.Miss.Reasons.Count)
                .Take(MaxShown)
                .Select(near => near.Miss),
        ];
    }

    public static IReadOnlyList<NearMiss> OnSimilarTargets(Call call, IEnumerable<RuleSet> sets)
    {
        var place = call is RpcCall ? call.Target : PathTemplate.Escape(call.Segments);

        // Targets sort by their exact text, in which a capital or a doubled slash would land far from the rule that was meant.
        string[] spellings = [place, place.ToLowerInvariant().Replace("//", "/")];
        var nearest = sets.SelectMany(set => spellings.Distinct().SelectMany(spelling => set.Around(call.Protocol, spelling, MaxNeighbours)))
            .Distinct()
            .Where(rule => !rule.Target.Matches(call))
            .Select(rule => (Rule: rule, Distance: Wording.Distance(place, rule.Target.PlaceFor(call))))
            .OrderBy(near => near.Distance)
            .Take(MaxShown);
        return
        [
            .. nearest
                .Where((near, rank) => rank == 0 || near.Distance <= place.Length / 2)
                .Select(near => new NearMiss(near.Rule.Id, [near.Rule.Target.Explain(call)])),
        ];
    }

    private static NearMiss Explain(Rule rule, Call call, Func<Rule, string?> whyPassedOver)
    {
        List<string> reasons = rule.Target.Matches(call) ? [] : [rule.Target.Explain(call)];
        reasons.AddRange(rule.When.Explain(new CallView(call, rule.Target.Route)));
        if (whyPassedOver(rule) is { } why)
        {
            reasons.Add(why);
        }

        return new NearMiss(rule.Id, reasons);
    }
}
