using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.Logging;
using MockServer.Admin;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Forwarding;
using MockServer.Http.Exchanges;
using MockServer.Monitoring;
using MockServer.Registry;
using MockServer.Settings;
using MockServer.State;
using MockServer.State.Folder;
using MockServer.Storage;
using MockServer.Storage.Lite;
using MockServer.Storage.Postgres;

namespace MockServer.Hosting;

/// <summary>Wires the server's parts together by hand, and starts them in order.</summary>
internal sealed class Startup
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(1);

    // Compose starts the database beside us.
    private static readonly TimeSpan WaitForDatabase = TimeSpan.FromSeconds(30);

    private readonly ServerSettings _settings;
    private readonly ILoggerFactory _loggers;
    private readonly Network _network;
    private readonly ILogger _log;
    private readonly Lifecycle _lifecycle = new();

    // Ports open before the parts behind them exist:
    // the admin port to say "starting", and the mock ports to get the numbers that registries hand out.
    private readonly TaskCompletionSource<ManagementApi> _api = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<HealthReport> _health = new();
    private readonly TaskCompletionSource<RegistryHost> _registries = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private Startup(ServerSettings settings, ILoggerFactory loggers, Network network)
    {
        _settings = settings;
        _loggers = loggers;
        _network = network;
        _log = loggers.CreateLogger<Daemon>();
    }

    /// <exception cref="StartException">A setting cannot be met.</exception>
    /// <exception cref="StoreException">The store cannot be opened.</exception>
    public static async Task<Daemon> RunAsync(
        ServerSettings settings,
        ILoggerFactory loggers,
        Network network,
        CancellationToken cancellation = default
    )
    {
        var startup = new Startup(settings, loggers, network);
        var parts = new RunningParts(startup._lifecycle, startup._log);
        try
        {
            return await startup.StartAsync(parts, cancellation);
        }
        catch
        {
            startup._api.TrySetCanceled(CancellationToken.None);
            startup._registries.TrySetCanceled(CancellationToken.None);
            await parts.DisposeAsync();
            throw;
        }
    }

    private async Task<Daemon> StartAsync(RunningParts parts, CancellationToken cancellation)
    {
        var openingAdmin = BeginOpeningAdmin(parts);
        var store = parts.Own(await OpenStoreAsync(cancellation));
        var providers = new RealProviders(_registries.Task);
        var options = _settings.Engine with { CacheFolder = store is LiteStore ? Path.GetFullPath(Path.Combine(_settings.Data, "cache")) : null };
        var engine = new Engine(options, store.Journal, store.Scenarios, providers, store.Entities);
        var keeper = new StateKeeper(store, engine, _settings.LocalRepositories());
        var spaces = new SpaceCleaner(keeper, engine, hasReplicas: store.Journal is not null);
        var chores = parts.Own(new Chores(_log));
        await LoadAsync(store, keeper, spaces, chores);

        var (metrics, admin, adminPort) = await openingAdmin;
        var clients = parts.Own(new UpstreamClients(engine, Guard(providers, adminPort?.Port), _network, _loggers));
        var forwarder = new Forwarder(clients.Rpc, new Recordings(keeper, _log).StoreAsync, _settings.Limits);
        var driver = new Driver(engine, forwarder, _loggers.CreateLogger<Driver>(), new StepExecutor(clients.Http));
        parts.OnStop(() =>
        {
            engine.Callbacks.CancelAll();
            return default;
        });
        metrics.Watch(driver);
        var mocks = parts.Own(new MockPorts(_settings, driver, clients, metrics, _loggers));
        await mocks.OpenAsync(keeper, admin);
        var ports = mocks.Numbers with { Admin = adminPort?.Port };
        var link = new RegistryLink(_settings, ports, keeper, chores, _loggers);
        if (ports.Advertised(_settings).Http is { } httpPort)
        {
            await new OfferedServices(keeper, mocks.ServicePorts!, httpPort, link.Host).StartAsync(chores);
        }

        var registries = await OpenRegistriesAsync(parts, link, metrics, cancellation);

        // Last, so that a start that fails cannot use up a token that was never shown.
        var (tokenHash, newToken) = await Credentials.TokenAsync(_settings, keeper);
        var facts = new ServerFacts(_settings, mocks, registries);
        var decoder = new JournalDecoder(engine, mocks.Codecs);
        var bodyFiles = new ServedBodyFiles([_settings.RulesFolder, .. _settings.Paths], _settings.Engine);
        _api.SetResult(new ManagementApi(keeper, spaces, driver, decoder, facts, bodyFiles, _lifecycle, tokenHash));
        _health.SetResult(new HealthReport(store, keeper, ports, registries));
        _lifecycle.BeginServing();
        return new Daemon(_settings, driver, keeper, ports, registries.Endpoints, newToken, parts);
    }

    /// <summary>The first web port takes as long to prepare as the store and the rules take to load, so the two go side by side.</summary>
    private Task<AdminSide> BeginOpeningAdmin(RunningParts parts)
    {
        // First, so that a second server fails on its port and leaves the data folder alone.
        WebPort.EnsureFree("admin-port", _settings.AdminPort, _settings.Listen);
        var opening = Task.Run(OpenAdminAsync);
        parts.OnStop(async () =>
        {
            await Task.WhenAny(opening);
            if (opening is { IsCompletedSuccessfully: true, Result.Port: { } port })
            {
                await port.DisposeAsync();
            }
        });
        return opening;
    }

    private async Task<AdminSide> OpenAdminAsync()
    {
        var metrics = new ServerMetrics();
        var needsToken = _settings.Token is not null || !_settings.Listen.IsLocal;
        var options = new AdminOptions(needsToken, _settings.Limits, () => _health.Task.Result.ToValue(), metrics.ScrapeAsync);
        var endpoint = new AdminEndpoint(options, _lifecycle, _api.Task, _loggers.CreateLogger<AdminEndpoint>());
        var port = await WebPort.OpenAsync(new WebPortOptions("admin-port", _settings.AdminPort, endpoint.HandleAsync), _settings, _loggers);
        return new AdminSide(metrics, endpoint, port);
    }

    private async Task<IStore> OpenStoreAsync(CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        while (_settings.Database is { } url)
        {
            try
            {
                return await PostgresStore.OpenAsync(url, _settings.Limits, _loggers.CreateLogger<PostgresStore>(), _settings.Engine.Time);
            }
            catch (StoreException error) when (!error.IsPermanent && waited.Elapsed < WaitForDatabase)
            {
                _log.LogWarning("{Trouble}. Trying again", error.Message);
                await Task.Delay(TimeSpan.FromSeconds(2), cancellation);
            }
        }

        return _settings.IsTemporary ? new MemoryStore() : new LiteStore(_settings.Data);
    }

    /// <summary>Loads what is stored and then the rules folder, and starts the chores that keep both current.</summary>
    private async Task LoadAsync(IStore store, StateKeeper keeper, SpaceCleaner spaces, Chores chores)
    {
        if (_settings.Rules is not null && !Directory.Exists(_settings.RulesFolder))
        {
            _log.LogWarning("The rules folder {Folder} does not exist; it will be read when it does", _settings.RulesFolder);
        }

        keeper.Changed += (before, after) => ChangeLog.Write(_log, before, after);
        var files = new ServedFiles(_settings.RulesFolder, _settings.Paths, _settings.ClassPath, keeper.State.Options);
        var folder = new FolderWatcher(files, keeper, _loggers.CreateLogger<FolderWatcher>());
        await keeper.CatchUpAsync();
        await folder.LoadAsync();
        await spaces.StartAsync();

        MemoryTrimming.AfterLargeChanges(keeper, chores);
        store.Changed += chores.OnDemand("read what other replicas wrote", keeper.CatchUpAsync);
        chores.Repeat("read the rules folder", folder.LookAsync);
        chores.Repeat("remove expired spaces", async _ =>
        {
            await spaces.SweepAsync();
            return SweepInterval;
        });
    }

    private UpstreamGuard Guard(RealProviders providers, int? adminPort)
    {
        var allowed = _settings.AllowUpstream ?? AllowedUpstreams.DefaultFor(_settings.Listen);
        bool IsAllowed(string host, IPEndPoint address) => allowed.Allows(host, address, providers.IsListedUpstream);
        bool IsOwnAdmin(IPEndPoint address) => address.Port == adminPort && ListenScope.IsThisMachine(address.Address);
        return new UpstreamGuard(_network.Resolve, IsAllowed, IsOwnAdmin);
    }

    private async Task<RegistryHost> OpenRegistriesAsync(RunningParts parts, RegistryLink link, ServerMetrics metrics, CancellationToken cancellation)
    {
        parts.OnStop(() => new ValueTask(link.StoreServicesAsync()));
        await parts.Own(link.Host).StartAsync(cancellation);
        _registries.SetResult(link.Host);
        metrics.BeforeScrape(() =>
        {
            foreach (var (face, count) in link.Host.Connections)
            {
                metrics.ConnectionsOf(face).Set(count);
            }
        });
        return link.Host;
    }

    private sealed record AdminSide(ServerMetrics Metrics, AdminEndpoint Endpoint, WebPort? Port);
}
