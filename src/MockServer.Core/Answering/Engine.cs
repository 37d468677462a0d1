using System.Collections.Concurrent;
using MockServer.Core.Calls;
using MockServer.Core.Entities;
using MockServer.Core.Forwarding;
using MockServer.Core.Generation;
using MockServer.Core.Journal;
using MockServer.Core.Replies;
using MockServer.Core.Rules;
using MockServer.Core.Scenarios;
using MockServer.Core.Spaces;
using MockServer.Core.Templates;

namespace MockServer.Core.Answering;

/// <summary>Decides what answers a call: a rule, the real provider, generated data or a miss. The <see cref="Driver"/> carries that out.</summary>
public sealed class Engine(
    ReplySettings options,
    IJournal? journal = null,
    IScenarioStore? scenarios = null,
    IRealProviders? providers = null,
    IEntityStore? entities = null
)
{
    private static readonly Failure CallerLeft = new(FailureKind.Unavailable, "The caller left before its reply was made");
    private readonly ConcurrentDictionary<string, ReplySettings> _optionsByLocale = new();
    private volatile Snapshot _snapshot = Snapshot.Empty;

    public ReplySettings Options => options;

    public IJournal Journal { get; } = journal ?? new MemoryJournal(options.Limits);

    public IScenarioStore Scenarios { get; } = scenarios ?? new MemoryScenarioStore(options.Limits, options.Time);

    public IEntityStore Entities { get; } = entities ?? new MemoryEntityStore(options.Limits);

    public SpaceActivity Activity { get; } = new(options.Limits, options.Time);

    public PendingCallbacks Callbacks { get; } = new(options.Limits);

    public BodyMemory Bodies { get; } = new(options.Limits);

    public Snapshot Snapshot
    {
        get => _snapshot;
        set => _snapshot = value;
    }

    internal WaitingRoom Waiting { get; } = new(options);

    /// <summary>The settings with the space's own locale.</summary>
    public ReplySettings OptionsOf(string space) => OptionsOf(space, Snapshot);

    public EntityScope EntitiesOf(string space) => EntitiesOf(space, Snapshot);

    /// <summary>Whether a space has been made, by its settings, a rule or a call.</summary>
    public bool HasSpace(string name) =>
        name == Space.Default || Snapshot.Spaces.Find(name) is not null || Snapshot.RulesBySpace.ContainsKey(name) || Activity.Has(name);

    /// <summary>Counts a space as in use, as a call to it does.</summary>
    /// <exception cref="FailureException">It would be one too many.</exception>
    public void Admit(string space) => Admit(space, Snapshot);

    /// <inheritdoc cref="IRealProviders.LearnAsync"/>
    public Task LearnProvidersAsync(Call call) => providers?.LearnAsync(call) ?? Task.CompletedTask;

    /// <inheritdoc cref="IRealProviders.Find"/>
    public Upstream? FindProvider(Call call) => providers?.Find(call);

    /// <inheritdoc cref="AnswerAsync(Request, CancellationToken)"/>
    public ValueTask<Answer> AnswerAsync(Call call, CancellationToken callerGone = default) => AnswerAsync(new Request(call), callerGone);

    /// <summary>Never throws. It completes at once, unless a script runs or shared state is read.</summary>
    public async ValueTask<Answer> AnswerAsync(Request request, CancellationToken callerGone)
    {
        var call = request.Call;
        var answer = new Answer(call, request.Space ?? Space.Default, options.Time.GetTimestamp()) { Callback = request.Callback };
        try
        {
            if (providers is { Ready.IsCompletedSuccessfully: false })
            {
                await providers.Ready.WaitAsync(callerGone);
            }

            var snapshot = Snapshot;
            var space = request.Space ?? Admit(snapshot.Spaces.SpaceOf(call), snapshot);
            answer = space == answer.Space ? answer : answer with { Space = space };
            if (request.Refusal is { } refusal)
            {
                return answer with { Failure = refusal };
            }

            snapshot.Resolve(call, options);
            if (request.Upstream is { } named)
            {
                return answer with { Upstream = named };
            }

            if (call is RpcCall { Misfit: { } misfit })
            {
                return answer with { Failure = new Failure(FailureKind.BadRequest, misfit) };
            }

            var search = new RuleSearch(call, space, snapshot, options, callerGone);
            var moves = await search.MatchAsync();

            // A call that is refused must not have moved anything.
            var isAdmitted = search.MayChangeStateAndWait;
            if (isAdmitted)
            {
                Waiting.EnsureRoom();
            }

            if (await search.ChooseAsync(moves, Scenarios) is not { } rule)
            {
                return await FallBackAsync(answer with { Nearest = await search.NearestOnSameTargetAsync() }, null, snapshot, search);
            }

            var plan = rule.Replies.Count == 1 ? rule.Replies[0] : await NextReplyAsync(rule, call, space);
            var type = ReplyTypeOf(answer, snapshot);
            answer = answer with { Rule = rule, Delay = plan.Delay.Draw(), Fault = plan.DrawFault(), Reply = plan.FindFixed(type) };
            if (answer.Waits && !isAdmitted)
            {
                Waiting.EnsureRoom();
            }

            if (answer.Reply is not null)
            {
                return answer;
            }

            if (plan.Content is ProxyContent proxy)
            {
                return answer with { Upstream = proxy.Upstream, RecordMode = proxy.RecordMode, StandIn = search.StandIn };
            }

            if (plan.Content is null && call is RpcCall)
            {
                return await FallBackAsync(answer, plan, snapshot, search);
            }

            var context = new ReplyContext(new CallView(call, rule.Target.Route), space, type, callerGone);
            if (plan.Content is EntityContent entity)
            {
                return answer with { Reply = await entity.AnswerAsync(plan, context, EntitiesOf(space, snapshot)) };
            }

            return answer with { Reply = await plan.MakeAsync(context) };
        }
        catch (Exception error)
        {
            var failure = error is OperationCanceledException ? CallerLeft : Failure.Of(error);
            return answer with { Failure = request.Refusal ?? failure, Reply = null, Delay = TimeSpan.Zero, Fault = null };
        }
    }

    /// <summary>Waits out the answer's delay on a timer. For <see cref="Fault.Hang"/> that is until the caller goes away.</summary>
    public Task DelayAsync(Answer answer, CancellationToken cancellation) =>
        DelayAsync(answer.Fault == Fault.Hang ? Timeout.InfiniteTimeSpan : answer.Delay, cancellation);

    public Task DelayAsync(TimeSpan delay, CancellationToken cancellation) => Waiting.DelayAsync(delay, cancellation);

    /// <summary>Answers from the recording that stands in for an upstream which has failed.</summary>
    internal async Task<Answer> StandInAsync(Answer failed)
    {
        var recording = failed.StandIn!;
        var context = new ReplyContext(new CallView(failed.Call), failed.Space, ReplyTypeOf(failed, Snapshot));
        try
        {
            return failed with { Failure = null, Upstream = null, Rule = recording, Reply = await recording.Replies[0].MakeAsync(context) };
        }
        catch (FailureException)
        {
            return failed;
        }
    }

    private ReplyType ReplyTypeOf(Answer answer, Snapshot snapshot) =>
        new(answer.Call.Protocol, (answer.Call as RpcCall)?.Operation, snapshot.Contracts, OptionsOf(answer.Space, snapshot));

    // One instance for each locale, since generators are kept by it.
    private ReplySettings OptionsOf(string space, Snapshot snapshot) =>
        snapshot.Spaces.Find(space)?.Locale is { } locale && locale != options.Locale
            ? _optionsByLocale.GetOrAdd(locale, static (own, usual) => usual with { Locale = own }, options)
            : options;

    private EntityScope EntitiesOf(string space, Snapshot snapshot) => new(Entities, space, snapshot.Seeds, RememberOf(space, snapshot));

    private Remember RememberOf(string space, Snapshot snapshot) => snapshot.Spaces.Find(space)?.Remember ?? options.Remember;

    private string Admit(string space, Snapshot snapshot)
    {
        if (space == Space.Default)
        {
            return space;
        }

        if (!Space.IsName(space))
        {
            throw new FailureException(FailureKind.BadRequest, $"{Space.Header}: {Space.WhyNoName(space)}");
        }

        var isKept = snapshot.RulesBySpace.ContainsKey(space) || snapshot.Spaces.Find(space) is not null;
        if (!Activity.Touch(space, isKept))
        {
            throw FailureException.TooMany("spaces", "max-spaces", options.Limits.MaxSpaces);
        }

        return space;
    }

    private async ValueTask<ReplyPlan> NextReplyAsync(Rule rule, Call call, string space)
    {
        var key = new TurnKey(
            rule.Scenario?.Name ?? "",
            rule.Scenario?.KeyFor(new CallView(call, rule.Target.Route)) ?? "",
            rule.TurnName
        );
        var version = rule.Origin.File is null ? rule.Origin.Sequence.ToString() : rule.ETag;
        return rule.Replies[(int)Math.Min(await Scenarios.NextTurnAsync(space, key, version), rule.Replies.Count - 1)];
    }

    private ValueTask<Reply?> GenerateAsync(Answer answer, Snapshot snapshot) =>
        RememberOf(answer.Space, snapshot) == Remember.False
            ? new(GeneratedReplies.For(answer.Call, snapshot.Contracts, OptionsOf(answer.Space, snapshot)))
            : RememberedReplies.ForAsync(answer.Call, EntitiesOf(answer.Space, snapshot), snapshot.Contracts, OptionsOf(answer.Space, snapshot));

    /// <summary>The real provider, else generated data, else a miss.</summary>
    private async ValueTask<Answer> FallBackAsync(Answer answer, ReplyPlan? plan, Snapshot snapshot, RuleSearch search)
    {
        var fallback = snapshot.Spaces.Find(answer.Space)?.Fallback ?? options.Fallback;
        if (fallback.Proxy)
        {
            await LearnProvidersAsync(answer.Call);
            if (FindProvider(answer.Call) is { } provider)
            {
                return answer with { Upstream = provider };
            }
        }

        if (fallback.Generate && await GenerateAsync(answer, snapshot) is { } generated)
        {
            var type = ReplyTypeOf(answer, snapshot);
            var reply = plan?.Decorate(generated, new ReplyContext(new CallView(answer.Call), answer.Space, type)) ?? generated;
            return answer with { Reply = reply, IsGenerated = true };
        }

        var nearest = answer.Nearest.Count > 0 || plan is not null ? answer.Nearest : search.NearestOnSimilarTargets();
        return answer with { Nearest = nearest, Failure = new Failure(FailureKind.Miss, MissMessage.For(answer, nearest, snapshot)) };
    }
}
