using System.IO.Pipelines;
using System.Threading.Channels;

namespace MockServer.Registry.Listening;

/// <summary>Packets on their way to one client, in order. Sending never waits, so it can be done under the lock.</summary>
/// <param name="maxBacklog">A client that lets more bytes than this pile up is dropped.</param>
/// <param name="abort">Drops the client.</param>
internal sealed class Outbox(long maxBacklog, Action abort)
{
    private const int ComfortableBacklog = 64 * 1024;

    private readonly Channel<(byte[] Packet, TaskCompletionSource? Reached)> _queue = Channel.CreateUnbounded<(byte[], TaskCompletionSource?)>();
    private long _backlog;

    public void Send(byte[] packet)
    {
        if (Interlocked.Add(ref _backlog, packet.Length) - packet.Length <= maxBacklog)
        {
            _queue.Writer.TryWrite((packet, null));
        }
        else if (_queue.Writer.TryComplete())
        {
            abort();
        }
    }

    /// <summary>Holds back a client that asks faster than it reads.</summary>
    public Task WaitForRoomAsync()
    {
        if (Interlocked.Read(ref _backlog) <= ComfortableBacklog)
        {
            return Task.CompletedTask;
        }

        var reached = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        return _queue.Writer.TryWrite(([], reached)) ? reached.Task : Task.CompletedTask;
    }

    public void Complete() => _queue.Writer.TryComplete();

    /// <summary>Writes until <see cref="Complete"/>. Kestrel discards what is written to a connection that has gone.</summary>
    public async Task PumpAsync(PipeWriter output)
    {
        await foreach (var (packet, reached) in _queue.Reader.ReadAllAsync())
        {
            await output.WriteAsync(packet);
            Interlocked.Add(ref _backlog, -packet.Length);
            reached?.SetResult();
        }
    }
}
