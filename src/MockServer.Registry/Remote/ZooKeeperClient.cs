using System.Collections.Concurrent;
using System.IO.Pipelines;
using System.Net;
using System.Net.Sockets;
using System.Text;
using MockServer.Core;
using MockServer.Registry.Discovery;
using MockServer.Registry.Listening;
using MockServer.Registry.ZooKeeper;

namespace MockServer.Registry.Remote;

/// <summary>One session with a real ZooKeeper, over one connection. When that is lost, its owner starts a new session.</summary>
internal sealed class ZooKeeperClient : IAsyncDisposable
{
    // Short, because it is how long our nodes outlive a crash.
    private const int SessionTimeoutMs = 10_000;
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<int, TaskCompletionSource<(ErrorCode, JuteReader)>> _pending = new();
    private readonly Dictionary<string, HashSet<Action>> _watchers = [];
    private readonly CancellationTokenSource _closed = new();
    private readonly SemaphoreSlim _writing = new(1);
    private readonly TcpClient _socket = new() { NoDelay = true };
    private readonly Limits _limits;
    private readonly TimeProvider _time;
    private int _lastXid;

    private ZooKeeperClient(Limits limits, TimeProvider time)
    {
        // A listing of many providers is far larger than any one node.
        _limits = limits with { MaxRegistryPacketSize = Math.Max(limits.MaxBodySize, limits.MaxRegistryPacketSize) };
        _time = time;
    }

    public Task Running { get; private set; } = Task.CompletedTask;

    public long SessionId { get; private set; }

    public IPAddress? LocalAddress { get; private set; }

    public static async Task<ZooKeeperClient> ConnectAsync(
        string host,
        int port,
        string? credentials,
        Limits limits,
        TimeProvider time,
        CancellationToken stopping
    )
    {
        var client = new ZooKeeperClient(limits, time);
        try
        {
            using var deadline = new CancellationTokenSource(ConnectTimeout, time);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token, stopping);
            await client.OpenAsync(host, port, credentials, either.Token);
            return client;
        }
        catch
        {
            client._socket.Dispose();
            throw;
        }
    }

    /// <summary>Returns null for a missing node, which is then watched for its creation.</summary>
    public async Task<JuteReader?> ReadAsync(OpCode op, string path, Action? changed)
    {
        if (changed is not null)
        {
            lock (_watchers)
            {
                _watchers.AddTo(path, changed);
            }
        }

        while (true)
        {
            var (code, reply) = await CallAsync(op, path, request => request.Bool(changed is not null), ErrorCode.NoNode);
            if (code == ErrorCode.Ok)
            {
                return reply;
            }

            if (changed is null || (await CallAsync(OpCode.Exists, path, request => request.Bool(true), ErrorCode.NoNode)).Code != ErrorCode.Ok)
            {
                return null;
            }
        }
    }

    /// <summary>Sends a request that begins with a path. Any error but the expected ones is thrown.</summary>
    public async Task<(ErrorCode Code, JuteReader Reply)> CallAsync(OpCode op, string path, Action<JuteWriter> rest, params ErrorCode[] expected)
    {
        var (code, reply) = await ExchangeAsync(NextXid(), op, request => rest(request.String(path)));
        return code == ErrorCode.Ok || expected.Contains(code) ? (code, reply) : throw new IOException($"ZooKeeper answered {code} to {op} {path}");
    }

    public async ValueTask DisposeAsync()
    {
        // Closing the session removes its ephemeral nodes at once. If that fails they go when it expires.
        Task goodbye = ExchangeAsync(NextXid(), OpCode.CloseSession, _ => { });
        await goodbye.WaitAsync(TimeSpan.FromSeconds(1)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _socket.Dispose();
        await Running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private int NextXid() => Interlocked.Increment(ref _lastXid) & int.MaxValue;

    private async Task OpenAsync(string host, int port, string? credentials, CancellationToken cancellation)
    {
        await _socket.ConnectAsync(host, port, cancellation);
        LocalAddress = (_socket.Client.LocalEndPoint as IPEndPoint)?.Address;
        var input = PipeReader.Create(_socket.GetStream());
        await _socket
            .GetStream()
            .WriteAsync(new JuteWriter().Int(0).Long(0).Int(SessionTimeoutMs).Long(0).Buffer(new byte[16]).Bool(false).ToPacket(), cancellation);
        var answer = await NextPacketAsync(input, cancellation);
        (_, var timeoutMs, SessionId) = (answer.Int(), answer.Int(), answer.Long());
        if (timeoutMs <= 0)
        {
            throw new IOException("ZooKeeper refused the session");
        }

        Running = ReceiveAsync(input, TimeSpan.FromMilliseconds(timeoutMs));
        if (credentials is not null)
        {
            var (code, _) = await ExchangeAsync(Xid.Auth, OpCode.Auth, request =>
                    request.Int(0).String("digest").Buffer(Encoding.UTF8.GetBytes(credentials))
                )
                .WaitAsync(cancellation);
            if (code != ErrorCode.Ok)
            {
                throw new IOException("ZooKeeper refused the credentials");
            }
        }
    }

    private async Task<JuteReader> NextPacketAsync(PipeReader input, CancellationToken cancellation) =>
        new(await Frames.ReadAsync(input, flagged: false, _limits, cancellation) ?? throw new IOException("ZooKeeper closed the connection"));

    private async Task<(ErrorCode Code, JuteReader Reply)> ExchangeAsync(int xid, OpCode op, Action<JuteWriter> body)
    {
        var request = new JuteWriter().Int(xid).Int((int)op);
        body(request);
        var answer = _pending[xid] = new TaskCompletionSource<(ErrorCode, JuteReader)>(TaskCreationOptions.RunContinuationsAsynchronously);
        await _writing.WaitAsync(_closed.Token);
        try
        {
            await _socket.GetStream().WriteAsync(request.ToPacket(), _closed.Token);
        }
        finally
        {
            _writing.Release();
        }

        return await answer.Task.WaitAsync(_closed.Token);
    }

    private async Task ReceiveAsync(PipeReader input, TimeSpan timeout)
    {
        var pinging = PingAsync(timeout / 3);
        try
        {
            while (true)
            {
                using var silence = new CancellationTokenSource(timeout, _time);
                var packet = await NextPacketAsync(input, silence.Token);
                var (xid, _, code) = (packet.Int(), packet.Long(), (ErrorCode)packet.Int());
                if (xid == Xid.Event)
                {
                    Notify((packet.Int(), packet.Int(), Path: packet.String()).Path);
                }
                else if (_pending.TryRemove(xid, out var answer))
                {
                    answer.SetResult((code, packet));
                }
            }
        }
        finally
        {
            await _closed.CancelAsync();
            await pinging.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task PingAsync(TimeSpan interval)
    {
        while (true)
        {
            await Task.Delay(interval, _time, _closed.Token);
            await ExchangeAsync(Xid.Ping, OpCode.Ping, _ => { });
        }
    }

    // Watchers are kept: a read that is in flight may set the server's watch again after this event.
    private void Notify(string path)
    {
        Action[] interested;
        lock (_watchers)
        {
            interested = [.. _watchers.At(path)];
        }

        Array.ForEach(interested, changed => changed());
    }
}
