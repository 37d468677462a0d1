using System.Text.Json;
using MockServer.Registry.Discovery;
using MockServer.Registry.Listening;

namespace MockServer.Registry.Nacos;

/// <summary>What one gRPC connection subscribes to, and the pushes that follow. The caller holds the lock.</summary>
internal sealed class NacosConnection(string id, Client client, Viewer viewer, RegistryState state, NacosNaming naming)
{
    private const string MigrationSuffix = ".migration";

    private readonly Dictionary<object, (Topic Topic, Action Push)> _subscriptions = [];
    private Outbox? _outbox;
    private long _pushes;

    public string Id => id;

    public Client Client => client;

    public Viewer Viewer => viewer;

    public bool IsClosed { get; private set; }

    /// <summary>The stream may open after the first subscription, which must not miss a change made in between.</summary>
    public void Attach(Outbox stream)
    {
        _outbox = stream;
        foreach (var (_, push) in _subscriptions.Values)
        {
            push();
        }
    }

    /// <summary>Pushes <paramref name="answer"/> too, because a client that subscribes again after a reconnect ignores the reply.</summary>
    /// <param name="query">What to follow.</param>
    /// <param name="current">Its hosts now.</param>
    /// <param name="answer">The reply's document. The two race, and the client warns if the second bears an earlier time.</param>
    public void Subscribe(NacosQuery query, List<object> current, object answer)
    {
        string? last = null;
        void Push(List<object> hosts, object? serviceInfo = null)
        {
            var now = JsonSerializer.Serialize(hosts);
            if (_outbox is null || now == last)
            {
                return;
            }

            last = now;
            var (space, groupName, serviceName) = query.Service;
            serviceInfo ??= naming.ServiceInfo(query, hosts, overHttp: false);
            var push = new { requestId = NextId(), @namespace = space, groupName, serviceName, serviceInfo };
            _outbox.Send(NacosPayload.Write("NotifySubscriberRequest", push));
        }

        Add(query, query.Service.Topic, () => Push(naming.Hosts(query, viewer)));
        Push(current, answer);
        if (NacosNaming.SubscriptionName(query.Service) is { } name)
        {
            client.Subscribe(name);
        }
    }

    public void Unsubscribe(NacosQuery query)
    {
        Remove(query);
        if (NacosNaming.SubscriptionName(query.Service) is { } name)
        {
            client.Unsubscribe(name);
        }
    }

    /// <summary>The client finds its listener by the tenant as it spelled it.</summary>
    public void Listen(Topic config, string? tenant)
    {
        void Push()
        {
            var change = new { requestId = NextId(), dataId = config.Name, group = config.Group, tenant };
            _outbox?.Send(NacosPayload.Write("ConfigChangeNotifyRequest", change));
        }

        Add(config, config, Push);

        // Dubbo 3 gives Nacos no application name. The rules that it listens to tell who it is and what it uses.
        if (config.Group == NacosConfigs.MigrationGroup && config.Name.EndsWith(MigrationSuffix, StringComparison.Ordinal))
        {
            client.Name(config.Name[..^MigrationSuffix.Length]);
        }
        else if (RoutedService(config) is { } service)
        {
            client.Subscribe(service);
        }
    }

    public void StopListening(Topic config)
    {
        Remove(config);
        if (RoutedService(config) is { } service)
        {
            client.Unsubscribe(service);
        }
    }

    public void Close()
    {
        IsClosed = true;
        _subscriptions.Keys.ToList().ForEach(Remove);
        naming.DeregisterAll(client);
        state.Clients.Close(client);
    }

    private static string? RoutedService(Topic config) => ServiceKey.OfRouterRule(NacosService.Unescape(config.Name))?.ShortText;

    private string NextId() => (++_pushes).ToString();

    private void Add(object key, Topic topic, Action push)
    {
        Remove(key);
        Quota.CheckWatches(_subscriptions.Count, state.Limits);
        _subscriptions[key] = (topic, push);
        state.Topics.Subscribe(topic, push);
    }

    private void Remove(object key)
    {
        if (_subscriptions.Remove(key, out var subscription))
        {
            state.Topics.Unsubscribe(subscription.Topic, subscription.Push);
        }
    }
}
