using Grpc.Core;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Replies;
using MockServer.Grpc.Dialects;
using MockServer.Grpc.Forwarding;
using MockServer.Grpc.Standard;
using MockServer.Grpc.Wire;

namespace MockServer.Grpc.Serving;

/// <summary>From a caller's messages, through the engine, to its replies.</summary>
internal sealed class Responder(Engine engine, GrpcCallCodec codec, Relay relay)
{
    // What an empty message costs to keep.
    private const int MessageOverhead = 32;

    public static Failure FailureOf(Exception error) =>
        Failure.OfRequest(error is Google.Protobuf.InvalidProtocolBufferException ? new FormatException(error.Message) : error);

    public async Task ServeAsync(Caller caller)
    {
        var isFirst = true;
        while (await ReadAsync(caller, isFirst) is { } exchange && await AnswerAsync(exchange))
        {
            isFirst = false;
        }
    }

    /// <summary>Null when the stream has ended, or was refused.</summary>
    private async ValueTask<Exchange?> ReadAsync(Caller caller, bool isFirst)
    {
        var request = caller.Head;
        try
        {
            var message = await caller.ReadAsync();
            if (message is null && !isFirst)
            {
                return null;
            }

            var contracts = engine.Snapshot.Contracts;
            request = message is null ? request : request with { Messages = [message] };
            var dialect = Dialect.Of(request, contracts, engine.Options);
            var operation = (dialect as ProtobufDialect)?.Operation;
            if (operation is { StreamsRequests: true, StreamsReplies: false })
            {
                request = message is null ? request : request with { Messages = await ReadRestAsync(caller, message) };
            }
            else if (
                message is null
                && (operation ?? contracts.TypesOf(Protocol.Dubbo).OperationsOf(request.Service)?[request.Method].FirstOrDefault()) is { } known
            )
            {
                return known.StreamsRequests ? null : throw new FormatException("found no message");
            }

            var call = dialect.ReadCall(request);
            call.Source = caller.Address;
            return new Exchange(caller, request, dialect, call);
        }
        catch (Exception error) when (error is FormatException or NotSupportedException or LimitExceededException or FailureException)
        {
            var (call, failure) = (GrpcCallCodec.Unread(request), FailureOf(error));
            var reply = WireReply.Of(failure);
            call.Source = caller.Address;
            codec.Finish(engine, engine.Refuse(call, failure), request, reply);
            caller.Conclude(reply);
            return null;
        }
    }

    private async Task<List<byte[]>> ReadRestAsync(Caller caller, byte[] first)
    {
        var (messages, size) = (new List<byte[]> { first }, (long)first.Length);
        while (await caller.ReadAsync() is { } message)
        {
            size += message.Length + MessageOverhead;
            messages.Add(
                size <= engine.Options.Limits.MaxBodySize ? message : throw LimitExceededException.Body("The client's stream", engine.Options.Limits)
            );
        }

        return messages;
    }

    /// <returns>Whether the stream goes on.</returns>
    private async ValueTask<bool> AnswerAsync(Exchange exchange)
    {
        var caller = exchange.Caller;
        if (exchange.Call is { Method: "$echo", TypedArguments: [var echoed] })
        {
            await caller.SendAsync(exchange.Dialect.Encode(new Reply { Typed = echoed }, exchange.Call), isLast: true);
            return false;
        }

        var answer = await engine.AnswerAsync(exchange.Call);
        if (answer.Rule is null && HealthService.Takes(exchange.Request))
        {
            await HealthService.ServeAsync(exchange, engine);
            return false;
        }

        if (answer.NeedsUpstream)
        {
            return await ForwardAsync(exchange, answer);
        }

        var reply = EncodeAndFinish(exchange, answer);
        await engine.DelayAsync(answer, caller.Gone);
        return await DeliverAsync(exchange, answer.Fault, reply);
    }

    private async Task<bool> ForwardAsync(Exchange exchange, Answer answer)
    {
        var passThrough = relay.Speaks(answer.Upstream!) ? () => relay.PassThroughAsync(exchange, answer) : (Func<Task>?)null;
        var forwarded = await engine.Forwarder.ForwardAsync(answer, passThrough, exchange.Caller.Gone);
        var isDelivered = forwarded is { Failure: null, Reply: null };
        return !isDelivered && await DeliverAsync(exchange, forwarded.Fault, EncodeAndFinish(exchange, forwarded));
    }

    private WireReply? EncodeAndFinish(Exchange exchange, Answer answer)
    {
        WireReply? reply;
        try
        {
            reply =
                answer.Failure is { } failure ? WireReply.Of(failure)
                : answer.Reply is { } made ? exchange.Dialect.Encode(made, exchange.Call)
                : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            answer = answer with { Failure = Failure.Of(error) };
            reply = WireReply.Of(answer.Failure);
        }

        codec.Finish(engine, answer, exchange.Request, answer.Fault is null ? reply : null);
        return reply;
    }

    private static async ValueTask<bool> DeliverAsync(Exchange exchange, Fault? fault, WireReply? reply)
    {
        if (fault is not null || reply is null)
        {
            await exchange.Caller.InjectAsync(fault ?? Fault.Reset, reply);
            return false;
        }

        await exchange.Caller.SendAsync(reply, isLast: !exchange.IsOpen);
        return exchange.IsOpen && reply.Status.StatusCode == StatusCode.OK;
    }
}
