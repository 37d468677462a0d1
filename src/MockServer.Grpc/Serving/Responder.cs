using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Replies;
using MockServer.Core.Types;
using MockServer.Grpc.Dialects;
using MockServer.Grpc.Forwarding;

namespace MockServer.Grpc.Serving;

/// <summary>Reads a caller's messages, and hands each call among them to the driver.</summary>
internal sealed class Responder(Driver driver, GrpcClient client)
{
    // What an empty message costs to keep.
    private const int MessageOverhead = 32;

    public Engine Engine => driver.Engine;

    public GrpcCallCodec Codec { get; } = new(driver.Engine.Options);

    public Relay Relay { get; } = new(driver, client);

    public static Failure FailureOf(Exception error) =>
        Failure.OfRequest(error is Google.Protobuf.InvalidProtocolBufferException ? new FormatException(error.Message) : error);

    public async Task ServeAsync(Caller caller)
    {
        using var lease = Engine.Bodies.Open();
        var exchange = await ReadAsync(caller, lease, isFirst: true);
        while (exchange is not null)
        {
            if (exchange.Call is { Method: "$echo", TypedArguments: [var echoed] })
            {
                await caller.SendAsync(exchange.Dialect.Encode(new Reply { Typed = echoed }, exchange.Call), isLast: true);
                return;
            }

            await driver.RunAsync(exchange);
            lease.Dispose();
            exchange = exchange.GoesOn ? await ReadAsync(caller, lease, isFirst: false) : null;
        }
    }

    /// <summary>Null when the stream has ended.</summary>
    private async ValueTask<GrpcExchange?> ReadAsync(Caller caller, BodyMemory.Lease lease, bool isFirst)
    {
        var wire = caller.Head;
        try
        {
            var message = await caller.ReadAsync();
            if (message is null && !isFirst)
            {
                return null;
            }

            var contracts = Engine.Snapshot.Contracts;
            wire = message is null ? wire : wire with { Messages = [message] };
            var dialect = Dialect.Of(wire, contracts, Engine.Options);
            var operation = (dialect as ProtobufDialect)?.Operation;
            var isClientStream = operation is { StreamsRequests: true, StreamsReplies: false };
            if (message is not null && isClientStream)
            {
                wire = wire with { Messages = await ReadRestAsync(caller, message, lease) };
            }

            if (message is null && !isClientStream)
            {
                var known = operation ?? contracts.TypesOf(Protocol.Dubbo).OperationsOf(wire.Service)?[wire.Method].FirstOrDefault();
                if (known is not null)
                {
                    return known.StreamsRequests ? null : throw new FormatException("found no message");
                }
            }

            lease.GrowTo(message?.Length ?? 0);
            if (lease.IsLarge)
            {
                await Workers.LargeRequests.SwitchAsync("", Engine.Options.Limits);
            }

            var call = dialect.ReadCall(wire);
            call.Source = caller.Address;
            return new GrpcExchange(new Request(call), caller, wire, dialect, this);
        }
        catch (Exception error) when (Failure.IsOfRequest(error))
        {
            var unread = GrpcCallCodec.Unread(wire);
            unread.Source = caller.Address;
            var dialect = new ProtobufDialect(wire, TypeCatalog.Empty, Engine.Options);
            return new GrpcExchange(new Request(unread, FailureOf(error)), caller, wire, dialect, this);
        }
    }

    private async Task<List<byte[]>> ReadRestAsync(Caller caller, byte[] first, BodyMemory.Lease lease)
    {
        var limits = Engine.Options.Limits;
        List<byte[]> messages = [first];
        long size = first.Length;
        while (await caller.ReadAsync() is { } message)
        {
            size += message.Length + MessageOverhead;
            if (size > limits.MaxBodySize)
            {
                throw LimitExceededException.Body("The client's stream", limits);
            }

            lease.GrowTo(size);
            messages.Add(message);
        }

        return messages;
    }
}
