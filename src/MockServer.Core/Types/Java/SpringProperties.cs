using System.Text.RegularExpressions;

namespace MockServer.Core.Types.Java;

/// <summary>The configuration in a Spring application's jar, by its dotted keys.</summary>
public sealed partial class SpringProperties(IReadOnlyDictionary<string, string> values)
{
    private const int MaxPlaceholders = 32;

    public static SpringProperties None { get; } = new(new Dictionary<string, string>());

    public string? this[string key] => values.GetValueOrDefault(key);

    /// <summary>Puts in the value of each <c>${key:default}</c>.</summary>
    /// <exception cref="FormatException">One has no value and no default.</exception>
    public string Fill(string text) =>
        TryFill(text)
        ?? throw new FormatException(
            $"'{Wording.Shorten(text)}' needs a property that the jar does not set; give it a default, as in ${{key:value}}"
        );

    /// <summary>Null where <see cref="Fill"/> throws.</summary>
    public string? TryFill(string text)
    {
        for (var filled = 0; filled < MaxPlaceholders && !text.Contains("#{"); filled++)
        {
            var innermost = Placeholder().Match(text);
            if (!innermost.Success)
            {
                return text;
            }

            var fallback = innermost.Groups["default"];
            var value = this[innermost.Groups["key"].Value] ?? (fallback.Success ? fallback.Value : null);
            if (value is null)
            {
                return null;
            }

            text = text[..innermost.Index] + value + text[(innermost.Index + innermost.Length)..];
        }

        return null;
    }

    [GeneratedRegex(@"\$\{(?<key>[^${}:]*)(:(?<default>[^${}]*))?\}")]
    private static partial Regex Placeholder();
}
