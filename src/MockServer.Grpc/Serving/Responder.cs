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

    public static Failure FailureOf(Exception error) => error switch
    {
        FormatException or Google.Protobuf.InvalidProtocolBufferException =>
            new Failure(FailureKind.BadRequest, $"MockServer cannot decode the request: {error.Message}"),
        NotSupportedException => new Failure(FailureKind.BadRequest, error.Message),
        _ => Failure.Of(error),
    };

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
            else if (message is null
                && (operation ?? contracts.TypesOf(Protocol.Dubbo).OperationsOf(request.Service)?[request.Method].FirstOrDefault()) is { } known)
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
                size <= engine.Options.Limits.MaxBodySize ? message : throw LimitExceededException.Body("The client's stream", engine.Options.Limits));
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

        if (answer is { Failure: null, Reply: null, Upstream: not null, Fault: null or Fault.Truncate })
        {
            return await ForwardAsync(exchange, answer);
        }

        var reply = EncodeAndFinish(exchange, answer);
        await engine.DelayAsync(answer, caller.Gone);
        return await DeliverAsync(exchange, answer.Fault, reply);
    }

    private async Task<bool> ForwardAsync(Exchange exchange, Answer answer)
    {
        try
        {
            await engine.DelayAsync(answer, exchange.Caller.Gone);
            if (relay.Speaks(answer.Upstream!))
            {
                await relay.PassThroughAsync(exchange, answer);
                return false;
            }

            answer = await engine.CallUpstreamAsync(answer, exchange.Caller.Gone);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            var left = new Failure(FailureKind.UpstreamTimeout, $"The caller left before {answer.Upstream} answered");
            answer = answer with { Failure = exchange.Caller.Gone.IsCancellationRequested ? left : FailureOf(error) };
        }

        return await DeliverAsync(exchange, answer.Fault, EncodeAndFinish(exchange, answer));
    }

    private WireReply? EncodeAndFinish(Exchange exchange, Answer answer)
    {
        WireReply? reply;
        try
        {
            reply = answer.Failure is { } failure ? WireReply.Of(failure) : answer.Reply is { } made ? exchange.Dialect.Encode(made, exchange.Call) : null;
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
