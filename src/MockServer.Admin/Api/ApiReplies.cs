using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;
using MockServer.Http.Responses;

namespace MockServer.Admin.Api;

/// <summary>The shapes that the API's replies share.</summary>
internal static class ApiReplies
{
    public const string YamlType = "application/yaml; charset=utf-8";
    private const int DefaultLimit = 100;

    public static EncodedReply NoContent { get; } = new(204, [], default);

    public static IReadOnlyList<string> Paging { get; } = ["limit", "after"];

    public static EncodedReply Json(Value value, int status = 200) => EncodedReply.Json(status, value);

    public static EncodedReply Bytes(ReadOnlyMemory<byte> bytes, string type) => new(200, [new("Content-Type", type)], bytes);

    public static EncodedReply Yaml(Value value) => Bytes(System.Text.Encoding.UTF8.GetBytes(YamlWriter.ToText(value)), YamlType);

    public static ListValue Problems(IEnumerable<Problem> problems) => Value.List(problems.Select(problem => problem.ToValue()));

    public static int LimitOf(ApiRequest request) => request.WholeNumber("limit") ?? DefaultLimit;

    /// <summary>A page of a list. <c>after</c> is the key of the last item seen, so that paging holds while the list changes.</summary>
    /// <param name="sorted">In the ordinal order of their keys.</param>
    public static EncodedReply Page<T>(ApiRequest request, IReadOnlyList<T> sorted, Func<T, string> keyOf, Func<T, Value> show) =>
        Json(PageOf(request, sorted, keyOf, show));

    public static MapValue PageOf<T>(ApiRequest request, IReadOnlyList<T> sorted, Func<T, string> keyOf, Func<T, Value> show)
    {
        var start = request.Query("after") is { } after ? SortedLists.CountBefore(sorted, item => string.CompareOrdinal(keyOf(item), after) <= 0) : 0;
        var page = Enumerable.Range(start, Math.Min(LimitOf(request), sorted.Count - start)).Select(index => sorted[index]).ToList();
        return PageOf(page.Select(show), sorted.Count, page.Count > 0 && start + page.Count < sorted.Count ? keyOf(page[^1]) : null);
    }

    public static EncodedReply SortedPage<T>(ApiRequest request, IEnumerable<T> items, Func<T, string> keyOf, Func<T, Value> show) =>
        Page(request, [.. items.OrderBy(keyOf, StringComparer.Ordinal)], keyOf, show);

    public static MapValue PageOf(IEnumerable<Value> items, long total, string? next) =>
        Value.Map(("items", Value.List(items)), ("total", total), ("next", next ?? Value.Null));
}
