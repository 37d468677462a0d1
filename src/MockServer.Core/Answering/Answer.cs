using MockServer.Core.Calls;
using MockServer.Core.Replies;
using MockServer.Core.Rules;
using MockServer.Core.Steps;

namespace MockServer.Core.Answering;

/// <summary>
/// The engine's decision for one call. Act on the first that is set: <see cref="Failure"/>, <see cref="Reply"/>, <see cref="Upstream"/>.
/// </summary>
public sealed record Answer(Call Call, string Space, long StartedAt)
{
    public Failure? Failure { get; init; }

    public Reply? Reply { get; init; }

    public Upstream? Upstream { get; init; }

    /// <summary>Whether the upstream's reply is to become a rule.</summary>
    public bool Records => RecordMode != RecordMode.Off;

    public RecordMode RecordMode { get; init; }

    public string? WhyNotRecorded { get; init; }

    /// <summary>A recording that answers if the upstream is out of reach.</summary>
    public Rule? StandIn { get; init; }

    /// <summary>Set if this call is one of a rule's callbacks.</summary>
    public CallbackMark? Callback { get; init; }

    /// <summary>The rule that matched, even if all that it gave is a delay.</summary>
    public Rule? Rule { get; init; }

    public bool IsGenerated { get; init; }

    public TimeSpan Delay { get; init; }

    /// <summary>What to do to the connection, after the delay, in place of sending a whole reply.</summary>
    public Fault? Fault { get; init; }

    public IReadOnlyList<NearMiss> Nearest { get; init; } = [];

    public bool Waits => Delay > TimeSpan.Zero || Fault == Replies.Fault.Hang;

    /// <summary>Of the faults, only <c>truncate</c> has a use for the real reply.</summary>
    public bool NeedsUpstream => this is { Failure: null, Reply: null, Upstream: not null, Fault: null or Replies.Fault.Truncate };

    public Outcome Outcome =>
        this switch
        {
            { Failure.Kind: FailureKind.Miss } => Outcome.Miss,
            { Failure: not null } => Outcome.Error,
            { Upstream: not null } => Outcome.Proxy,
            { IsGenerated: true } => Outcome.Generated,
            _ => Outcome.Rule,
        };
}

/// <summary>The journal stores its number.</summary>
public enum Outcome
{
    Rule = 0,
    Proxy = 1,
    Generated = 2,
    Miss = 3,
    Error = 4,
}
