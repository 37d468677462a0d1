using MockServer.Core.Values;

namespace MockServer.Core.Generation.Paging;

/// <summary>The URL that was called, from which the links to other pages are made, so that they stay on the mock.</summary>
/// <param name="Address">Without the query.</param>
/// <param name="Parameters">The names of the operation's query parameters.</param>
internal sealed record CallLink(string Address, MapValue Query, IEnumerable<string> Parameters)
{
    public string To(PageRequest page, int offset)
    {
        var kept = Query.Members.Where(member => !PageRequest.IsPositionName(member.Name));
        var pairs = kept.Append(Position(page, offset))
            .SelectMany(member => member.Value.OneOrMany().Select(value => (member.Name, Text: value.ToText())));
        return $"{Address}?{string.Join('&', pairs.Select(pair => $"{Uri.EscapeDataString(pair.Name)}={Uri.EscapeDataString(pair.Text)}"))}";
    }

    /// <summary>The value of a <c>Link</c> header (RFC 8288).</summary>
    public string Header(PageRequest page)
    {
        var first = $"<{To(page, 0)}>; rel=\"first\"";
        return page.HasNext ? $"<{To(page, page.Offset + page.Count)}>; rel=\"next\", {first}" : first;
    }

    // In the caller's own way of paging, else in the operation's. An offset is understood even where it is not declared.
    private Member Position(PageRequest page, int offset)
    {
        var names = Query.Members.Select(member => member.Name).Concat(Parameters);
        var name = names.FirstOrDefault(name => PageRequest.IsNumberName(name) || PageRequest.IsOffsetName(name)) ?? "offset";
        return new Member(name, PageRequest.IsNumberName(name) ? (offset / page.Size) + page.FirstNumber : offset);
    }
}
