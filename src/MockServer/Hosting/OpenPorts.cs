using MockServer.Settings;

namespace MockServer.Hosting;

/// <summary>The numbers that the ports really got; null for one that is off.</summary>
internal sealed record OpenPorts(int? Admin = null, int? Http = null, int? Https = null, int? Dubbo = null, int? Grpc = null)
{
    /// <summary>As consumers reach them, through any port mapping.</summary>
    public OpenPorts Advertised(ServerSettings settings) =>
        this with
        {
            Http = settings.AdvertiseHttpPort ?? Http,
            Dubbo = settings.AdvertiseDubboPort ?? Dubbo,
            Grpc = settings.AdvertiseGrpcPort ?? Grpc,
        };

    public IEnumerable<(string Name, int Number)> Open =>
        new (string Name, int? Number)[] { ("http", Http), ("https", Https), ("dubbo", Dubbo), ("grpc", Grpc) }
            .Where(port => port.Number is not null)
            .Select(port => (port.Name, port.Number!.Value));
}
