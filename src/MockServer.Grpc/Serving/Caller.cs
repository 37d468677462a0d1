using System.Buffers.Binary;
using System.Net;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Replies;
using MockServer.Core.Values;
using MockServer.Grpc.Wire;

namespace MockServer.Grpc.Serving;

/// <summary>One call's stream: what the caller sends, and the way back to it.</summary>
internal sealed class Caller
{
    private static readonly WriteOptions WithWhatFollows = new(WriteFlags.BufferHint);
    private static readonly byte[] Garbage = [.. Enumerable.Repeat((byte)0xFF, 64)];
    private static readonly TimeSpan LongestWaitForEnd = TimeSpan.FromMilliseconds(250);

    private readonly IAsyncStreamReader<byte[]> _requests;
    private readonly IServerStreamWriter<byte[]> _replies;
    private readonly ServerCallContext _context;
    private readonly HttpContext _http;
    private readonly Engine _engine;

    public Caller(IAsyncStreamReader<byte[]> requests, IServerStreamWriter<byte[]> replies, ServerCallContext context, Engine engine)
    {
        (_requests, _replies, _context, _http, _engine) = (requests, replies, context, context.GetHttpContext(), engine);

        // A proxy may leave its own prefix on the path.
        var path = _http.Request.Path.Value.AsSpan();
        var service = path[..Math.Max(0, path.LastIndexOf('/'))];
        Head = new WireRequest(
            service[(service.LastIndexOf('/') + 1)..].ToString(),
            path[(path.LastIndexOf('/') + 1)..].ToString(),
            WireHeaders.Of(_http.Request.Headers),
            []
        );
    }

    /// <summary>The request without its messages.</summary>
    public WireRequest Head { get; }

    public IPAddress? Address => _http.Connection.RemoteIpAddress;

    /// <summary>Set when the caller leaves or its deadline passes.</summary>
    public CancellationToken Gone => _context.CancellationToken;

    public DateTime Deadline => _context.Deadline;

    /// <summary>Null at the end of the caller's stream.</summary>
    /// <exception cref="FormatException">The stream is malformed.</exception>
    /// <exception cref="LimitExceededException">The message is too large.</exception>
    public async ValueTask<byte[]?> ReadAsync(CancellationToken cancellation = default)
    {
        try
        {
            return await _requests.MoveNext(cancellation) ? _requests.Current : null;
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.ResourceExhausted)
        {
            throw LimitExceededException.Body("The message", _engine.Options.Limits);
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.Unimplemented)
        {
            throw new FailureException(FailureKind.Miss, error.Status.Detail);
        }
        catch (Exception error) when (error is RpcException or InvalidDataException)
        {
            throw new FormatException((error as RpcException)?.Status.Detail ?? error.Message);
        }
    }

    /// <summary>
    /// Drops what the caller still sends, until its side ends or a moment has passed. A status sent before that end is followed by a reset.
    /// Dubbo answers the reset with its own and then sends its queued last frame, for which Kestrel closes the whole connection.
    /// </summary>
    public async ValueTask AwaitEndAsync()
    {
        using var patience = new CancellationTokenSource(LongestWaitForEnd, _engine.Options.Time);
        var body = _http.Request.BodyReader;
        try
        {
            for (var hasEnded = false; !hasEnded && !patience.IsCancellationRequested && !Gone.IsCancellationRequested;)
            {
                var read = await body.ReadAsync(patience.Token);
                body.AdvanceTo(read.Buffer.End);
                hasEnded = read.IsCompleted;
            }
        }
        catch (Exception error) when (error is OperationCanceledException or IOException or InvalidOperationException)
        {
            // The stream stays open or is broken; either way its status stands.
        }
    }

    /// <summary>Waits while the caller is not reading, so that a slow one holds no more than its window.</summary>
    /// <param name="isLast">The status follows at once, and may share a packet with it.</param>
    public Task WriteAsync(byte[] message, bool isLast = false)
    {
        Gone.ThrowIfCancellationRequested();
        _replies.WriteOptions = isLast ? WithWhatFollows : null;
        return _replies.WriteAsync(message);
    }

    /// <summary>Sends the headers, unless an earlier reply of this stream has.</summary>
    public Task StartAsync(MapValue headers) =>
        headers.Members.Count == 0 || _http.Response.HasStarted
            ? Task.CompletedTask
            : _context.WriteResponseHeadersAsync(WireHeaders.ToMetadata(headers));

    /// <summary>Sets what is sent when the call ends.</summary>
    public void Conclude(WireReply reply)
    {
        _context.Status = reply.Status;
        if (reply.Trailers.Members.Count > 0)
        {
            _context.ResponseTrailers.Clear();
            WireHeaders.ToMetadata(reply.Trailers).ToList().ForEach(_context.ResponseTrailers.Add);
        }
    }

    /// <param name="isLast">Nothing more will be read or sent on this stream.</param>
    public async ValueTask SendAsync(WireReply reply, bool isLast)
    {
        await StartAsync(reply.Headers);
        for (var i = 0; i < Math.Max(reply.Messages.Count, reply.Delays.Count); i++)
        {
            await _engine.DelayAsync(i < reply.Delays.Count ? reply.Delays[i] : TimeSpan.Zero, Gone);
            if (i < reply.Messages.Count)
            {
                await WriteAsync(reply.Messages[i], isLast && reply.Messages.Count == 1 && reply.Delays.Count <= 1);
            }
        }

        Conclude(reply);
    }

    /// <summary>The connection is shared with other calls, so every fault ends only this stream.</summary>
    public async Task InjectAsync(Fault fault, WireReply? reply)
    {
        if (fault == Fault.Garbage)
        {
            await WriteAsync(Garbage);
            return;
        }

        if (fault == Fault.Truncate)
        {
            var message = reply?.Messages is [var first, ..] ? first : [];
            byte[] frame = [0, 0, 0, 0, 0, .. message[..(message.Length / 2)]];
            BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(1), Math.Max(1, message.Length));
            await _http.Response.BodyWriter.WriteAsync(frame, Gone);
        }

        _http.Abort();
    }
}
