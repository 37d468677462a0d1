namespace MockServer.Core.Spaces;

/// <summary>What may answer when no rule does.</summary>
public sealed record Fallback(bool Proxy, bool Generate)
{
    private static readonly string[] Words = ["proxy", "generate", "none"];

    public static Fallback Everything { get; } = new(true, true);

    /// <exception cref="FormatException">A word is unknown, or <c>none</c> is not alone.</exception>
    public static Fallback Parse(string text)
    {
        var words = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return words.All(Words.Contains) && (words.Length == 1 || !words.Contains("none"))
            ? new Fallback(words.Contains("proxy"), words.Contains("generate"))
            : throw new FormatException($"expected proxy, generate, both, or none; found '{Wording.Shorten(text)}'");
    }

    public override string ToString() =>
        (Proxy, Generate) switch
        {
            (true, true) => "proxy,generate",
            (true, false) => "proxy",
            (false, true) => "generate",
            (false, false) => "none",
        };
}
