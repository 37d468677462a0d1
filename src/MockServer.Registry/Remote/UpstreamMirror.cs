using System.Collections.Concurrent;
using MockServer.Registry.Discovery;

namespace MockServer.Registry.Remote;

/// <summary>Copies the team's registry into the directory. It only reads, and during an outage the last copy stays.</summary>
internal sealed class UpstreamMirror : IAsyncDisposable
{
    // Each scope in which a name is asked for is one more read of it.
    private const int MaxScopesOfAName = 16;

    // Inside the three seconds after which a Nacos client gives up on us.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Dictionary<string, HashSet<ServiceKey>> _lookedFor = [];
    private readonly Dictionary<Topic, HashSet<Scope>> _askers = [];
    private readonly Dictionary<(string Service, Scope? Asker), RealService> _lastRead = [];
    private readonly ConcurrentDictionary<Topic, bool> _copied = new();
    private readonly RegistryAddress _address;
    private readonly RegistryState _state;
    private readonly RemoteLink _link;
    private bool _stalled;

    public UpstreamMirror(RegistryAddress address, RegistryState state)
    {
        _address = address;
        _state = state;
        _link = new RemoteLink(address, state, VisitAsync);
    }

    public RegistryHealth Health => _link.Health("its last known providers stay");

    public bool HasConfigs => _address.Kind != RegistryKind.Eureka;

    public void Start()
    {
        _link.Follow(Topic.Catalog);
        _link.Start();
    }

    public void Follow(IEnumerable<Topic> topics)
    {
        foreach (var topic in topics)
        {
            _link.Follow(topic);
        }
    }

    /// <summary>Takes no lock for a topic that has been copied, so that it suits every call.</summary>
    public Task LoadOnceAsync(Topic topic) => _copied.ContainsKey(topic) ? Task.CompletedTask : LoadAsync(topic, null);

    /// <summary>Waits briefly for a topic, so that a consumer's first listing holds the real providers rather than the mock.</summary>
    /// <param name="topic">What is asked for.</param>
    /// <param name="asker">The namespace and group that a Nacos client names.</param>
    public async Task LoadAsync(Topic topic, Scope? asker)
    {
        Task loaded;
        lock (_state.Gate)
        {
            var newVersion = topic.Kind == TopicKind.Interface && Wanted(topic.Name).Except(_lookedFor.At(topic.Name)).Any();
            var newScope = asker is not null && NoteAsker(topic, asker);
            loaded = _link.Follow(topic, again: newVersion || newScope);
            if (loaded.IsCompleted || _link.IsDown || _stalled)
            {
                return;
            }
        }

        await loaded.WaitAsync(Patience, _state.Time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_state.Gate)
        {
            // A consumer reads dozens of names as it starts, and must not wait for each in turn.
            _stalled = !loaded.IsCompleted;
        }
    }

    public ValueTask DisposeAsync() => _link.DisposeAsync();

    private bool NoteAsker(Topic topic, Scope asker)
    {
        var hasRoom = _askers.Count < _state.Limits.MaxRegistryWatches && _askers.At(topic).Count < MaxScopesOfAName;
        return hasRoom && _address.ScopeFor(asker) is not null && _askers.AddTo(topic, asker);
    }

    private HashSet<ServiceKey> Wanted(string service) => [.. _state.Demand.For(service).SelectMany(ask => ask.Key.Concrete())];

    /// <summary>The registry as its address names it, and as each client that asked for the topic does.</summary>
    private List<(Scope? Asker, IRemoteRegistry View)> ViewsOf(IRemoteRegistry remote, Topic topic)
    {
        lock (_state.Gate)
        {
            return [(null, remote), .. _askers.At(topic).Select(asker => (asker, remote.In(_address.ScopeFor(asker) ?? asker)))];
        }
    }

    private async Task VisitAsync(IRemoteRegistry remote, Topic topic, Action changed)
    {
        switch (topic.Kind)
        {
            case TopicKind.Catalog:
                // One at a time, so that what consumers wait for goes first.
                var interfaces = (await remote.InterfacesAsync(changed)).Where(ServiceKey.IsInterfaceName);
                foreach (var service in interfaces.Take(_state.Limits.MaxRememberedServices))
                {
                    await _link.Follow(Topic.Interface(service));
                }

                break;
            case TopicKind.Applications:
                var applications = (await remote.ApplicationsAsync(changed)).SelectMany(ApplicationLevel.RealApplications);
                await Task.WhenAll(applications.Take(_state.Limits.MaxRememberedServices).Select(name => _link.Follow(Topic.Application(name))));
                break;
            case TopicKind.Interface:
                await CopyInterfaceAsync(remote, topic, changed);
                break;
            case TopicKind.Application:
                await CopyApplicationAsync(remote, topic, changed);
                break;
            default:
                var content = await remote.ConfigAsync(topic, changed);
                Store(topic, () => _state.Directory.SetUpstream(topic, content));
                break;
        }
    }

    private async Task CopyApplicationAsync(IRemoteRegistry remote, Topic topic, Action changed)
    {
        List<AppInstance> instances = [];
        await ReadEachViewAsync(
            ViewsOf(remote, topic),
            async (asker, view) =>
            {
                var listed = await view.InstancesAsync(topic.Name, changed);
                instances.AddRange(listed.Select(instance => instance with { Scope = asker, IsUpstream = true }));
            },
            () => Store(topic, () => _state.Directory.SetUpstream(topic.Name, instances))
        );
    }

    private async Task CopyInterfaceAsync(IRemoteRegistry remote, Topic topic, Action changed)
    {
        var service = topic.Name;
        HashSet<ServiceKey> wanted;
        lock (_state.Gate)
        {
            _lookedFor[service] = wanted = Wanted(service);
        }

        List<(Scope? Asker, RemoteService Read)> reads = [];
        await ReadEachViewAsync(
            ViewsOf(remote, topic),
            async (asker, view) =>
            {
                var dubbo2Applications = await view.Dubbo2MappingAsync(service, changed);
                reads.Add((asker, await RemoteService.ReadAsync(view, service, wanted, dubbo2Applications, changed)));
            },
            () => Store(topic, () => StoreInterface(service, reads))
        );
    }

    /// <summary>A scope that the account may not read must not keep the others from being stored. Any other failure keeps the last copy.</summary>
    private static async Task ReadEachViewAsync(
        List<(Scope? Asker, IRemoteRegistry View)> views,
        Func<Scope?, IRemoteRegistry, Task> read,
        Action store
    )
    {
        UnauthorizedAccessException? refusal = null;
        foreach (var (asker, view) in views)
        {
            try
            {
                await read(asker, view);
            }
            catch (UnauthorizedAccessException error) when (asker is not null)
            {
                refusal = error;
            }
        }

        store();
        if (refusal is not null)
        {
            throw refusal;
        }
    }

    private void StoreInterface(string service, List<(Scope? Asker, RemoteService Read)> reads)
    {
        var all = RealService.None;
        foreach (var (asker, read) in reads)
        {
            var real = read.After(_lastRead.GetValueOrDefault((service, asker), RealService.None));
            _lastRead[(service, asker)] = real;
            all = all.With(real.AsUpstream(asker));
        }

        // Definitions outlive their providers. One that is still running is the likeliest to be current.
        var ranked = reads
            .SelectMany(one => one.Read.Definitions)
            .OrderBy(one => all.Known.Any(url => url.Key == one.Definition.Key && url["application"] == one.Definition.Application))
            .ThenBy(one => one.Definition.Parameters.GetValueOrDefault("timestamp"), StringComparer.Ordinal);
        if (ranked.LastOrDefault() is ({ } definition, { } json))
        {
            _state.Directory.Report(definition, json);
        }

        _state.Directory.SetUpstream(service, all);
    }

    private void Store(Topic topic, Action change)
    {
        lock (_state.Gate)
        {
            _stalled = false;
            change();
            _copied[topic] = true;
        }
    }
}
