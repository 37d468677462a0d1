using Microsoft.AspNetCore.Http;
using MockServer.Core.Answering;
using MockServer.Http.Requests;
using MockServer.Http.Responses;

namespace MockServer.Http.Exchanges;

/// <summary>A request that arrived on an HTTP mock port.</summary>
internal sealed class ServedExchange(Request request, HttpContext context, HttpMockEndpoint endpoint)
    : HttpExchange(request, endpoint.Codec, context.RequestAborted)
{
    private static readonly EncodedReply Preflight = new(204, [], default);
    private static readonly EncodedReply Empty = new(200, [], default);

    private HttpCall Call => (HttpCall)Request.Call;

    public override Task? AnswerProbe() => Call.IsPreflight ? WriteAsync(Preflight).AsTask() : null;

    public override Request? Reread() => endpoint.PlainJson.Read(Call);

    public override string? AdviseOnMiss() => endpoint.Cors.WhyRefused(context.Request) ?? endpoint.PlainJson.WhyNoCall(Call);

    public override Task<EncodedReply?> PassThroughAsync(Passage<EncodedReply> passage) =>
        endpoint.Upstreams.ForwardAsync(context, passage, beforeStreaming: () => endpoint.Cors.Apply(context));

    public override ValueTask SendAsync(Answer answer, EncodedReply? reply)
    {
        reply ??= Empty;
        return answer.Fault is { } fault ? new ValueTask(HttpFaults.InjectAsync(context, fault, reply)) : WriteAsync(reply);
    }

    private async ValueTask WriteAsync(EncodedReply reply)
    {
        var body = reply.Start(context);
        endpoint.Cors.Apply(context);
        if (!body.IsEmpty && reply.Pieces is not null)
        {
            await StreamAsync(reply).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        else if (!body.IsEmpty)
        {
            await context.Response.BodyWriter.WriteAsync(body);
        }
    }

    /// <summary>Each write waits while the caller is not reading, and all of it ends when the caller leaves.</summary>
    private async Task StreamAsync(EncodedReply reply)
    {
        var caller = context.Response.BodyWriter;
        await caller.FlushAsync(CallerGone);
        var start = 0;
        foreach (var (end, delay) in reply.Pieces!)
        {
            await endpoint.Engine.DelayAsync(delay, CallerGone);
            await caller.WriteAsync(reply.Body[start..end], CallerGone);
            start = end;
        }
    }
}
