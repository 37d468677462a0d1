using MockServer.Registry.Discovery;

namespace MockServer.Registry.Remote;

/// <summary>Copies the team's registry into the directory. It only reads, and during an outage the last copy stays.</summary>
internal sealed class UpstreamMirror : IAsyncDisposable
{
    // Inside the three seconds after which a Nacos client gives up on us.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Dictionary<string, HashSet<ServiceKey>> lookedFor = [];
    private readonly RegistryState state;
    private readonly RemoteLink link;
    private bool stalled;

    public UpstreamMirror(RegistryAddress address, RegistryState state)
    {
        this.state = state;
        link = new RemoteLink(address, state, VisitAsync);
    }

    public RegistryHealth Health => link.Health("its last known providers stay");

    public void Start()
    {
        link.Follow(Topic.Catalog);
        link.Start();
    }

    /// <summary>Waits briefly for a topic, so that a consumer's first listing holds the real providers rather than the mock.</summary>
    public async Task LoadAsync(Topic topic)
    {
        Task loaded;
        lock (state.Gate)
        {
            var newVersion = topic.Kind == TopicKind.Interface && Wanted(topic.Name).Except(lookedFor.At(topic.Name)).Any();
            loaded = link.Follow(topic, again: newVersion);
            if (loaded.IsCompleted || link.IsDown || stalled)
            {
                return;
            }
        }

        await loaded.WaitAsync(Patience, state.Time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (state.Gate)
        {
            // A consumer reads dozens of names as it starts, and must not wait for each in turn.
            stalled = !loaded.IsCompleted;
        }
    }

    public ValueTask DisposeAsync() => link.DisposeAsync();

    private HashSet<ServiceKey> Wanted(string service) => [.. state.Demand.For(service).SelectMany(ask => ask.Key.Concrete())];

    private async Task VisitAsync(IRemoteRegistry remote, Topic topic, Action changed)
    {
        switch (topic.Kind)
        {
            case TopicKind.Catalog:
                // One at a time, so that what consumers wait for goes first.
                foreach (var service in (await remote.InterfacesAsync(changed)).Where(ServiceKey.IsInterfaceName).Take(state.Limits.MaxRememberedServices))
                {
                    await link.Follow(Topic.Interface(service));
                }

                break;
            case TopicKind.Interface:
                await CopyInterfaceAsync(remote, topic.Name, changed);
                break;
            case TopicKind.Application:
                var instances = await remote.InstancesAsync(topic.Name, changed);
                Store(() => state.Directory.SetUpstream(topic.Name, instances));
                break;
            default:
                var content = await remote.ConfigAsync(topic, changed);
                Store(() => state.Directory.SetUpstream(topic, content));
                break;
        }
    }

    private async Task CopyInterfaceAsync(IRemoteRegistry remote, string service, Action changed)
    {
        HashSet<ServiceKey> wanted;
        lock (state.Gate)
        {
            lookedFor[service] = wanted = Wanted(service);
        }

        var read = await RemoteService.ReadAsync(remote, service, wanted, await remote.Dubbo2MappingAsync(service, changed), changed);
        Store(() =>
        {
            var real = read.After(state.Directory.Upstream(service));

            // Definitions outlive their providers. One that is still running is the likeliest to be current.
            var ranked = read.Definitions
                .OrderBy(one => real.Known.Any(url => url.Key == one.Definition.Key && url["application"] == one.Definition.Application))
                .ThenBy(one => one.Definition.Parameters.GetValueOrDefault("timestamp"), StringComparer.Ordinal);
            foreach (var (definition, json) in ranked.TakeLast(1))
            {
                state.Directory.Report(definition, json);
            }

            state.Directory.SetUpstream(service, real);
        });
    }

    private void Store(Action change)
    {
        lock (state.Gate)
        {
            stalled = false;
            change();
        }
    }
}
