namespace MockServer.Core.Values;

/// <summary>Gathers an object's members as they come. A later one replaces an earlier one of the same name.</summary>
internal sealed class MapBuilder(bool keepsPlaces = false)
{
    private const int LongestLinearSearch = 32;
    private readonly List<Member> _members = [];
    private readonly List<SourcePosition>? _positions = keepsPlaces ? [] : null;
    private Dictionary<string, int>? _index;

    public bool Has(string name) => IndexOf(name) >= 0;

    /// <summary>Null if there is no such member, or places are not kept.</summary>
    public SourcePosition? PlaceOf(string name) => _positions is not null && IndexOf(name) is >= 0 and var index ? _positions[index] : null;

    public void Add(string name, Value value, SourcePosition position = default)
    {
        if (IndexOf(name) is var earlier and >= 0)
        {
            _members[earlier] = new Member(name, value);
            return;
        }

        _index?.Add(name, _members.Count);
        _members.Add(new Member(name, value));
        _positions?.Add(position);
        if (_index is null && _members.Count > LongestLinearSearch)
        {
            _index = _members.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        }
    }

    public MapValue Build() => new([.. _members]) { Positions = _positions?.ToArray() };

    private int IndexOf(string name)
    {
        if (_index is not null)
        {
            return _index.GetValueOrDefault(name, -1);
        }

        var index = _members.Count - 1;
        while (index >= 0 && _members[index].Name != name)
        {
            index--;
        }

        return index;
    }
}
