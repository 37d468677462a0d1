using System.Diagnostics.CodeAnalysis;
using System.Net.Sockets;
using DotNetty.Buffers;
using DotNetty.Transport.Channels;
using Microsoft.Extensions.Logging;
using MockServer.Dubbo.Channels;

namespace MockServer.Dubbo.Serving;

/// <summary>
/// Moves bytes between one socket and its conversation. While the caller does not read its replies, nothing more of its input is read.
/// </summary>
/// <param name="converse">Chooses the conversation by the first byte.</param>
[SuppressMessage("Design", "CA1001", Justification = "The token sources have no timer, and waiting replies use them after the connection ends.")]
internal sealed class Connection(IChannel channel, Func<byte, IConversation> converse, Action<Connection> onClosed, TimeProvider time, ILogger logger)
    : ChannelHandlerAdapter
{
    // For calls that were already on their way when the consumer was told to stop.
    private static readonly TimeSpan DrainGrace = TimeSpan.FromMilliseconds(100);

    private readonly Queue<IByteBuffer> _unread = new();
    private readonly Outbox _outbox = new(channel);
    private readonly CancellationTokenSource _closed = new();
    private readonly CancellationTokenSource _ending = new();
    private volatile IConversation? _conversation;
    private long _progressAt = time.GetTimestamp();
    private int _waiting;
    private bool _isPumping;
    private bool _closesWhenAnswered;

    public DubboConsumer? Consumer => (_conversation as DubboConversation)?.Consumer;

    /// <summary>Since a message last began or ended, so that one sent a byte at a time does not keep the connection.</summary>
    public TimeSpan IdleTime => time.GetElapsedTime(Volatile.Read(ref _progressAt));

    private bool MayRead => channel.IsWritable && !_outbox.IsClosing && !(_waiting > 0 && _conversation!.IsSerial);

    public Task CloseAsync() => channel.CloseAsync();

    public Task DrainAsync()
    {
        channel.EventLoop.Execute(() =>
        {
            _outbox.Add(_conversation?.Farewell ?? default);
            _outbox.Flush();
            _ending.Cancel();
            channel.EventLoop.Schedule(CloseWhenAnswered, DrainGrace);
        });
        return channel.CloseCompletion;
    }

    public override void ChannelRead(IChannelHandlerContext context, object message) => _unread.Enqueue((IByteBuffer)message);

    public override void ChannelReadComplete(IChannelHandlerContext context) => Pump();

    public override void ChannelWritabilityChanged(IChannelHandlerContext context)
    {
        if (channel.IsWritable)
        {
            channel.EventLoop.Execute(Pump);
        }
    }

    public override void ChannelUnregistered(IChannelHandlerContext context)
    {
        onClosed(this);
        _closed.Cancel();
        _ending.Cancel();
        while (_unread.TryDequeue(out var buffer))
        {
            buffer.Release();
        }
    }

    public override void ExceptionCaught(IChannelHandlerContext context, Exception exception) => Fail(exception);

    private void Pump()
    {
        if (_isPumping)
        {
            return;
        }

        _isPumping = true;
        try
        {
            while (MayRead && _unread.TryPeek(out var buffer))
            {
                if (Consume(buffer))
                {
                    _unread.Dequeue().Release();
                }
            }

            _outbox.Flush();
            channel.Configuration.AutoRead = _unread.Count == 0;
            if (_closesWhenAnswered && _waiting == 0)
            {
                _outbox.CloseWhenSent();
            }
        }
        catch (Exception error)
        {
            Fail(error);
        }
        finally
        {
            _isPumping = false;
        }
    }

    /// <returns>Whether the buffer is used up.</returns>
    private bool Consume(IByteBuffer buffer)
    {
        var input = buffer.Readable();
        var conversation = _conversation ??= converse(input[0]);
        var progressed = conversation.IsBetweenMessages;
        while (MayRead && conversation.TryAnswer(ref input, new Lifetime(_closed.Token, _ending.Token), out var answer))
        {
            progressed = true;
            if (answer.IsCompletedSuccessfully)
            {
                _outbox.Add(answer.Result);
            }
            else
            {
                _waiting++;
                _ = DeliverLaterAsync(answer);
            }
        }

        if (progressed)
        {
            Volatile.Write(ref _progressAt, time.GetTimestamp());
        }

        buffer.SkipBytes(buffer.ReadableBytes - input.Length);
        return input.IsEmpty;
    }

    private async Task DeliverLaterAsync(ValueTask<Delivery> answer)
    {
        Delivery delivery = default;
        try
        {
            delivery = await answer.ConfigureAwait(false);
        }
        catch (Exception error)
        {
            Log(error);
            delivery = new Delivery(null, Closes: error is not OperationCanceledException);
        }

        if (!_closed.IsCancellationRequested)
        {
            channel.EventLoop.Execute(() =>
            {
                _waiting--;
                _outbox.Add(delivery);
                Pump();
            });
        }
    }

    private void CloseWhenAnswered()
    {
        _closesWhenAnswered = true;
        Pump();
    }

    private void Fail(Exception error)
    {
        Log(error);
        _outbox.CloseWhenSent();
    }

    private void Log(Exception error)
    {
        var isCallersDoing = error is SocketException or IOException or FormatException or OperationCanceledException or ObjectDisposedException;
        logger.Log(isCallersDoing ? LogLevel.Debug : LogLevel.Error, error, "The Dubbo connection from {Source} failed", channel.RemoteAddress);
    }
}
