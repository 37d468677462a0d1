using System.Text.RegularExpressions;

namespace MockServer.Core.Fakes;

/// <summary>Makes text that matches a regular expression, from its syntax tree.</summary>
public sealed class PatternText
{
    private const int MaxCached = 5000;
    private const int MaxPatternLength = 1000;
    private const int MaxAttempts = 60;

    // The first attempts use letters and digits where they can. A password's look-ahead may need the other characters.
    private const int PlainAttempts = 12;

    private static readonly ParseCache<PatternText?> Cache = new(MaxCached, Parse);

    private readonly Regex _regex;
    private readonly PatternNode _root;

    private PatternText(string pattern)
    {
        _regex = new Regex(pattern, RegexOptions.None, TimeSpan.FromMilliseconds(100));
        _root = new PatternParser(pattern).Parse();
    }

    /// <summary>Null if the pattern is malformed or too large.</summary>
    public static PatternText? For(string pattern) => Cache.Get(pattern);

    /// <summary>Whether it is a regular expression at all.</summary>
    public static bool IsValid(string pattern)
    {
        try
        {
            _ = new Regex(pattern);
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    public bool Matches(string text) => TryMatch(text) == true;

    /// <summary>Null if no attempt matched, as may happen with look-around, which is only checked afterwards.</summary>
    public string? Make(Dice dice, int minLength = 0, int maxLength = int.MaxValue)
    {
        var shortest = Math.Max(_root.MinLength, minLength);
        var longest = Math.Min(_root.MaxLength, maxLength);
        for (var attempt = 0; attempt < MaxAttempts; attempt++)
        {
            var readable = Math.Max(_root.MinLength + dice.Between(0, 4), (long)minLength + dice.Between(4, 10));
            var length = readable <= longest ? readable : dice.Between(shortest, longest);
            var draft = new PatternDraft(dice) { KeepsToLength = attempt % 2 == 1, PrefersPlain = attempt < PlainAttempts };
            _root.Write(draft, length);
            var text = draft.Text.ToString();
            if (text.Length < minLength || text.Length > maxLength)
            {
                continue;
            }

            switch (TryMatch(text))
            {
                case true:
                    return text;
                case null:
                    return null;
            }
        }

        return null;
    }

    private static PatternText? Parse(string pattern)
    {
        var made = pattern.Length <= MaxPatternLength && IsValid(pattern) ? new PatternText(pattern) : null;
        return made?._root.MinLength <= PatternDraft.MaxLength ? made : null;
    }

    /// <summary>Null if it takes too long to tell.</summary>
    private bool? TryMatch(string text)
    {
        try
        {
            return _regex.IsMatch(text);
        }
        catch (RegexMatchTimeoutException)
        {
            return null;
        }
    }
}
