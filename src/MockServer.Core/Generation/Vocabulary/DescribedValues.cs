using System.Globalization;
using System.Text.RegularExpressions;

namespace MockServer.Core.Generation.Vocabulary;

/// <summary>The example or the range that a field's description spells out.</summary>
internal static partial class DescribedValues
{
    /// <summary>The value in <c>For example, `en-US`</c> or <c>如：admin</c>; null if there is none.</summary>
    /// <param name="takesPlainWords">Whether a mere mention counts. It may be no value, as in "for example, a street".</param>
    public static string? ExampleIn(string? description, bool takesPlainWords)
    {
        if (description is not { Length: <= Descriptions.MaxLength })
        {
            return null;
        }

        var example = Example().Match(description);
        if (!example.Success && takesPlainWords)
        {
            example = PlainExample().Match(description);
        }

        return example.Success ? example.Groups["value"].Value : null;
    }

    /// <summary>Whether a quoted word is this field or one like it, and so no value: <c>null if `other_currency_code` is set</c>.</summary>
    public static bool NamesField(string quoted, Name field)
    {
        var name = Name.Of(quoted);
        var isSibling = name.Words is [_, .., "code" or "id" or "token"] && name.Last == field.Last && char.IsLower(quoted[0]);
        return isSibling || quoted == "null" || (name.Words.Length > 1 && name.Key == field.Key);
    }

    /// <summary>The number in <c>e.g. 12.5</c> or <c>defaults to 30</c>; null if there is none.</summary>
    public static decimal? NumberIn(string? description)
    {
        var example = description is { Length: <= Descriptions.MaxLength } ? NumberExample().Match(description) : Match.Empty;
        return example.Success ? decimal.Parse(example.Groups["number"].Value, CultureInfo.InvariantCulture) : null;
    }

    /// <summary>The bounds in <c>between 1 and 5</c> or <c>0~1</c>; null if there are none.</summary>
    public static (decimal Least, decimal Most)? RangeIn(string? description)
    {
        if (description is not { Length: <= Descriptions.MaxLength } || Bounds().Match(description.Replace("`", "")) is not { Success: true } bounds)
        {
            return null;
        }

        var least = decimal.Parse(bounds.Groups["least"].Value, CultureInfo.InvariantCulture);
        var most = decimal.Parse(bounds.Groups["most"].Value, CultureInfo.InvariantCulture);
        return least < most ? (least, most) : null;
    }

    [GeneratedRegex(
        """
            \b(e\.?g\.?|for\ example|example|defaults?\ (to|is)|always)[,:]?\s*[`"'“](?<value>[^`"'\s{<][^`"'”\n]{0,59})[`"'”]
            | \b(e\.?g\.?|for\ example|example)[,:]?\s*\*\*(?<value>[^*\n]{1,60})\*\*
            | \b(e\.?g\.?|for\ example|example:)[,:]?\s+(?<value>(?-i:(?=[a-z]*[A-Z0-9_/:-]))[A-Z0-9][\w./:+-]{0,58}[A-Z0-9])
              (?=\.?\s*([,;)]|$)|\.\s|\ or\ )
            | (例如|比如|示例|[如例][:：]|[(（]例|默认[值为]?)[:：\s]*(?<value>[A-Za-z0-9][A-Za-z0-9_./:@-]{0,59})
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Example();

    // A word after "such as", a constant in backticks, or the first of a Chinese list: 行业（餐饮、生鲜）.
    [GeneratedRegex(
        """
        \b([Ee]\.?g\.?|[Ff]or\ example|such\ as)[,:]?\s+(an?\ (?=[A-Z]))?(?<value>[A-Za-z][\w-]+(\ [A-Z]\w+)?)(?=\.?\s*([,;)]|$)|\.\s|\ (or|and)\ )
        | \b(such\ as|like|set\ to|[Ii]t\ is)[,:]?\s*[`"'](?<value>[^`"'\s{<][^`"'\n]{0,59})[`"']
        | \b(is|be|value|only)\ `(?!null`)(?<value>[\w.-]{2,40})`(?=\.|$)
        | `(?<value>[A-Z][A-Z0-9_]{2,40})`
        | 如[:：]\ ?(?<value>\p{Lo}{1,8}?)(?=[，,、等)）]|$)
        | (?<=\p{Lo}\ ?[(（,，:：\ ]\ ?(例?如[:：]?)?)(?!例?如)(?<value>[\p{Lo}A-Za-z][\p{Lo}A-Za-z0-9_]{0,15})
          (?=\ ?[、/|]\ ?\w|[,，]\w{1,8}[,，]\w|,[A-Z]{2})
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex PlainExample();

    [GeneratedRegex(
        """
        (\b(e\.?g\.?|for\ example|defaults?(\ value)?\ (to|is)|default:)[,:]?|(例如|默认[值为]?)[:：]?)\ ?`?
        (?<number>[0-9]{1,9}(\.[0-9]{1,6})?)`?(?=[;)），。]|[.,]?(\s*$)|[.,]\s)
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex NumberExample();

    [GeneratedRegex(
        """
        (\bbetween\ (?<least>[0-9]{1,9}(\.[0-9]{1,6})?)\ and\ | (?<![\w.:-])(?<least>[0-9]{1,9}(\.[0-9]{1,6})?)(\ to\ |\ ?[~～到至-]\ ?)
        | (?<=\p{Lo})(?<least>[0-9]{1,9})[~～到至-])
        (?<most>[0-9]{1,9}(\.[0-9]{1,6})?)(?=\ ?([,;)）\]，；。分星]|之间|inclusive|$)|\.(\s|$))
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Bounds();
}
