using System.IO.Hashing;
using MockServer.Core.Contracts;
using MockServer.Core.Documents;
using MockServer.Core.Entities;
using MockServer.Core.Matching;
using MockServer.Core.Replies;
using MockServer.Core.Scenarios;
using MockServer.Core.Steps;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Rules;

/// <summary>A compiled rule. It holds nothing of any contract, so a contract can change under it; <see cref="FitTo"/> joins the two.</summary>
public sealed record Rule(string Id, string Space, RuleOrigin Origin, byte[] Json, Target Target, Conditions When, IReadOnlyList<ReplyPlan> Replies)
{
    private RuleFit? _fit;
    private ServicesMeant? _services;

    /// <summary>Among the rules of one space that match a call, the first in this order answers.</summary>
    public static IComparer<Rule> WinnerFirst { get; } = Comparer<Rule>.Create(CompareForWinning);

    public int Priority { get; init; }

    public Rank Rank { get; init; }

    public bool IsEnabled { get; init; } = true;

    public ScenarioStep? Scenario { get; init; }

    public IReadOnlyList<Callback> Callbacks { get; init; } = [];

    /// <summary>The id of a proxy rule. While that records, this one is passed over.</summary>
    public string? RecordedBy { get; init; }

    /// <summary>Where its target stands in its file or upload.</summary>
    public required Node TargetNode { get; init; }

    /// <summary>Whether a reply of it may need a place among those that wait.</summary>
    public bool MayWait => Replies.Any(reply => reply.Delay.Most > TimeSpan.Zero || reply.Fault == Fault.Hang || reply.Content is ProxyContent);

    /// <summary>Names it among the positions in <c>replies</c>, which every caller's space keeps.</summary>
    public string TurnName => $"{Space}/{Id}";

    public bool UsesEntities => Replies.Any(reply => reply.Content is EntityContent);

    /// <summary>A hash of the rule's text.</summary>
    public string ETag => XxHash3.HashToUInt64(Json).ToString("x16");

    /// <summary>The rule as its user wrote it, with its id.</summary>
    public MapValue ToValue() => (MapValue)JsonReader.ReadOwn(Json);

    /// <summary>How the rule fits the contracts; worked out once for each version of them.</summary>
    public RuleFit FitTo(ContractSet contracts, ReplySettings options) =>
        _fit is { } known && known.Types == contracts.TypesOf(Target.Protocol) ? known : _fit = RuleFit.Check(this, contracts, options);

    /// <summary>The Spring services that the rule is for: those that its conditions name, else those whose routes it covers.</summary>
    public IReadOnlyList<string> HttpServicesIn(ContractSet contracts)
    {
        if (Target is not HttpTarget http)
        {
            return [];
        }

        var types = contracts.TypesOf(Protocol.Http);
        if (_services?.Types != types)
        {
            var named = When.Required.Where(condition => condition.Path.Key == "service").SelectMany(condition => condition.Alternatives).ToList();
            var routed = contracts.Http.Under(http).Select(operation => operation.Http!.Java?.Service).OfType<string>();
            _services = new ServicesMeant(types, [.. named.Count > 0 ? named.Select(name => name.ToText()) : routed.Distinct()]);
        }

        return _services.Names;
    }

    public bool Equals(Rule? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Id.GetHashCode();

    private static int CompareForWinning(Rule left, Rule right)
    {
        if (left.Priority != right.Priority)
        {
            return right.Priority.CompareTo(left.Priority);
        }

        if (left.Rank != right.Rank)
        {
            return left.Rank == Rank.Specific ? -1 : 1;
        }

        var moreSpecificFirst = left.Rank == Rank.Specific ? CompareSpecificity(right, left) : 0;
        return moreSpecificFirst != 0 ? moreSpecificFirst : RuleOrigin.OldestFirst.Compare(right.Origin, left.Origin);
    }

    private static int CompareSpecificity(Rule left, Rule right)
    {
        var byTarget = string.CompareOrdinal(left.Target.Literalness, right.Target.Literalness);
        return byTarget != 0 ? byTarget : left.When.Count.CompareTo(right.When.Count);
    }

    private sealed record ServicesMeant(TypeCatalog Types, IReadOnlyList<string> Names);
}

/// <summary>What decides between rules of one priority.</summary>
public enum Rank
{
    /// <summary>The more literal target, then more conditions, then age.</summary>
    Specific,

    /// <summary>Age alone.</summary>
    Newest,
}

/// <summary>Where a rule came from, which is also its age: files by path and position, and then uploads.</summary>
/// <param name="File">Relative to the rules folder; null for an upload.</param>
public readonly record struct RuleOrigin(string? File, long Sequence)
{
    public static IComparer<RuleOrigin> OldestFirst { get; } = Comparer<RuleOrigin>.Create(CompareAge);

    private static int CompareAge(RuleOrigin left, RuleOrigin right)
    {
        if (left.File == right.File)
        {
            return left.Sequence.CompareTo(right.Sequence);
        }

        if (left.File is null || right.File is null)
        {
            return left.File is null ? 1 : -1;
        }

        return string.CompareOrdinal(left.File, right.File);
    }
}
