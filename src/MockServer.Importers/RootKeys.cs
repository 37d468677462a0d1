using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using MockServer.Core.Documents;

namespace MockServer.Importers;

/// <summary>
/// The names in the outermost object of a JSON or YAML file, found without building it. A broken file gives those before the break.
/// </summary>
public static partial class RootKeys
{
    public static HashSet<string> Of(ReadOnlySpan<byte> bytes)
    {
        try
        {
            var isUtf8 = Utf8.IsValid(bytes) && bytes is not ([0, ..] or [_, 0, ..]);
            var utf8 = isUtf8 ? bytes : Encoding.UTF8.GetBytes(TextDecoding.Decode(bytes, new Problems()));
            utf8 = utf8.StartsWith(Encoding.UTF8.Preamble) ? utf8[3..] : utf8;
            return utf8.TrimStart(" \t\r\n"u8) is [(byte)'{' or (byte)'[' or (byte)'/', ..] ? OfJson(utf8) : OfYaml(Encoding.UTF8.GetString(utf8));
        }
        catch (DocumentException)
        {
            // Cut inside a character, or in an encoding that the reader will name.
            var text = Encoding.UTF8.GetString(bytes);
            return text.TrimStart().StartsWith('{') ? OfJson(Encoding.UTF8.GetBytes(text)) : OfYaml(text);
        }
    }

    private static HashSet<string> OfJson(ReadOnlySpan<byte> json)
    {
        var keys = new HashSet<string>();
        var options = new JsonReaderOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = int.MaxValue,
        };
        var reader = new Utf8JsonReader(json, options);
        try
        {
            while (reader.Read())
            {
                if (reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 })
                {
                    keys.Add(Encoding.UTF8.GetString(reader.ValueSpan));
                }
            }
        }
        catch (JsonException) when (keys.Count == 0)
        {
            // YAML's flow style, of which only the first name is sure to be outermost.
            return OfYaml(Encoding.UTF8.GetString(json[..Math.Min(json.Length, 200)]).TrimStart().TrimStart('{').TrimStart());
        }
        catch (JsonException)
        {
            return keys;
        }

        return keys;
    }

    private static HashSet<string> OfYaml(string text)
    {
        var keys = new HashSet<string>();
        int? rootIndent = null;
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            var content = line.TrimStart(' ');
            if (content.IsWhiteSpace() || content[0] is '#' or '%' || content.StartsWith("---"))
            {
                continue;
            }

            rootIndent ??= line.Length - content.Length;
            if (line.Length - content.Length == rootIndent && YamlKey().Match(content.ToString()) is { Success: true } key)
            {
                keys.Add(key.Groups[1].Value);
            }
        }

        return keys;
    }

    [GeneratedRegex("""\A["']?(\w+)["']? *:""")]
    private static partial Regex YamlKey();
}
