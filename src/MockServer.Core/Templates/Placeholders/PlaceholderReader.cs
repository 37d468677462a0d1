using System.Collections.Frozen;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Core.Templates.Placeholders;

internal delegate Value Placeholder(PlaceholderCall call);

/// <summary>Reads <c>@name</c> and <c>@name(arguments)</c>.</summary>
internal static class PlaceholderReader
{
    private const int DeepestNesting = 8;

    private static readonly FrozenDictionary<string, Placeholder> BuiltIn = BasicPlaceholders
        .All.Concat(TimePlaceholders.All)
        .Concat(WordPlaceholders.All)
        .Concat(WebPlaceholders.All)
        .SelectMany(entry => entry.Names.Split(' ').Select(name => KeyValuePair.Create(name, entry.Make)))
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<string> Names => BuiltIn.Keys;

    /// <summary>Null if there is no placeholder of that name.</summary>
    public static Part? Of(string name, IReadOnlyList<Part> arguments)
    {
        var place = new object();
        return BuiltIn.TryGetValue(name, out var make)
            ? new ComputedPart(expansion =>
            {
                var values = arguments.Count == 0 ? [] : arguments.Select(argument => argument.Expand(expansion)).ToArray();
                return values.Any(Template.IsUnknownYet) ? Template.UnknownYet : make(new PlaceholderCall(expansion, values, place));
            })
            : null;
    }

    /// <summary>Reads the placeholder at <paramref name="at"/> and moves past it; null, without moving, if it is plain text.</summary>
    public static Part? TryRead(string text, ref int at, Func<string, bool> isSibling, int depth = 0)
    {
        var end = at + 1;
        while (
            end < text.Length
            && !char.IsWhiteSpace(text[end])
            && !"@#%&()?".Contains(text[end])
            && text.AsSpan(end) is not ['{', '{', ..]
            && (depth == 0 || text[end] != ',')
        )
        {
            end++;
        }

        var name = text[(at + 1)..end];
        var isReference = (name.Length > 0 && isSibling(name)) || name is ['/', _, ..] or ['.', '/', ..] or ['.', '.', '/', ..];
        if (depth > DeepestNesting || (!isReference && !BuiltIn.ContainsKey(name)))
        {
            return null;
        }

        var arguments = end < text.Length && text[end] == '(' ? ReadArguments(text, ref end, isSibling, depth) : [];
        var builtIn = Of(name, arguments);
        var part = isReference ? new ReferencePart(name, builtIn ?? new ConstantPart(text[at..end])) : builtIn;
        at = end;
        return part;
    }

    private static List<Part> ReadArguments(string text, ref int at, Func<string, bool> isSibling, int depth)
    {
        var arguments = new List<Part>();
        var reader = new JavaScriptLiteral(text, at + 1);
        while (!reader.Take(')'))
        {
            Part? argument;
            if (reader.Peek() == '@')
            {
                var position = reader.Position;
                argument = TryRead(text, ref position, isSibling, depth + 1);
                reader = new JavaScriptLiteral(text, position);
            }
            else
            {
                argument = reader.Read() is { } literal ? Argument(literal, isSibling, depth) : null;
            }

            if (argument is null || !(reader.Take(',') || reader.Peek() == ')'))
            {
                return ReadBareArguments(text, ref at);
            }

            arguments.Add(argument);
        }

        at = reader.Position;
        return arguments;
    }

    // Arguments that are no literals are text, so that @date(yyyy-MM-dd) works.
    private static List<Part> ReadBareArguments(string text, ref int at)
    {
        if (text.IndexOf(')', at) is not (>= 0 and var close))
        {
            return [];
        }

        var words = text[(at + 1)..close].Split(',', StringSplitOptions.TrimEntries);
        at = close + 1;
        return [.. words.Select(word => new ConstantPart(word))];
    }

    private static Part Argument(Value literal, Func<string, bool> isSibling, int depth)
    {
        var at = 0;
        return literal is TextValue { Text: ['@', ..] text } && TryRead(text, ref at, isSibling, depth + 1) is { } nested && at == text.Length
            ? nested
            : new ConstantPart(literal);
    }
}
