namespace MockServer.Core.Values;

public readonly record struct Member(string Name, Value Value);

/// <summary>A JSON object whose members keep their order. Names must be distinct.</summary>
public sealed class MapValue : Value
{
    private const int LongestLinearSearch = 12;

    // Most objects are asked for a name or two, which costs less than building an index.
    private const int MaxLinearSearches = 4;
    private Dictionary<string, int>? _index;
    private int _searches;
    private Member[]? _members;
    private readonly Func<Member[]>? _makeMembers;

    public MapValue(Member[] members) => _members = members;

    /// <summary>An object whose members are made when it is first looked into.</summary>
    internal MapValue(Func<Member[]> makeMembers) => _makeMembers = makeMembers;

    public static MapValue Empty { get; } = new([]);

    public IReadOnlyList<Member> Members => All;

    /// <summary>Whether look-ups ignore letter case, as those of headers do.</summary>
    public bool IgnoresCase { get; init; }

    /// <summary>Other spellings that find a member, such as a protobuf field's name in its .proto file.</summary>
    public IReadOnlyDictionary<string, string>? Aliases { get; init; }

    public override string Kind => "an object";

    internal SourcePosition[]? Positions { get; init; }

    private Member[] All => _members ??= _makeMembers!();

    public override Value? this[string name] => IndexOf(name) is var index and >= 0 ? All[index].Value : null;

    /// <summary>An object in which a later member replaces an earlier one of the same name.</summary>
    public static MapValue Of(IEnumerable<Member> members)
    {
        var distinct = new MapBuilder();
        foreach (var (name, value) in members)
        {
            distinct.Add(name, value);
        }

        return distinct.Build();
    }

    /// <summary>An object in which the values of a repeated name become a list, as those of a query do.</summary>
    public static MapValue Grouping(IEnumerable<Member> members, bool ignoreCase = false)
    {
        var groups = members.GroupBy(member => member.Name, member => member.Value, Comparer(ignoreCase));
        return new MapValue([.. groups.Select(group => new Member(group.Key, group.Count() == 1 ? group.First() : new RepeatedValue([.. group])))])
        {
            IgnoresCase = ignoreCase,
        };
    }

    public int IndexOf(string name)
    {
        var index = Find(name);
        return index < 0 && Aliases is not null && Aliases.TryGetValue(name, out var real) ? Find(real) : index;
    }

    public MapValue With(string name, Value value) => Of(All.Append(new Member(name, value)));

    public MapValue Without(params string[] names) => new([.. All.Where(member => !names.Contains(member.Name))]);

    private static StringComparer Comparer(bool ignoreCase) => ignoreCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    private int Find(string name)
    {
        var members = All;
        if (_index is not null || (members.Length > LongestLinearSearch && ++_searches > MaxLinearSearches))
        {
            return (_index ??= BuildIndex()).GetValueOrDefault(name, -1);
        }

        var comparison = IgnoresCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        for (var i = 0; i < members.Length; i++)
        {
            if (string.Equals(members[i].Name, name, comparison))
            {
                return i;
            }
        }

        return -1;
    }

    private Dictionary<string, int> BuildIndex()
    {
        var members = All;
        var index = new Dictionary<string, int>(members.Length, Comparer(IgnoresCase));
        for (var i = 0; i < members.Length; i++)
        {
            index.TryAdd(members[i].Name, i);
        }

        return index;
    }
}
