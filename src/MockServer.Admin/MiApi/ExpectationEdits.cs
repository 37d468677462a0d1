using MockServer.Core;
using MockServer.Core.Values;
using MockServer.State;
using MockServer.Storage;

namespace MockServer.Admin.MiApi;

/// <summary>What the platform's admin calls change. Each throws <see cref="FormatException"/> for a request that it cannot take.</summary>
internal static class ExpectationEdits
{
    public static IEnumerable<Record> Save(Value request, ServerState state)
    {
        var (url, hash) = (Under(MiApiRules.HashedRoots, Required(request, "url")), Required(request, "paramsMd5"));
        var template = Optional(request, "mockData") ?? "";
        var script = Flag(request, "useMockScript") ? Optional(request, "mockScript") : null;
        var row = Expectation.Find(state, url, hash) is { } known
            ? known with
            {
                Id = IdIn(request),
                Template = template,
                IsEnabled = Flag(request, "enable"),
                Script = script,
            }
            : new Expectation(url, hash, IdIn(request), template, IsEnabled: true, ProxyUrlIn(request), script);
        return MiApiRules.RecordsOf(row, state);
    }

    public static IEnumerable<Record> Enable(Value request, ServerState state)
    {
        var (id, isEnabled) = (IdIn(request), Flag(request, "enable"));
        return Expectation.All(state).Where(row => row.Id == id).SelectMany(row => MiApiRules.RecordsOf(row with { IsEnabled = isEnabled }, state));
    }

    public static IEnumerable<Record> SetProxyUrl(Value request, ServerState state) =>
        Expectation.Find(state, Required(request, "originUrl"), Required(request, "paramMd5")) is { } row
            ? MiApiRules.RecordsOf(row with { ProxyUrl = Under([MiApiRules.ProxyRoot], Required(request, "newUrl")) }, state)
            : throw new FormatException("add proxy url error");

    private static string? ProxyUrlIn(Value request) =>
        Optional(request, "proxyUrl") is { Length: > 0 } url ? Under([MiApiRules.ProxyRoot], url) : null;

    // These routes take no token, so they must not be able to answer anyone else's paths.
    private static string Under(IReadOnlyList<string> roots, string url) =>
        roots.Any(root => url.StartsWith(root, StringComparison.Ordinal))
            ? url
            : throw new FormatException($"'{Wording.Shorten(url)}' is not under {string.Join(" or ", roots)}");

    private static string? Optional(Value request, string field) => request[field] is not (null or NullValue) and var value ? value.ToText() : null;

    private static string Required(Value request, string field) => Optional(request, field) ?? throw new FormatException($"{field} is missing");

    private static bool Flag(Value request, string field) => Required(request, field) is "1" or "true";

    private static int IdIn(Value request) =>
        int.TryParse(Required(request, "mockExpID"), out var id) ? id : throw new FormatException("mockExpID is not a 32-bit integer");
}
