using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Replies;
using MockServer.Http.Forwarding;
using MockServer.Http.Requests;
using MockServer.Http.Responses;

namespace MockServer.Http;

/// <summary>Answers every request on the HTTP mock ports.</summary>
public sealed class HttpMockEndpoint(Engine engine, CorsPolicy cors, HttpUpstreams upstreams)
{
    private static readonly EncodedReply Preflight = new(204, [], default);
    private readonly Limits _limits = engine.Options.Limits;
    private readonly PlainJsonCalls _plainJson = new(engine);

    public HttpCodec Codec { get; } = new(engine.Options.Limits);

    public async Task HandleAsync(HttpContext context)
    {
        var request = context.Request;
        var body = await BodyReading.ReadAsync(context, _limits.MaxBodySize);
        var url = HttpCall.UrlOf(context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget);
        var call = new HttpCall(request.Method, url, request.Headers, body ?? default, _limits)
        {
            Source = context.Connection.RemoteIpAddress,
            IsPreflight = cors.IsAllowedPreflight(request),
        };
        var answer = WhyTooLarge(call, body) is { } excess ? engine.Refuse(call, Failure.Of(excess)) : await engine.AnswerAsync(call);
        if (call.IsPreflight && answer.Rule is null)
        {
            await SendAsync(context, Preflight);
            return;
        }

        if (answer.Failure?.Kind == FailureKind.Miss && await _plainJson.TryAnswerAsync(call) is { } rpcAnswer)
        {
            answer = rpcAnswer;
        }

        EncodedReply? reply;
        if (answer.NeedsUpstream)
        {
            (answer, reply) = await ForwardAsync(answer, context, context.RequestAborted);
        }
        else
        {
            reply = Encode(answer);
            Finish(answer, answer.Fault is null ? reply : null);
            if (answer.Waits)
            {
                await engine.DelayAsync(answer, context.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        if (reply is not null)
        {
            await (answer.Fault is { } fault ? new ValueTask(HttpFaults.InjectAsync(context, fault, reply)) : SendAsync(context, reply));
        }
    }

    /// <summary>Forwards a call of any protocol that is answered in HTTP, and finishes it.</summary>
    /// <param name="context">The caller's own request; null for a call that we make for a user.</param>
    /// <returns>No reply if it has been streamed to the caller already.</returns>
    public async Task<(Answer, EncodedReply?)> ForwardAsync(Answer answer, HttpContext? context, CancellationToken cancellation)
    {
        EncodedReply? real = null;
        var forwarded = await engine.Forwarder.ForwardAsync(answer, answer.Call is HttpCall call ? () => PassThroughAsync(call) : null, cancellation);
        if (forwarded is { Failure: null, Reply: null } && real is null)
        {
            return (forwarded, null);
        }

        var reply = forwarded.Failure is null && real is not null ? real : Encode(forwarded);
        Finish(forwarded, reply);
        return (forwarded, reply);

        async Task PassThroughAsync(HttpCall call)
        {
            real = context is null
                ? await upstreams.SendAsync(call, answer.Upstream!, cancellation)
                : await upstreams.ForwardAsync(context, call, answer.Upstream!, BeforeStreaming);
            await (real is { } whole ? engine.Forwarder.RecordAsync(answer, () => whole.ToDocument(_limits, keepsBytes: true)) : Task.CompletedTask);
        }

        void BeforeStreaming(EncodedReply head)
        {
            Finish(answer, head);
            cors.Apply(context);
        }
    }

    /// <param name="reply">Null if none is sent.</param>
    public void Finish(Answer answer, EncodedReply? reply)
    {
        if (answer.Call is HttpCall)
        {
            Codec.Finish(engine, answer, reply);
        }
        else
        {
            engine.Finish(answer);
        }
    }

    private static EncodedReply Encode(Answer answer) =>
        answer switch
        {
            { Failure: { } failure } => ProblemReply.Of(failure, answer.Nearest),
            { Call: HttpCall } or { Reply: null } => EncodedReply.Of(answer.Reply ?? new Reply()),
            _ => PlainJsonCalls.Encode(answer.Reply),
        };

    private LimitExceededException? WhyTooLarge(HttpCall call, ReadOnlyMemory<byte>? body)
    {
        try
        {
            // A packed body is unpacked now, so that it is refused whether or not a rule reads it.
            _ = body is { IsEmpty: false } && call.Headers.ContentEncoding.Count > 0 ? call.Body : null;
            return body is null ? LimitExceededException.Body("The request body", _limits) : null;
        }
        catch (LimitExceededException excess)
        {
            return excess;
        }
    }

    private async ValueTask SendAsync(HttpContext context, EncodedReply reply)
    {
        var body = reply.Start(context);
        cors.Apply(context);
        if (!body.IsEmpty)
        {
            await context.Response.BodyWriter.WriteAsync(body);
        }
    }
}
