using System.Buffers;
using Grpc.Core;

namespace MockServer.Grpc.Wire;

/// <summary>Every kind of call looks the same on the wire, so one two-way method of plain bytes stands for them all.</summary>
internal static class RawMessages
{
    private static readonly Marshaller<byte[]> Bytes = new(Write, context => context.PayloadAsReadOnlySequence().ToArray());

    public static Method<byte[], byte[]> Method(string service, string method) => new(MethodType.DuplexStreaming, service, method, Bytes, Bytes);

    private static void Write(byte[] message, SerializationContext context)
    {
        context.SetPayloadLength(message.Length);
        context.GetBufferWriter().Write(message);
        context.Complete();
    }
}
