using System.Net;
using System.Text;
using Grpc.Core;
using Grpc.Net.Client;
using Microsoft.Extensions.Logging;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Forwarding;
using MockServer.Core.Replies;
using MockServer.Core.Values;
using MockServer.Grpc.Dialects;
using MockServer.Grpc.Wire;

namespace MockServer.Grpc.Forwarding;

/// <summary>Calls real gRPC and Triple servers, over shared connections that the guard has allowed.</summary>
public sealed class GrpcClient(Engine engine, UpstreamGuard guard, Func<IPEndPoint, CancellationToken, Task<Stream>> dial, ILoggerFactory loggers)
    : IRpcClient,
        IDisposable
{
    private const int MaxUpstreams = 1000;

    private readonly Limits _limits = engine.Options.Limits;
    private readonly Dictionary<Upstream, GrpcChannel> _channels = [];

    public IReadOnlyList<string> Schemes { get; } = ["grpc", "tri"];

    public async Task<Reply> CallAsync(RpcCall call, Hop hop, CancellationToken cancellation)
    {
        var upstream = hop.Upstream;
        var (dialect, request) = Write(call);
        using var open = Open(request, hop, null, cancellation);
        await open.SendAsync(request.Messages, null);
        while (await open.ReadAsync() is not null)
        {
            if (!open.IsKeptWhole)
            {
                throw LimitExceededException.Body($"The reply of the upstream {upstream}", _limits);
            }
        }

        // Triple sends what a method throws as a message, so a status there means that the call did not reach it.
        var reply = open.Reply;
        if (call is { Protocol: Protocol.Dubbo, Operation: not { StreamsReplies: true } } && reply.Status.StatusCode != StatusCode.OK)
        {
            var message = $"The upstream {upstream} answered {reply.Status.StatusCode}: {reply.Status.Detail}";
            throw new FailureException(FailureKind.UpstreamFailed, message);
        }

        return Read(dialect, reply, call, upstream);
    }

    public void Dispose()
    {
        lock (_channels)
        {
            _channels.Values.ToList().ForEach(channel => channel.Dispose());
        }
    }

    internal static Reply Read(Dialect dialect, WireReply reply, RpcCall call, Upstream upstream)
    {
        try
        {
            return dialect.Decode(reply, call);
        }
        catch (Exception error) when (error is FormatException or NotSupportedException or LimitExceededException)
        {
            throw UpstreamFailures.Unreadable(upstream, error);
        }
    }

    internal UpstreamCall Open(WireRequest request, Hop hop, DateTime? deadline, CancellationToken cancellation)
    {
        var upstream = hop.Upstream;
        var added = Value.Map((Hop.Header, hop.Count), (Upstream.TokenHeader, Value.Optional(upstream.Token))).Members;
        var kept = request.Headers.Members.Where(header => !added.Any(one => one.Name.Equals(header.Name, StringComparison.OrdinalIgnoreCase)));
        var metadata = WireHeaders.ToMetadata(new MapValue([.. kept, .. added]));
        var method = RawMessages.Method(upstream.ServicePath ?? request.Service, request.Method);
        var channel = ChannelTo(upstream.Server);
        return new UpstreamCall(
            upstream,
            engine.Options,
            token => channel.CreateCallInvoker().AsyncDuplexStreamingCall(method, null, new CallOptions(metadata, deadline, token)),
            cancellation
        );
    }

    private (Dialect Dialect, WireRequest Request) Write(RpcCall call)
    {
        var types = engine.Snapshot.Contracts.TypesOf(call.Protocol);
        var routing = Value.Map((TripleDialect.VersionHeader, Value.Optional(call.Version)), (TripleDialect.GroupHeader, Value.Optional(call.Group)));
        WireRequest Routed(WireRequest request) => request with { Headers = MapValue.Of([.. request.Headers.Members, .. routing.Members]) };

        if (call.Protocol == Protocol.Dubbo)
        {
            var triple = TripleDialect.ForUpstream(call, types, engine.Options);
            return (triple, Routed(triple.WriteCall(call)));
        }

        var protobuf = new ProtobufDialect(new WireRequest(call.Service, call.Method, call.Headers, []), types, engine.Options);
        return (protobuf, Routed(protobuf.WriteCall(call)));
    }

    private GrpcChannel ChannelTo(Upstream upstream)
    {
        lock (_channels)
        {
            // A channel that is let go still finishes its calls, and its connections close when idle.
            if (_channels.Count >= MaxUpstreams)
            {
                _channels.Clear();
            }

            return _channels.GetValueOrDefault(upstream) ?? (_channels[upstream] = NewChannel(upstream));
        }
    }

    private GrpcChannel NewChannel(Upstream upstream)
    {
        var handler = new SocketsHttpHandler
        {
            ConnectCallback = async (_, cancellation) => await guard.DialAsync(upstream, dial, cancellation),
            ConnectTimeout = _limits.UpstreamTimeout,
            EnableMultipleHttp2Connections = true,
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,
            ActivityHeadersPropagator = null,
            RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
            ResponseHeaderEncodingSelector = (_, _) => Encoding.UTF8,
        };

        // Given a client and not a handler, the channel opens no socket of its own.
        return GrpcChannel.ForAddress(
            $"http://{upstream.Authority}",
            new GrpcChannelOptions
            {
                HttpClient = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan },
                DisposeHttpClient = true,
                LoggerFactory = loggers,
                MaxReceiveMessageSize = _limits.MaxBodySize,
                CompressionProviders = [new BoundedGzip(_limits)],
            }
        );
    }
}
