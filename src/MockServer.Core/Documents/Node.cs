using MockServer.Core.Values;

namespace MockServer.Core.Documents;

/// <summary>A value that knows where it stands in its document. The path is worked out only when a problem needs it.</summary>
public sealed class Node
{
    private readonly Node? _parent;
    private readonly int _index;

    // Only a root has these.
    private readonly string? _path;
    private readonly SourcePosition _position;

    public Node(Value value, string path = "", SourcePosition position = default)
    {
        Value = value;
        _path = path;
        _position = position;
    }

    private Node(Value value, Node parent, int index)
    {
        Value = value;
        _parent = parent;
        _index = index;
    }

    public Value Value { get; }

    /// <summary>The member's name; empty for an item or a root.</summary>
    public string Name => _parent?.Value is MapValue map ? map.Members[_index].Name : "";

    public string Path =>
        _parent switch
        {
            null => _path!,
            { Value: ListValue } => $"{_parent.Path}[{_index}]",
            _ => _parent.Path is { Length: > 0 } above ? $"{above}.{Name}" : Name,
        };

    public SourcePosition Position =>
        _parent?.Value switch
        {
            null => _position,
            MapValue { Positions: { } positions } => positions[_index],
            ListValue { Positions: { } positions } => positions[_index],
            _ => _parent.Position,
        };

    /// <summary>The members of an object or the items of a list.</summary>
    public IEnumerable<Node> Children
    {
        get
        {
            for (var i = 0; ChildAt(i) is { } child; i++)
            {
                yield return child;
            }
        }
    }

    /// <summary>Where users may write one value or a list of them: the list's items, or else this value.</summary>
    public IEnumerable<Node> OneOrMany => Value is ListValue ? Children : [this];

    public Node? this[string name] =>
        Value is MapValue map && map.IndexOf(name) is var index and >= 0 ? new Node(map.Members[index].Value, this, index) : null;

    /// <summary>A member, unless it is absent or null.</summary>
    public Node? Optional(string name) => this[name] is { Value: not NullValue } member ? member : null;

    /// <summary>Another value at the same place, which does not keep the rest of the document alive.</summary>
    public Node Holding(Value value) => new(value, SharedNames.Of(Path), Position);

    public Node Detached() => Holding(Value);

    /// <summary>This object with only these members, which keep their places.</summary>
    public Node Keeping(params string[] names)
    {
        var kept = Children.Where(member => names.Contains(member.Name)).ToList();
        return Holding(
            new MapValue([.. kept.Select(member => new Member(member.Name, member.Value))])
            {
                Positions = [.. kept.Select(member => member.Position)],
            }
        );
    }

    /// <summary>This object with one member set. The others keep their places.</summary>
    public Node WithMember(string name, Value value)
    {
        var map = (MapValue)Value;
        var members = map.With(name, value).Members;
        return Holding(new MapValue([.. members]) { Positions = map.Positions?.Append(Position).Take(members.Count).ToArray() });
    }

    private Node? ChildAt(int index) =>
        Value switch
        {
            MapValue map when index < map.Members.Count => new Node(map.Members[index].Value, this, index),
            ListValue list when index < list.Items.Count => new Node(list.Items[index], this, index),
            _ => null,
        };
}
