using Grpc.Core;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Replies;
using MockServer.Grpc.Dialects;
using MockServer.Grpc.Serving;
using MockServer.Grpc.Wire;

namespace MockServer.Grpc.Forwarding;

/// <summary>Hands a call to a gRPC or Triple upstream. Messages pass through untouched, both ways, so no contract is needed.</summary>
internal sealed class Relay(Driver driver, GrpcClient client)
{
    // A call must be in the journal before its reply is seen. A reply that ends this soon after it starts gets there whole.
    private static readonly TimeSpan LongestHold = TimeSpan.FromMilliseconds(50);

    public bool Speaks(Upstream upstream) => client.Schemes.Contains(upstream.Scheme);

    /// <inheritdoc cref="Exchange{TWire}.PassThroughAsync"/>
    public async Task<WireReply?> PassThroughAsync(GrpcExchange exchange, Passage<WireReply> passage)
    {
        if (passage.Answer.Records && exchange.Dialect is ProtobufDialect { Operation: null } unknown)
        {
            throw unknown.NoContract(FailureKind.Internal);
        }

        var caller = exchange.Caller;
        using var upstream = client.Open(exchange.Wire, passage.Hop, caller.Deadline, caller.Gone);
        var sending = upstream.SendAsync(exchange.Wire.Messages, exchange.IsOpen ? caller : null);
        try
        {
            return await ReceiveAsync(exchange, passage, upstream);
        }
        finally
        {
            await upstream.AbandonAsync();
            await sending;
        }
    }

    private async Task<WireReply?> ReceiveAsync(GrpcExchange exchange, Passage<WireReply> passage, UpstreamCall upstream)
    {
        if (exchange.Call.Operation is { StreamsRequests: true, StreamsReplies: true })
        {
            upstream.StopTimeout();
        }

        var (held, next) = await HoldAsync(upstream, waitsForEnd: exchange.Call.Operation is { StreamsReplies: false });
        if (next is null)
        {
            await RecordAsync(exchange, passage, upstream);
        }

        if (next is null || passage.Answer.Fault is not null)
        {
            return held;
        }

        passage.StartStreaming(held);
        var caller = exchange.Caller;
        try
        {
            await caller.SendAsync(held, isLast: false);
            upstream.StopTimeout();
            for (var message = await next; message is not null; message = await upstream.ReadAsync())
            {
                await caller.WriteAsync(message);
            }

            await RecordAsync(exchange, passage, upstream);
            caller.Conclude(upstream.Reply);
            return null;
        }
        catch (Exception error)
        {
            caller.Conclude(WireReply.Of(Failure.Of(error)));
            throw;
        }
    }

    /// <returns>The start of the reply and the read that is under way; or the whole reply, and null.</returns>
    private async Task<(WireReply Held, Task<byte[]?>? Next)> HoldAsync(UpstreamCall upstream, bool waitsForEnd)
    {
        var messages = new List<byte[]>();
        Task? patience = null;
        for (var next = upstream.ReadAsync(); await next is { } message;)
        {
            messages.Add(message);
            var (headers, isFull) = (upstream.Headers, !upstream.IsKeptWhole);
            patience ??= waitsForEnd ? null : Task.Delay(LongestHold, driver.Engine.Options.Time);
            next = upstream.ReadAsync();
            if (isFull || (patience is not null && await Task.WhenAny(patience, next) == patience))
            {
                return (new WireReply { Headers = headers, Messages = messages }, next);
            }
        }

        return (upstream.Reply, null);
    }

    /// <summary>A rule answers one message at a time, so a longer conversation is not recorded; nor is a server that could not serve.</summary>
    private static Task RecordAsync(GrpcExchange exchange, Passage<WireReply> passage, UpstreamCall upstream)
    {
        if (!passage.Answer.Records || !upstream.IsKeptWhole || upstream.LaterRequests > 0)
        {
            return Task.CompletedTask;
        }

        var (call, reply) = (exchange.Call, upstream.Reply);
        var isOutage =
            call is { Protocol: Protocol.Dubbo, Operation: not { StreamsReplies: true } } && reply.Messages.Count == 0
                ? reply.Status.StatusCode != StatusCode.OK
                : reply.Status.StatusCode is StatusCode.Unavailable or StatusCode.DeadlineExceeded or StatusCode.Cancelled;
        return isOutage ? Task.CompletedTask : passage.RecordAsync(() => GrpcClient.Read(exchange.Dialect, reply, call, passage.Hop.Upstream));
    }
}
