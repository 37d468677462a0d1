using System.Text.RegularExpressions;

namespace MockServer.Core.Paths;

/// <summary>
/// Matches a whole text within the <see cref="Deadline"/>. The backtracking engine takes a few kilobytes, and is tried first.
/// The engine that runs in linear time takes up to 1.5 MB, so it is built only for a pattern that has proved slow.
/// </summary>
public sealed class WholePattern
{
    private const RegexOptions Options = RegexOptions.Singleline;
    private const int MaxLinearEngines = 16;

    private static readonly TimeSpan FirstTry = TimeSpan.FromMilliseconds(8);
    private static readonly ParseCache<Regex?> LinearEngines = new(MaxLinearEngines, LinearEngineOf);

    private readonly Regex _quick;

    /// <exception cref="FormatException">It is malformed.</exception>
    internal WholePattern(string pattern)
    {
        try
        {
            // Parsed alone first, so that "a)|(b" cannot slip out of the anchors.
            _quick = new Regex($@"\A(?:{new Regex(pattern)})\z", Options, FirstTry);
        }
        catch (ArgumentException error)
        {
            throw new FormatException($"not a regular expression: {error.Message}");
        }
    }

    /// <exception cref="OutOfTimeException">It takes too long.</exception>
    public bool IsMatch(string text)
    {
        Deadline.Check();

        // An engine keeps the stack that its longest run needed, so a long text gets an engine that is thrown away.
        var quick = text.Length < BodyMemory.Large ? _quick : new Regex(_quick.ToString(), Options, FirstTry);
        if (TryMatch(quick, text) is { } isMatch)
        {
            return isMatch;
        }

        Deadline.EndSlice();
        Deadline.Check();
        var remaining = Deadline.Remaining ?? Limits.Default.ConditionTimeout;
        var patient = LinearEngines.Get(_quick.ToString()) ?? new Regex(_quick.ToString(), Options, remaining > FirstTry ? remaining : FirstTry);
        return TryMatch(patient, text) ?? throw new OutOfTimeException();
    }

    private static bool? TryMatch(Regex regex, string text)
    {
        try
        {
            return regex.IsMatch(text);
        }
        catch (RegexMatchTimeoutException)
        {
            return null;
        }
    }

    /// <summary>Null for a pattern with look-around, backreferences or huge repeats.</summary>
    private static Regex? LinearEngineOf(string pattern)
    {
        try
        {
            return new Regex(pattern, Options | RegexOptions.NonBacktracking, 2 * Limits.Default.ConditionTimeout);
        }
        catch (NotSupportedException)
        {
            return null;
        }
    }
}
