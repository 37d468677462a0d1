using System.Diagnostics;
using Microsoft.AspNetCore.Http;
using MockServer.Admin.Api;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Journal;
using MockServer.Core.Values;
using MockServer.Http.Responses;
using MockServer.State;

namespace MockServer.Admin.Routes;

/// <summary>The journal.</summary>
internal sealed class CallRoutes(IJournal journal, JournalDecoder decoder, AccessCheck access, Lifecycle lifecycle)
{
    // A page is cut short at this many bytes of calls, since one call may hold 32 MiB.
    private const int LargestPage = 32 * 1024 * 1024;
    private const string KeepAlive = ":\n\n";
    private static readonly string[] Filters = ["protocol", "outcome", "rule", "q"];
    private static readonly string[] SearchedKeys = ["args", "query", "body", "messages", "text"];
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan KeepAliveInterval = TimeSpan.FromSeconds(15);

    public IEnumerable<ApiRoute> All =>
        [
            new("GET /api/calls", Access.Space, "The journal, newest first", ListAsync)
            {
                Gives = "CallList",
                Parameters = [.. Filters, .. ApiReplies.Paging],
            },
            new("GET /api/calls/stream", Access.Space, "New calls as server-sent events; Last-Event-ID or after resumes", StreamAsync)
            {
                Gives = "text/event-stream",
                Parameters = [.. Filters, "after"],
            },
            new("GET /api/calls/hits", Access.Space, "How many calls of the journal each rule answered", CountHitsAsync) { Gives = "Hits" },
            new("DELETE /api/calls", Access.Space, "Empty the space's journal", ClearAsync),
        ];

    /// <exception cref="FormatException">It is not the id of a call.</exception>
    public static long ParseId(string text) =>
        long.TryParse(text, out var id) && id >= 0 ? id : throw new FormatException("expected the id of a call");

    private static long? AfterOf(ApiRequest request) => request.Query<long?>("after", text => ParseId(text));

    // A Dubbo or gRPC method that was called as plain JSON is found under HTTP, and under its own protocol.
    private static bool CameBy(JournalEntry entry, Transport transport) =>
        entry.Transport == transport || (entry.Transport == Transport.Http && entry.Call?.Protocol.Name() == transport.Name());

    // Headers are left out, since they hold credentials that the journal's pages mask.
    private static bool Mentions(JournalEntry entry, string wanted)
    {
        bool IsIn(string? text) => text?.Contains(wanted, StringComparison.OrdinalIgnoreCase) == true;
        return IsIn(entry.Call?.Target) || SearchedKeys.Any(key => IsIn(entry.TextAt(key)));
    }

    /// <summary>Null if the request has no filter.</summary>
    private static Func<JournalEntry, bool>? FilterOf(ApiRequest request)
    {
        var transport = request.Query<Transport?>("protocol", word => EnumNames.Parse<Transport>(word));
        var outcome = request.Query<Outcome?>("outcome", word => EnumNames.Parse<Outcome>(word));
        var (rule, text) = (request.Query("rule"), request.Query("q"));
        if (Filters.All(name => request.Query(name) is null))
        {
            return null;
        }

        return entry =>
            (outcome is null || entry.Outcome == outcome)
            && (rule is null || entry.RuleId == rule)
            && (transport is not { } wanted || CameBy(entry, wanted))
            && (text is null || Mentions(entry, text));
    }

    private async Task<EncodedReply?> ListAsync(ApiRequest request)
    {
        if (request.Accepts("text/event-stream"))
        {
            return await StreamAsync(request);
        }

        var filter = FilterOf(request);
        var limit = ApiReplies.LimitOf(request);
        var before = AfterOf(request) ?? long.MaxValue;
        await journal.FlushAsync();
        var size = await journal.SizeAsync(request.Space);
        var page = new List<JournalEntry>();
        var pageBytes = 0L;
        var matching = 0L;
        var hasMore = false;

        // With a filter every call is looked at, for the total.
        await foreach (var stored in journal.NewestFirstAsync(request.Space, filter is null ? before : long.MaxValue, request.Aborted))
        {
            var entry = decoder.Decode(stored);
            if (filter?.Invoke(entry) == false)
            {
                continue;
            }

            matching++;
            if (entry.Id >= before)
            {
                continue;
            }

            if (page.Count < limit && pageBytes <= LargestPage)
            {
                page.Add(entry);
                pageBytes += stored.Bytes.Length;
                continue;
            }

            hasMore = true;
            if (filter is null)
            {
                break;
            }
        }

        var next = hasMore && page.Count > 0 ? page[^1].Id.ToString() : null;
        var shown = await WithCallbacksAsync(page, request);
        return ApiReplies.Json(ApiReplies.PageOf(shown, filter is null ? size.Count : matching, next).With("dropped", size.Dropped));
    }

    /// <summary>Shows each call with the callbacks that it caused, oldest first.</summary>
    private async Task<IEnumerable<Value>> WithCallbacksAsync(List<JournalEntry> page, ApiRequest request)
    {
        var causes = page.Where(entry => entry.Chain is not null).ToList();
        var callbacks = causes.DistinctBy(cause => cause.Chain).ToDictionary(cause => cause.Chain!, _ => new List<Value>());
        if (causes.Count > 0)
        {
            await foreach (var entry in journal.OldestFirstAsync(request.Space, causes[^1].Id, request.Aborted).Select(decoder.Decode))
            {
                callbacks.GetValueOrDefault(entry.CauseChain ?? "")?.Add(entry.ToValue());
            }
        }

        return page.Select(entry => entry.Chain is { } chain ? entry.ToValue().With("callbacks", Value.List(callbacks[chain])) : entry.ToValue());
    }

    // Polling costs a call nothing, and a reader that falls behind holds no memory: it loses what the journal drops.
    private async Task<EncodedReply?> StreamAsync(ApiRequest request)
    {
        var filter = FilterOf(request);
        var last = await StartOfStreamAsync(request);
        var response = request.Context.Response;
        response.ContentType = "text/event-stream; charset=utf-8";
        response.Headers["X-Accel-Buffering"] = "no";
        await response.WriteAsync(KeepAlive, request.Aborted);
        var sinceKeepAlive = Stopwatch.StartNew();
        while (lifecycle.IsServing && IsStillAllowed(request))
        {
            if (sinceKeepAlive.Elapsed > KeepAliveInterval)
            {
                await response.WriteAsync(KeepAlive, request.Aborted);
                sinceKeepAlive.Restart();
            }

            await foreach (var entry in journal.OldestFirstAsync(request.Space, last, request.Aborted).Select(decoder.Decode))
            {
                last = entry.Id;
                if (filter is null || filter(entry))
                {
                    await response.WriteAsync($"id: {entry.Id}\ndata: {entry.ToValue()}\n\n", request.Aborted);
                }
            }

            await Task.Delay(PollInterval, request.Aborted);
        }

        return null;
    }

    /// <summary>The id of the last call that the reader has seen; unless it names one, that of the newest.</summary>
    private async Task<long> StartOfStreamAsync(ApiRequest request)
    {
        if (long.TryParse(request.Context.Request.Headers["Last-Event-ID"], out var resumed))
        {
            return resumed;
        }

        if (AfterOf(request) is { } after)
        {
            return after;
        }

        var newest = await journal.ReadAsync(request.Space, 0, long.MaxValue, newestFirst: true, 1);
        return newest.Select(entry => entry.Id).FirstOrDefault();
    }

    // The space may be deleted, and its name taken by someone else, while a stream is open.
    private bool IsStillAllowed(ApiRequest request)
    {
        try
        {
            return access.Authenticate(request.Context.Request) == request.TokenSpace;
        }
        catch (RefusalException)
        {
            return false;
        }
    }

    private async Task<EncodedReply?> CountHitsAsync(ApiRequest request)
    {
        await journal.FlushAsync();
        var hits = new Dictionary<string, long>();
        await foreach (var stored in journal.NewestFirstAsync(request.Space, long.MaxValue, request.Aborted))
        {
            if (decoder.Decode(stored).RuleId is { } rule)
            {
                hits[rule] = hits.GetValueOrDefault(rule) + 1;
            }
        }

        return ApiReplies.Json(Value.Map(("items", Value.List(hits.Select(hit => Value.Map(("rule", hit.Key), ("count", hit.Value)))))));
    }

    private async Task<EncodedReply?> ClearAsync(ApiRequest request)
    {
        await journal.ClearAsync(request.Space);
        return ApiReplies.NoContent;
    }
}
