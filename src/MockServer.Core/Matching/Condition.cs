using MockServer.Core.Calls;
using MockServer.Core.Paths;
using MockServer.Core.Values;

namespace MockServer.Core.Matching;

/// <summary>One key of <c>when</c>.</summary>
/// <param name="Expected">The value as the rule gives it.</param>
public sealed record Condition(CallPath Path, Value Expected, ValueTest Test, SourcePosition Position)
{
    // More than an excerpt has room for.
    private const int MaxResultsShown = 100;

    /// <summary>The values of which the call's must equal one; none if the condition is of another kind.</summary>
    public IReadOnlyList<Value> Alternatives
    {
        get
        {
            if (Expected is not MapValue)
            {
                return [Expected];
            }

            return Expected["eq"] is { } only ? [only] : (Expected["in"] as ListValue)?.Items ?? [];
        }
    }

    public bool HoldsFor(CallView call)
    {
        Deadline.Check();
        if (WhyUnreadable(call) is not null)
        {
            return false;
        }

        return Path.IsDirect ? Test(Path.Follow(call)) : AnyHolds(Path.Results(call));
    }

    public string Explain(CallView call)
    {
        if (WhyUnreadable(call) is { } why)
        {
            return $"{Path}: {why}";
        }

        var actual = Path.Results(call).Take(MaxResultsShown).ToList() switch
        {
            [] => "absent",
            _ when Secrets.MayBeAt(Path) => "another value",
            [var only] => only.ToExcerpt(),
            var several => Value.List(several).ToExcerpt(),
        };
        return $"{Path} is {actual}, expected {(Secrets.MayBeAt(Path) ? Secrets.Mask : Expected.ToExcerpt())}";
    }

    public IEnumerable<IndexKey> IndexKeys(PathTemplate? route)
    {
        if (!Path.IsDirect)
        {
            return [];
        }

        if (Alternatives is [_, _, ..] several)
        {
            var keys = several.Select(IndexKey.Of).Distinct().ToList();
            return keys.Contains(null) ? [] : [new IndexKey(Probe.At(Path, route), keys!)];
        }

        return Alternatives is [var only] ? Leaves(Path, only, route) : [];
    }

    // Equality with an object or a list is equality of each scalar in it.
    private static IEnumerable<IndexKey> Leaves(CallPath path, Value expected, PathTemplate? route) =>
        expected switch
        {
            MapValue map => map.Members.SelectMany(member => Leaves(path.Append(new(member.Name, null)), member.Value, route)),
            ListValue list => list.Items.SelectMany((item, index) => Leaves(path.Append(new(index.ToString(), index)), item, route)),
            _ => IndexKey.Of(expected) is { } key ? [new IndexKey(Probe.At(path, route), key)] : [],
        };

    private bool AnyHolds(IEnumerable<Value> results) => results.DefaultIfEmpty().Any(result => Test(result));

    private string? WhyUnreadable(CallView call) => Path.Key is null ? null : call.Call.WhyUnreadable(Path.Key);
}
