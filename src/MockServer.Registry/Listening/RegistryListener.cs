using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using MockServer.Core;

namespace MockServer.Registry.Listening;

/// <summary>Serves all faces from one bare Kestrel: there is no host around it to read configuration or to handle signals.</summary>
internal sealed class RegistryListener(RegistryOptions options, ILoggerFactory loggers, TimeProvider time)
    : IHttpApplication<HttpContext>,
        IAsyncDisposable
{
    private readonly ILogger _log = loggers.CreateLogger<RegistryHost>();
    private readonly Dictionary<EndPoint, (Face Face, Socket Socket)> _bound = [];
    private readonly Dictionary<int, Face> _facesByPort = [];
    private readonly ConcurrentDictionary<string, ConnectionGate> _gates = new();
    private readonly CancellationTokenSource _stopping = new();
    private KestrelServer? _server;

    public IReadOnlyList<RegistryEndpoint> Endpoints { get; private set; } = [];

    public IReadOnlyList<RegistryHealth> Health { get; private set; } = [];

    public IReadOnlyDictionary<string, int> Connections => _gates.ToDictionary(gate => gate.Key, gate => gate.Value.Count);

    public void Open(string setting, RegistryPort? port, params Face[] faces)
    {
        if (port is null)
        {
            return;
        }

        try
        {
            foreach (var (face, socket) in PortBinder.Bind(options.Listen, port.Number, faces))
            {
                var address = (IPEndPoint)socket.LocalEndPoint!;
                _bound[address] = (face, socket);
                if (_facesByPort.TryAdd(address.Port, face))
                {
                    _gates[face.Name] = new ConnectionGate(setting, scope: null, options.Limits, time, refusal =>
                        _log.LogWarning("{Refusal}", refusal)
                    );
                    Endpoints = [.. Endpoints, new RegistryEndpoint(face.Name, address)];
                }
            }

            Health = [.. Health, new RegistryHealth(faces[0].Name, true, $"listening on {Endpoints[^faces.Length].Address}")];
        }
        catch (IOException error) when (port.Named)
        {
            CloseSockets();
            throw new RegistryStartException($"{setting}: {error.Message}. Stop what uses it, or set --{setting} to another port or to off.");
        }
        catch (IOException error)
        {
            _log.LogWarning(
                "The {Face} registry is off: {Reason}. Set --{Setting} to another port or to off.",
                faces[0].Name,
                error.Message,
                setting
            );
            Health = [.. Health, new RegistryHealth(faces[0].Name, false, error.Message)];
        }
    }

    public async Task StartAsync(CancellationToken cancellation)
    {
        if (_bound.Count == 0)
        {
            return;
        }

        var kestrel = new KestrelServerOptions { AddServerHeader = false };

        // Form encoding can triple a config. Nacos 1.x puts an instance's metadata in the request line.
        kestrel.Limits.MaxRequestBodySize = (3L * options.Limits.MaxRegistryPacketSize) + 4096;
        kestrel.Limits.MaxRequestLineSize = 256 * 1024;

        // Instances live as long as their gRPC connection, so a peer that vanished must be noticed.
        kestrel.Limits.Http2.KeepAlivePingDelay = TimeSpan.FromSeconds(20);
        foreach (var (address, (face, _)) in _bound)
        {
            kestrel.Listen(address, listen =>
            {
                listen.Protocols = face.Http2 ? HttpProtocols.Http2 : HttpProtocols.Http1;
                listen.Use(http => connection => ServeAsync(face, connection, face.ServeConnection ?? http));
            });
        }

        var transport = new SocketTransportOptions { CreateBoundListenSocket = address => _bound[address].Socket };
        _server = new KestrelServer(Options.Create(kestrel), new SocketTransportFactory(Options.Create(transport), loggers), loggers);
        await _server.StartAsync(this, cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        // Registry connections never end by themselves, and their clients reconnect, so there is nothing to drain.
        await _stopping.CancelAsync();
        if (_server is not null)
        {
            await _server.StopAsync(_stopping.Token);
            _server.Dispose();
        }

        CloseSockets();
        _stopping.Dispose();
    }

    HttpContext IHttpApplication<HttpContext>.CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    Task IHttpApplication<HttpContext>.ProcessRequestAsync(HttpContext context) => _facesByPort[context.Connection.LocalPort].ServeRequest!(context);

    void IHttpApplication<HttpContext>.DisposeContext(HttpContext context, Exception? exception)
    {
        // A context holds nothing of ours.
    }

    private async Task ServeAsync(Face face, ConnectionContext connection, ConnectionDelegate serve)
    {
        var gate = _gates[face.Name];
        if (!gate.TryEnter(((IPEndPoint)connection.RemoteEndPoint!).Address))
        {
            return;
        }

        try
        {
            await serve(connection);
        }
        finally
        {
            face.Closed?.Invoke(connection.ConnectionId);
            gate.Leave();
        }
    }

    private void CloseSockets()
    {
        foreach (var (_, socket) in _bound.Values)
        {
            socket.Dispose();
        }
    }
}
