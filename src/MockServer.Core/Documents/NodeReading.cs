using MockServer.Core.Values;

namespace MockServer.Core.Documents;

/// <summary>Reads a node as one kind of value, and records a problem when it is another.</summary>
public static class NodeReading
{
    public static string? AsText(this Node node, Problems problems) =>
        node.Value switch
        {
            TextValue text => text.Text,
            NumberValue number => number.Text,
            _ => node.Expected<string>("text", problems),
        };

    public static bool? AsBool(this Node node, Problems problems) =>
        node.Value is BoolValue flag ? flag.IsTrue : node.Expected<bool?>("true or false", problems);

    public static int? AsInt(this Node node, int least, int most, Problems problems) =>
        node.Value is NumberValue number && number.TryGetInt64(out var integer) && integer >= least && integer <= most
            ? (int)integer
            : node.Expected<int?>(least == int.MinValue ? "a whole number" : $"a whole number from {least} to {most}", problems);

    /// <summary>One text, or a list of them.</summary>
    public static string[] AsTexts(this Node node, Problems problems) => [.. node.OneOrMany.Select(item => item.AsText(problems)).OfType<string>()];

    /// <summary>Parses the node's text; a <see cref="FormatException"/> becomes a problem at the node.</summary>
    public static T? Parse<T>(this Node node, Func<string, T> parse, Problems problems) =>
        node.AsText(problems) is { } text ? node.Attempt(() => parse(text), problems) : default;

    public static T? Attempt<T>(this Node node, Func<T> read, Problems problems)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is FormatException or LimitExceededException)
        {
            problems.Error(node, error.Message);
            return default;
        }
    }

    public static bool IsObject(this Node node, Problems problems) => node.Value is MapValue || node.Expected<bool>("an object", problems);

    /// <summary>Whether the node is an object; each member outside <paramref name="fields"/> is an error.</summary>
    public static bool IsObjectOf(this Node node, IReadOnlyCollection<string> fields, Problems problems)
    {
        if (!node.IsObject(problems))
        {
            return false;
        }

        foreach (var member in node.Children.Where(member => !fields.Contains(member.Name)))
        {
            problems.Error(member, $"unknown field '{member.Name}'{Wording.Suggest(member.Name, fields)}");
        }

        return true;
    }

    public static T? Expected<T>(this Node node, string what, Problems problems)
    {
        var found = node.Value switch
        {
            ListValue { Items.Count: 0 } => "an empty list",
            MapValue or ListValue => node.Value.Kind,
            _ => node.Value.ToExcerpt(),
        };
        problems.Error(node, $"expected {what}, found {found}");
        return default;
    }
}
