using MockServer.Registry.Discovery;

namespace MockServer.Registry.Nacos;

/// <summary>One way of looking at a service.</summary>
/// <param name="Service">Which.</param>
/// <param name="Clusters">A comma list; empty is all.</param>
/// <param name="HealthyOnly">Whether to leave out instances that are down.</param>
internal sealed record NacosQuery(NacosService Service, string Clusters, bool HealthyOnly = false);

/// <summary>Nacos's service discovery, for both of its transports. Except for <see cref="PrepareAsync"/>, the caller holds the lock.</summary>
internal sealed class NacosNaming(RegistryState state, UpstreamLoader loadUpstream)
{
    // A real server deletes an instance after this long without a beat.
    private static readonly TimeSpan BeatTimeout = TimeSpan.FromSeconds(30);

    private readonly Leases<(NacosService Service, string Address, string? Cluster)> _leases = new(state);
    private long _lastRefTime;

    /// <summary>What the list of consumers shows. A short name is mostly asked for beside the full one, so it shows nothing.</summary>
    public static string? SubscriptionName(NacosService service)
    {
        if (service.Provided is [var key, ..])
        {
            return service.IsShortName ? null : key.ShortText;
        }

        return ApplicationLevel.InterfaceOf(service.Application) ?? service.Name;
    }

    /// <summary>Before a service is listed, the directory must know that it is wanted, and what the upstream has.</summary>
    public Task PrepareAsync(NacosService service)
    {
        // A short name cannot tell a version from a group, so it is not remembered.
        if (service is { IsShortName: false, Provided: [var key] })
        {
            lock (state.Gate)
            {
                state.Demand.Add(new Ask(key));
            }
        }

        return loadUpstream(service.Topic, service.Scope);
    }

    /// <param name="service">What it is an instance of.</param>
    /// <param name="instance">What to list.</param>
    /// <param name="client">Who registers it.</param>
    /// <param name="connected">An ephemeral instance lives as long as the client's connection, rather than by beats.</param>
    public void Register(NacosService service, AppInstance instance, Client client, bool connected)
    {
        var owner = instance.Ephemeral && connected ? client : null;
        _leases.Put(KeyOf(service, instance), instance, instance.Ephemeral && !connected ? BeatTimeout : null, owner);
        client.Name(instance.Metadata.GetValueOrDefault("application") ?? (service.Name.Contains(':') ? null : service.Name));
        if (NacosService.Choose(service.Consumed, instance.Metadata) is { } key)
        {
            state.Demand.Add(Ask.Of(key, instance.Metadata.GetValueOrDefault("protocol")));
        }
    }

    /// <summary>Makes these the only instances that a connection holds of a service.</summary>
    public void Replace(NacosService service, IReadOnlyList<AppInstance> instances, Client client)
    {
        var stale = _leases.OwnedBy(client).Where(key => key.Service == service).Except(instances.Select(one => KeyOf(service, one))).ToList();
        foreach (var instance in instances)
        {
            Register(service, instance, client, connected: true);
        }

        stale.ForEach(key => _leases.Remove(key));
    }

    public void Deregister(NacosService service, AppInstance instance) => _leases.Remove(KeyOf(service, instance));

    public void DeregisterAll(Client client) => _leases.OwnedBy(client).ForEach(key => _leases.Remove(key));

    public bool Beat(NacosService service, AppInstance instance) => _leases.Renew(KeyOf(service, instance));

    public List<object> Hosts(NacosQuery query, Viewer viewer)
    {
        var clusters = query.Clusters.Split(',', StringSplitOptions.RemoveEmptyEntries);
        return
        [
            .. Instances(query.Service, viewer)
                .Where(instance => instance.Status == AppInstance.Up || (instance.Status != NacosInstance.Disabled && !query.HealthyOnly))
                .Where(instance => clusters.Length == 0 || instance.Cluster is null || clusters.Contains(instance.Cluster))
                .Reverse()
                .DistinctBy(instance => (instance.Address, instance.Cluster, instance.Application))
                .OrderBy(instance => instance.Address, StringComparer.Ordinal)
                .Select(instance => NacosInstance.Write(instance, query.Service.Group, clusters.FirstOrDefault(NacosInstance.DefaultCluster))),
        ];
    }

    /// <summary>The listed instance that has the address and the cluster of <paramref name="wanted"/>.</summary>
    public AppInstance? Find(NacosService service, AppInstance wanted, Viewer viewer) =>
        Instances(service, viewer).FirstOrDefault(one => one.Address == wanted.Address && (one.Cluster is null || one.Cluster == wanted.Cluster));

    /// <summary>Clients cache under the name in the answer, which over HTTP includes the group.</summary>
    public object ServiceInfo(NacosQuery query, List<object> hosts, bool overHttp) =>
        new
        {
            name = overHttp ? query.Service.GroupedName : query.Service.Name,
            groupName = query.Service.Group,
            clusters = query.Clusters,
            cacheMillis = 3000,
            hosts,

            // A client ignores a list that is older than the one it has.
            lastRefTime = _lastRefTime = Math.Max(_lastRefTime + 1, state.Time.GetUtcNow().ToUnixTimeMilliseconds()),
            checksum = "",
            allIPs = false,
            reachProtectionThreshold = false,
        };

    public (int Count, List<string> Names) ServiceNames(string? space, string? group, int page, int pageSize, Viewer viewer)
    {
        viewer = viewer with { Scope = NacosService.Of(space, group, "any").Scope };
        var names = state
            .Listings.Interfaces.SelectMany(service => state.Listings.Providers(service, viewer))
            .Select(url => NacosService.NameOf(url.Key))
            .Union(state.Listings.Applications.Where(application => state.Listings.Instances(application, viewer).Any()))
            .Order(StringComparer.Ordinal)
            .ToList();
        return (names.Count, [.. names.Skip((int)Math.Clamp((Math.Max(page, 1) - 1L) * pageSize, 0, int.MaxValue)).Take(pageSize)]);
    }

    private static (NacosService, string, string?) KeyOf(NacosService service, AppInstance instance) => (service, instance.Address, instance.Cluster);

    private IEnumerable<AppInstance> Instances(NacosService service, Viewer viewer)
    {
        // By default Dubbo 3 writes nothing about a consumer to Nacos: neither its URL nor its parameters.
        viewer = viewer with { Scope = service.Scope, NamesNoProtocol = true };
        var keys = service.Provided;
        if (keys.Count == 0)
        {
            return state.Listings.Instances(service.Application, viewer);
        }

        // Where a short name may mean two services, both are listed, and the consumer keeps the one that it meant.
        return keys.SelectMany(key => state.Listings.Providers(key.Interface, viewer, [key]).Where(provider => key.Accepts(provider.Key)))
            .Select(NacosInstance.Of);
    }
}
