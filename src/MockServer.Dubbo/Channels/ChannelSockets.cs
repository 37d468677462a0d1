using System.Net.Sockets;
using System.Reflection;
using System.Runtime.CompilerServices;
using DotNetty.Transport.Channels;
using DotNetty.Transport.Channels.Sockets;

namespace MockServer.Dubbo.Channels;

/// <summary>What only the socket under a channel can do, and no public member reaches.</summary>
internal static class ChannelSockets
{
    // Windows has no such setting, and a later runtime may drop it; calls are then only slower.
    private static readonly Action<Socket, bool>? SetInline = typeof(Socket)
        .GetProperty("PreferInlineCompletions", BindingFlags.Instance | BindingFlags.NonPublic)
        ?.SetMethod?.CreateDelegate<Action<Socket, bool>>();

    /// <summary>DotNetty always shuts a socket down before closing it, which a caller sees as an orderly end.</summary>
    public static void Reset(this IChannel channel) => SocketOf((AbstractSocketChannel)channel).Close(timeout: 0);

    /// <summary>A completed read only hands its work to the event loop, so it need not wake a pool thread to do that.</summary>
    public static void SkipThreadPool(this IChannel channel) => SetInline?.Invoke(SocketOf((AbstractSocketChannel)channel), true);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "Socket")]
    private static extern ref Socket SocketOf(AbstractSocketChannel channel);
}
