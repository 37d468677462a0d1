using MockServer.Core.Calls;
using MockServer.Core.Journal;
using MockServer.Core.Replies;
using MockServer.Core.Steps;

namespace MockServer.Core.Answering;

/// <summary>
/// One call as its adapter holds it: how its reply is encoded, and how it travels. The <see cref="Driver"/> decides when each of these happens.
/// </summary>
/// <typeparam name="TWire">An encoded reply.</typeparam>
public abstract class Exchange<TWire>(Request request, CancellationToken callerGone)
    where TWire : class
{
    public Request Request => request;

    /// <summary>Cancels the call's script, delay and forwarding.</summary>
    public CancellationToken CallerGone => callerGone;

    /// <summary>Ends the fault <c>hang</c>.</summary>
    public virtual CancellationToken HangEnds => callerGone;

    /// <summary>False where a fault is only reported, because there is no connection to break.</summary>
    public virtual bool InjectsFaults => true;

    /// <summary>Set once the call is journalled, if its rule has callbacks.</summary>
    internal Cause? Cause { get; set; }

    /// <summary>What the journal says if <see cref="CallerGone"/> ends the wait for an upstream.</summary>
    public virtual string WhyGone(Upstream upstream) => $"The caller left before {upstream} answered";

    /// <summary>Answers a call that no rule matched and that stays out of the journal, such as a health probe. Null for any other call.</summary>
    public virtual Task? AnswerProbe() => null;

    /// <summary>Another way to read a request that missed; null if there is none.</summary>
    public virtual Request? Reread() => null;

    /// <summary>A sentence on the likely cause of a miss, if the adapter knows one.</summary>
    public virtual string? AdviseOnMiss() => null;

    /// <summary>May throw: the call then gets that failure.</summary>
    public abstract TWire Encode(Reply reply, Call call);

    public abstract TWire Encode(Failure failure, IReadOnlyList<NearMiss> nearest);

    /// <summary>Whether the caller's own bytes can go to this upstream. If not, the call is made anew from its document.</summary>
    public virtual bool CanPassThrough(Call call, Upstream upstream) => false;

    /// <returns>The upstream's whole reply; null if it has none, or if it was streamed after <see cref="Passage{TWire}.StartStreaming"/>.</returns>
    /// <exception cref="FailureException">The upstream was refused, out of reach or slow.</exception>
    public virtual Task<TWire?> PassThroughAsync(Passage<TWire> passage) => throw new NotSupportedException();

    /// <param name="reply">Null if none is sent.</param>
    /// <param name="scratch">An empty buffer, for bytes that the exchange does not already hold.</param>
    public abstract JournalBytes ToJournal(Answer answer, TWire? reply, RecordBuffer scratch);

    /// <summary>Sends the reply, or does to the connection what <see cref="Answer.Fault"/> says.</summary>
    /// <param name="reply">Null if there is only the fault, or the upstream gave none.</param>
    public abstract ValueTask SendAsync(Answer answer, TWire? reply);
}

/// <summary>A call as an adapter read it.</summary>
/// <param name="Refusal">Why it cannot be answered. It still reaches the journal and the metrics.</param>
public readonly record struct Request(Call Call, Failure? Refusal = null)
{
    /// <summary>Sends the call straight to this server, past every rule.</summary>
    public Upstream? Upstream { get; init; }

    /// <summary>For a call with an <see cref="Upstream"/>, the space whose journal gets it.</summary>
    public string? Space { get; init; }

    public CallbackMark? Callback { get; init; }
}

/// <summary>What the journal keeps of a call, and the codec that reads it back.</summary>
public readonly ref struct JournalBytes(ICallCodec codec, ReadOnlySpan<byte> request, ReadOnlySpan<byte> reply)
{
    public ICallCodec Codec => codec;

    public ReadOnlySpan<byte> Request { get; } = request;

    public ReadOnlySpan<byte> Reply { get; } = reply;
}
