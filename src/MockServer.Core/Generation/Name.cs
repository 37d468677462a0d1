using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace MockServer.Core.Generation;

/// <summary>The name of a field, type or method as lower-case words, so that <c>createTime</c> and <c>create_time</c> mean the same.</summary>
internal sealed partial class Name
{
    private static readonly FrozenSet<string> TypeSuffixes = Set(
        "dto vo do po bo pojo entity model info detail details data bean view tree response resp res reply rsp"
    );

    // The parts of an inline schema's name that only say where it stands.
    private static readonly FrozenSet<string> Places = Set("response request data result results items records list rows content body value");

    private Name(string[] words)
    {
        Words = words;
        Key = string.Concat(words);
    }

    public static Name None { get; } = new([]);

    public string[] Words { get; }

    /// <summary>The words, joined.</summary>
    public string Key { get; }

    public ulong Seed => Seeds.Of(Key);

    public string First => Words.Length > 0 ? Words[0] : "";

    public string Last => Words.Length > 0 ? Words[^1] : "";

    /// <summary>The name of one item: <c>orderIds</c> and <c>orderIdList</c> give <c>orderId</c>.</summary>
    public Name Singular =>
        Words switch
        {
            [_, .., "list" or "set" or "array" or "map"] => new Name(Words[..^1]).Singular,
            [.. var before, var last] => new Name([.. before, SingularOf(last)]),
            _ => this,
        };

    public static Name Of(string text) => new([.. Word().Matches(text).Select(word => word.Value.ToLowerInvariant())]);

    /// <summary>What a type stands for: <c>com.acme.OrderInfoDTO</c> and the inline schema <c>orders.response.data</c> give <c>order</c>.</summary>
    public static Name OfType(string typeName)
    {
        var parts = typeName.Split('#')[0].Split('.', '$', '/');
        var part = parts.LastOrDefault(part => part is [not '{', ..] && !Places.Contains(part), "");
        var isInline = part != parts[^1] || part is [>= 'a' and <= 'z', ..];
        var name = Of(part);
        var words = isInline ? name.Before("by").Singular.Words : name.Words;
        while (words.Length > 1 && TypeSuffixes.Contains(words[^1]))
        {
            words = words[..^1];
        }

        return new Name(words);
    }

    public static FrozenSet<string> Set(string words) => words.Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries).ToFrozenSet();

    public static FrozenDictionary<string, T> Table<T>(params (string Names, T Meaning)[] rows) =>
        rows.SelectMany(row => Set(row.Names).Select(name => KeyValuePair.Create(name, row.Meaning))).ToDictionary().ToFrozenDictionary();

    public override string ToString() => string.Join('_', Words);

    public Name Skip(int count) => new([.. Words.Skip(count)]);

    public Name Take(int count) => new([.. Words.Take(count)]);

    /// <summary>The words before this one; all of them, if it is the first or is not there.</summary>
    public Name Before(string word) => Array.IndexOf(Words, word) is var at and > 0 ? Take(at) : this;

    public Name Without(string word) => new([.. Words.Where(own => own != word)]);

    public bool HasAny(FrozenSet<string> words) => Words.Any(words.Contains);

    /// <summary>
    /// Looks up the longest ending of the owner's last word and this name: <c>Product.name</c> tries <c>productname</c>, then <c>name</c>.
    /// </summary>
    public T? Find<T>(FrozenDictionary<string, T> table, Name owner)
        where T : class
    {
        string[] words = [owner.Last, .. Words];
        return Enumerable
            .Range(0, words.Length)
            .Select(start => table.GetValueOrDefault(string.Concat(words[start..])))
            .FirstOrDefault(found => found is not null);
    }

    private static string SingularOf(string word) =>
        word switch
        {
            [_, _, .., 'i', 'e', 's'] => word[..^3] + "y",
            [.., 's', 's', 'e', 's'] or [.., 't', 'u', 's', 'e', 's'] or [.., 'x', 'e', 's'] or [.., 'c' or 's', 'h', 'e', 's'] => word[..^2],
            "aliases" => "alias",
            "alias" or [.., 's', 's'] or [.., 't', 'u', 's'] => word,
            [_, _, .., 's'] => word[..^1],
            _ => word,
        };

    [GeneratedRegex(@"\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+")]
    private static partial Regex Word();
}
