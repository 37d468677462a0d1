using System.Buffers.Text;
using System.Text;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Paging;

/// <summary>The stretch of a result that a call asks for. Every result has the same length, so every way of paging comes to its end.</summary>
/// <param name="Number">As the caller counts pages.</param>
/// <param name="TotalCount">Zero if no item can be made.</param>
internal sealed record PageRequest(int Number, int Size, int Offset, int TotalCount)
{
    public const int Total = 100;
    public const string NumberNames = "pageno pagenum pagenumber pageindex currentpage curpage currpage nowpage page current";
    private const string TokenPrefix = "offset-";
    private const int UsualSize = 10;

    // Each in the order in which a call is searched for them.
    private static readonly string[] Numbers = NumberNames.Split(' ');
    private static readonly string[] Sizes = "pagesize perpage limit size maxresults maxitems rows top count length".Split(' ');
    private static readonly string[] Offsets = "offset skip start startindex startat".Split(' ');
    private static readonly string[] LastIds = "startingafter after afterid sinceid lastid".Split(' ');
    private static readonly string[] Tokens =
        "pagetoken nextpagetoken cursor nextcursor nexttoken continue continuationtoken marker scrollid after".Split(' ');

    private static readonly HashSet<string> AllNames = new([.. Numbers, .. Sizes, .. Offsets, .. Tokens, .. LastIds], LooseNames.Instance);

    /// <summary>Whether the call says anything of pages.</summary>
    public bool IsAskedFor { get; private init; }

    /// <summary>The URL of the call, if it has one.</summary>
    public CallLink? Link { get; init; }

    public int FirstNumber { get; private init; } = 1;

    public int Count => Math.Clamp(TotalCount - Offset, 0, Size);

    public int Pages => (int)(((long)TotalCount + Size - 1) / Size);

    public bool HasNext => Offset + Count < TotalCount;

    public bool HasPrevious => Offset > 0;

    public string NextToken => TokenPrefix + (Offset + Count);

    public static bool IsParameter(string name) => AllNames.Contains(name);

    public static bool IsNumberName(string name) => Numbers.Contains(name, LooseNames.Instance);

    public static bool IsOffsetName(string name) => Offsets.Contains(name, LooseNames.Instance);

    /// <summary>Whether it says where a page starts, in any of the ways.</summary>
    public static bool IsPositionName(string name) => IsParameter(name) && !Sizes.Contains(name, LooseNames.Instance);

    /// <param name="idAt">The id of the item at a position, for a caller that names the last one that it saw.</param>
    public static PageRequest Of(CallFacts facts, bool countsFromZero, int total, Func<int, string?> idAt)
    {
        var numberFact = Said(facts, Numbers).FirstOrDefault(fact => WholeIn(fact) is not null);
        countsFromZero |= numberFact?.Type.Facets is { Minimum: 0 } or { Example: NumberValue { Text: "0" } };
        var first = countsFromZero ? 0 : 1;
        var askedSize = Said(facts, Sizes).Select(WholeIn).FirstOrDefault(size => size > 0);
        var size = askedSize ?? UsualSize;

        var offset = OffsetInToken(facts, total) ?? OffsetAfterId(facts, total, idAt);
        var number = WholeIn(numberFact) >= first && offset is null ? WholeIn(numberFact) : null;
        offset ??= number is { } known ? (int)Math.Min((long)(known - first) * size, int.MaxValue - Total) : null;
        offset ??= Said(facts, Offsets).Select(WholeIn).FirstOrDefault(start => start is not null);
        var start = Math.Min(offset ?? 0, int.MaxValue - Total);
        return new PageRequest(number ?? (start / size) + first, size, start, total)
        {
            IsAskedFor = askedSize is not null || offset > 0 || number > 0,
            FirstNumber = first,
        };
    }

    /// <summary>For a list that is not paged.</summary>
    public PageRequest FirstFew(int count) => this with { Size = count };

    private static IEnumerable<Fact> Said(CallFacts facts, string[] names) =>
        facts.All.Count == 0 ? [] : names.Select(facts.FactNamed).OfType<Fact>();

    private static int? WholeIn(Fact? fact) =>
        fact?.Value is NumberValue or TextValue && int.TryParse(fact.Value.ToText(), out var number) && number >= 0 ? number : null;

    private static int? OffsetInToken(CallFacts facts, int total)
    {
        foreach (var fact in Said(facts, Tokens))
        {
            var token = fact.Value.ToText();
            if (fact.Type is ScalarType { Kind: ScalarKind.Bytes } && Base64.IsValid(token))
            {
                token = Encoding.ASCII.GetString(Convert.FromBase64String(token));
            }

            // A cursor that is a number is the offset itself.
            var digits = token.StartsWith(TokenPrefix, StringComparison.Ordinal) ? token[TokenPrefix.Length..] : token;
            if (int.TryParse(digits, out var offset) && offset > 0 && offset <= Math.Max(total, Total))
            {
                return offset;
            }
        }

        return null;
    }

    private static int? OffsetAfterId(CallFacts facts, int total, Func<int, string?> idAt)
    {
        if (Said(facts, LastIds).FirstOrDefault()?.Value.ToText() is not { } lastId)
        {
            return null;
        }

        return Enumerable.Range(1, total).FirstOrDefault(next => idAt(next - 1) == lastId);
    }
}
