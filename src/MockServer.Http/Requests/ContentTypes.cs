using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Net.Http.Headers;

namespace MockServer.Http.Requests;

internal static partial class ContentTypes
{
    public static MediaTypeHeaderValue? Parse(string? header) => MediaTypeHeaderValue.TryParse(header?.TrimEnd(';', ' '), out var type) ? type : null;

    /// <summary>Whether the type is <c>*/format</c> or <c>*/*+format</c>.</summary>
    public static bool Is(MediaTypeHeaderValue? type, string format) =>
        type is not null
        && (type.SubType.Equals(format, StringComparison.OrdinalIgnoreCase) || type.Suffix.Equals(format, StringComparison.OrdinalIgnoreCase));

    /// <summary>By a byte-order mark, else the header, else an XML declaration, else UTF-8.</summary>
    public static string CharsetOf(ReadOnlySpan<byte> body, MediaTypeHeaderValue? type) =>
        body switch
        {
            [0xEF, 0xBB, 0xBF, ..] => "utf-8",
            [0xFF, 0xFE, ..] => "utf-16le",
            [0xFE, 0xFF, ..] => "utf-16be",
            _ when type is { Charset.Length: > 0 } => type.Charset.ToString(),
            _ => DeclaredInXml(Encoding.Latin1.GetString(body.StartsWith("<?xml"u8) ? body[..Math.Min(body.Length, 200)] : [])) ?? "utf-8",
        };

    public static string? DeclaredInXml(string text) => XmlDeclaration().Match(text) is { Success: true } match ? match.Groups[1].Value : null;

    [GeneratedRegex("""\A<\?xml[^>]{1,200}encoding=["']([\w.-]+)""")]
    private static partial Regex XmlDeclaration();
}
