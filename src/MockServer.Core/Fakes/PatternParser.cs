using System.Text;
using System.Text.RegularExpressions;

namespace MockServer.Core.Fakes;

/// <summary>Reads the structure of a pattern that .NET has accepted. What a class or an escape matches, it asks .NET.</summary>
internal sealed partial class PatternParser(string pattern)
{
    private const int MaxCachedClasses = 2000;
    private const int MaxPoolSize = 512;

    private static readonly ParseCache<CharacterNode> Classes = new(MaxCachedClasses, ParseClass);

    // In the order in which a class is tried: printable ASCII, then Chinese, then anything.
    private static readonly string[] Alphabets =
    [
        Between(' ', '~'),
        Between('\u4e00', '\u9fa5'),
        Between('\u00a1', '\uffff'),
        Between('\0', '\u00a0'),
    ];

    private readonly Dictionary<string, PatternNode> _groups = [];
    private int _at;
    private int _numberedGroups;

    public PatternNode Parse() => ReadChoice();

    private static string Between(char first, char last) => new([.. Enumerable.Range(first, last - first + 1).Select(code => (char)code)]);

    private static int CountOf(Group digits) => int.TryParse(digits.ValueSpan, out var count) ? count : PatternNode.Unbounded;

    private static CharacterNode ClassOf(string atom) => Classes.Get(atom);

    private static CharacterNode ParseClass(string atom)
    {
        var regex = PatternText.IsValid(atom) ? new Regex(atom) : null;
        var all = Alphabets.Select(alphabet => Members(regex, alphabet)).FirstOrDefault(members => members.Length > 0, "");
        return new CharacterNode(all, string.Concat(all.Where(char.IsAsciiLetterOrDigit)));
    }

    private static string Members(Regex? regex, string alphabet)
    {
        var members = new StringBuilder();
        for (var match = regex?.Match(alphabet); match is { Success: true, Length: 1 } && members.Length < MaxPoolSize; match = match.NextMatch())
        {
            members.Append(match.ValueSpan);
        }

        return members.ToString();
    }

    private PatternNode ReadChoice()
    {
        List<PatternNode> options = [ReadSequence()];
        while (_at < pattern.Length && pattern[_at] == '|')
        {
            _at++;
            options.Add(ReadSequence());
        }

        return options is [var only] ? only : new ChoiceNode(options);
    }

    private SequenceNode ReadSequence()
    {
        var parts = new List<PatternNode>();
        while (_at < pattern.Length && pattern[_at] is not ('|' or ')'))
        {
            parts.Add(Repeated(ReadAtom()));
        }

        return new SequenceNode(parts);
    }

    private PatternNode Repeated(PatternNode item)
    {
        if (Take(Quantifier()) is not { } quantifier)
        {
            return item;
        }

        var least = quantifier.Groups["least"];
        var most = quantifier.Groups["most"];
        return quantifier.Value[0] switch
        {
            '?' => new RepeatNode(item, 0, 1),
            '*' => new RepeatNode(item, 0, PatternNode.Unbounded),
            '+' => new RepeatNode(item, 1, PatternNode.Unbounded),
            _ => new RepeatNode(item, CountOf(least), Math.Max(CountOf(least), CountOf(most.Success ? most : least))),
        };
    }

    private PatternNode ReadAtom()
    {
        if (Take(TakesNoText()) is not null)
        {
            return SequenceNode.Empty;
        }

        if (Take(GroupOpening()) is { } opening)
        {
            return ReadGroup(opening);
        }

        if (Take(Backreference()) is { } reference)
        {
            var name = reference.Groups["name"].Value;
            return new BackreferenceNode(name, _groups.GetValueOrDefault(name));
        }

        if (Take(CharacterClass()) is { } characters)
        {
            return ClassOf(characters.Value);
        }

        return new CharacterNode(pattern[_at++].ToString(), "");
    }

    private PatternNode ReadGroup(Match opening)
    {
        var name = opening.Value == "(" ? $"{++_numberedGroups}" : opening.Groups["name"].Value;
        var content = ReadChoice();
        _at = Math.Min(_at + 1, pattern.Length);
        if (opening.Groups["look"].Success)
        {
            return SequenceNode.Empty;
        }

        if (name.Length == 0)
        {
            return content;
        }

        _groups[name] = new GroupNode(content, name);
        return _groups[name];
    }

    private Match? Take(Regex token)
    {
        var match = token.Match(pattern, _at);
        _at += match.Length;
        return match.Success ? match : null;
    }

    [GeneratedRegex(@"\G(?:[?*+]|\{(?<least>[0-9]+)(?:,(?<most>[0-9]*))?\})\??")]
    private static partial Regex Quantifier();

    // Anchors, inline options and comments.
    [GeneratedRegex(@"\G(?:[$^]|\\[bBAzZG]|\(\?[imnsx-]+\)|\(\?#[^)]*\))")]
    private static partial Regex TakesNoText();

    [GeneratedRegex(@"\G\((?:\?(?:(?<look><?[=!])|[<'](?<name>\w+)[>']|[imnsx-]*:|>))?")]
    private static partial Regex GroupOpening();

    [GeneratedRegex(@"\G\\(?:(?<name>[1-9][0-9]?)|k[<'](?<name>\w+)[>'])")]
    private static partial Regex Backreference();

    [GeneratedRegex(
        @"\G(?:\.|\[\^?\]?(?>\\.|-\[(?>\\.|[^\]])*\]|[^\]])*\]|\\(?:[pP]\{[\w-]+\}|u\w{4}|x\w{2}|c.|0[0-7]{0,2}|.))",
        RegexOptions.Singleline
    )]
    private static partial Regex CharacterClass();
}
