using System.Diagnostics;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;
using MockServer.Api;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Documents;
using MockServer.Core.Forwarding;
using MockServer.Core.Journal;
using MockServer.Core.Rules;
using MockServer.Core.Values;
using MockServer.Editing;
using MockServer.Folder;
using MockServer.Monitoring;
using MockServer.Settings;
using MockServer.Storage;
using MockServer.Storage.Lite;
using MockServer.Storage.Postgres;

namespace MockServer.Hosting;

internal enum Phase
{
    Starting,
    Serving,
    Stopping,
}

/// <summary>The running server. It starts its parts in order, and stops them in the reverse. They may be used from <see cref="Phase.Serving"/> on.</summary>
internal sealed class Daemon(ServerSettings settings, ILoggerFactory loggers, Network? network = null) : IAsyncDisposable
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(1);

    // Compose starts the database beside us.
    private static readonly TimeSpan WaitForDatabase = TimeSpan.FromSeconds(30);

    private readonly ILogger _log = loggers.CreateLogger<Daemon>();
    private readonly Stack<Func<ValueTask>> _stops = [];
    private int? _adminPort;

    public ServerSettings Settings => settings;

    public Phase Phase { get; private set; }

    public ServerMetrics Metrics { get; } = new();

    public IStore Store { get; private set; } = null!;

    public Engine Engine { get; private set; } = null!;

    public StateKeeper Keeper { get; private set; } = null!;

    public MockPorts Mocks { get; private set; } = null!;

    public RegistryLink Registries { get; private set; } = null!;

    public SpaceCleaner Spaces { get; private set; } = null!;

    public OpenPorts Ports => Mocks.Numbers with { Admin = _adminPort };

    /// <summary>Null if the management API needs no token.</summary>
    public string? TokenHash { get; private set; }

    public string? NewToken { get; private set; }

    /// <exception cref="StartException">A setting cannot be met.</exception>
    /// <exception cref="StoreException">The store cannot be opened.</exception>
    public async Task StartAsync(CancellationToken cancellation = default)
    {
        if (settings.Rules is not null && !Directory.Exists(settings.RulesFolder))
        {
            _log.LogWarning("The rules folder {Folder} does not exist; it will be read when it does", settings.RulesFolder);
        }

        // First, so that /health can say "starting" while a large store loads.
        var api = new AdminApi(this, loggers.CreateLogger<AdminApi>());
        _adminPort = Own(
            await WebPort.OpenAsync(new WebPortOptions("admin-port", settings.AdminPort, app => app.Run(api.HandleAsync)), settings, _log)
        )?.Port;
        Store = Own(await OpenStoreAsync(cancellation));
        var chores = await LoadAsync();

        var guard = new UpstreamGuard((network ?? Network.Real).Resolve, IsAllowedUpstream, address =>
            address.Port == _adminPort && ListenScope.IsThisMachine(address.Address)
        );
        Mocks = Own(new MockPorts(settings, Engine, guard, network ?? Network.Real, Metrics, loggers));
        await Mocks.OpenAsync(Keeper);
        await OpenRegistriesAsync(chores, cancellation);

        // Last, so that a start that fails cannot use up a token that was never shown.
        (TokenHash, NewToken) = await Credentials.TokenAsync(settings, Keeper);
        Phase = Phase.Serving;
    }

    public JournalEntry Decode(StoredEntry stored) => new(stored, Mocks.Codecs, Engine.Snapshot, settings.Limits);

    public async ValueTask DisposeAsync()
    {
        Phase = Phase.Stopping;
        while (_stops.TryPop(out var stop))
        {
            try
            {
                await stop();
            }
            catch (StoreException error)
            {
                _log.LogWarning("{Trouble}", error.Message);
            }
        }
    }

    private T Own<T>(T part)
        where T : IAsyncDisposable?
    {
        _stops.Push(() => part?.DisposeAsync() ?? default);
        return part;
    }

    private async Task<IStore> OpenStoreAsync(CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        while (settings.Database is { } url)
        {
            try
            {
                return await PostgresStore.OpenAsync(url, settings.Limits, loggers.CreateLogger<PostgresStore>(), settings.Engine.Time);
            }
            catch (StoreException error) when (!error.IsPermanent && waited.Elapsed < WaitForDatabase)
            {
                _log.LogWarning("{Trouble}. Trying again", error.Message);
                await Task.Delay(TimeSpan.FromSeconds(2), cancellation);
            }
        }

        return new LiteStore(settings.Data);
    }

    /// <summary>Loads what is stored and then the rules folder, and starts the chores that keep both current.</summary>
    private async Task<Chores> LoadAsync()
    {
        var journal = Store.Journal ?? new MemoryJournal(settings.Limits);
        Engine = new Engine(settings.Engine, _log.IsEnabled(LogLevel.Debug) ? new LoggedJournal(journal, Decode, _log) : journal, Store.Scenarios);
        Engine.Forwarder.StoreRecording = StoreRecordingAsync;
        Metrics.Watch(Engine);
        Keeper = new StateKeeper(Store, Engine);
        Keeper.Changed += (before, after) => ChangeLog.Write(_log, before, after);
        Spaces = new SpaceCleaner(Keeper, Engine, hasReplicas: Store.Journal is not null);
        var folder = new FolderWatcher(new RulesFolder(settings.RulesFolder, settings.Engine), Keeper, loggers.CreateLogger<FolderWatcher>());
        await Keeper.CatchUpAsync();
        await folder.LoadAsync();

        var chores = Own(new Chores(_log));
        MemoryTrimming.AfterLargeChanges(Keeper, chores);
        Store.Changed += chores.OnDemand("read what other replicas wrote", Keeper.CatchUpAsync);
        chores.Repeat("read the rules folder", folder.LookAsync);
        chores.Repeat("remove expired spaces", async _ =>
        {
            await Spaces.SweepAsync();
            return SweepInterval;
        });
        return chores;
    }

    private async Task OpenRegistriesAsync(Chores chores, CancellationToken cancellation)
    {
        Registries = new RegistryLink(settings, Ports, Keeper, chores, loggers);
        _stops.Push(() => new ValueTask(Registries.StoreServicesAsync()));
        await Own(Registries.Host).StartAsync(cancellation);
        Engine.FindProvider = Registries.FindProvider;
        Metrics.BeforeScrape(() =>
        {
            foreach (var (face, count) in Registries.Host.Connections)
            {
                Metrics.ConnectionsOf(face).Set(count);
            }
        });
    }

    private bool IsAllowedUpstream(string host, IPEndPoint address) =>
        (settings.AllowUpstream ?? AllowedUpstreams.DefaultFor(settings.Listen)).Allows(host, address, (listed, port) =>
            Registries?.Host.IsListedUpstream(listed, port) == true
        );

    // The caller has its real reply either way, so a recording that cannot be kept is only logged.
    private async Task StoreRecordingAsync(string space, MapValue recorded)
    {
        var problems = new Problems();
        var rules = new RuleReader(new RuleSource(Space: space), settings.Engine, problems).Read([new Node(recorded)]);
        try
        {
            await Keeper.WriteAsync(state => RuleEdits.Put(state, rules, problems));
        }
        catch (Exception error) when (error is RefusalException or StoreException)
        {
            _log.LogWarning("A call could not be recorded: {Cause}", Wording.Printable(error.Message));
        }
    }
}
