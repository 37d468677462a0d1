using Microsoft.Extensions.Logging;
using MockServer.Registry.Discovery;
using MockServer.Registry.Eureka;
using MockServer.Registry.Listening;
using MockServer.Registry.Nacos;
using MockServer.Registry.Remote;
using MockServer.Registry.ZooKeeper;

namespace MockServer.Registry;

/// <summary>The ZooKeeper, Nacos and Eureka faces of one directory, and its links to real registries.</summary>
public sealed class RegistryHost : IAsyncDisposable
{
    private readonly RegistryOptions options;
    private readonly RegistryState state;
    private readonly RegistryListener listener;
    private readonly UpstreamMirror? upstream;
    private readonly Announcer? announcer;
    private readonly Lazy<Task> stopped;
    private ITimer? sweeper;

    /// <exception cref="RegistryStartException">A registry URL is malformed.</exception>
    public RegistryHost(RegistryOptions options, ILoggerFactory loggers, TimeProvider time)
    {
        this.options = options;
        state = new RegistryState(options, loggers.CreateLogger<RegistryHost>(), time);
        listener = new RegistryListener(options, loggers, time);
        stopped = new Lazy<Task>(StopOnceAsync);
        if (options.UpstreamRegistry is { } upstreamUrl)
        {
            upstream = new UpstreamMirror(RegistryAddress.Parse(upstreamUrl, "upstream-registry"), state);
            state.LoadUpstreamAsync = upstream.LoadAsync;
        }

        if (options.Announce is { } announceUrl)
        {
            announcer = new Announcer(RegistryAddress.Parse(announceUrl, "announce"), state);
        }
    }

    public IReadOnlyList<RegistryEndpoint> Endpoints => listener.Endpoints;

    /// <summary>Open connections by face.</summary>
    public IReadOnlyDictionary<string, int> Connections => listener.Connections;

    public IReadOnlyList<RegistryConsumer> Consumers
    {
        get
        {
            lock (state.Gate)
            {
                return state.Clients.Snapshot();
            }
        }
    }

    public IReadOnlyList<RegistryHealth> Health =>
        [.. listener.Health, .. new[] { upstream?.Health, announcer?.Health }.OfType<RegistryHealth>()];

    /// <summary>Opens the ports. Real registries are reached in the background.</summary>
    /// <exception cref="RegistryStartException">A port that the user named is busy.</exception>
    public async Task StartAsync(CancellationToken cancellation = default)
    {
        var zooKeeper = new ZooKeeperFace(state);
        var naming = new NacosNaming(state);
        var configs = new NacosConfigs(state);
        var nacosHttp = new NacosHttpFace(state, naming, configs);
        var nacosGrpc = new NacosGrpcFace(state, naming, configs);
        var eureka = new EurekaFace(state);

        listener.Open("zookeeper-port", options.ZooKeeperPort, new Face("zookeeper") { ServeConnection = zooKeeper.ServeAsync });
        listener.Open(
            "nacos-port",
            options.NacosPort,
            new Face("nacos") { ServeRequest = nacosHttp.ServeAsync },
            new Face("nacos-grpc") { ServeRequest = nacosGrpc.ServeAsync, Closed = nacosGrpc.Close, Http2 = true, PortOffset = 1000 });
        listener.Open("eureka-port", options.EurekaPort, new Face("eureka") { ServeRequest = eureka.ServeAsync });

        upstream?.Start();
        await listener.StartAsync(cancellation);
        announcer?.Start();
        sweeper = state.Time.CreateTimer(_ => state.Sweep(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1));
    }

    /// <summary>Sets the Java interfaces that have rules, and those that have a contract of the user's own. May be called before the start.</summary>
    public void SetMocked(IReadOnlySet<string> withRules, IReadOnlySet<string> withContracts)
    {
        lock (state.Gate)
        {
            state.Listings.SetMocked(withRules, withContracts);
        }
    }

    /// <summary>The real providers of a service, whether or not a rule hides them from consumers. Takes no lock.</summary>
    public IReadOnlyList<RealProvider> FindProviders(string service, string? version, string? group)
    {
        var real = state.Directory.Real(service);
        if (real.IsEmpty)
        {
            return [];
        }

        // Dubbo sends 0.0.0 on the wire for a service with no version.
        var key = new ServiceKey(service, version is null or "0.0.0" ? "" : version, group ?? "");
        return [.. real.Providers([key])
            .Where(provider => !provider.IsAnnouncedMock && (key.Accepts(provider.Key) || provider.Key == key with { Version = version ?? "" }))
            .Select(provider => new RealProvider(provider.Protocol, provider.Host, provider.Port))
            .Distinct()];
    }

    /// <summary>Whether the upstream registry lists this address. Providers that registered here do not count. Takes no lock.</summary>
    public bool IsListedUpstream(string host, int port) => state.Directory.IsListedUpstream(host, port);

    /// <summary>Withdraws what was announced, then closes the ports.</summary>
    public Task StopAsync() => stopped.Value;

    public async ValueTask DisposeAsync() => await StopAsync();

    private async Task StopOnceAsync()
    {
        sweeper?.Dispose();
        if (announcer is not null)
        {
            await announcer.DisposeAsync();
        }

        // Closing sessions takes their providers away. Consumers must keep the last list rather than hear of that.
        lock (state.Gate)
        {
            state.Topics.Silence();
        }

        await listener.DisposeAsync();
        if (upstream is not null)
        {
            await upstream.DisposeAsync();
        }

        await state.Callbacks.Drained;
    }
}
