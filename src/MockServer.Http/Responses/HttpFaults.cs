using System.Net.Sockets;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http;
using MockServer.Core.Replies;

namespace MockServer.Http.Responses;

internal static class HttpFaults
{
    public static async Task InjectAsync(HttpContext context, Fault fault, EncodedReply reply)
    {
        if (fault == Fault.Truncate && reply.Start(context) is { IsEmpty: false } body)
        {
            // Kestrel closes the connection in good order when a body is shorter than its declared length.
            await context.Response.BodyWriter.WriteAsync(body[..(body.Length / 2)]);
            return;
        }

        // On HTTP/2 the socket is shared with other calls, so there every fault ends only the stream.
        if (
            fault is Fault.Garbage or Fault.Truncate
            && !HttpProtocol.IsHttp2(context.Request.Protocol)
            && context.Features.Get<IConnectionSocketFeature>() is { } connection
        )
        {
            await connection.Socket.SendAsync(
                fault == Fault.Garbage ? [0, .. RandomNumberGenerator.GetBytes(63), .. "\r\n\r\n"u8] : "HTTP/1.1 2"u8.ToArray()
            );
            connection.Socket.Shutdown(SocketShutdown.Send);

            // A reset now could overtake those bytes, so the client gets a moment to read them and hang up.
            await Task.Delay(TimeSpan.FromSeconds(1), context.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        context.Abort();
    }
}
