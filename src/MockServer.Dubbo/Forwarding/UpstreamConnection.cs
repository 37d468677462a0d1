using System.Collections.Concurrent;
using DotNetty.Buffers;
using DotNetty.Transport.Channels;
using MockServer.Core;
using MockServer.Dubbo.Channels;
using MockServer.Dubbo.Wire;

namespace MockServer.Dubbo.Forwarding;

/// <summary>One connection to a provider, with any number of calls in flight.</summary>
/// <param name="retire">Takes it out of the pool; may be called more than once.</param>
internal sealed class UpstreamConnection(IChannel channel, Limits limits, Action retire) : SimpleChannelInboundHandler<IByteBuffer>
{
    private readonly ConcurrentDictionary<long, TaskCompletionSource<Frame>> _waiting = new();
    private readonly FrameAssembler _frames = new(limits.MaxBodySize);
    private int _serial;
    private volatile bool _isRetired;
    private volatile string _whyClosed = "it closed the connection";

    /// <summary>How many frames the provider has sent, which shows whether it is still there.</summary>
    public int FramesReceived { get; private set; }

    /// <returns>The reply; null for a one-way request.</returns>
    /// <exception cref="IOException">The connection ended first.</exception>
    public async Task<Frame?> SendAsync(Frame request, int hops, CancellationToken cancellation)
    {
        var id = Hops.ToId(hops, Interlocked.Increment(ref _serial));
        var reply = _waiting[id] = new TaskCompletionSource<Frame>(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            await channel.WriteAndFlushAsync(FrameBuffers.Wrap(request, id)).WaitAsync(cancellation);
            return request.WantsReply ? await reply.Task.WaitAsync(cancellation) : null;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // A failed write only says that the channel is closed.
            throw new IOException(_whyClosed);
        }
        finally
        {
            _waiting.TryRemove(id, out _);
            CloseIfSpent();
        }
    }

    /// <summary>Takes no more calls, and closes when those in flight have ended.</summary>
    public void Retire()
    {
        _isRetired = true;
        retire();
        CloseIfSpent();
    }

    public override void ChannelInactive(IChannelHandlerContext context)
    {
        retire();
        foreach (var reply in _waiting.Values)
        {
            reply.TrySetException(new IOException(_whyClosed));
        }
    }

    public override void ExceptionCaught(IChannelHandlerContext context, Exception exception)
    {
        _whyClosed = exception.Message;
        _ = context.CloseAsync();
    }

    protected override void ChannelRead0(IChannelHandlerContext ctx, IByteBuffer msg)
    {
        var input = msg.Readable();
        while (_frames.TryRead(ref input, out var frame))
        {
            FramesReceived++;
            if (frame is { IsEvent: true, WantsReply: true })
            {
                _ = ctx.WriteAndFlushAsync(FrameBuffers.Wrap(Frame.HeartbeatReply(frame.SerializationOrHessian), frame.Id));
            }
            else if (frame is { IsEvent: true, IsRequest: true })
            {
                // The read-only event of a provider that is stopping.
                Retire();
            }
            else if (frame is { IsEvent: false, IsRequest: false } && _waiting.TryGetValue(frame.Id, out var reply))
            {
                reply.TrySetResult(frame);
            }
        }
    }

    private void CloseIfSpent()
    {
        if (_isRetired && _waiting.IsEmpty)
        {
            _ = channel.CloseAsync();
        }
    }
}
