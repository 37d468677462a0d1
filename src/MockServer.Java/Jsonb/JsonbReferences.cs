using System.Text;
using MockServer.Core.Types;

namespace MockServer.Java.Jsonb;

/// <summary>
/// The references of one document. They are paths in fastjson2's own dialect, such as <c>$.items[0].a\.b</c>, resolved once it is whole.
/// </summary>
internal sealed class JsonbReferences
{
    public const string Holder = "..";
    private const string SameAsLast = "#-1";

    private readonly List<(Typed Holder, int Index, string Path)> _pending = [];
    private readonly Dictionary<Typed, Dictionary<string, Typed>> _children = [];

    public static string Step(string name) =>
        "." + string.Concat(name.Select(c => char.IsAscii(c) && !char.IsLetterOrDigit(c) && c is not ('_' or ' ' or '$') ? $"\\{c}" : $"{c}"));

    /// <summary>The name by which a path steps to a map's entry.</summary>
    public static string? NameOf(Typed key) => key is TypedScalar scalar ? scalar.Value.ToText() : (key as TypedEnum)?.Name;

    /// <returns>The path in full.</returns>
    public string Add(Typed holder, int index, string path)
    {
        _pending.Add((holder, index, path == SameAsLast && _pending.Count > 0 ? _pending[^1].Path : path));
        return _pending[^1].Path;
    }

    /// <summary>A path that leads nowhere gives null, as it does in Java. So does one to a scalar, which Java never shares.</summary>
    public void Resolve(Typed root)
    {
        foreach (var (holder, index, path) in _pending)
        {
            var target = path switch
            {
                Holder => holder,
                ['$', ..] => Steps(path).Aggregate((Typed?)root, Child),
                _ => null,
            };
            TypedGraph.Replace(holder, index, target is TypedObject or TypedList or TypedMap ? target : Typed.Null);
        }
    }

    private static IEnumerable<string> Steps(string path)
    {
        var step = new StringBuilder();
        for (var at = 1; at < path.Length; step.Clear())
        {
            var isIndex = path[at++] == '[';
            for (; at < path.Length && (isIndex ? path[at] != ']' : path[at] is not ('.' or '[')); at++)
            {
                step.Append(path[at] == '\\' && at + 1 < path.Length ? path[++at] : path[at]);
            }

            at += isIndex ? 1 : 0;
            yield return isIndex ? step.ToString().Trim('\'') : step.ToString();
        }
    }

    private Typed? Child(Typed? holder, string step)
    {
        if (holder is not (TypedObject or TypedMap))
        {
            return holder is TypedList list && int.TryParse(step, out var index) ? list.Items.ElementAtOrDefault(index) : null;
        }

        // Indexed, so that many references into one large map take linear time.
        if (!_children.TryGetValue(holder, out var byName))
        {
            _children[holder] = byName = [];
            var children = (holder as TypedObject)?.Fields ?? ((TypedMap)holder).Entries.Select(entry => (NameOf(entry.Key) ?? "", entry.Value));
            foreach (var (name, child) in children)
            {
                byName.TryAdd(name, child);
            }
        }

        return byName.GetValueOrDefault(step);
    }
}
