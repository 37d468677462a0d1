using System.Collections.Immutable;
using System.Runtime.InteropServices;
using MockServer.Core.Calls;
using MockServer.Core.Values;

namespace MockServer.Core.Matching;

/// <summary>Is offered the entries that may match a call. Within one node of the index they come best first.</summary>
public interface ICandidateVisitor<in T>
{
    /// <summary>False skips the rest of that node's entries.</summary>
    bool Visit(T entry);
}

/// <summary>
/// An immutable tree that branches on targets and on equality conditions alike. A look-up costs by the number of different
/// things that rules test, not by the number of rules, and a change copies one path.
/// </summary>
public sealed class CallIndex<T>
    where T : class
{
    // Most nodes have one entry or none, and hold no set of their own.
    private readonly T? _only;
    private readonly ImmutableSortedSet<T> _several;
    private readonly ImmutableArray<Branch> _branches;
    private readonly CallIndex<T> _empty;

    /// <param name="order">The best entry first; no two may be equal.</param>
    public CallIndex(IComparer<T> order)
    {
        _several = ImmutableSortedSet.Create<T>(order);
        _branches = [];
        _empty = this;
    }

    private CallIndex(ImmutableSortedSet<T> entries, ImmutableArray<Branch> branches, CallIndex<T> empty)
    {
        _only = entries.Count == 1 ? entries.Min : null;
        _several = entries.Count > 1 ? entries : empty._several;
        _branches = branches;
        _empty = empty;
    }

    public bool IsEmpty => !HasEntries && _branches.IsEmpty;

    private bool HasEntries => _only is not null || !_several.IsEmpty;

    private ImmutableSortedSet<T> Entries => _only is null ? _several : _several.Add(_only);

    /// <summary>Many at once copy each node only once.</summary>
    public CallIndex<T> Add(IEnumerable<(T Entry, IndexKey[] Keys)> entries) => Change([.. entries], depth: 0, isAdded: true);

    public CallIndex<T> Remove(IEnumerable<(T Entry, IndexKey[] Keys)> entries) => Change([.. entries], depth: 0, isAdded: false);

    public void Search(Call call, ICandidateVisitor<T> visitor)
    {
        if (_only is not null)
        {
            visitor.Visit(_only);
        }
        else if (!_several.IsEmpty)
        {
            foreach (var entry in _several)
            {
                if (!visitor.Visit(entry))
                {
                    break;
                }
            }
        }

        foreach (var branch in _branches)
        {
            foreach (var child in branch.ChildrenFor(branch.Probe.Read(call)))
            {
                child.Search(call, visitor);
            }
        }
    }

    /// <summary>Whether <see cref="OnSameTarget"/> has anything to give. It costs what a search does.</summary>
    public bool HasTarget(Call call)
    {
        foreach (var branch in _branches)
        {
            if (branch.Probe.Kind != ProbeKind.Target)
            {
                return true;
            }

            foreach (var child in branch.ChildrenFor(branch.Probe.Read(call)))
            {
                if (child.HasTarget(call))
                {
                    return true;
                }
            }
        }

        return HasEntries;
    }

    /// <summary>Lazily, the entries for the call's path or method whatever their verb and conditions; those that agree most come first.</summary>
    public IEnumerable<T> OnSameTarget(Call call)
    {
        var agreeing = _branches.SelectMany(branch => branch.ChildrenFor(branch.Probe.Read(call))).ToList();
        var others = _branches
            .Where(branch => branch.Probe.Kind != ProbeKind.Target)
            .SelectMany(branch => branch.Children.Values)
            .Where(child => !agreeing.Contains(child));
        return agreeing.SelectMany(child => child.OnSameTarget(call)).Concat(Entries).Concat(others.SelectMany(child => child.OnSameTarget(call)));
    }

    private CallIndex<T> Change(List<(T Entry, IndexKey[] Keys)> changed, int depth, bool isAdded)
    {
        var entries = Entries;
        foreach (var (entry, keys) in changed)
        {
            if (keys.Length == depth)
            {
                entries = isAdded ? entries.Add(entry) : entries.Remove(entry);
            }
        }

        var branches = _branches;
        foreach (var sameProbe in changed.Where(one => one.Keys.Length > depth).GroupBy(one => one.Keys[depth].Probe.Id))
        {
            var known = _branches.FirstOrDefault(branch => branch.Probe.Id == sameProbe.Key);
            var isNew = known.Probe is null;
            var before = isNew ? new Branch(sameProbe.First().Keys[depth].Probe, new()) : known;
            var after = before with { Children = ChangeChildren(before.Children, sameProbe, depth, isAdded) };
            branches = (isNew, after.Children.Count) switch
            {
                (_, 0) => branches.Remove(before),
                (true, _) => branches.Add(after),
                _ => branches.Replace(before, after),
            };
        }

        return new CallIndex<T>(entries, branches, _empty);
    }

    private SnapshotMap<CallIndex<T>> ChangeChildren(
        SnapshotMap<CallIndex<T>> children,
        IEnumerable<(T Entry, IndexKey[] Keys)> changed,
        int depth,
        bool isAdded
    )
    {
        var byValue = new Dictionary<string, List<(T, IndexKey[])>>();
        foreach (var one in changed)
        {
            foreach (var value in one.Keys[depth].Values)
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(byValue, value, out _) ??= new(1)).Add(one);
            }
        }

        var changes = new List<KeyValuePair<string, CallIndex<T>?>>(byValue.Count);
        foreach (var (value, same) in byValue)
        {
            var child = (children.Find(value) ?? _empty).Change(same, depth + 1, isAdded);
            changes.Add(new(value, child.IsEmpty ? null : child));
        }

        return children.With(changes);
    }

    private readonly record struct Branch(Probe Probe, SnapshotMap<CallIndex<T>> Children)
    {
        public CallIndex<T>[] ChildrenFor(Value? value) =>
            value switch
            {
                RepeatedValue repeated => ChildrenForEach(repeated.Items),
                LooseText text when NumberValue.Parse(text.Text)?.Canonical is { } number && number != text.Text =>
                [
                    .. ChildAt(text.Text),
                    .. ChildAt(number),
                ],
                not null when IndexKey.Of(value) is { } key => ChildAt(key),
                _ => [],
            };

        private CallIndex<T>[] ChildrenForEach(IReadOnlyList<Value> values)
        {
            CallIndex<T>[] found = [];
            for (var i = 0; i < values.Count; i++)
            {
                var more = ChildrenFor(values[i]);
                if (found.Length > 0 && more.Length > 0)
                {
                    return [.. values.SelectMany(ChildrenFor).Distinct()];
                }

                // Every RPC call comes here with its service's two names, of which most often one has rules.
                found = more.Length > 0 ? more : found;
            }

            return found;
        }

        private CallIndex<T>[] ChildAt(string key) => Children.Find(key) is { } child ? [child] : [];
    }
}
