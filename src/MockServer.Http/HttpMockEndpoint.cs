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
        if (answer is { Failure: null, Upstream: not null, Fault: null or Fault.Truncate })
        {
            await engine.DelayAsync(answer, context.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            (answer, reply) = await ForwardAsync(context, answer);
        }
        else
        {
            reply = Encode(answer);
            Finish(answer, answer.Fault is null ? reply : null);
            if (answer is { Delay.Ticks: > 0 } or { Fault: Fault.Hang })
            {
                await engine.DelayAsync(answer, context.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        if (reply is not null)
        {
            await (answer.Fault is { } fault ? new ValueTask(HttpFaults.InjectAsync(context, fault, reply)) : SendAsync(context, reply));
        }
    }

    private static EncodedReply Encode(Answer answer) => answer switch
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

    /// <returns>No reply if it has been streamed to the caller already.</returns>
    private async Task<(Answer, EncodedReply?)> ForwardAsync(HttpContext context, Answer answer)
    {
        EncodedReply? reply = null;
        try
        {
            if (answer.Call is not HttpCall call)
            {
                answer = await engine.CallUpstreamAsync(answer, context.RequestAborted);
            }
            else if ((reply = await upstreams.ForwardAsync(context, call, answer.Upstream!, BeforeStreaming)) is null)
            {
                return (answer, null);
            }
            else if (answer.Records)
            {
                await engine.RecordAsync(answer, reply.ToDocument(_limits));
            }
        }
        catch (Exception error) when (error is FailureException or LimitExceededException or OperationCanceledException)
        {
            var failure = error is OperationCanceledException ? new Failure(FailureKind.UpstreamTimeout, $"The caller left before {answer.Upstream} answered") : Failure.Of(error);
            (answer, reply) = (answer with { Failure = failure }, null);
        }

        reply ??= Encode(answer);
        Finish(answer, reply);
        return (answer, reply);

        void BeforeStreaming(EncodedReply head)
        {
            Finish(answer, head);
            cors.Apply(context);
        }
    }

    private void Finish(Answer answer, EncodedReply? reply)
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
