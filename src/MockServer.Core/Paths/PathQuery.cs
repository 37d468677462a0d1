using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Path;
using MockServer.Core.Values;

namespace MockServer.Core.Paths;

/// <summary>The part of a JSONPath that has wildcards, slices or filters, run by JsonPath.Net.</summary>
internal sealed partial class PathQuery
{
    // The library parses by recursion, so a path's length bounds its use of the stack.
    private const int LongestQuery = 500;
    private const int ItemsAtOnce = 256;

    // What one value takes as the library's node, with its entry among the origins.
    private const int BytesOfNode = 250;

    private readonly JsonPath _path;

    // Whether the query looks at each item of a list by itself, so that a long list need not be converted whole.
    private readonly bool _goesByItem;

    // Each descent multiplies the work, and the library cannot be interrupted in one.
    private readonly bool _descendsAgain;

    static PathQuery() => PatternFunction.ReplaceTheLibrarys();

    public PathQuery(string query, string wholePath)
    {
        if (query.Length > LongestQuery)
        {
            throw new FormatException($"a JSONPath's filters may have at most {LongestQuery} characters");
        }

        try
        {
            _path = JsonPath.Parse("$" + TextOrName().Replace(query, Standardize), new PathParsingOptions { TolerateExtraWhitespace = true });
            _goesByItem = _path.Segments is [{ IsRecursive: false, Selectors: [WildcardSelector or FilterSelector] }, ..] && !query.Contains('$');
            _descendsAgain = _path.Segments.Count(segment => segment.IsRecursive) > 1;
        }
        catch (Exception error) when (error is PathParseException or IndexOutOfRangeException or ArgumentException or InvalidOperationException)
        {
            throw new FormatException($"'{Wording.Shorten(wholePath)}' is not a JSONPath{(error is PathParseException ? ": " + error.Message : "")}");
        }
    }

    /// <summary>Lazily, so that a condition can stop at its first match.</summary>
    public IEnumerable<Value> Select(Value root) =>
        _goesByItem && root is ListValue { Items.Count: > ItemsAtOnce } list
            ? list.Items.Chunk(ItemsAtOnce).SelectMany(items => Evaluate(new ListValue(items)))
            : Evaluate(root);

    // The standard has no '-' or leading digit in a name after a dot.
    private static string Standardize(Match match)
    {
        var name = match.Groups["name"].Value;
        var descent = match.Groups["dots"].Length == 2 ? ".." : "";
        if (match.Value == "?")
        {
            return $"?{DeadlineFunction.FunctionName}(@) && ";
        }

        if (name.Length == 0)
        {
            return match.Value;
        }

        return name.All(char.IsAsciiDigit) ? $"{descent}[{name}]" : $"{descent}['{name}']";
    }

    private static JsonNode? ToNode(Value value, Dictionary<JsonNode, Value> origins)
    {
        Deadline.Check();
        if ((long)origins.Count * BytesOfNode > MemoryAtHand.Bytes / 8)
        {
            throw new FailureException(
                FailureKind.TooLarge,
                "The body is too large for this JSONPath and the server's memory; start the path at a list"
            );
        }

        var node = value switch
        {
            MapValue map => new JsonObject(map.Members.Select(member => KeyValuePair.Create(member.Name, ToNode(member.Value, origins)))),
            ListValue list => new JsonArray([.. list.Items.Select(item => ToNode(item, origins))]),
            TextValue text => JsonValue.Create(text.Text),
            _ => JsonNode.Parse(value.ToString()),
        };
        if (node is not null)
        {
            origins[node] = value;
        }

        return node;
    }

    private IEnumerable<Value> Evaluate(Value root)
    {
        if (_descendsAgain)
        {
            Deadline.EndSlice();
        }

        var origins = new Dictionary<JsonNode, Value>(ReferenceEqualityComparer.Instance);
        try
        {
            return [.. _path.Evaluate(ToNode(root, origins)).Matches.Select(match => match.Value is null ? Value.Null : origins[match.Value])];
        }
        catch (TargetInvocationException error) when (error.InnerException is OutOfTimeException late)
        {
            throw late;
        }
        catch (Exception error) when (error is FormatException or OverflowException or ArgumentException)
        {
            // A filter that cannot be worked out for this value, such as one on a number too large to compare, selects nothing.
            return [];
        }
    }

    [GeneratedRegex("""'(\\.|[^'\\])*'|"(\\.|[^"\\])*"|\?|(?<![\w.])\d+\.\d+|(?<dots>\.\.?)(?<name>[\w$][\w$-]*)""")]
    private static partial Regex TextOrName();
}
