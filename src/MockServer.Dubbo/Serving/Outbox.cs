using DotNetty.Buffers;
using DotNetty.Transport.Channels;
using MockServer.Core.Replies;
using MockServer.Dubbo.Channels;
using MockServer.Dubbo.Wire;

namespace MockServer.Dubbo.Serving;

/// <summary>Gathers a connection's replies into one write, and acts out faults. Used only on the connection's event loop.</summary>
internal sealed class Outbox(IChannel channel)
{
    // A larger body is shared instead of copied, so that many waiting copies of one fixed reply cost nothing.
    private const int LongestCopied = 4096;
    private const int LargestBatch = 32 * 1024;

    // Dubbo reads what is no frame as a telnet line, so this one does not end.
    private static readonly byte[] Garbage = [.. "\0garbage from a MockServer fault"u8, 0xfe, 0x01];

    private IByteBuffer? _batch;
    private Task _lastWrite = Task.CompletedTask;

    public bool IsClosing { get; private set; }

    public void Add(Delivery delivery)
    {
        if (IsClosing)
        {
            return;
        }

        if (delivery.Fault is { } fault)
        {
            Fail(fault, delivery);
        }
        else if (delivery.Bytes is { } bytes)
        {
            Add(bytes, delivery.FrameId);
        }

        if (delivery.Closes)
        {
            CloseWhenSent();
        }
    }

    public void Flush()
    {
        WriteBatch();
        channel.Flush();
    }

    public void CloseWhenSent()
    {
        Flush();
        IsClosing = true;
        _lastWrite.ContinueWith(_ => channel.CloseAsync(), TaskScheduler.Default);
    }

    private static IByteBuffer Whole(byte[] bytes, long? id) =>
        id is null ? Unpooled.WrappedBuffer(bytes) : FrameBuffers.Wrap(new Frame(bytes), id.Value);

    private void Add(byte[] bytes, long? id)
    {
        if (id is null || bytes.Length > LongestCopied)
        {
            Write(Whole(bytes, id));
            return;
        }

        _batch ??= channel.Allocator.Buffer(LongestCopied);
        _batch.WriteHeader(new Frame(bytes), id.Value).WriteBytes(bytes, Frame.HeaderSize, bytes.Length - Frame.HeaderSize);
        if (_batch.ReadableBytes >= LargestBatch)
        {
            WriteBatch();
        }
    }

    private void Fail(Fault fault, Delivery delivery)
    {
        if (fault == Fault.Reset)
        {
            Flush();
            IsClosing = true;
            channel.Reset();
            _ = channel.CloseAsync();
            return;
        }

        if (fault == Fault.Garbage)
        {
            Write(Unpooled.WrappedBuffer(Garbage));
        }
        else if (delivery.Bytes is { } bytes)
        {
            var header = delivery.FrameId is null ? 0 : Frame.HeaderSize;
            Write(Whole(bytes, delivery.FrameId).Slice(0, header + ((bytes.Length - header) / 2)));
        }

        CloseWhenSent();
    }

    private void Write(IByteBuffer buffer)
    {
        WriteBatch();
        _lastWrite = channel.WriteAsync(buffer);
    }

    private void WriteBatch()
    {
        if (_batch is { } batch)
        {
            _batch = null;
            _lastWrite = channel.WriteAsync(batch);
        }
    }
}
