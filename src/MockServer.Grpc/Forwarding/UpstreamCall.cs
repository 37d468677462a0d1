using Grpc.Core;
using MockServer.Core;
using MockServer.Core.Forwarding;
using MockServer.Core.Replies;
using MockServer.Core.Templates;
using MockServer.Core.Values;
using MockServer.Grpc.Serving;
using MockServer.Grpc.Wire;

namespace MockServer.Grpc.Forwarding;

/// <summary>One open call to an upstream. It keeps the reply, as far as the body limit allows.</summary>
internal sealed class UpstreamCall : IDisposable
{
    private const int MessageOverhead = 32;

    private readonly Upstream _upstream;
    private readonly ReplySettings _options;
    private readonly CancellationToken _cancellation;
    private readonly CancellationTokenSource _timeout;
    private readonly CancellationTokenSource _either;
    private readonly AsyncDuplexStreamingCall<byte[], byte[]> _call;
    private readonly List<byte[]> _messages = [];
    private MapValue? _headers;
    private MapValue _trailers = MapValue.Empty;
    private Status _status;
    private Failure? _callersFault;
    private long _size;

    public UpstreamCall(
        Upstream upstream,
        ReplySettings options,
        Func<CancellationToken, AsyncDuplexStreamingCall<byte[], byte[]>> start,
        CancellationToken cancellation
    )
    {
        (_upstream, _options, _cancellation) = (upstream, options, cancellation);
        _timeout = new CancellationTokenSource(options.Limits.UpstreamTimeout, options.Time);
        _either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _timeout.Token);
        _call = start(_either.Token);
    }

    public MapValue Headers => _headers ?? MapValue.Empty;

    public bool IsKeptWhole => _size <= _options.Limits.MaxBodySize;

    /// <summary>Counts the messages that the caller sent after the first ones.</summary>
    public int LaterRequests { get; private set; }

    /// <summary>What has arrived so far. Read it only while no <see cref="ReadAsync"/> is under way.</summary>
    public WireReply Reply =>
        new()
        {
            Headers = Headers,
            Messages = [.. _messages],
            Status = _status,
            Trailers = _trailers,
        };

    /// <summary>A stream may be silent for as long as it likes.</summary>
    public void StopTimeout() => _timeout.CancelAfter(Timeout.InfiniteTimeSpan);

    /// <summary>
    /// Sends the messages, then those that <paramref name="rest"/> still has, and ends the request. Never throws: reading reports what went wrong.
    /// </summary>
    public async Task SendAsync(IEnumerable<byte[]> messages, Caller? rest)
    {
        var cancellation = _either.Token;
        try
        {
            foreach (var message in messages)
            {
                await _call.RequestStream.WriteAsync(message, cancellation);
            }

            while (rest is not null && await rest.ReadAsync(cancellation) is { } message)
            {
                LaterRequests++;
                await _call.RequestStream.WriteAsync(message, cancellation);
            }

            await _call.RequestStream.CompleteAsync();
        }
        catch (Exception error) when (error is RpcException or InvalidOperationException or OperationCanceledException)
        {
            // The call is over already, and has its own status.
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _callersFault = Responder.FailureOf(error);
            await AbandonAsync();
        }
    }

    /// <summary>The next message; null once the upstream has sent its status, whichever that is.</summary>
    /// <exception cref="FailureException">The upstream was refused, out of reach or slow.</exception>
    public async Task<byte[]?> ReadAsync()
    {
        try
        {
            _headers ??= WireHeaders.Of(await _call.ResponseHeadersAsync);
            if (await _call.ResponseStream.MoveNext())
            {
                var message = _call.ResponseStream.Current;
                _size += message.Length + (_messages.Count > 0 ? MessageOverhead : 0);
                if (IsKeptWhole)
                {
                    _messages.Add(message);
                }

                return message;
            }

            _trailers = WireHeaders.Of(_call.GetTrailers());
        }
        catch (RpcException error) when (error.Status.DebugException is null && !_either.IsCancellationRequested)
        {
            (_status, _trailers) = (error.Status, WireHeaders.Of(error.Trailers));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _cancellation.ThrowIfCancellationRequested();
            throw Explain((error as RpcException)?.Status.DebugException ?? error);
        }

        // An answer of trailers alone shows them as its headers too.
        if (_messages.Count == 0 && _headers?.ToString() == _trailers.ToString())
        {
            _headers = null;
        }

        return null;
    }

    public Task AbandonAsync() => _either.CancelAsync();

    public void Dispose()
    {
        _call.Dispose();
        _either.Dispose();
        _timeout.Dispose();
    }

    private FailureException Explain(Exception error)
    {
        if (_callersFault is { } fault)
        {
            return new FailureException(fault.Kind, fault.Message);
        }

        return _timeout.IsCancellationRequested ? UpstreamFailures.TimedOut(_upstream, _options.Limits) : UpstreamFailures.Of(_upstream, error);
    }
}
