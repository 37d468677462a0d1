namespace MockServer.Registry.Discovery;

/// <summary>Decides what a consumer is given: the real providers of a service, or the mock, and never both.</summary>
internal sealed class Listings(RegistryOptions options, ServiceDirectory directory, Demand demand, Topics topics)
{
    private readonly HashSet<string> _httpServices = new(
        options.AdvertisedHttpPort is null ? [] : options.HttpServices,
        StringComparer.OrdinalIgnoreCase
    );
    private HashSet<string> _withRules = [];
    private HashSet<string> _mocked = [];

    public ApplicationLevel ApplicationLevel { get; } = new(options.Limits);

    /// <summary>Interfaces with a rule or a contract.</summary>
    public IReadOnlySet<string> Mocked => _mocked;

    public IEnumerable<string> Interfaces => _mocked.Union(demand.Interfaces).Union(directory.Interfaces);

    public IEnumerable<string> Applications => _httpServices.Concat(directory.Applications.Where(name => !_httpServices.Contains(name)));

    public bool Knows(string service) => _mocked.Contains(service) || demand.For(service).Count > 0 || !directory.Real(service).IsEmpty;

    public static Topic TopicOf(string application) =>
        ApplicationLevel.InterfaceOf(application) is { } service ? Topic.Interface(service) : Topic.Application(application);

    public void SetMocked(IReadOnlySet<string> rules, IReadOnlySet<string> contracts)
    {
        var (oldRules, oldMocked) = (_withRules, _mocked);
        _withRules = [.. rules.Where(ServiceKey.IsInterfaceName)];
        _mocked = [.. _withRules, .. contracts.Where(ServiceKey.IsInterfaceName)];
        oldRules.SymmetricExceptWith(_withRules);
        oldMocked.SymmetricExceptWith(_mocked);
        foreach (var service in oldRules.Union(oldMocked))
        {
            topics.Publish(Topic.Interface(service));
        }
    }

    /// <param name="service">The interface.</param>
    /// <param name="viewer">Who is looking.</param>
    /// <param name="ownAsks">What this client itself asked of the interface, when the face can tell.</param>
    /// <param name="alsoTriple">Services to offer over Triple although nobody has asked for it.</param>
    public List<ServiceUrl> Providers(
        string service,
        Viewer viewer,
        IReadOnlyCollection<ServiceKey>? ownAsks = null,
        IEnumerable<ServiceKey>? alsoTriple = null
    )
    {
        var asks = demand.For(service);
        var asked = asks.Select(ask => ask.Key).Union(ownAsks ?? []).ToList();
        var real = directory.Real(service).Providers(asked).Where(provider => viewer.Sees(provider.Scope)).DistinctBy(url => url.NodeName).ToList();
        var triple = asks.Where(ask => ask.Triple).Select(ask => ask.Key).Concat(alsoTriple ?? []).ToList();
        if (_withRules.Contains(service) && (options.AdvertisedDubboPort ?? options.AdvertisedGrpcPort) is not null)
        {
            asked.AddRange(real.Select(provider => provider.Key));
            triple.AddRange(real.Where(provider => provider.Protocol == "tri").Select(provider => provider.Key));
            real.Clear();
        }

        bool HasReal(ServiceKey key) => real.Any(provider => key.Accepts(provider.Key));

        // A pattern would also match the mock that stands in for other consumers' versions.
        if (ownAsks is not null && ownAsks.Any(key => key.IsPattern) && ownAsks.All(HasReal))
        {
            return real;
        }

        var keys = asked.Where(key => !HasReal(key)).SelectMany(key => key.Concrete()).ToHashSet();
        if (real.Count == 0 && (keys.Count == 0 || ownAsks is { Count: 0 }))
        {
            keys.Add(new ServiceKey(service));
        }

        return [.. real, .. keys.SelectMany(key => MockProviders(key, viewer.MockHost, triple.Any(wish => wish.Accepts(key))))];
    }

    public IEnumerable<AppInstance> Instances(string application, Viewer viewer)
    {
        if (ApplicationLevel.InterfaceOf(application) is { } service)
        {
            // At this level a consumer names its protocol only after its start-up check, which fails unless that protocol was already on offer.
            var mayWantTriple = viewer.NamesNoProtocol ? [new ServiceKey(service, "*", "*")] : demand.Undecided(service);
            return ApplicationLevel.Offer(Providers(service, viewer, alsoTriple: mayWantTriple));
        }

        return _httpServices.Contains(application) && options.AdvertisedHttpPort is { } port
            ? [new AppInstance(application, viewer.MockHost, port, new Dictionary<string, string>())]
            : directory.Instances(application).Where(instance => viewer.Sees(instance.Scope));
    }

    public IEnumerable<ServiceUrl> MockProviders(ServiceKey key, string host, bool triple)
    {
        var parameters = new Dictionary<string, string>
        {
            ["application"] = "mockserver",
            ["side"] = "provider",
            ["dubbo"] = "2.0.2",
            ["serialization"] = "hessian2",
            ["prefer.serialization"] = "hessian2",

            // Dubbo's default, spelled out: Dubbo 3 ignores every weight when the first provider in its list has none.
            ["weight"] = "100",
        };
        if (options.AdvertisedDubboPort is { } dubboPort)
        {
            yield return new ServiceUrl("dubbo", host, dubboPort, key.Interface, parameters).For(key);

            // Consumers that name no protocol should stay with the first. Dubbo 3.3's application level hides an extra protocol from them; the rest go by weight.
            parameters["weight"] = "0";
            parameters["isExtra"] = "true";
        }

        if (options.AdvertisedGrpcPort is { } grpcPort && (triple || options.AdvertisedDubboPort is null))
        {
            yield return new ServiceUrl("tri", host, grpcPort, key.Interface, parameters).For(key);
        }
    }
}
