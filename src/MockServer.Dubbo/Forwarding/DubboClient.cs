using System.Collections.Concurrent;
using System.Net;
using DotNetty.Transport.Bootstrapping;
using DotNetty.Transport.Channels;
using DotNetty.Transport.Channels.Sockets;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Forwarding;
using MockServer.Core.Replies;
using MockServer.Dubbo.Channels;
using MockServer.Dubbo.Wire;
using MockServer.Java.Forms;

namespace MockServer.Dubbo.Forwarding;

/// <summary>Calls real providers, over one shared connection to each.</summary>
public sealed class DubboClient(Engine engine, UpstreamGuard guard) : IRpcClient, IAsyncDisposable
{
    private readonly Limits _limits = engine.Options.Limits;
    private readonly Lazy<MultithreadEventLoopGroup> _loop = new(() => new MultithreadEventLoopGroup(1));
    private readonly ConcurrentDictionary<Upstream, TaskCompletionSource<UpstreamConnection>> _pool = new();

    public IReadOnlyList<string> Schemes { get; } = ["dubbo"];

    public async Task<Reply> CallAsync(RpcCall call, Hop hop, CancellationToken cancellation)
    {
        var request = Invocation.WriteGeneric(call, _limits);
        return Read((await ForwardAsync(request, hop, cancellation))!.Value, call, GenericStyle.Maps, hop.Upstream);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var slot in _pool.Values.Where(slot => slot.Task.IsCompletedSuccessfully))
        {
            (await slot.Task).Retire();
        }

        if (_loop.IsValueCreated)
        {
            await EventLoops.EndAsync(_loop.Value);
        }
    }

    /// <summary>Passes a frame through under an id of our own.</summary>
    /// <returns>The provider's reply; null for a one-way request.</returns>
    /// <exception cref="FailureException">The provider was refused, out of reach or slow.</exception>
    internal async Task<Frame?> ForwardAsync(Frame request, Hop hop, CancellationToken cancellation)
    {
        var upstream = hop.Upstream;
        using var timeout = new CancellationTokenSource(_limits.UpstreamTimeout, engine.Options.Time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeout.Token);
        UpstreamConnection? connection = null;
        var received = 0;
        try
        {
            connection = await ConnectAsync(upstream.Server).WaitAsync(either.Token);
            received = connection.FramesReceived;
            var reply = await connection.SendAsync(Readdressing.For(upstream, request, _limits), hop.Count, either.Token);
            return reply is { IsOversized: true } ? throw new IOException(LimitExceededException.Body("Its reply", _limits).Message) : reply;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // Silence for so long may be a connection that the network has dropped.
            if (connection?.FramesReceived == received)
            {
                connection.Retire();
            }

            throw UpstreamFailures.TimedOut(upstream, _limits);
        }
        catch (IOException error)
        {
            throw UpstreamFailures.Of(upstream, error);
        }
    }

    /// <summary>A provider's reply in its real types, as far as it and the contracts tell them.</summary>
    /// <exception cref="FailureException">It is an error status, or unreadable.</exception>
    internal Reply Read(Frame reply, RpcCall call, GenericStyle style, Upstream upstream)
    {
        var declared = new DeclaredForm(engine.Snapshot.Contracts.TypesOf(Protocol.Dubbo), engine.Options.TimeZone, _limits);
        try
        {
            return ReplyForm.Decode(reply, _limits, value => declared.ApplyToResult(value, style, call.Operation));
        }
        catch (FailureException error)
        {
            throw new FailureException(error.Failure.Kind, $"The upstream {upstream} answered {error.Message}", error);
        }
        catch (Exception error) when (error is FormatException or LimitExceededException)
        {
            throw UpstreamFailures.Unreadable(upstream, error);
        }
    }

    private Task<UpstreamConnection> ConnectAsync(Upstream upstream)
    {
        var fresh = new TaskCompletionSource<UpstreamConnection>(TaskCreationOptions.RunContinuationsAsynchronously);
        var slot = _pool.GetOrAdd(upstream, fresh);
        if (slot == fresh)
        {
            _ = FillAsync(upstream, slot);
        }

        return slot.Task;
    }

    // Many calls may wait for one dial, so none of them can cancel it.
    private async Task FillAsync(Upstream upstream, TaskCompletionSource<UpstreamConnection> slot)
    {
        void Evict() => _pool.TryRemove(KeyValuePair.Create(upstream, slot));
        try
        {
            using var timeout = new CancellationTokenSource(_limits.UpstreamTimeout, engine.Options.Time);
            slot.SetResult(await guard.DialAsync(upstream, (endpoint, _) => DialAsync(endpoint, Evict), timeout.Token));
        }
        catch (Exception error)
        {
            Evict();
            slot.SetException(error);
        }
    }

    private async Task<UpstreamConnection> DialAsync(IPEndPoint endpoint, Action evict)
    {
        var channel = new TcpSocketChannel(endpoint.AddressFamily);
        var connection = new UpstreamConnection(channel, _limits, evict);
        await new Bootstrap()
            .Group(_loop.Value)
            .ChannelFactory(() => channel)
            .Option(ChannelOption.TcpNodelay, true)
            .Option(ChannelOption.ConnectTimeout, _limits.UpstreamTimeout)
            .Handler(connection)
            .ConnectAsync(endpoint)
            .ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        return connection;
    }
}
