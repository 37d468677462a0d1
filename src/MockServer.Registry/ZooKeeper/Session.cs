using System.Security.Cryptography;
using MockServer.Registry.Discovery;

namespace MockServer.Registry.ZooKeeper;

/// <summary>A ZooKeeper session. It outlives its connections until it has been silent for its timeout.</summary>
internal sealed class Session(Client client, Viewer viewer, RegistryState state)
{
    // Random, so that no session of an earlier run is taken for a live one.
    public long Id { get; } = Random.Shared.NextInt64(1, long.MaxValue);

    public byte[] Password { get; } = RandomNumberGenerator.GetBytes(16);

    public Client Client => client;

    public Viewer Viewer => viewer;

    public TimeSpan Timeout { get; set; }

    public Peer? Peer { get; set; }

    /// <summary>What it has asked for, by interface.</summary>
    public Dictionary<string, HashSet<ServiceKey>> Asks { get; } = [];

    /// <summary>Learns from a path that the client reads who it is and what it wants.</summary>
    public void NoteRead(DubboPath path)
    {
        if (path is { Kind: PathKind.Config, Leaf: "dubbo.properties", Name: not ("dubbo" or "") } && client.Application is null)
        {
            client.Name(path.Name);
        }
        else if (path.Kind == PathKind.Config && ServiceKey.OfRouterRule(path.Leaf) is { } key)
        {
            // A consumer that registers does so before this read. One that is new here has yet to name its protocol.
            if (Add(new Ask(key)))
            {
                state.Demand.MarkUndecided(key, client);
            }
        }
    }

    public void NoteListing(DubboPath path)
    {
        if (path.Kind == PathKind.Providers && Asks.At(path.Name).Count == 0)
        {
            client.Subscribe(path.Name);
        }
        else if (path.Kind == PathKind.Application)
        {
            client.Subscribe(ApplicationLevel.InterfaceOf(path.Name) ?? path.Name);
        }
    }

    public void NoteWrite(DubboPath path, byte[]? data)
    {
        var url = path.Kind switch
        {
            PathKind.Consumer or PathKind.Provider => ServiceUrl.OfNodeName(path.Leaf),
            PathKind.ConsumerParameters when LenientJson.TryParse(data) is var document && document.Field("parameters").TextMap() is var nested =>
                new ServiceUrl("consumer", "", 0, path.Name, nested.Count > 0 ? nested : document.TextMap()),
            _ => null,
        };
        client.Name(url?["application"]);
        if (url is { Parameters.Count: > 0 } && path.Kind != PathKind.Provider)
        {
            var key = url.Key with { Interface = path.Name };
            Add(Ask.Of(key, url["protocol"] ?? url.Protocol));
            state.Demand.Settle(key, client);
        }
    }

    public void End()
    {
        state.Clients.Close(client);
        foreach (var key in Asks.Values.SelectMany(keys => keys))
        {
            state.Demand.Settle(key, client);
        }
    }

    /// <summary>Returns whether the service is new to this session.</summary>
    private bool Add(Ask ask)
    {
        var service = ask.Key.Interface;
        state.Demand.Add(ask);
        if (!ask.Key.IsValid || Asks.Count + Asks.At(service).Count >= state.Limits.MaxRegistryWatches || !Asks.AddTo(service, ask.Key))
        {
            return false;
        }

        // A listing made before any ask was noted under the interface's bare name.
        if (Asks.At(service).Count == 1)
        {
            client.Unsubscribe(service);
        }

        client.Subscribe(ask.Key.ShortText);
        Peer?.Watches.Review(Topic.Interface(service));
        return true;
    }
}
