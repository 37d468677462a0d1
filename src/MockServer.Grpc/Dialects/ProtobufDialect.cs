using Google.Protobuf;
using Grpc.Core;
using MockServer.Core;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Replies;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Types.Protobuf;
using MockServer.Core.Values;
using MockServer.Grpc.Protobuf;
using MockServer.Grpc.Wire;

namespace MockServer.Grpc.Dialects;

/// <summary>Plain gRPC. With no contract the messages stay unread, so only an error or an upstream can answer.</summary>
internal sealed class ProtobufDialect(WireRequest head, TypeCatalog types, ReplySettings options) : Dialect
{
    private const string DetailsTrailer = "grpc-status-details-bin";

    private static readonly object WholeForm = new();
    private static readonly object MessageForm = new();
    private static readonly NamedType Any = new(ProtoJson.Any);

    public Operation? Operation { get; } = Find(head, types);

    public override RpcCall ReadCall(WireRequest request)
    {
        var reader = new MessageReader(types, options.Limits);
        var messages = new Value[Operation is null ? 0 : request.Messages.Count];
        for (var i = 0; i < messages.Length; i++)
        {
            messages[i] = PlainForm.Of(reader.Read(request.Messages[i], Operation!.Parameters[0].Type), options.Limits, types);
        }

        return new RpcCall(
            Protocol.Grpc,
            IsFromDubbo(request) ? Transport.Triple : Transport.Grpc,
            request.Service,
            Operation?.Name ?? request.Method
        )
        {
            Version = request.Header(TripleDialect.VersionHeader),
            Group = request.Header(TripleDialect.GroupHeader),
            Headers = request.Headers,
            Body = messages is [.., var last] ? last : null,
            Messages = Operation is { StreamsRequests: true, StreamsReplies: false } ? new ListValue(messages) : null,
        };
    }

    /// <summary>The messages of a call that did not arrive as protobuf.</summary>
    public WireRequest WriteCall(RpcCall call)
    {
        var problems = new Problems();
        var type = Operation?.Parameters[0].Type ?? throw NoContract(FailureKind.BadRequest);
        var typed = (call.Messages?.Items ?? [call.Body ?? MapValue.Empty])
            .Select(json => TypeBinder.Bind(new Node(json, "body"), type, types, options.TimeZone, problems))
            .ToList();
        if (problems.HasErrors)
        {
            throw new FailureException(FailureKind.BadRequest, $"The request does not fit {type}: {problems.Errors[0]}");
        }

        return head with { Messages = typed.ConvertAll(message => MessageWriter.Write(message, type, types, options.Limits)) };
    }

    // A fixed reply belongs to one method of one catalog, so the forms need not tell those apart.
    public override WireReply Encode(Reply reply, RpcCall call) => reply.Prepare(WholeForm, (reply, _) => EncodeAnew(reply));

    public override Reply Decode(WireReply reply, RpcCall call)
    {
        var reader = new MessageReader(types, options.Limits);
        var values = reply.Messages.Select(message => ReadResult(message, reader));
        var details = ReadDetails(reply.Trailers[DetailsTrailer], reader);
        var error = reply.Status.StatusCode == StatusCode.OK ? null : new GrpcError((int)reply.Status.StatusCode, reply.Status.Detail, details);
        var trailers = details.Count > 0 ? reply.Trailers.Without(DetailsTrailer) : reply.Trailers;
        return Gather(values, error, Operation) with { Headers = reply.Headers, Trailers = trailers };
    }

    public FailureException NoContract(FailureKind kind) =>
        new(kind, $"No contract defines {head.Service}/{head.Method}, so its messages cannot be read or written. Add its .proto file");

    private static bool IsFromDubbo(WireRequest request) => request.Headers["tri-consumer-appname"] is not null;

    // A Java interface spells the method SayHello as sayHello.
    private static Operation? Find(WireRequest request, TypeCatalog types)
    {
        var operations = types.OperationsOf(request.Service);
        var found = operations?[request.Method].FirstOrDefault();
        if (found is null && IsFromDubbo(request) && request.Method is [var first, .. var rest])
        {
            return operations?[char.ToUpperInvariant(first) + rest].FirstOrDefault();
        }

        return found;
    }

    private WireReply EncodeAnew(Reply reply)
    {
        var error = reply.FinalError;
        var code = error is GrpcError grpc ? (StatusCode)grpc.Code : StatusCode.Unknown;
        var status = error is null ? Status.DefaultSuccess : new Status(code, error.Message ?? "");
        var trailers = error is GrpcError { Details.Count: > 0 } rich ? reply.Trailers.With(DetailsTrailer, WriteDetails(rich)) : reply.Trailers;
        byte[] EncodeItem(Reply item) => item.Prepare(MessageForm, (item, _) => WriteResult(item.Typed ?? Typed.Null));
        return Assemble(reply, EncodeItem, status, reply.Headers, trailers);
    }

    private Reply ReadResult(byte[] message, MessageReader reader)
    {
        if (Operation is null)
        {
            return new Reply { Bytes = message };
        }

        var typed = reader.Read(message, Operation.Result);
        return new Reply { Typed = typed, Body = PlainForm.Of(typed, options.Limits) };
    }

    private byte[] WriteResult(Typed value)
    {
        if (Operation is not null)
        {
            return MessageWriter.Write(value, Operation.Result, types, options.Limits);
        }

        return value is TypedNull or TypedMap { Entries.Count: 0 } ? [] : throw NoContract(FailureKind.Miss);
    }

    /// <summary>A <c>google.rpc.Status</c>.</summary>
    private string WriteDetails(GrpcError error)
    {
        var status = new FieldBuffer(options.Limits)
            .Tag(1, WireFormat.WireType.Varint)
            .Bits((ulong)error.Code, WireFormat.WireType.Varint)
            .Text(2, error.Message ?? "");
        foreach (var detail in error.Details)
        {
            status.Bytes(3, MessageWriter.Write(detail, Any, types, options.Limits));
        }

        return Convert.ToBase64String(status.ToArray());
    }

    /// <summary>Empty unless the contracts define every detail; the trailer then stays as it came.</summary>
    private List<Typed> ReadDetails(Value? trailer, MessageReader reader)
    {
        try
        {
            var status = trailer is TextValue text ? reader.Read(ScalarConversion.DecodeBase64(text.Text), new NamedType("google.rpc.Status")) : null;
            var details = ((status as TypedObject)?["details"] as TypedList)?.Items ?? [];
            return details.All(detail => ((TypedObject)detail)["@type"] is TypedScalar url && types.PackedTypeOf(url) is not null) ? details : [];
        }
        catch (FormatException)
        {
            return [];
        }
    }
}
