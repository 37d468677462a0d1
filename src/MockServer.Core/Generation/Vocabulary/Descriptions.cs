using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace MockServer.Core.Generation.Vocabulary;

/// <summary>What a field's description says of its value. The nouns of a Chinese one are for <see cref="ChineseDescriptions"/>.</summary>
internal static partial class Descriptions
{
    /// <summary>Past this a description is an essay, and its examples and numbers are about other things.</summary>
    public const int MaxLength = 1000;

    // A description says what its field is at the start, and then goes on to other things.
    private const int MaxOpening = 100;
    private const int MaxNounWords = 5;

    // These overrule the field's name. Each row is the phrases, and the name of a field that has such values.
    private static readonly (Regex Phrase, Name Meaning)[] Formats = Table(
        (@"YYYY-MM-DD(?![T ]HH)", "date"),
        (@"RFC ?3339|ISO[ -]?8601(?!.{0,12}duration)|YYYY-MM-DD|^(the )?(date and time|timestamp)|^the time (when|at which|the|this)", "time"),
        (@"^(the |an? )?(unix|epoch|utc) (epoch )?(time|date)", "time"),
        (@"^when (the|this) [\w ]{1,30} (was|were|will|expires)\b", "time"),
        (@"^(the |an? )?(absolute |relative |full )?(URL|URI)\b", "url"),
        (@"^(the |an? )?([\w-]+-assigned |unique )*(ID|identifier) (of|for)\b", "id"),
        (@"^(the |an? |your )?(\w+ )?e-?mail address", "email"),
        (@"^(the )?(total )?number of days", "days"),
        (@"^(the |an? )?(total )?(number|count) of (?!the\b|seconds|minutes|hours|bytes)", "count"),
        (@"^(the )?last (4|four) (digits|characters)", "lastFour"),
        (@"^.{0,50}base-?64", "base"),
        (@"\bJSON([ -]encoded| formatted)? (string|object)|json ?(字符串|格式)", "json"),
        (@"ISO[ -]?4217|^(the |an? )?(three|3)-(letter|character) .{0,30}currency", "currency"),
        (@"ISO[ -]?3166|^(a )?list of (the )?countries|^(the |an? )?(two|2)-(letter|character) .{0,30}country", "countryCode"),
        (@"ISO[ -]?639", "language"),
        (@"\bE\.164\b", "phone"),
        (@"^(the |an? )?HTTP (method|verb)", "httpMethod"),
        (@"\bhex(adecimal)?\b.{0,20}\bcolou?r|\bcolou?r\b.{0,30}\bhex", "hexColor"),
        (@"\b(duration|window|interval|delay|timeout)\b.{0,40}\bin milliseconds", "millis"),
        (@"\b(size|length)\b.{0,40}\bin bytes", "bytes"),
        (@"^(\w+ ){0,2}HTML\b", "html"),
        (@"\b(liquid|mustache|handlebars|jinja2?|velocity) template", "templateContent"),
        (@"^(the |an? )?HTTP (response )?status", "httpStatus"),
        (@"^(the )?state (of|in|or)\b.{0,30}\b(address|province)", "province"),
        (@"\bCIDR\b", "cidr"),
        (@"^(the |an? )?digest\b", "digest"),
        (@"^(the |an? )?(commit )?SHA\b", "sha")
    );

    // These speak for a name that means nothing here, in this order.
    private static readonly (Regex Phrase, Name Meaning)[] Subjects = Table(
        (@"\btimestamp\b", "time"),
        (@"\bin bytes\b", "bytes"),
        (@"\bmilliseconds\b|毫秒", "millis"),
        (@"\b(in|of) (seconds|minutes)\b|分钟", "duration"),
        (@"\b(in|of) days\b|[ (（]天", "days"),
        (@"\bpercent(age)?\b", "percent"),
        (@"\bURL\b", "url"),
        (@"\bphone\b", "phone"),
        (@"\be-?mail address", "email"),
        (@"\b(price|amount|cost)\b", "amount"),
        (@"\b(number|count) of\b", "count"),
        (@"\b(rate|ratio)\b", "rate"),
        (@"\bdate\b", "date"),
        (@"\bcursor\b", "cursor"),
        (@"\b(IDs?|identifier)\b", "id"),
        (@"\bname\b", "name"),
        (@"\btitle\b", "title"),
        (@"\breason\b", "reason"),
        (@"\b(description|text|message)\b", "description"),
        (@"\bstatus\b", "status"),
        (@"\btype\b", "type"),
        (@"\bcode\b", "code"),
        (@"\b(token|secret|key|encrypted)\b", "token"),
        (@"\b(hash|thumbprint|checksum)\b", "hash"),
        (@"\bcategory\b", "category"),
        (@"\bversion\b", "version"),
        (@"\bpath\b", "path"),
        (@"\bduration\b", "duration")
    );

    // What a field that is named like a time may hold instead of a moment.
    private static readonly (Regex Phrase, Name Meaning)[] TextsOfTime = Table(
        (@"(?<!d[T ']{1,3})\bhh:mm:ss|partial-time|\btime of (the )?day", "timeOfDay"),
        (@"(?<!d[T ']{1,3})(?<![+-])\bhh:mm", "clock"),
        (@"\byyyy-MM(?!-)", "yearMonth"),
        (@"^\p{Lo}{0,6}(时间段|营业时间)", "timeRange")
    );

    private static readonly (Regex Phrase, Name Meaning)[] NumbersOfTime = Table(
        (@"^(the )?(total )?number of (?!(milli)?seconds|days)|^\p{Lo}{0,8}(年限|次数)", "count"),
        (@"^\p{Lo}{0,8}天数|[ (（：]天|\b(in|of) days\b", "days"),
        (@"^\p{Lo}{0,8}(时长|耗时|间隔)|分钟|小时|^(the )?(duration|amount of time|length of time|how long)|\bin (minutes|hours)\b", "duration")
    );

    private static readonly FrozenSet<string> LeadIns = Name.Set(
        "the a an this your its optional required deprecated list array set of any all"
    );

    private static readonly FrozenSet<string> NounEnds = Name.Set(
        """
        of for that which who whose to in on at by from with within as if when where is are was will can must and or used associated representing
        the about indicating describing containing identifying assigned provided generated given shown displayed
        """
    );

    // These say what the field is to its object, and not what it holds.
    private static readonly FrozenSet<string> WordsForFields = Name.Set("property field attribute parameter object value string");

    public static bool IsQuestion(string? description) => Question().IsMatch(OpeningOf(description));

    public static Name? FormatIn(string? description) => Matching(Formats, description).FirstOrDefault();

    public static IEnumerable<Name> SubjectsOf(string? description) => Matching(Subjects, description);

    /// <summary>Null unless a field that is named like a time is described as a length of time, or as a part of a date.</summary>
    public static Name? OtherThanMoment(string? description, bool isNumber) =>
        Matching(isNumber ? NumbersOfTime : TextsOfTime, description).FirstOrDefault();

    /// <summary>Whether a time is counted in seconds, and not in Java's milliseconds.</summary>
    public static bool SaysSeconds(string? description) => description is { Length: <= MaxLength } && Seconds().IsMatch(description);

    public static bool SaysTrue(string? description) => OpeningOf(description).Contains("true", StringComparison.OrdinalIgnoreCase);

    public static bool SaysObject(string? description) => AnObject().IsMatch(OpeningOf(description));

    public static bool SaysLocalTime(string? description) => description?.Contains("-MM-dd HH:mm", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>The name that an English description gives: <c>repositoryName</c> for <c>The name of the repository</c>. Null if none.</summary>
    public static Name? NameIn(string? description)
    {
        var words = FirstClause().Match(OpeningOf(description)).Groups["words"].Value.ToLowerInvariant().Split(' ');
        var rest = words.SkipWhile(LeadIns.Contains).ToArray();
        var head = NounAtStartOf(rest);

        // In "the user or team identifier", the noun comes later.
        var isCutShort = rest[head.Length..] is ["or" or "and", _, _, ..];
        if (head.Length is 0 or > MaxNounWords || WordsForFields.Contains(head[^1]) || isCutShort)
        {
            return null;
        }

        var owner = rest[head.Length..] is ["of", .. var after] ? NounAtStartOf([.. after.SkipWhile(LeadIns.Contains)]) : [];
        return Name.Of(string.Join(' ', [.. owner.TakeLast(1), .. head]).Replace("'s", ""));
    }

    private static string[] NounAtStartOf(string[] words) => [.. words.TakeWhile(word => word != "" && !NounEnds.Contains(word))];

    private static string OpeningOf(string? description)
    {
        var start = description?[..Math.Min(description.Length, MaxLength)] ?? "";
        var plain = OpeningVerb().Replace(Markup().Replace(start, "").Trim(), "");
        return plain[..Math.Min(plain.Length, MaxOpening)];
    }

    private static IEnumerable<Name> Matching((Regex Phrase, Name Meaning)[] table, string? description)
    {
        var opening = OpeningOf(description);
        return opening == "" ? [] : table.Where(row => row.Phrase.IsMatch(opening)).Select(row => row.Meaning);
    }

    private static (Regex, Name)[] Table(params (string Phrase, string Meaning)[] rows) =>
        [.. rows.Select(row => (new Regex(row.Phrase, RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture), Name.Of(row.Meaning)))];

    // Markdown's marks and the targets of its links, an abbreviation in brackets, and a first sentence such as "Required."
    [GeneratedRegex(@"\]\([^)\s]*\)|[\[`*]| \([A-Z]{2,5}\)|(?i)^\W*(required|optional|deprecated|read[ -]only|output only)\W*[.:]")]
    private static partial Regex Markup();

    [GeneratedRegex("^(specifies|indicates|contains|represents|returns|holds|determines|this is) ", RegexOptions.IgnoreCase)]
    private static partial Regex OpeningVerb();

    [GeneratedRegex(@"^(?>(?<words>[A-Za-z0-9'/ -]+))(?!\w)")]
    private static partial Regex FirstClause();

    [GeneratedRegex(
        """
        \.\ indicates\ whether | ^\p{Lo}{0,8}[是可能]否
        | ^((an?\ )?(boolean|flag)\ |that\ |to\ |(indicat|specify|determin|control)(e|es|s|ing)\ )*whether
        | ^(boolean\.\ )?((when|if)\ (set\ to\ )?(true|false)\b | true\ (if|when)\b)
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Question();

    [GeneratedRegex(@"^(an?|the) (\w+ )?(object|dictionary|map)\b", RegexOptions.IgnoreCase)]
    private static partial Regex AnObject();

    [GeneratedRegex(@"\bseconds\b|\bunix (epoch )?time(?!.*milli)|(?<![毫微纳])秒(?!杀)", RegexOptions.IgnoreCase)]
    private static partial Regex Seconds();
}
