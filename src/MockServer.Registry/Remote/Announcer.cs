using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using MockServer.Core;
using MockServer.Registry.Discovery;

namespace MockServer.Registry.Remote;

/// <summary>Registers the mocked services in the team's registry under the tag <c>mock</c>, where only callers who ask for it go.</summary>
internal sealed class Announcer : IAsyncDisposable
{
    private static readonly TimeSpan WithdrawalPatience = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<string, Announced> _announced = new();
    private readonly ConcurrentDictionary<string, string> _withheld = new();
    private readonly HashSet<string> _everMocked = [];
    private readonly RegistryState _state;
    private readonly RemoteLink _link;
    private bool _withdrawing;

    public Announcer(RegistryAddress address, RegistryState state)
    {
        if (address.Kind == RegistryKind.Eureka)
        {
            throw new RegistryStartException("announce: Eureka has no tags to keep other callers away from a mock. Name a ZooKeeper or a Nacos.");
        }

        _state = state;
        _link = new RemoteLink(address, state, (remote, topic, changed) => VisitAsync((IWritableRegistry)remote, topic, changed));
        state.Topics.Published += topic =>
        {
            if (topic.Kind == TopicKind.Interface && (state.Listings.Mocked.Contains(topic.Name) || _everMocked.Contains(topic.Name)))
            {
                _everMocked.Add(topic.Name);
                _link.Follow(topic, again: true);
            }
        };
    }

    public RegistryHealth Health
    {
        get
        {
            var health = _link.Health("the mocks are announced once it is back");
            return health with { Detail = string.Join(". ", _withheld.Values.Order(StringComparer.Ordinal).Prepend(health.Detail)) };
        }
    }

    public void Start()
    {
        if (_state.Options.Listen.IsLocal)
        {
            _state.Log.LogWarning("announce: with --listen local, only callers on this machine can reach the announced mocks");
        }

        _link.Start();
    }

    public async ValueTask DisposeAsync()
    {
        Task withdrawn;
        lock (_state.Gate)
        {
            _withdrawing = true;
            withdrawn =
                _link.IsDown || _announced.IsEmpty
                    ? Task.CompletedTask
                    : Task.WhenAll([.. _everMocked.Select(name => _link.Follow(Topic.Interface(name), again: true))]);
        }

        await withdrawn.WaitAsync(WithdrawalPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _link.DisposeAsync();
    }

    /// <summary>
    /// Dubbo 3 ignores the interface level when the application level has an instance. So the mock must be there if a real provider is,
    /// or no tagged call finds it; and must not be there otherwise, or untagged calls find nothing else.
    /// </summary>
    private static bool IsAtApplicationLevel(ServiceKey key, RemoteService there)
    {
        var registered = there.Providers.FindAll(provider => provider.Key == key);
        return registered.Count > 0
            ? registered.Any(provider => there.Instances.Any(instance => RealService.Runs(instance, provider)))
            : there.After(RealService.None).Providers([key]).Any(provider => provider.Key == key);
    }

    private async Task VisitAsync(IWritableRegistry remote, Topic topic, Action changed)
    {
        var service = topic.Name;
        List<Ask>? asks;
        lock (_state.Gate)
        {
            asks = _state.Listings.Mocked.Contains(service) && !_withdrawing ? [.. _state.Demand.For(service)] : null;
        }

        if (asks is null)
        {
            _withheld.TryRemove(service, out _);
            await ApplyAsync(remote, service, [], [], mapped: false);
            return;
        }

        // Instances that only Dubbo 2.7's mapping names must not count: Dubbo 3 would find ours at the application level, and not them.
        var there = await RemoteService.ReadAsync(remote, service, [.. asks.SelectMany(ask => ask.Key.Concrete())], moreApplications: [], changed);
        var consumers = await remote.ConsumersAsync(service, changed);
        var real = there.After(RealService.None).Providers([]).ToList();
        if (TagSupport.Hazard(consumers, real) is { } hazard)
        {
            Withhold(service, hazard);
            await ApplyAsync(remote, service, [], [], mapped: false);
            return;
        }

        _withheld.TryRemove(service, out _);
        asks.AddRange(consumers.Select(consumer => Ask.Of(consumer.Key with { Interface = service }, consumer["protocol"])));
        asks.AddRange(real.Select(provider => Ask.Of(provider.Key, provider.Protocol)));

        var providers = TaggedUrls(service, asks, real, Viewer.At(remote.LocalAddress, _state.Options).MockHost);
        var application = ApplicationLevel.AnnouncedApplicationOf(service);
        var atApplicationLevel = providers.Where(url => IsAtApplicationLevel(url.Key, there)).Select(url => url.With(("application", application)));
        var instances = ApplicationLevel.Describe(atApplicationLevel).ToList();
        if (!consumers.Exists(TagSupport.ReadsDefaults))
        {
            providers = providers.ConvertAll(url => url.With(TagSupport.DisabledForOldConsumers));
        }

        await ApplyAsync(remote, service, providers, instances, ApplicationLevel.Applications(there.Mapping).Contains(application));
    }

    private List<ServiceUrl> TaggedUrls(string service, List<Ask> asks, List<ServiceUrl> real, string host)
    {
        var keys = asks.Select(ask => ask.Key).Where(key => key.IsValid).SelectMany(key => key.Concrete()).Distinct();
        bool WantsTriple(ServiceKey key) => asks.Exists(ask => ask.Triple && ask.Key.Accepts(key));
        lock (_state.Gate)
        {
            var urls = keys.DefaultIfEmpty(new ServiceKey(service)).SelectMany(key => _state.MockUrls.For(key, host, WantsTriple(key), real));
            return [.. urls.Select(url => url.With((ServiceUrl.TagKey, "mock"), ("dynamic", "true"), (ServiceUrl.AnnouncedBy, host)))];
        }
    }

    private void Withhold(string service, string hazard)
    {
        var reason = Wording.Printable($"{service} is not announced, as Dubbo before 2.6.6 would send it untagged calls: {hazard}");
        if (_withheld.TryAdd(service, reason))
        {
            _state.Log.LogWarning("announce: {Reason}", reason);
        }

        _withheld[service] = reason;
    }

    /// <summary>Each step is recorded as it succeeds, so that a visit that fails half-way is finished by the next.</summary>
    private async Task ApplyAsync(
        IWritableRegistry remote,
        string service,
        List<ServiceUrl> providers,
        List<(AppInstance Instance, string Metadata)> instances,
        bool mapped
    )
    {
        var held = _announced.GetOrAdd(service, _ => new Announced());
        var application = ApplicationLevel.AnnouncedApplicationOf(service);

        // Instances go first: while one outlives the real provider's, untagged calls fail.
        foreach (var (address, (stale, _)) in held.Instances.Where(old => instances.All(one => one.Instance.Address != old.Key)).ToList())
        {
            await remote.UnregisterAsync(stale);
            await remote.RemoveMetadataAsync(stale);
            held.Instances.Remove(address);
        }

        foreach (var (instance, metadata) in instances)
        {
            var replaces = held.Instances.TryGetValue(instance.Address, out var old);
            var revised = replaces && old.Instance.Metadata[AppInstance.RevisionKey] != instance.Metadata[AppInstance.RevisionKey];
            if (revised || old.Through != remote)
            {
                await remote.RegisterAsync(instance, metadata);
                held.Instances[instance.Address] = (instance, remote);
            }

            if (revised)
            {
                await remote.RemoveMetadataAsync(old.Instance);
            }
        }

        if (instances.Count > 0 && !mapped)
        {
            await remote.EditMappingAsync(service, mapping => string.Join(',', ApplicationLevel.Applications(mapping).Union([application])));
        }
        else if (instances.Count == 0 && held.IsMapped)
        {
            await remote.EditMappingAsync(service, mapping => string.Join(',', ApplicationLevel.Applications(mapping).Except([application])));
        }

        held.IsMapped = instances.Count > 0;
        foreach (var (name, (stale, _)) in held.Providers.Where(old => providers.All(url => url.NodeName != old.Key)).ToList())
        {
            await remote.UnregisterAsync(stale);
            held.Providers.Remove(name);
        }

        foreach (var provider in providers.Where(url => held.Providers.GetValueOrDefault(url.NodeName).Through != remote))
        {
            await remote.RegisterAsync(provider);
            held.Providers[provider.NodeName] = (provider, remote);
        }
    }

    /// <summary>What is registered for one interface, and through which connection: a new connection must register it again.</summary>
    private sealed class Announced
    {
        public Dictionary<string, (ServiceUrl Provider, IRemoteRegistry Through)> Providers { get; } = [];

        public Dictionary<string, (AppInstance Instance, IRemoteRegistry Through)> Instances { get; } = [];

        public bool IsMapped { get; set; }
    }
}
