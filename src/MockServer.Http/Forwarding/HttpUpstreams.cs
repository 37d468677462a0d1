using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Forwarding;
using MockServer.Core.Replies;
using MockServer.Http.Requests;
using MockServer.Http.Responses;
using Yarp.ReverseProxy.Forwarder;

namespace MockServer.Http.Forwarding;

/// <summary>Sends HTTP calls to real servers. Redirects are passed on, never followed.</summary>
public sealed class HttpUpstreams : IDisposable
{
    private static readonly UriCreationOptions Verbatim = new() { DangerousDisablePathAndQueryCanonicalization = true };
    private static readonly ForwarderRequestConfig Untimed = new() { ActivityTimeout = Timeout.InfiniteTimeSpan, Version = HttpVersion.Version11 };

    private readonly Limits _limits;
    private readonly Lazy<HttpMessageInvoker> _client;
    private readonly Lazy<ServiceProvider> _yarp;

    /// <param name="dial">Opens a connection to an address that the guard has allowed.</param>
    public HttpUpstreams(UpstreamGuard guard, Func<IPEndPoint, CancellationToken, Task<Stream>> dial, Limits limits, ILoggerFactory loggers)
    {
        _limits = limits;
        _yarp = new(() => new ServiceCollection().AddSingleton(loggers).AddLogging().AddHttpForwarder().BuildServiceProvider());
        _client = new(() => NewClient(guard, dial, limits));
    }

    /// <summary>Makes a call of our own, as "try it" does.</summary>
    /// <exception cref="FailureException">The upstream gave no whole answer.</exception>
    internal async Task<EncodedReply?> SendAsync(Passage<EncodedReply> passage, CancellationToken cancellation)
    {
        var call = (HttpCall)passage.Answer.Call;
        var context = new DefaultHttpContext { RequestAborted = cancellation, Request = { Method = call.Method, Protocol = HttpProtocol.Http11 } };
        foreach (var (name, value) in call.Headers)
        {
            context.Request.Headers[name] = value;
        }

        context.Request.ContentLength = call.RawBody.IsEmpty ? null : call.RawBody.Length;
        return await ForwardAsync(context, passage, beforeStreaming: null);
    }

    /// <summary>Gives the upstream's whole reply; null if it was passed on as it came, as <see cref="ReplyRelay"/> decides.</summary>
    /// <exception cref="FailureException">The upstream gave no whole answer.</exception>
    internal async Task<EncodedReply?> ForwardAsync(HttpContext context, Passage<EncodedReply> passage, Action? beforeStreaming)
    {
        var call = (HttpCall)passage.Answer.Call;
        var upstream = passage.Hop.Upstream;
        context.Request.Body = new MemoryStream(call.RawBody.ToArray());
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        patience.CancelAfter(_limits.UpstreamTimeout);
        void BeginStream()
        {
            // A stream may be quiet for as long as it likes.
            patience.CancelAfter(Timeout.InfiniteTimeSpan);
            beforeStreaming();
        }

        var relay = new ReplyRelay(new Uri(upstream + call.Url, Verbatim), passage, beforeStreaming is null ? null : BeginStream, _limits);
        var forwarder = _yarp.Value.GetRequiredService<IHttpForwarder>();
        var error = await forwarder.SendAsync(context, upstream.ToString(), _client.Value, Untimed, relay, patience.Token);
        if (passage.IsStreaming)
        {
            return null;
        }

        context.Response.Headers.Clear();
        context.RequestAborted.ThrowIfCancellationRequested();
        if (relay.Reply is not { } reply)
        {
            var cause = context.GetForwarderErrorFeature()?.Exception ?? new IOException($"{error}");
            var isLate = patience.IsCancellationRequested || cause is OperationCanceledException;
            throw isLate ? UpstreamFailures.TimedOut(upstream, _limits) : UpstreamFailures.Of(upstream, cause);
        }

        await passage.RecordAsync(() => reply.ToDocument(_limits, keepsBytes: true));
        return reply;
    }

    public void Dispose()
    {
        if (_client.IsValueCreated)
        {
            _client.Value.Dispose();
        }

        if (_yarp.IsValueCreated)
        {
            _yarp.Value.Dispose();
        }
    }

    private static HttpMessageInvoker NewClient(UpstreamGuard guard, Func<IPEndPoint, CancellationToken, Task<Stream>> dial, Limits limits)
    {
        async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
        {
            var scheme = context.InitialRequestMessage.RequestUri!.Scheme;
            var upstream = new Upstream(scheme, context.DnsEndPoint.Host.Trim('[', ']'), context.DnsEndPoint.Port);
            return await guard.DialAsync(upstream, dial, cancellation);
        }

        var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            UseCookies = false,
            AllowAutoRedirect = false,
            ActivityHeadersPropagator = null,
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
            ConnectTimeout = limits.UpstreamTimeout,
            RequestHeaderEncodingSelector = (_, _) => HeaderBytes.Encoding,
            ResponseHeaderEncodingSelector = (_, _) => HeaderBytes.Encoding,
            ConnectCallback = ConnectAsync,
        };
        return new HttpMessageInvoker(handler);
    }
}
