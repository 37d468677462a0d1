using System.Diagnostics;
using MockServer.Admin.Api;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Documents;
using MockServer.Core.Journal;
using MockServer.Core.Matching;
using MockServer.Core.Rules;
using MockServer.Core.Values;
using MockServer.Http.Responses;
using MockServer.State;

namespace MockServer.Admin.Routes;

/// <summary>Counts the journal's calls that a target and conditions match, just as a rule's would.</summary>
internal sealed class VerifyRoute(Engine engine, JournalDecoder decoder, Lifecycle lifecycle)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    public IEnumerable<ApiRoute> All =>
        [new("POST /api/calls/verify", Access.Space, "Check how often something was called", VerifyAsync) { Takes = "Verify", Gives = "Verdict" }];

    private static string MessageOf(Verification asked, CallCount counted, List<MapValue> nearest)
    {
        var conditions = asked.Pattern.When.Count > 0 ? " with these conditions" : "";
        var message = $"{asked.Pattern.Target.Text} was called {Wording.Count(counted.Count, "time")}{conditions}, expected {asked.Expected}.";
        if (nearest is not [var first, ..])
        {
            return message;
        }

        var reasons = ((ListValue)first["reasons"]!).Items.Select(reason => reason.ToText());
        return $"{message} Nearest: {Wording.Shorten(first["target"]!.ToText())} ({string.Join("; ", reasons)}).";
    }

    private async Task<EncodedReply?> VerifyAsync(ApiRequest request)
    {
        var problems = new Problems();
        var node = await request.ReadObjectAsync(problems);
        node.IsObjectOf([.. Verification.Fields, "after"], problems);
        var asked = Verification.Read(node, engine.Options, problems);
        var after = node.Optional("after")?.Parse(CallRoutes.ParseId, problems) ?? 0;
        problems.AddRange(asked?.Pattern.FitTo(engine.Snapshot.Contracts, engine.Options).Problems ?? []);
        RefusalException.ThrowIfAny(problems);

        var pattern = asked!.Pattern;
        var counted = await CountAsync(asked, after, request);
        var doubts = counted.Count == 0 ? problems.Warnings.Where(doubt => !IsOfServiceWithRules(doubt, pattern)).ToList() : [];
        if (pattern.Target is RpcTarget)
        {
            // With no call to show otherwise, "never called" would only be true of the slip.
            problems.AddRange(doubts.Select(doubt => doubt with { IsWarning = false }));
            RefusalException.ThrowIfAny(problems);
        }

        var dropped = (await engine.Journal.SizeAsync(request.Space)).Dropped;
        var warning = doubts.FirstOrDefault()?.ToString();
        if (dropped > 0 && !await ReachesBackToAsync(after, request.Space))
        {
            warning = $"{Wording.Count(dropped, "older call")} of this space were dropped from the journal, so the count may be too low.";
        }

        var isOk = asked.IsRight(counted.Count);
        var verdict = Value.Map(("ok", isOk), ("count", counted.Count), ("dropped", dropped), ("warning", Value.Optional(warning)));
        if (isOk)
        {
            return ApiReplies.Json(verdict);
        }

        var nearest = counted.Nearest.ToList();
        return ApiReplies.Json(verdict.With("message", MessageOf(asked, counted, nearest)).With("nearest", Value.List(nearest)));
    }

    /// <summary>Whether the journal still has that call or an older one, and so has dropped none that came after it.</summary>
    private async Task<bool> ReachesBackToAsync(long id, string space) =>
        id > 0 && await engine.Journal.ReadAsync(space, 0, id + 1, newestFirst: true, 1) is not [];

    private bool IsOfServiceWithRules(Problem doubt, Rule pattern) =>
        doubt.Path == pattern.TargetNode.Path
        && pattern.Target is RpcTarget target
        && engine.Snapshot.ServicesWithRules(target.Protocol).Contains(target.Service);

    private async Task<CallCount> CountAsync(Verification asked, long last, ApiRequest request)
    {
        // "Never" and "at most" can only be shown by watching until the time is up; any other count ends the wait once it is reached.
        var watchesForMore = asked.IsRight(0);
        var waited = Stopwatch.StartNew();
        var counted = new CallCount(asked.Pattern, engine.Options.Limits);
        while (true)
        {
            await engine.Journal.FlushAsync();
            await foreach (var entry in engine.Journal.OldestFirstAsync(request.Space, last, request.Aborted).Select(decoder.Decode))
            {
                counted.Add(entry);
                last = entry.Id;
            }

            if (asked.IsRight(counted.Count) != watchesForMore || waited.Elapsed >= asked.Wait || !lifecycle.IsServing)
            {
                return counted;
            }

            await Task.Delay(PollInterval, request.Aborted);
        }
    }
}
