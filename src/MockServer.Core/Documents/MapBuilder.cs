using MockServer.Core.Values;

namespace MockServer.Core.Documents;

/// <summary>Gathers an object's members as they come. In what a person wrote, a repeated name is a slip.</summary>
internal sealed class MapBuilder(bool isAuthored)
{
    private const int LongestLinearSearch = 32;
    private readonly List<Member> _members = [];
    private readonly List<SourcePosition>? _positions = isAuthored ? [] : null;
    private Dictionary<string, int>? _index;

    public bool Has(string name) => IndexOf(name) >= 0;

    public void Add(string name, Value value, SourcePosition position = default)
    {
        if (IndexOf(name) is var earlier and >= 0)
        {
            _members[earlier] = _positions is null
                ? new Member(name, value)
                : throw new DocumentException($"'{Wording.Shorten(name)}' is given twice; it is also on line {_positions[earlier].Line}", position);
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
