using System.Collections.Concurrent;

namespace MockServer.Registry.Discovery;

/// <summary>Everything real: what registered through any face, and what the upstream registry last listed.</summary>
internal sealed class ServiceDirectory(RegistryOptions options, Topics topics, Quota quota, CallbackQueue callbacks)
{
    private readonly Dictionary<string, HashSet<ServiceUrl>> _providers = [];
    private readonly Dictionary<string, HashSet<AppInstance>> _instances = [];
    private readonly Dictionary<string, HashSet<ServiceDefinition>> _definitions = [];
    private readonly Dictionary<string, HashSet<string>> _applicationsOfInterface = [];
    private readonly Dictionary<string, HashSet<string>> _interfacesOfApplication = [];
    private readonly Dictionary<string, string> _reportedFingerprints = [];
    private readonly Dictionary<string, RealService> _localServices = [];
    private readonly Dictionary<string, RealService> _upstreamServices = [];
    private readonly Dictionary<string, IReadOnlyList<AppInstance>> _upstreamInstances = [];
    private readonly Dictionary<Topic, string?> _upstreamConfigs = [];
    private readonly ConcurrentDictionary<(string Host, int Port), int> _upstreamAddresses = new();
    private readonly ConcurrentDictionary<string, RealService> _real = new();

    public IEnumerable<string> Interfaces => _real.Keys;

    public IEnumerable<string> Applications => _instances.Keys.Union(_upstreamInstances.Keys);

    /// <summary>Needs no lock.</summary>
    public RealService Real(string service) => _real.GetValueOrDefault(service, RealService.None);

    /// <summary>Needs no lock.</summary>
    public bool IsListedUpstream(string host, int port) => _upstreamAddresses.ContainsKey((host.ToLowerInvariant(), port));

    public IEnumerable<AppInstance> Instances(string application) =>
        _instances.At(application).Concat(_upstreamInstances.GetValueOrDefault(application, []));

    /// <summary>Whether the upstream has ever answered for this config, if only to say that there is none.</summary>
    public bool HasReadUpstream(Topic config) => _upstreamConfigs.ContainsKey(config);

    public string? UpstreamConfig(Topic config) => _upstreamConfigs.GetValueOrDefault(config);

    /// <summary>Like the other <c>Add</c> methods, returns the action that takes it out again.</summary>
    public Action Add(ServiceUrl provider) => Add(_providers, provider.Key.Interface, provider, Rebuild);

    public Action Add(AppInstance instance) =>
        instance.Provider is { } provider ? Add(provider) : Add(_instances, instance.Application, instance, RebuildApplication);

    public Action Add(ServiceDefinition definition, string json)
    {
        Report(definition, json);
        return Add(_definitions, definition.Key.Interface, definition, Rebuild);
    }

    /// <summary>Adds to a mapping. Providers are not shown each other's names, so what one writes cannot replace the rest.</summary>
    public void Map(string service, string applications)
    {
        foreach (var application in ApplicationLevel.RealApplications(applications).Except(_applicationsOfInterface.At(service)).ToList())
        {
            quota.Take(1, service.Length + application.Length);
            _applicationsOfInterface.AddTo(service, application);
            _interfacesOfApplication.AddTo(application, service);
            Rebuild(service);
        }
    }

    /// <summary>Hands a definition to the host, unless it is the one that the host got last.</summary>
    public void Report(ServiceDefinition definition, string json)
    {
        var service = definition.Key.Interface;
        if (_reportedFingerprints.GetValueOrDefault(service) == definition.Fingerprint)
        {
            return;
        }

        if (_reportedFingerprints.Count >= options.Limits.MaxRememberedServices)
        {
            _reportedFingerprints.Clear();
        }

        _reportedFingerprints[service] = definition.Fingerprint;
        callbacks.Post(() => options.OnServiceDefinition?.Invoke(service, json));
    }

    public void SetUpstream(string service, RealService listed)
    {
        static IEnumerable<(string, int)> Addresses(RealService of) => of.Known.Concat(of.AnyVersion).Select(url => (url.Host, url.Port));

        CountUpstream(Addresses(Upstream(service)), Addresses(listed));
        _upstreamServices[service] = listed;
        Rebuild(service);
    }

    public void SetUpstream(string application, IReadOnlyList<AppInstance> listed)
    {
        CountUpstream(
            _upstreamInstances.GetValueOrDefault(application, []).Select(one => (one.Host, one.Port)),
            listed.Select(one => (one.Host, one.Port))
        );
        _upstreamInstances[application] = listed;
        if (listed.Count == 0)
        {
            _upstreamInstances.Remove(application);
        }

        topics.Publish(Topic.Application(application));
    }

    public void SetUpstream(Topic config, string? content)
    {
        if (!HasReadUpstream(config) || content != UpstreamConfig(config))
        {
            _upstreamConfigs[config] = content;
            topics.Publish(config);
        }
    }

    private static Action Add<T>(Dictionary<string, HashSet<T>> index, string name, T item, Action<string> changed)
    {
        index.AddTo(name, item);
        changed(name);
        return () =>
        {
            index.RemoveFrom(name, item);
            changed(name);
        };
    }

    private RealService Upstream(string service) => _upstreamServices.GetValueOrDefault(service, RealService.None);

    // Adds first, so that a reader never misses an address that stays.
    private void CountUpstream(IEnumerable<(string, int)> before, IEnumerable<(string, int)> after)
    {
        foreach (var (host, port) in after)
        {
            _upstreamAddresses.AddOrUpdate((host.ToLowerInvariant(), port), 1, (_, count) => count + 1);
        }

        foreach (var (host, port) in before)
        {
            var address = (host.ToLowerInvariant(), port);
            if (--_upstreamAddresses[address] == 0)
            {
                _upstreamAddresses.TryRemove(address, out _);
            }
        }
    }

    private void RebuildApplication(string application)
    {
        topics.Publish(Topic.Application(application));
        foreach (var service in _interfacesOfApplication.At(application))
        {
            Rebuild(service);
        }
    }

    private void Rebuild(string service)
    {
        var mapped = _applicationsOfInterface.At(service).SelectMany(application => _instances.At(application));
        var local = _localServices
            .GetValueOrDefault(service, RealService.None)
            .Next(service, _providers.At(service), mapped, _definitions.At(service));
        _localServices[service] = local;
        if (local.IsBlank)
        {
            _localServices.Remove(service);
        }

        var all = local.With(Upstream(service));
        if (all.IsEmpty)
        {
            _real.TryRemove(service, out _);
        }
        else
        {
            _real[service] = all;
        }

        topics.Publish(Topic.Interface(service));
    }
}
