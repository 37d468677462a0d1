namespace MockServer.Registry.Discovery;

/// <summary>Decides what a consumer is given: the real providers of a service, or the mock, and never both.</summary>
internal sealed class Listings(
    RegistryOptions options,
    ServiceDirectory directory,
    Demand demand,
    MockUrls mockUrls,
    HttpServices httpServices,
    Topics topics
)
{
    private HashSet<string> _withRules = [];
    private HashSet<string> _mocked = [];

    public ApplicationLevel ApplicationLevel { get; } = new(options.Limits);

    /// <summary>Interfaces with a rule or a contract.</summary>
    public IReadOnlySet<string> Mocked => _mocked;

    public IEnumerable<string> Interfaces => _mocked.Union(demand.Interfaces).Union(directory.Interfaces);

    public IEnumerable<string> Applications => httpServices.Applications;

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
        var real = viewer.Visible(directory.Real(service).Providers(asked)).DistinctBy(url => url.NodeName).ToList();
        var triple = asks.Where(ask => ask.Triple).Select(ask => ask.Key).Concat(alsoTriple ?? []).ToList();
        List<ServiceUrl> replaced = [];
        if (_withRules.Contains(service) && mockUrls.HasPort)
        {
            asked.AddRange(real.Select(provider => provider.Key));
            replaced = real;
            real = [];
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

        return [.. real, .. keys.SelectMany(key => mockUrls.For(key, viewer.MockHost, triple.Any(wanted => wanted.Accepts(key)), replaced))];
    }

    public IEnumerable<AppInstance> Instances(string application, Viewer viewer)
    {
        if (ApplicationLevel.InterfaceOf(application) is { } service)
        {
            // At this level a consumer names its protocol only after its start-up check, which fails unless that protocol was already on offer.
            var mayWantTriple = viewer.NamesNoProtocol ? [new ServiceKey(service, "*", "*")] : demand.Undecided(service);
            return ApplicationLevel.Offer(Providers(service, viewer, alsoTriple: mayWantTriple));
        }

        return httpServices.Instances(application, viewer);
    }
}
