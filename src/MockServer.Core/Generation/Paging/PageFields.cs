using System.Collections.Frozen;
using System.Text;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Generation.Makers;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Paging;

/// <summary>The numbers, tokens and links that go with a page's items.</summary>
internal sealed class PageFields(PageRequest page, ListValue items, MakerFactory factory)
{
    // PageHelper's default.
    private const int NavigatedPages = 8;
    private const int MaxHolderDepth = 2;
    private const string TotalNames = """
        total totalcount totalelements totalsize totalrows totalrow totalnum totalrecords totalitems totalresults recordcount count
        recordstotal recordsfiltered totalentries
        """;

    private static readonly FrozenSet<string> ItemNames = Name.Set("records list items rows data content results result elements values datalist");
    private static readonly FrozenSet<string> Holders = Name.Set(
        "page pageinfo pagination paging pager pageable paginator meta metadata pageparam pagerequest pagequery links cursors responsemetadata"
    );

    // Beside a list, these are as likely to be an entity's own.
    private static readonly FrozenSet<string> VagueNames = Name.Set("size number start first last current limit self after marker empty");

    private static readonly FrozenDictionary<string, Func<PageRequest, Value>> Numbers = Name.Table<Func<PageRequest, Value>>(
        (PageRequest.NumberNames, page => page.Number),
        ("number", page => page.Offset / page.Size),
        ("pagesize perpage limit size maxresults", page => page.Size),
        ("offset skip start startat", page => page.Offset),
        (TotalNames, page => page.TotalCount),
        ("pages totalpages totalpage pagecount lastpage", page => page.Pages),
        ("numberofelements", page => page.Count),
        ("remainingitemcount", page => Math.Max(0, page.TotalCount - page.Offset - page.Count)),
        ("startrow", page => page.Count == 0 ? 0 : page.Offset + 1),
        ("endrow", page => page.Count == 0 ? 0 : page.Offset + page.Count),
        ("nextpage", page => page.HasNext ? page.Number + 1 : 0),
        ("prepage prevpage previouspage", page => Math.Max(0, page.Number - 1)),
        ("nextoffset nextcursor cursor", page => page.HasNext ? page.Offset + page.Count : 0),
        ("navigatepages", _ => NavigatedPages),
        ("navigatefirstpage", page => Navigation(page).FirstOrDefault()),
        ("navigatelastpage", page => Navigation(page).LastOrDefault()),
        ("navigatepagenums", page => Value.List(Navigation(page).Select(number => (Value)number)))
    );

    private static readonly FrozenDictionary<string, Func<PageRequest, bool>> Booleans = Name.Table<Func<PageRequest, bool>>(
        ("hasnext hasmore hasnextpage more istruncated", page => page.HasNext),
        ("last islast islastpage lastpage", page => !page.HasNext),
        ("hasprevious hasprev haspreviouspage", page => page.HasPrevious),
        ("first isfirst isfirstpage firstpage", page => !page.HasPrevious),
        ("empty", page => page.Count == 0),
        ("paged", _ => true),
        ("unpaged", _ => false)
    );

    private static readonly FrozenSet<string> Tokens = Name.Set(
        "nextpagetoken pagetoken nextcursor endcursor cursor nexttoken continue continuationtoken nextcontinuationtoken nextmarker scrollid after"
    );

    // The offset that each leads to; null where there is no such page.
    private static readonly FrozenDictionary<string, Func<PageRequest, int?>> Links = Name.Table<Func<PageRequest, int?>>(
        ("next nexturl nextlink nextpage nextpageurl nextpageuri odatanextlink", page => page.HasNext ? page.Offset + page.Count : null),
        ("previous prev previousurl prevurl previouspage prevpageurl", page => page.HasPrevious ? Math.Max(0, page.Offset - page.Size) : null),
        ("first firstpageurl", _ => 0),
        ("last lastpageurl", page => Math.Max(0, page.Pages - 1) * page.Size),
        ("self", page => page.Offset)
    );

    public static bool IsItems(Name name) => ItemNames.Contains(name.Key);

    /// <summary>Whether an object of this name holds the numbers of a page.</summary>
    public static bool IsHolder(Name name) => Holders.Contains(name.Key);

    /// <summary>Spring Data's pages do, as classes and as JSON.</summary>
    public static bool CountsFromZero(Layout page) =>
        page.Find("pageable") is not null || (page.Find("number") is not null && page.Find("totalElements") is not null);

    /// <summary>Whether a type with this field and this list is a page.</summary>
    public static bool IsSignOfPage(NamedField field, NamedField list)
    {
        var key = field.Name.Key;
        if (field.Type is not ScalarType scalar)
        {
            return IsHolder(field.Name) && field != list && (key is not ("metadata" or "links") || IsItems(list.Name));
        }

        // A cart's total is money. YApi calls every number a double, and then the list's name has to tell.
        var isFraction = scalar.Kind is ScalarKind.Float or ScalarKind.Double or ScalarKind.BigDecimal;
        if (VagueNames.Contains(key) || (isFraction && key == "total" && (!IsItems(list.Name) || list.Name.Key == "items")))
        {
            return false;
        }

        return Numbers.ContainsKey(key) || Booleans.ContainsKey(key) || Tokens.Contains(key) || Links.ContainsKey(key);
    }

    public MapValue Of(Layout layout, int depth = 0)
    {
        var members = new List<Member>();
        foreach (var field in layout.Fields.Where(field => field != layout.Items))
        {
            var holder = depth < MaxHolderDepth && IsHolder(field.Name) ? factory.LikelyLayoutOf(field.Type) : null;
            if ((holder is null ? ValueOf(field, layout) : Of(holder, depth + 1)) is { } value)
            {
                members.Add(new Member(field.Field.Name, value));
            }
        }

        return new MapValue([.. members]);
    }

    private static IEnumerable<int> Navigation(PageRequest page)
    {
        var count = Math.Min(NavigatedPages, page.Pages);
        return Enumerable.Range(Math.Clamp(page.Number - (NavigatedPages / 2), 1, page.Pages - count + 1), count);
    }

    private Value? ValueOf(NamedField field, Layout layout)
    {
        var key = field.Name.Key;
        if (field.Type is ScalarType { Kind: ScalarKind.Boolean })
        {
            return Booleans.TryGetValue(key, out var holds) ? holds(page) : (Value?)null;
        }

        var isTextual = field.Type is ScalarType { Kind: ScalarKind.String or ScalarKind.Bytes or ScalarKind.Uri or ScalarKind.Url };
        if (isTextual && Tokens.Contains(key))
        {
            return Token(field);
        }

        if (Links.TryGetValue(key, out var target))
        {
            var offset = target(page);
            if (isTextual)
            {
                return LinkTo(offset);
            }

            if (factory.LayoutOf(field.Type)?.Find("href") is not null)
            {
                return offset is null ? Hints.Absent : Value.Map(("href", LinkTo(offset)));
            }
        }

        return key switch
        {
            "firstid" => items.Items.Count > 0 ? items.Items[0]["id"] : Hints.Absent,
            "lastid" => items.Items.Count > 0 ? items.Items[^1]["id"] : Hints.Absent,

            // Beside pageSize, as in PageHelper's PageInfo, size is how many items there are.
            "size" when layout.Find("pageSize") is not null && layout.Shape.Definition.Name != LibraryTypes.SpringData + "PageRequest" => page.Count,
            _ => Numbers.GetValueOrDefault(key)?.Invoke(page),
        };
    }

    private Value Token(NamedField field)
    {
        if (!page.HasNext)
        {
            return field.Field.Type.Facets.IsNullable || factory.Protocol == Protocol.Dubbo ? Hints.Absent : "";
        }

        return field.Type is ScalarType { Kind: ScalarKind.Bytes } ? Convert.ToBase64String(Encoding.ASCII.GetBytes(page.NextToken)) : page.NextToken;
    }

    private Value LinkTo(int? offset) => offset is { } known && page.Link is { } link ? link.To(page, known) : Hints.Absent;
}
