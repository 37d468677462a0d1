using MockServer.Core.Paths;
using MockServer.Core.Values;

namespace MockServer.Core.Templates;

/// <summary>An object or list in the making. A member is expanded when it is first needed, so that a reference may point forward.</summary>
internal sealed class Frame
{
    private readonly Expansion _expansion;
    private readonly IReadOnlyList<Part> _parts;
    private readonly IReadOnlyDictionary<string, int>? _slotOfName;
    private readonly Value?[] _values;
    private readonly bool[] _isStarted;
    private readonly int _slotInParent;
    private int _currentSlot;

    /// <param name="count">The number of members; the parts repeat to fill them.</param>
    /// <param name="slotOfName">Null for a list.</param>
    public Frame(Expansion expansion, IReadOnlyList<Part> parts, int count, IReadOnlyDictionary<string, int>? slotOfName)
    {
        expansion.Charge(count);
        _expansion = expansion;
        _parts = parts;
        _slotOfName = slotOfName;
        _values = new Value?[count];
        _isStarted = new bool[count];
        Parent = expansion.Frame;
        _slotInParent = Parent?._currentSlot ?? 0;
    }

    public Frame? Parent { get; }

    public bool IsList => _slotOfName is null;

    /// <summary>Null for a member that is itself being made, which is where a circle of references ends.</summary>
    public Value? Member(int slot)
    {
        if (_isStarted[slot])
        {
            return _values[slot];
        }

        if (++_expansion.Depth > _expansion.Options.Limits.MaxDepth)
        {
            throw LimitExceededException.Depth(_expansion.Options.Limits);
        }

        var (outerFrame, outerSlot) = (_expansion.Frame, _currentSlot);
        (_isStarted[slot], _expansion.Frame, _currentSlot) = (true, this, slot);
        _values[slot] = _parts[slot % _parts.Count].Expand(_expansion);
        (_expansion.Frame, _currentSlot) = (outerFrame, outerSlot);
        _expansion.Depth--;
        return _values[slot];
    }

    /// <summary>Follows names down from here, also into the containers that are still open around <paramref name="asker"/>.</summary>
    public Value? Find(ReadOnlySpan<string> names, Frame asker)
    {
        var slot = names.IsEmpty ? -1 : _slotOfName?.GetValueOrDefault(names[0], -1) ?? PathStep.Of(names[0]).Index ?? -1;
        if (slot < 0 || slot >= _values.Length)
        {
            return null;
        }

        for (var open = asker; open is not null; open = open.Parent)
        {
            if (open.Parent == this && open._slotInParent == slot)
            {
                return open.Find(names[1..], asker);
            }
        }

        var value = Member(slot);
        foreach (var name in names[1..])
        {
            value = PathStep.Of(name).From(value);
        }

        return value;
    }
}
