using MockServer.Registry.Discovery;

namespace MockServer.Registry.Remote;

/// <summary>Copies the team's registry into the directory. It only reads, and during an outage the last copy stays.</summary>
internal sealed class UpstreamMirror : IAsyncDisposable
{
    // Inside the three seconds after which a Nacos client gives up on us.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Dictionary<string, HashSet<ServiceKey>> _lookedFor = [];
    private readonly RegistryState _state;
    private readonly RemoteLink _link;
    private bool _stalled;

    public UpstreamMirror(RegistryAddress address, RegistryState state)
    {
        _state = state;
        _link = new RemoteLink(address, state, VisitAsync);
    }

    public RegistryHealth Health => _link.Health("its last known providers stay");

    public void Start()
    {
        _link.Follow(Topic.Catalog);
        _link.Start();
    }

    /// <summary>Waits briefly for a topic, so that a consumer's first listing holds the real providers rather than the mock.</summary>
    public async Task LoadAsync(Topic topic)
    {
        Task loaded;
        lock (_state.Gate)
        {
            var newVersion = topic.Kind == TopicKind.Interface && Wanted(topic.Name).Except(_lookedFor.At(topic.Name)).Any();
            loaded = _link.Follow(topic, again: newVersion);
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

    private HashSet<ServiceKey> Wanted(string service) => [.. _state.Demand.For(service).SelectMany(ask => ask.Key.Concrete())];

    private async Task VisitAsync(IRemoteRegistry remote, Topic topic, Action changed)
    {
        switch (topic.Kind)
        {
            case TopicKind.Catalog:
                // One at a time, so that what consumers wait for goes first.
                foreach (
                    var service in (await remote.InterfacesAsync(changed)).Where(ServiceKey.IsInterfaceName).Take(_state.Limits.MaxRememberedServices)
                )
                {
                    await _link.Follow(Topic.Interface(service));
                }

                break;
            case TopicKind.Interface:
                await CopyInterfaceAsync(remote, topic.Name, changed);
                break;
            case TopicKind.Application:
                var instances = await remote.InstancesAsync(topic.Name, changed);
                Store(() => _state.Directory.SetUpstream(topic.Name, instances));
                break;
            default:
                var content = await remote.ConfigAsync(topic, changed);
                Store(() => _state.Directory.SetUpstream(topic, content));
                break;
        }
    }

    private async Task CopyInterfaceAsync(IRemoteRegistry remote, string service, Action changed)
    {
        HashSet<ServiceKey> wanted;
        lock (_state.Gate)
        {
            _lookedFor[service] = wanted = Wanted(service);
        }

        var read = await RemoteService.ReadAsync(remote, service, wanted, await remote.Dubbo2MappingAsync(service, changed), changed);
        Store(() =>
        {
            var real = read.After(_state.Directory.Upstream(service));

            // Definitions outlive their providers. One that is still running is the likeliest to be current.
            var ranked = read
                .Definitions.OrderBy(one => real.Known.Any(url => url.Key == one.Definition.Key && url["application"] == one.Definition.Application))
                .ThenBy(one => one.Definition.Parameters.GetValueOrDefault("timestamp"), StringComparer.Ordinal);
            foreach (var (definition, json) in ranked.TakeLast(1))
            {
                _state.Directory.Report(definition, json);
            }

            _state.Directory.SetUpstream(service, real);
        });
    }

    private void Store(Action change)
    {
        lock (_state.Gate)
        {
            _stalled = false;
            change();
        }
    }
}
