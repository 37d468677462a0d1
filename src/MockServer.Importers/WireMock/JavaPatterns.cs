using System.Text.RegularExpressions;

namespace MockServer.Importers.WireMock;

/// <summary>Java's regular expressions as .NET's. Java's named classes are ASCII, and its class intersections would mean something else here.</summary>
internal static partial class JavaPatterns
{
    // Each pair of characters is the two ends of a range, in rising order. A capital D, W, S or P is the complement.
    private static readonly Dictionary<string, string> Classes = new()
    {
        ["d"] = "09",
        ["w"] = "09AZ__az",
        ["s"] = "\t\r  ",
        ["p{Digit}"] = "09",
        ["p{XDigit}"] = "09AFaf",
        ["p{Lower}"] = "az",
        ["p{Upper}"] = "AZ",
        ["p{Alpha}"] = "AZaz",
        ["p{Alnum}"] = "09AZaz",
        ["p{Punct}"] = "!/:@[`{~",
        ["p{Graph}"] = "!~",
        ["p{Print}"] = " ~",
        ["p{Blank}"] = "\t\t  ",
        ["p{Space}"] = "\t\r  ",
    };

    /// <exception cref="FormatException">It has a class inside another.</exception>
    public static string Translate(string java)
    {
        var isInClass = false;
        return Token()
            .Replace(java, token =>
            {
                var wasInClass = isInClass;
                isInClass = token.Value == "[" || (isInClass && token.Value != "]");
                if (
                    token.Groups["class"].Value is [var letter, .. var name]
                    && Classes.TryGetValue(char.ToLowerInvariant(letter) + name, out var ends)
                )
                {
                    // In [\w-.] the dash is itself, and must not join the last range to what follows.
                    var (isComplement, dash) = (char.IsUpper(letter), token.Groups["dash"].Value);
                    return isInClass
                        ? Ranges(isComplement ? Complement(ends) : ends) + dash.Replace("-", @"\x2D")
                        : $"[{(isComplement ? "^" : "")}{Ranges(ends)}]{dash}";
                }

                return token.Value switch
                {
                    "[" or "&&" when wasInClass => throw new FormatException("a character class inside another is not supported"),
                    @"\_" => "_",
                    ['\\', 'Q', .. var quoted, '\\', 'E'] => Regex.Escape(quoted),
                    ['\\', 'Q', .. var rest] => Regex.Escape(rest),
                    var other => other,
                };
            });
    }

    private static string Complement(string ends) =>
        $"\0{string.Concat(ends.Select((end, index) => (char)(index % 2 == 0 ? end - 1 : end + 1)))}\uFFFF";

    private static string Ranges(string ends) =>
        string.Concat(ends.Chunk(2).Select(range => range[0] == range[1] ? Spell(range[0]) : $"{Spell(range[0])}-{Spell(range[1])}"));

    private static string Spell(char c) => char.IsAsciiLetterOrDigit(c) || c == '_' ? $"{c}" : $"\\u{(int)c:X4}";

    [GeneratedRegex(
        @"\\Q.*?(\\E|\z)|\\(?<class>[dDwWsS]|[pP]\{\w+\})(?<dash>-?)|\\.|\[|\]|&&",
        RegexOptions.NonBacktracking | RegexOptions.Singleline
    )]
    private static partial Regex Token();
}
