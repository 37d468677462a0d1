using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Replies;
using MockServer.Dubbo.Forwarding;
using MockServer.Dubbo.Wire;

namespace MockServer.Dubbo.Serving;

/// <summary>From a request's frame, through the engine, to its reply's. An immediate answer completes on the caller's thread, with no task.</summary>
internal sealed class Responder(Engine engine, DubboClient client)
{
    private readonly Limits _limits = engine.Options.Limits;
    private readonly ReplyForms _forms = new(engine.Options.Limits);
    private readonly DubboCallCodec _codec = new(engine.Options);

    public ValueTask<Delivery> Respond(Frame request, DubboConversation caller, Lifetime lifetime)
    {
        try
        {
            var invocation = Invocation.Read(request, _limits);
            var form = _forms.For(request, invocation);
            if (invocation.IsEcho)
            {
                return new(Deliver(request, form.Encode(new Reply { Typed = invocation.Arguments[0] })));
            }

            var call = invocation.ToCall(form.Serialization, engine.Snapshot.Contracts.TypesOf(Protocol.Dubbo), engine.Options.TimeZone, _limits);
            caller.Claim(call);
            return AnswerAsync(request, call, form, lifetime);
        }
        catch (Exception error) when (error is FormatException or NotSupportedException or LimitExceededException)
        {
            return new(Refuse(request, caller, error));
        }
    }

    private static Delivery Deliver(Frame request, Frame? reply, Fault? fault = null) =>
        new(request.WantsReply ? reply?.Bytes : null, request.Id, fault);

    private Delivery Refuse(Frame request, DubboConversation caller, Exception error)
    {
        var failure = Failure.OfRequest(error);
        var unknown = new RpcCall(Protocol.Dubbo, Transport.Dubbo, "", "");
        caller.Claim(unknown);

        // Only an error status gets past a consumer's check that the reply is in the serialization that it sent.
        var reply = request.Serialization is null
            ? Frame.Error(Status.BadRequest, request.SerializationOrHessian, failure.Message)
            : _forms.For(request, default).Encode(failure);
        return Finish(engine.Refuse(unknown, failure), request, reply);
    }

    private async ValueTask<Delivery> AnswerAsync(Frame request, RpcCall call, ReplyForm form, Lifetime lifetime)
    {
        var answer = await engine.AnswerAsync(call);
        if (answer.NeedsUpstream)
        {
            return await ForwardAsync(request, answer, form, lifetime.Closed);
        }

        var delivery = EncodeAndFinish(answer, request, form);
        await engine.DelayAsync(answer, lifetime.For(answer.Fault));
        return delivery;
    }

    private async Task<Delivery> ForwardAsync(Frame request, Answer answer, ReplyForm form, CancellationToken cancellation)
    {
        var (call, upstream) = ((RpcCall)answer.Call, answer.Upstream!);
        Frame? passed = null;
        var forwarded = await engine.Forwarder.ForwardAsync(answer, client.Schemes.Contains(upstream.Scheme) ? PassThroughAsync : null, cancellation);
        return forwarded is { Failure: null, Reply: null } ? Finish(forwarded, request, passed) : EncodeAndFinish(forwarded, request, form);

        async Task PassThroughAsync()
        {
            passed = await client.ForwardAsync(request, call, upstream, cancellation);
            if (passed is { Status: Status.Ok } recordable)
            {
                await engine.Forwarder.RecordAsync(answer, () => client.Read(recordable, call, form.Generic, upstream));
            }
        }
    }

    private Delivery EncodeAndFinish(Answer answer, Frame request, ReplyForm form)
    {
        Frame? reply;
        try
        {
            reply =
                answer.Failure is { } failure ? form.Encode(failure)
                : answer.Reply is { } made ? form.Encode(made)
                : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            answer = answer with { Failure = Failure.Of(error) };
            reply = form.Encode(answer.Failure);
        }

        return Finish(answer, request, reply);
    }

    private Delivery Finish(Answer answer, Frame request, Frame? reply)
    {
        var delivery = Deliver(request, reply, answer.Fault);
        engine.Finish(answer, _codec, request.Bytes, answer.Fault is null ? delivery.Bytes : null);
        return delivery;
    }
}
