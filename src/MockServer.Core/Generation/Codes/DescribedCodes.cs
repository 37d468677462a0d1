using System.Text.RegularExpressions;
using MockServer.Core.Generation.Vocabulary;

namespace MockServer.Core.Generation.Codes;

/// <summary>Finds the values that a field's description lists.</summary>
internal static partial class DescribedCodes
{
    private const string Number = @"(?<![A-Za-z0-9.\-])(?<code>-?[0-9]{1,6})(?![0-9])";
    private const string Separator = @"\s*(?:->|=>|--|[:：=\-—–)）])\s*";
    private const string Han = @"\p{IsCJKUnifiedIdeographs}";

    // Each is one way to write a list, with whether it is safe only for a field that is named like a code.
    private static readonly (Regex Entry, bool NeedsCodedName)[] Styles =
    [
        (NumberThenChinese(), false), // 0正常 1停用
        (NumberThenSeparator(), false), // 1: cash, 2: card
        (WordThenChinese(), false), // M目录 C菜单; wechat-微信
        (WordBesideChinese(), true), // index首页、custom自定义
        (LabelThenNumber(), true), // 正常(0), locked=1
        (NumberThenWords(), true), // 0 for success, 1 failure
        (Quoted(), true), // One of `open` or `closed`
        (Bullets(), true), // Valid values are: * ReadOnly * Editable
        (LetterThenWords(), true), // u for user, g for group
        (BareWords(), true), // One of: open, closed or merged
    ];

    /// <summary>Empty if it lists none.</summary>
    /// <param name="minCount">One entry is rarely a list.</param>
    public static List<Code> In(string? description, Name field, int minCount = 2)
    {
        if (description is null || description.Length > Descriptions.MaxLength)
        {
            return [];
        }

        var announcesChoices = !Times.IsTime(field) && AnnouncesChoices().IsMatch(description);
        var isCoded = CodeNames.IsCoded(field) || Flags.IsFlag(field) || announcesChoices;
        var lists = Styles
            .Where(style => isCoded || !style.NeedsCodedName)
            .Select(style => style.Entry.Matches(description).Where(entry => !DescribedValues.NamesField(entry.Groups["code"].Value, field)))
            .Select(entries => entries.Select(ToCode).DistinctBy(code => code.Value.ToText()).ToList());
        return lists.Where(codes => codes.Count >= minCount).MaxBy(codes => codes.Count) ?? [];
    }

    private static Code ToCode(Match entry)
    {
        var code = entry.Groups["code"].Value;
        return new Code(code, entry.Groups["label"].Success ? entry.Groups["label"].Value.Trim() : code);
    }

    // A measure word after a number makes it a quantity: 6到20位.
    [GeneratedRegex(Number + "(?:" + Separator + @"|\s*[.、,，]?\s*(?:表示|代表|为)?)(?![到至位个天元年月日时分秒次条字张件岁倍和或])(?<label>" + Han + "+)")]
    private static partial Regex NumberThenChinese();

    [GeneratedRegex(Number + Separator + @"(?<label>\p{L}[\p{L} _]*)")]
    private static partial Regex NumberThenSeparator();

    [GeneratedRegex(
        @"(?<![A-Za-z0-9_])(?:(?<code>[A-Za-z][A-Za-z_]*)" + Separator + @"|(?<code>[A-Z])\s?|(?<code>[A-Z_]+)[(（]""?)(?<label>" + Han + "+)"
    )]
    private static partial Regex WordThenChinese();

    [GeneratedRegex(@"(?<=[:：、,，;；(（\s])(?<code>[A-Za-z_]{2,}) ?(?<label>" + Han + "+)")]
    private static partial Regex WordBesideChinese();

    [GeneratedRegex(@"(?<label>\p{L}+)\s*(?:[:：=(（\-]|为|返回)\s*(?<code>-?[0-9]{1,6})(?![0-9])")]
    private static partial Regex LabelThenNumber();

    [GeneratedRegex(Number + @"\s*\(?(?:for |means |is |if |on |when )?(?<label>[A-Za-z]{2,}(?: [a-z]+)?)")]
    private static partial Regex NumberThenWords();

    [GeneratedRegex(@"(?:[`""']|\*\*)(?<code>[A-Za-z][\w.\-]{0,39})(?:[`""']|\*\*)")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"(?<=[,;:(]\s?)(?<code>[A-Za-z]) (?:for|means) (?<label>[a-z]+)")]
    private static partial Regex LetterThenWords();

    [GeneratedRegex(@"(?<=(?:^|\s)[*-] )(?<code>[A-Za-z]\w{1,39})(?=\s*(?:$|\s[*-] ))")]
    private static partial Regex Bullets();

    // Single words between commas, after words that announce them; or the two words that end "The level, project or system".
    [GeneratedRegex(
        """
        (?<=(?:\bone\ of|\beither|\b(?:can|could)\ be|\bvalues(?:\ are)?):?\ (?:[\w-]+(?:,\ or\ |,\ ?|\ or\ |\ ?[|/]\ ?))*)
        (?!or\b)(?<code>[A-Za-z][\w-]*)(?=\s*(?:[,.|/)]|$)|\ or\ )
        | (?<=[,:(]\ ?)(?<code>[a-z]+)(?=\ or\ [a-z]+\)?\.?$)
        | (?<=[,:(]\ ?[a-z]+\ or\ )(?<code>[a-z]+)(?=\)?\.?$)
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex BareWords();

    [GeneratedRegex(
        @"\b(one of|either|(can|could) be|(possible|valid|allowed|supported|permitted|accepted|available) (values|options)|options are)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex AnnouncesChoices();
}
