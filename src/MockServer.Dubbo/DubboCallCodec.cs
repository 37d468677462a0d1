using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Values;
using MockServer.Dubbo.Wire;
using MockServer.Java.Forms;

namespace MockServer.Dubbo;

/// <summary>Reads the whole frames that the Dubbo port gave the journal.</summary>
public sealed class DubboCallCodec(ReplySettings options) : ICallCodec
{
    public byte Id => 2;

    public Call DecodeCall(ReadOnlyMemory<byte> request, Snapshot snapshot)
    {
        var frame = new Frame(request.ToArray());
        return Invocation.Read(frame, options.Limits).ToCall(frame.SerializationOrHessian, TypesOf(snapshot), options.TimeZone, options.Limits);
    }

    public MapValue DecodeReply(ReadOnlyMemory<byte> reply, Call call, Snapshot snapshot)
    {
        var style = GenericCall.StyleOfCall(call);
        var operation = ((RpcCall)call).Operation;
        var declared = new DeclaredForm(TypesOf(snapshot), options.TimeZone, options.Limits);
        try
        {
            return ReplyForm
                .Decode(new Frame(reply.ToArray()), options.Limits, value => declared.ApplyToResult(value, style, operation))
                .ToDocument();
        }
        catch (FailureException status)
        {
            return Value.Map(("error", Value.Map(("message", status.Message))));
        }
    }

    private static TypeCatalog TypesOf(Snapshot snapshot) => snapshot.Contracts.TypesOf(Protocol.Dubbo);
}
