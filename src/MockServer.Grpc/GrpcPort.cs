using System.Buffers;
using System.Text;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace MockServer.Grpc;

/// <summary>Makes a Kestrel port speak cleartext HTTP/2, as gRPC and Triple clients expect.</summary>
public static class GrpcPort
{
    // A Dubbo consumer sends all its calls over one connection, and fails those past this number.
    private const int MaxStreams = 10_000;
    private const int LongestHeader = 64 * 1024;

    private static ReadOnlySpan<byte> Preface => "PRI "u8;

    /// <param name="hint">Tells a caller that speaks another protocol where to go.</param>
    public static void Configure(ListenOptions listen, Func<string> hint)
    {
        listen.Protocols = HttpProtocols.Http2;
        var limits = listen.KestrelServerOptions.Limits;
        limits.Http2.MaxStreamsPerConnection = MaxStreams;
        limits.Http2.MaxRequestHeaderFieldSize = LongestHeader;
        listen.Use(next =>
            async connection =>
            {
                if (await SpeaksHttp2Async(connection, limits.KeepAliveTimeout) is { } speaksHttp2)
                {
                    await (speaksHttp2 ? next(connection) : RedirectAsync(connection, hint()));
                }
            }
        );
    }

    /// <summary>Null if the client says nothing in time, or the server is stopping.</summary>
    private static async Task<bool?> SpeaksHttp2Async(ConnectionContext connection, TimeSpan patience)
    {
        var stopping = connection.Features.Get<IConnectionLifetimeNotificationFeature>()?.ConnectionClosedRequested;
        using var wait = CancellationTokenSource.CreateLinkedTokenSource(stopping ?? default);
        wait.CancelAfter(patience);
        try
        {
            var start = (await connection.Transport.Input.ReadAtLeastAsync(Preface.Length, wait.Token)).Buffer;
            var isHttp2 = new SequenceReader<byte>(start).IsNext(Preface);
            var isEmpty = start.IsEmpty;
            connection.Transport.Input.AdvanceTo(start.Start);
            return isEmpty ? null : isHttp2;
        }
        catch (Exception error) when (error is OperationCanceledException or IOException)
        {
            return null;
        }
    }

    private static async Task RedirectAsync(ConnectionContext connection, string hint)
    {
        var text = $"This port serves gRPC and Triple, over HTTP/2. {hint}\n";
        var head = $"HTTP/1.1 400 Bad Request\r\nContent-Type: text/plain\r\nContent-Length: {text.Length}\r\nConnection: close\r\n\r\n";
        await connection.Transport.Output.WriteAsync(Encoding.ASCII.GetBytes(head + text));
    }
}
