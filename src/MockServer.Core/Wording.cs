namespace MockServer.Core;

/// <summary>Pieces of error messages.</summary>
public static class Wording
{
    private const int LongestExcerpt = 120;
    private const int MaxNamesListed = 24;

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string Shorten(string text) =>
        text.Length <= LongestExcerpt ? text : text[..(char.IsHighSurrogate(text[LongestExcerpt - 1]) ? LongestExcerpt - 1 : LongestExcerpt)] + "…";

    /// <summary>
    /// "; did you mean 'x'?" with the nearest name. If even that is far off, and the right names are few, they follow; a wild guess is then left out.
    /// </summary>
    public static string Suggest(string wrong, IEnumerable<string> names)
    {
        var all = names.Distinct().ToList();
        if (Nearest(wrong, all) is not { } nearest)
        {
            return "";
        }

        var (guess, distance) = ($"; did you mean '{nearest}'?", Unlikeness(wrong, nearest));
        if (distance <= Math.Max(2, wrong.Length / 3) || all.Count is 1 or > MaxNamesListed)
        {
            return guess;
        }

        if (distance <= Math.Max(wrong.Length, nearest.Length) / 2)
        {
            return $"{guess} (expected one of {string.Join(", ", all)})";
        }

        return $"; expected one of {string.Join(", ", all)}";
    }

    public static string? Nearest(string wrong, IEnumerable<string> names) => names.MinBy(name => (Unlikeness(wrong, name), Distance(wrong, name)));

    /// <summary>Edit distance that ignores letter case, over at most the last 120 characters so that its cost is bounded.</summary>
    public static int Distance(ReadOnlySpan<char> left, ReadOnlySpan<char> right)
    {
        left = left[Math.Max(0, left.Length - LongestExcerpt)..];
        right = right[Math.Max(0, right.Length - LongestExcerpt)..];
        var shared = left.CommonPrefixLength(right);
        left = left[shared..];
        right = right[shared..];

        Span<int> row = stackalloc int[right.Length + 1];
        for (var j = 0; j < row.Length; j++)
        {
            row[j] = j;
        }

        for (var i = 0; i < left.Length; i++)
        {
            var diagonal = row[0]++;
            var letter = char.ToLowerInvariant(left[i]);
            for (var j = 0; j < right.Length; j++)
            {
                var replace = diagonal + (letter == char.ToLowerInvariant(right[j]) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.Min(replace, Math.Min(row[j], row[j + 1]) + 1);
            }
        }

        return row[^1];
    }

    /// <summary>Whether it has no control character and no half of a surrogate pair, which no store takes in a name.</summary>
    public static bool IsPrintable(string text)
    {
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
            {
                i++;
            }
            else if (char.IsControl(text[i]) || char.IsSurrogate(text[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Text that cannot start a new log line or steer a terminal.</summary>
    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? $"\\u{(int)c:x4}" : c.ToString())) : text;

    // A name that only lacks a word, as vip for isVip, is nearer than one with two other letters.
    private static double Unlikeness(string wrong, string name) =>
        Math.Min(Distance(wrong, name), wrong.Length >= 3 && name.Contains(wrong, StringComparison.OrdinalIgnoreCase) ? 1.5 : int.MaxValue);
}
