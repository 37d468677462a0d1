namespace MockServer.Core.Values;

/// <summary>
/// One instance for each short text that comes again and again, such as the names in 100,000 rules. It remembers a fixed number,
/// and threads may race for a place: the loser only keeps a copy of its own.
/// </summary>
internal static class SharedNames
{
    public const int MaxLength = 32;

    private static readonly string?[] Recent = new string?[1024];

    public static string Of(ReadOnlySpan<char> name)
    {
        if (name.Length > MaxLength)
        {
            return name.ToString();
        }

        var place = (uint)string.GetHashCode(name) % Recent.Length;
        if (Recent[place] is { } known && name.SequenceEqual(known))
        {
            return known;
        }

        return Recent[place] = name.ToString();
    }
}
