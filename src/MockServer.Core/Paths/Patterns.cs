namespace MockServer.Core.Paths;

/// <summary>The regular expressions that users write in conditions, paths and templates.</summary>
public static class Patterns
{
    private const int MaxCached = 1000;

    private static readonly ParseCache<WholePattern> Cache = new(MaxCached, pattern => new WholePattern(pattern));

    /// <summary>A regular expression that must match the whole text.</summary>
    /// <exception cref="FormatException">It is malformed.</exception>
    public static WholePattern WholeMatch(string pattern) => Cache.Get(pattern);
}
