using DotNetty.Buffers;
using MockServer.Dubbo.Wire;

namespace MockServer.Dubbo.Channels;

/// <summary>Between frames and DotNetty's buffers.</summary>
internal static class FrameBuffers
{
    public static ReadOnlySpan<byte> Readable(this IByteBuffer buffer) => buffer.GetIoBuffer();

    public static IByteBuffer WriteHeader(this IByteBuffer buffer, Frame frame, long id) =>
        buffer.WriteBytes(frame.Bytes, 0, Frame.IdOffset).WriteLong(id).WriteInt(frame.Body.Length);

    /// <summary>The frame under another id, sharing its body.</summary>
    public static IByteBuffer Wrap(Frame frame, long id) =>
        Unpooled.WrappedBuffer(
            Unpooled.Buffer(Frame.HeaderSize).WriteHeader(frame, id),
            Unpooled.WrappedBuffer(frame.Bytes, Frame.HeaderSize, frame.Body.Length)
        );
}
