using System.Text;
using MockServer.Core.Values;

namespace MockServer.Core.Paths;

/// <summary>A member's name, a list's index, or both: <c>args.0</c> and <c>addresses.1</c> are spelled alike.</summary>
public readonly record struct PathStep(string Name, int? Index)
{
    public static PathStep Of(string name) => new(name, int.TryParse(name, out var index) ? index : null);

    public Value? From(Value? value) =>
        (value, Index) switch
        {
            (MapValue map, _) => map[Name],
            (ListValue list, int index) => ItemAt(list.Items, index < 0 ? list.Items.Count + index : index),

            // A query key or header that came once is also the first of its list.
            (LooseText, 0 or -1) => value,
            _ => null,
        };

    private static Value? ItemAt(IReadOnlyList<Value> items, int index) => index >= 0 && index < items.Count ? items[index] : null;
}

/// <summary>A JSONPath. Names and indexes are direct look-ups; from the first wildcard or filter on, a library takes over.</summary>
public sealed class ValuePath
{
    private readonly PathStep[] _steps;
    private readonly PathQuery? _query;

    private ValuePath(PathStep[] steps, PathQuery? query)
    {
        _steps = steps;
        _query = query;
    }

    public IReadOnlyList<PathStep> Steps => _steps;

    /// <summary>Whether the path is only <see cref="Steps"/>, and so has at most one result.</summary>
    public bool IsDirect => _query is null;

    public static ValuePath Of(IEnumerable<PathStep> steps) => new([.. steps], null);

    /// <summary>Parses a path whose leading <c>$.</c> may be left out.</summary>
    /// <exception cref="FormatException">It is no JSONPath.</exception>
    public static ValuePath Parse(string text)
    {
        var rest = text switch
        {
            "$" or ['$', '.' or '[', ..] => text[1..],
            ['[', ..] => text,
            _ => "." + text,
        };
        var steps = new List<PathStep>();
        var at = 0;
        while (at < rest.Length && TryReadStep(rest, ref at) is { } step)
        {
            steps.Add(step);
        }

        return new ValuePath([.. steps], at == rest.Length ? null : new PathQuery(rest[at..], text));
    }

    /// <summary>The result of a direct path, starting at step <paramref name="firstStep"/>; null if there is none.</summary>
    public Value? Follow(Value? value, int firstStep = 0)
    {
        for (var i = firstStep; i < _steps.Length && value is not null; i++)
        {
            value = _steps[i].From(value);
        }

        return value;
    }

    public IReadOnlyList<Value> Select(Value? value, int firstStep = 0) => [.. Results(value, firstStep)];

    /// <summary>The same, worked out as they are asked for.</summary>
    public IEnumerable<Value> Results(Value? value, int firstStep = 0)
    {
        if (Follow(value, firstStep) is not { } reached)
        {
            return [];
        }

        return _query is null ? [reached] : _query.Select(reached);
    }

    private static PathStep? TryReadStep(string path, ref int at)
    {
        if (path[at] == '.')
        {
            var length = path.AsSpan(at + 1).IndexOfAny('.', '[') is var end and >= 0 ? end : path.Length - at - 1;
            var name = path.Substring(at + 1, length);
            if (name is "" or "*" || name.AsSpan().ContainsAny("]()'\""))
            {
                return null;
            }

            at += length + 1;
            return PathStep.Of(name);
        }

        if (path[at] != '[' || at + 1 == path.Length)
        {
            return null;
        }

        if (path[at + 1] is '\'' or '"')
        {
            return TryReadQuoted(path, ref at);
        }

        var close = path.IndexOf(']', at);
        if (close < 0 || PathStep.Of(path[(at + 1)..close].Trim()) is not { Index: not null } step)
        {
            return null;
        }

        at = close + 1;
        return step;
    }

    private static PathStep? TryReadQuoted(string path, ref int at)
    {
        var name = new StringBuilder();
        var i = at + 2;
        for (; i < path.Length && path[i] != path[at + 1]; i++)
        {
            name.Append(path[i] == '\\' && i + 1 < path.Length ? path[++i] : path[i]);
        }

        if (i + 1 >= path.Length || path[i + 1] != ']')
        {
            return null;
        }

        at = i + 2;
        return new PathStep(name.ToString(), null);
    }
}
