using Grpc.Core;
using MockServer.Core;
using MockServer.Core.Calls;
using MockServer.Core.Contracts;
using MockServer.Core.Replies;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Values;
using MockServer.Grpc.Wire;

namespace MockServer.Grpc.Dialects;

/// <summary>What the messages of a call mean: protobuf by a contract, or Java values in Triple's wrappers.</summary>
internal abstract class Dialect
{
    /// <summary>The dialect of a request, told by its first message unless a proto contract has the method.</summary>
    /// <exception cref="NotSupportedException">It is Triple in a form that we do not read.</exception>
    public static Dialect Of(WireRequest request, ContractSet contracts, ReplySettings options)
    {
        var protobuf = new ProtobufDialect(request, contracts.TypesOf(Protocol.Grpc), options);
        return protobuf.Operation is null && request.Messages is [var first, ..] && TripleWrapper.SerializationOf(first) is { } serialization
            ? new TripleDialect(serialization, TripleDialect.StyleOf(request), contracts.TypesOf(Protocol.Dubbo), options)
            : protobuf;
    }

    /// <exception cref="FormatException">A message is malformed.</exception>
    public abstract RpcCall ReadCall(WireRequest request);

    public abstract WireReply Encode(Reply reply, RpcCall call);

    /// <exception cref="FormatException">A message is malformed.</exception>
    public abstract Reply Decode(WireReply reply, RpcCall call);

    /// <summary>A reply of one message, an error, or a stream of both.</summary>
    protected static WireReply Assemble(Reply reply, Func<Reply, byte[]> encode, Status status, MapValue headers, MapValue trailers)
    {
        var items = reply.Stream ?? [(reply, TimeSpan.Zero)];
        return new WireReply
        {
            Headers = headers,
            Messages = [.. items.Where(item => item.Reply.Error is null).Select(item => encode(item.Reply))],
            Delays = [.. items.Select(item => item.Delay)],
            Status = status,
            Trailers = trailers,
        };
    }

    /// <summary>The opposite of <see cref="Assemble"/>.</summary>
    protected static Reply Gather(IEnumerable<Reply> values, ReplyError? error, Operation? operation)
    {
        List<Reply> items = [.. values, .. error is null ? Array.Empty<Reply>() : [new Reply { Error = error }]];
        return items switch
        {
            [var only] when operation is not { StreamsReplies: true } || error is not null => only,
            [] when operation is { StreamsReplies: false } => new Reply { Typed = Typed.Null, Body = Value.Null },
            _ => new Reply { Stream = [.. items.Select(item => (item, TimeSpan.Zero))] },
        };
    }
}
