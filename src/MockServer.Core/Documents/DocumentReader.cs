using System.Text.RegularExpressions;
using MockServer.Core.Values;

namespace MockServer.Core.Documents;

/// <summary>Reads a file or upload that is JSON or YAML, in any encoding that people save.</summary>
public static partial class DocumentReader
{
    /// <summary>The documents of the input: one for JSON, any number for YAML. None, and an error, if it does not parse.</summary>
    /// <param name="formatHint">A file name or media type; one that ends in <c>json</c> rules out YAML.</param>
    public static IReadOnlyList<Node> Read(ReadOnlySpan<byte> bytes, string? formatHint, Limits limits, Problems problems)
    {
        try
        {
            return Parse(TextDecoding.Decode(bytes, problems), formatHint, limits);
        }
        catch (DocumentException error)
        {
            problems.Add(error.ToProblem());
            return [];
        }
    }

    /// <summary>The single object of the input; an empty input is an empty object.</summary>
    public static Node ReadObject(ReadOnlySpan<byte> bytes, string? formatHint, Limits limits, Problems problems)
    {
        var documents = Read(bytes, formatHint, limits, problems);
        if (documents.Count > 1)
        {
            problems.Error(documents[1], "expected one document, found a second");
        }

        return documents.Count > 0 && documents[0].IsObject(problems) ? documents[0] : new Node(MapValue.Empty);
    }

    private static IReadOnlyList<Node> Parse(string text, string? formatHint, Limits limits)
    {
        // Ctrl-Z ends files that some Windows tools write.
        text = text.TrimEnd('\u001a');
        if (string.IsNullOrWhiteSpace(text))
        {
            return [];
        }

        bool Hints(string format) => formatHint?.EndsWith(format, StringComparison.OrdinalIgnoreCase) == true;
        var isYaml = Hints("yaml") || Hints("yml") || !(Hints("json") || StartsLikeJson().IsMatch(text));
        return isYaml ? YamlReader.Read(text, limits) : [JsonReader.ReadAuthored(text, limits)];
    }

    // YAML would accept much broken JSON, and give it another meaning.
    [GeneratedRegex(@"\A(?>\s*)(/[/*]|[\[{](?>[\s\[{]*)(""|/[/*]))")]
    private static partial Regex StartsLikeJson();
}
