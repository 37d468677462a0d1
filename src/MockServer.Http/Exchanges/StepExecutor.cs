using System.Diagnostics;
using Microsoft.AspNetCore.Http;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Spaces;
using MockServer.Core.Steps;
using MockServer.Core.Values;
using MockServer.Http.Forwarding;
using MockServer.Http.Requests;
using MockServer.Http.Responses;

namespace MockServer.Http.Exchanges;

/// <summary>Makes the calls of <c>/api/try</c>, of callbacks and of suites.</summary>
public sealed class StepExecutor(HttpUpstreams upstreams) : IStepExecutor
{
    public const string NoProvider = "the registries know no real provider of this service; give its address";

    public static Call CallOf(StepRequest step, Limits limits)
    {
        if (step.Protocol != Protocol.Http)
        {
            return PlainJsonCalls.CallOf(
                step.Protocol,
                step.Place,
                step.Method,
                step.Arguments,
                step.Headers,
                step.Version,
                step.Group,
                step.ParameterTypes
            );
        }

        return new HttpCall(step.Method, step.Place, FormFields.ToHeaders(step.Headers), step.Bytes, limits);
    }

    /// <param name="sent">Of an HTTP call, its reply.</param>
    public static StepResult ResultOf(Answer answer, EncodedReply? sent, TimeSpan duration, Limits limits)
    {
        if (answer is { Failure: null, Call: HttpCall } && sent is not null)
        {
            var headers = new HeaderDictionary(sent.Headers.ToDictionary(StringComparer.OrdinalIgnoreCase));
            return new StepResult(answer, sent.ToDocument(limits), duration) { Content = new HttpCall("", "/", headers, sent.Body, limits) };
        }

        var reply = answer switch
        {
            { Failure: not null } or { Call: HttpCall } => null,
            { Reply: { Error: null, Stream: null } value } => value.ToDocument().With("body", PlainJsonCalls.ResultOf(value)),
            _ => answer.Reply?.ToDocument(),
        };
        return new StepResult(answer, reply, duration);
    }

    public async Task<StepResult> RunAsync(Driver driver, StepRequest step, StepOrigin origin, CancellationToken cancellation)
    {
        var limits = driver.Engine.Options.Limits;
        var request = await RequestOfAsync(driver.Engine, step, origin);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(step.Timeout ?? Timeout.InfiniteTimeSpan);
        var late = $"did not answer within the step's timeout ({Durations.Format(step.Timeout ?? default)})";
        var exchange = new OwnExchange(request, upstreams, limits, () => cancellation.IsCancellationRequested ? null : late, patience.Token);
        var watch = Stopwatch.StartNew();
        await driver.RunAsync(exchange);
        cancellation.ThrowIfCancellationRequested();
        var answer = exchange.Answer ?? new Answer(request.Call, origin.Space, 0) { Failure = new(FailureKind.UpstreamTimeout, $"The mock {late}") };
        return ResultOf(answer, exchange.Reply, watch.Elapsed, limits);
    }

    private static async Task<Request> RequestOfAsync(Engine engine, StepRequest step, StepOrigin origin)
    {
        var limits = engine.Options.Limits;
        if (step is { Upstream: null, AsksForProvider: false })
        {
            // Named in the call, over any header or binding.
            return new Request(CallOf(step.WithHeader(Space.Header, new LooseText(origin.Space)), limits), step.Refusal)
            {
                Callback = origin.Callback,
            };
        }

        var call = CallOf(step, limits);
        engine.Snapshot.Resolve(call, engine.Options);
        await engine.LearnProvidersAsync(call);
        var upstream = step.Upstream ?? engine.FindProvider(call);
        var refusal = upstream is null ? new Failure(FailureKind.UpstreamFailed, $"{call.Target} cannot be called: {NoProvider}") : null;
        return new Request(call, refusal) { Upstream = upstream, Space = origin.Space, Callback = origin.Callback };
    }
}
