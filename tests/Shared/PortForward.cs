using System.Net;
using System.Net.Sockets;

namespace MockServer.Testing;

/// <summary>Makes a port on loopback lead to another.</summary>
internal sealed class PortForward : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public PortForward(int target)
    {
        _listener.Start();
        _ = AcceptAsync(target);
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>While it is frozen, it takes connections and drops their bytes, as a server that hangs does.</summary>
    public bool IsFrozen { get; set; }

    public void Dispose() => _listener.Dispose();

    private async Task JoinAsync(TcpClient accepted, int target)
    {
        using var front = accepted;
        using var back = new TcpClient();
        await back.ConnectAsync(IPAddress.Loopback, target);
        await Task.WhenAny(CopyAsync(front.GetStream(), back.GetStream()), CopyAsync(back.GetStream(), front.GetStream()));
    }

    private async Task CopyAsync(Stream from, Stream to)
    {
        var buffer = new byte[8192];
        while (await from.ReadAsync(buffer) is var count and > 0)
        {
            if (!IsFrozen)
            {
                await to.WriteAsync(buffer.AsMemory(0, count));
            }
        }
    }

    private async Task AcceptAsync(int target)
    {
        while (true)
        {
            _ = JoinAsync(await _listener.AcceptTcpClientAsync(), target);
        }
    }
}
