using MockServer.Admin.Api;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Journal;
using MockServer.Core.Spaces;
using MockServer.Core.Values;
using MockServer.Http.Requests;
using MockServer.Http.Responses;
using MockServer.State;

namespace MockServer.Admin.WireMock;

/// <summary>WireMock's request journal and near misses, read from the space's HTTP calls.</summary>
internal sealed class RequestRoutes(Engine engine, JournalDecoder decoder)
{
    private const int NearMissesShown = 3;

    // Each unmatched call is compared with every stub.
    private const int MaxUnmatchedCompared = 200;

    public IEnumerable<ApiRoute> All =>
        [
            new("GET /__admin/requests", Access.Space, "The calls, newest first", ListAsync),
            new("DELETE /__admin/requests", Access.Space, "Empty the journal", ClearAsync),
            new("POST /__admin/requests/reset", Access.Space, "Empty the journal, for clients of version 2", ClearAsync),
            new("GET /__admin/requests/{id}", Access.Space, "Read a call", GetAsync),
            new("POST /__admin/requests/count", Access.Space, "Count the calls that match a pattern", CountAsync),
            new("POST /__admin/requests/find", Access.Space, "The calls that match a pattern, oldest first", FindAsync),
            new("GET /__admin/requests/unmatched", Access.Space, "The calls that missed", UnmatchedAsync),
            new("GET /__admin/requests/unmatched/near-misses", Access.Space, "The stubs nearest to the calls that missed", NearUnmatchedAsync),
            new("POST /__admin/near-misses/request", Access.Space, "The stubs nearest to a request", NearRequestAsync),
            new("POST /__admin/near-misses/request-pattern", Access.Space, "The calls nearest to a pattern", NearPatternAsync),
        ];

    private static EncodedReply Requests(IEnumerable<LoggedCall> calls) =>
        ApiReplies.Json(Value.Map(("requests", Value.List(calls.Select(call => call.ToRequest()))), ("requestJournalDisabled", false)));

    private static EncodedReply NearMisses(IEnumerable<Value> misses) => ApiReplies.Json(Value.Map(("nearMisses", Value.List(misses))));

    private static MapValue NearMiss(Value request, (string Name, Value Value) other, double distance) =>
        Value.Map(("request", request), other, ("matchResult", Value.Map(("distance", NumberValue.OfFloating(distance)))));

    private IEnumerable<Value> NearestStubs(List<StoredStub> stubs, Call call, Value request)
    {
        RequestPattern PatternOf(StoredStub stub) => new(stub.Original["request"] ?? MapValue.Empty, stub.Rule, engine.Options.Limits);
        return stubs
            .Select(stub => (Stub: stub, Distance: PatternOf(stub).DistanceTo(call)))
            .OrderBy(near => near.Distance)
            .Take(NearMissesShown)
            .Select(near => NearMiss(request, ("stubMapping", near.Stub.ToValue()), near.Distance));
    }

    private static DateTimeOffset ParseTime(string text) => DateTimeOffset.Parse(text, null, System.Globalization.DateTimeStyles.AssumeUniversal);

    /// <summary>Oldest first.</summary>
    private async Task<List<LoggedCall>> CallsAsync(ApiRequest request, Func<LoggedCall, bool> isWanted)
    {
        await engine.Journal.FlushAsync();
        var entries = engine.Journal.OldestFirstAsync(request.Space, 0, request.Aborted).Select(decoder.Decode);
        var calls = entries.Where(entry => entry.Call is HttpCall).Select(entry => new LoggedCall(entry, (HttpCall)entry.Call!));
        return await calls.Where(isWanted).ToListAsync(request.Aborted);
    }

    private async Task<List<LoggedCall>> MatchingAsync(ApiRequest request)
    {
        var pattern = RequestPattern.Read(await WireMockJson.ReadAsync(request), engine.Options);
        if ((await engine.Journal.SizeAsync(request.Space)).Dropped is > 0 and var dropped)
        {
            request.Context.Response.Headers["X-Mock-Warning"] = $"{dropped} older calls were dropped from the journal";
        }

        return await CallsAsync(request, logged => pattern.Matches(logged.Call));
    }

    private StoredStub? StubOf(LoggedCall call, ApiRequest request) =>
        call.Entry.RuleId is { } id ? StoredStub.Of(engine.Snapshot.RulesOf(request.Space).Find(id) ?? SharedRule(id, request)) : null;

    // A space's token may not read the rules of the default space.
    private Core.Rules.Rule? SharedRule(string id, ApiRequest request) =>
        request.TokenSpace is null ? engine.Snapshot.RulesOf(Space.Default).Find(id) : null;

    private async Task<EncodedReply?> ListAsync(ApiRequest request)
    {
        var since = request.Query<DateTimeOffset?>("since", text => ParseTime(text)) ?? DateTimeOffset.MinValue;
        var onlyUnmatched = request.Query("unmatched") == "true";
        var stubId = request.Query("matchingStub") is { } text ? WireMockJson.ParseId(text) : (Guid?)null;
        var calls = await CallsAsync(request, call =>
            call.Entry.Time > since && !(onlyUnmatched && call.WasMatched) && (stubId is null || StubOf(call, request)?.Id == stubId)
        );
        var newest = calls.AsEnumerable().Reverse().Take(request.WholeNumber("limit") ?? calls.Count);
        var events = newest.Select(call => call.ToServeEvent(StubOf(call, request)));
        return ApiReplies.Json(WireMockJson.Page("requests", events, calls.Count).With("requestJournalDisabled", false));
    }

    private async Task<EncodedReply?> GetAsync(ApiRequest request)
    {
        var id = WireMockJson.IdIn(request);
        return await CallsAsync(request, call => call.Id == id) is [var found]
            ? ApiReplies.Json(found.ToServeEvent(StubOf(found, request)))
            : throw RefusalException.NotFound("request", request.Path("id"));
    }

    private async Task<EncodedReply?> ClearAsync(ApiRequest request)
    {
        await engine.Journal.ClearAsync(request.Space);
        return WireMockJson.Done;
    }

    private async Task<EncodedReply?> CountAsync(ApiRequest request) =>
        ApiReplies.Json(Value.Map(("count", (await MatchingAsync(request)).Count), ("requestJournalDisabled", false)));

    private async Task<EncodedReply?> FindAsync(ApiRequest request) => Requests(await MatchingAsync(request));

    private async Task<EncodedReply?> UnmatchedAsync(ApiRequest request) => Requests(await CallsAsync(request, call => !call.WasMatched));

    private async Task<EncodedReply?> NearUnmatchedAsync(ApiRequest request)
    {
        var stubs = StoredStub.AllOf(engine.Snapshot.RulesOf(request.Space));
        var unmatched = await CallsAsync(request, call => !call.WasMatched);
        return NearMisses(unmatched.TakeLast(MaxUnmatchedCompared).SelectMany(logged => NearestStubs(stubs, logged.Call, logged.ToRequest())));
    }

    private async Task<EncodedReply?> NearRequestAsync(ApiRequest request)
    {
        var given = await WireMockJson.ReadAsync(request);
        if (given["url"]?.ToText() is not ['/', ..] url || given["method"] is not TextValue method)
        {
            throw new RefusalException(RefusalKind.Invalid, "A request needs a method, and a url that starts with a slash.");
        }

        var headers = FormFields.ToHeaders(given["headers"] as MapValue ?? MapValue.Empty);
        var body = given["bodyAsBase64"] is TextValue encoded
            ? WireMockJson.Accept(() => Convert.FromBase64String(encoded.Text))
            : System.Text.Encoding.UTF8.GetBytes((given["body"] as TextValue)?.Text ?? "");
        var call = new HttpCall(method.Text, url, headers, body, request.Limits);
        return NearMisses(NearestStubs(StoredStub.AllOf(engine.Snapshot.RulesOf(request.Space)), call, given));
    }

    private async Task<EncodedReply?> NearPatternAsync(ApiRequest request)
    {
        var pattern = RequestPattern.Read(await WireMockJson.ReadAsync(request), engine.Options);
        var calls = await CallsAsync(request, _ => true);
        var nearest = calls.Select(logged => (Logged: logged, Distance: pattern.DistanceTo(logged.Call))).OrderBy(near => near.Distance);
        return NearMisses(
            nearest.Take(NearMissesShown).Select(near => NearMiss(near.Logged.ToRequest(), ("requestPattern", pattern.Given), near.Distance))
        );
    }
}
