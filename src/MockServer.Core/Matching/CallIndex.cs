using System.Collections.Immutable;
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
{
    private readonly ImmutableSortedSet<T> _entries;
    private readonly ImmutableArray<Branch> _branches;
    private readonly CallIndex<T> _empty;

    /// <param name="order">The best entry first; no two may be equal.</param>
    public CallIndex(IComparer<T> order)
        : this(ImmutableSortedSet.Create<T>(order), [], null) { }

    private CallIndex(ImmutableSortedSet<T> entries, ImmutableArray<Branch> branches, CallIndex<T>? empty)
    {
        _entries = entries;
        _branches = branches;
        _empty = empty ?? this;
    }

    public bool IsEmpty => _entries.IsEmpty && _branches.IsEmpty;

    public CallIndex<T> Add(T entry, ReadOnlySpan<IndexKey> keys) => Change(keys, entries => entries.Add(entry));

    public CallIndex<T> Remove(T entry, ReadOnlySpan<IndexKey> keys) => Change(keys, entries => entries.Remove(entry));

    public void Search(Call call, ICandidateVisitor<T> visitor)
    {
        if (_entries.Count == 1)
        {
            visitor.Visit(_entries.Min!);
        }
        else if (!_entries.IsEmpty)
        {
            foreach (var entry in _entries)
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

        return !_entries.IsEmpty;
    }

    /// <summary>Lazily, the entries for the call's path or method whatever their verb and conditions; those that agree most come first.</summary>
    public IEnumerable<T> OnSameTarget(Call call)
    {
        var agreeing = _branches.SelectMany(branch => branch.ChildrenFor(branch.Probe.Read(call))).ToList();
        var others = _branches
            .Where(branch => branch.Probe.Kind != ProbeKind.Target)
            .SelectMany(branch => branch.Children.Values)
            .Where(child => !agreeing.Contains(child));
        return agreeing.SelectMany(child => child.OnSameTarget(call)).Concat(_entries).Concat(others.SelectMany(child => child.OnSameTarget(call)));
    }

    private CallIndex<T> Change(ReadOnlySpan<IndexKey> keys, Func<ImmutableSortedSet<T>, ImmutableSortedSet<T>> change)
    {
        if (keys.IsEmpty)
        {
            return new CallIndex<T>(change(_entries), _branches, _empty);
        }

        var (probe, values) = keys[0];
        var at = 0;
        while (at < _branches.Length && _branches[at].Probe.Id != probe.Id)
        {
            at++;
        }

        var branch = at < _branches.Length ? _branches[at] : new Branch(probe, ImmutableDictionary<string, CallIndex<T>>.Empty);
        var children = branch.Children;
        foreach (var value in values)
        {
            var child = children.GetValueOrDefault(value, _empty).Change(keys[1..], change);
            children = child.IsEmpty ? children.Remove(value) : children.SetItem(value, child);
        }

        var others = at < _branches.Length ? _branches.RemoveAt(at) : _branches;
        return new CallIndex<T>(_entries, children.IsEmpty ? others : others.Insert(at, branch with { Children = children }), _empty);
    }

    private readonly record struct Branch(Probe Probe, ImmutableDictionary<string, CallIndex<T>> Children)
    {
        public CallIndex<T>[] ChildrenFor(Value? value) =>
            value switch
            {
                RepeatedValue repeated => [.. repeated.Items.SelectMany(ChildrenFor).Distinct()],
                LooseText text when NumberValue.Parse(text.Text)?.Canonical is { } number && number != text.Text =>
                [
                    .. ChildAt(text.Text),
                    .. ChildAt(number),
                ],
                not null when IndexKey.Of(value) is { } key => ChildAt(key),
                _ => [],
            };

        private CallIndex<T>[] ChildAt(string key) => Children.TryGetValue(key, out var child) ? [child] : [];
    }
}
