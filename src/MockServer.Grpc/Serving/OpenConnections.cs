using System.Collections.Concurrent;
using System.Net;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http;
using MockServer.Core;
using MockServer.Core.Calls;
using MockServer.Grpc.Wire;

namespace MockServer.Grpc.Serving;

/// <summary>Who has called over each connection that is still open.</summary>
internal sealed class OpenConnections
{
    private const int MaxServices = 1000;
    private const int LongestName = 300;
    private readonly ConcurrentDictionary<string, GrpcConsumer> _byId = new();

    public IReadOnlyList<GrpcConsumer> All => [.. _byId.Values];

    public void Note(HttpContext http, WireRequest request)
    {
        var id = http.Connection.Id;
        if (request.Service.Length is 0 or > LongestName)
        {
            return;
        }

        if (_byId.TryGetValue(id, out var known) && (known.Services.Contains(request.Service) || known.Services.Count >= MaxServices))
        {
            return;
        }

        if (http.Features.Get<IConnectionLifetimeFeature>() is not { } lifetime || http.Connection.RemoteIpAddress is not { } address)
        {
            return;
        }

        var application = request.Headers["tri-consumer-appname"] is { } name ? Wording.Shorten(name.ToText()) : null;
        var source = new IPEndPoint(address.Unmapped(), http.Connection.RemotePort);
        var first = new GrpcConsumer(source, application is null ? Transport.Grpc : Transport.Triple, application, [request.Service]);
        _byId.AddOrUpdate(id, first, (_, old) => old with { Services = old.Services.Append(request.Service).ToHashSet() });

        // After every write, so that one that races with the close is undone too.
        lifetime.ConnectionClosed.Register(() => _byId.TryRemove(id, out _));
    }
}
