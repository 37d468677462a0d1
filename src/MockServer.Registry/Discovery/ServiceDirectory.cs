using System.Collections.Concurrent;

namespace MockServer.Registry.Discovery;

/// <summary>Everything real: what registered through any face, and what the upstream registry last listed.</summary>
internal sealed class ServiceDirectory(RegistryOptions options, Topics topics, Quota quota, CallbackQueue callbacks)
{
    private readonly Dictionary<string, HashSet<ServiceUrl>> providers = [];
    private readonly Dictionary<string, HashSet<AppInstance>> instances = [];
    private readonly Dictionary<string, HashSet<ServiceDefinition>> definitions = [];
    private readonly Dictionary<string, HashSet<string>> applicationsOfInterface = [];
    private readonly Dictionary<string, HashSet<string>> interfacesOfApplication = [];
    private readonly Dictionary<string, string> reportedFingerprints = [];
    private readonly Dictionary<string, RealService> localServices = [];
    private readonly Dictionary<string, RealService> upstreamServices = [];
    private readonly Dictionary<string, IReadOnlyList<AppInstance>> upstreamInstances = [];
    private readonly Dictionary<Topic, string> upstreamConfigs = [];
    private readonly ConcurrentDictionary<(string Host, int Port), int> upstreamAddresses = new();
    private readonly ConcurrentDictionary<string, RealService> real = new();

    public IEnumerable<string> Interfaces => real.Keys;

    public IEnumerable<string> Applications => instances.Keys.Union(upstreamInstances.Keys);

    /// <summary>Needs no lock.</summary>
    public RealService Real(string service) => real.GetValueOrDefault(service, RealService.None);

    /// <summary>Needs no lock.</summary>
    public bool IsListedUpstream(string host, int port) => upstreamAddresses.ContainsKey((host.ToLowerInvariant(), port));

    public IEnumerable<AppInstance> Instances(string application) =>
        instances.At(application).Concat(upstreamInstances.GetValueOrDefault(application, []));

    public RealService Upstream(string service) => upstreamServices.GetValueOrDefault(service, RealService.None);

    public string? UpstreamConfig(Topic config) => upstreamConfigs.GetValueOrDefault(config);

    /// <summary>Like the other <c>Add</c> methods, returns the action that takes it out again.</summary>
    public Action Add(ServiceUrl provider) => Add(providers, provider.Key.Interface, provider, Rebuild);

    public Action Add(AppInstance instance) =>
        instance.Provider is { } provider ? Add(provider) : Add(instances, instance.Application, instance, RebuildApplication);

    public Action Add(ServiceDefinition definition, string json)
    {
        Report(definition, json);
        return Add(definitions, definition.Key.Interface, definition, Rebuild);
    }

    /// <summary>Adds to a mapping. Providers are not shown each other's names, so what one writes cannot replace the rest.</summary>
    public void Map(string service, string applications)
    {
        foreach (var application in ApplicationLevel.RealApplications(applications).Except(applicationsOfInterface.At(service)).ToList())
        {
            quota.Take(1, service.Length + application.Length);
            applicationsOfInterface.AddTo(service, application);
            interfacesOfApplication.AddTo(application, service);
            Rebuild(service);
        }
    }

    /// <summary>Hands a definition to the host, unless it is the one that the host got last.</summary>
    public void Report(ServiceDefinition definition, string json)
    {
        var service = definition.Key.Interface;
        if (reportedFingerprints.GetValueOrDefault(service) == definition.Fingerprint)
        {
            return;
        }

        if (reportedFingerprints.Count >= options.Limits.MaxRememberedServices)
        {
            reportedFingerprints.Clear();
        }

        reportedFingerprints[service] = definition.Fingerprint;
        callbacks.Post(() => options.OnServiceDefinition?.Invoke(service, json));
    }

    public void SetUpstream(string service, RealService listed)
    {
        static IEnumerable<(string, int)> Addresses(RealService of) => of.Known.Concat(of.AnyVersion).Select(url => (url.Host, url.Port));

        CountUpstream(Addresses(Upstream(service)), Addresses(listed));
        upstreamServices[service] = listed;
        Rebuild(service);
    }

    public void SetUpstream(string application, IReadOnlyList<AppInstance> listed)
    {
        CountUpstream(
            upstreamInstances.GetValueOrDefault(application, []).Select(one => (one.Host, one.Port)), listed.Select(one => (one.Host, one.Port)));
        upstreamInstances[application] = listed;
        if (listed.Count == 0)
        {
            upstreamInstances.Remove(application);
        }

        topics.Publish(Topic.Application(application));
    }

    public void SetUpstream(Topic config, string? content)
    {
        if (content == UpstreamConfig(config))
        {
            return;
        }

        upstreamConfigs.Remove(config);
        if (content is not null)
        {
            upstreamConfigs[config] = content;
        }

        topics.Publish(config);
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

    // Adds first, so that a reader never misses an address that stays.
    private void CountUpstream(IEnumerable<(string, int)> before, IEnumerable<(string, int)> after)
    {
        foreach (var ((host, port), step) in after.Select(address => (address, 1)).Concat(before.Select(address => (address, -1))))
        {
            var address = (host.ToLowerInvariant(), port);
            if (upstreamAddresses.AddOrUpdate(address, step, (_, count) => count + step) == 0)
            {
                upstreamAddresses.TryRemove(address, out _);
            }
        }
    }

    private void RebuildApplication(string application)
    {
        topics.Publish(Topic.Application(application));
        foreach (var service in interfacesOfApplication.At(application))
        {
            Rebuild(service);
        }
    }

    private void Rebuild(string service)
    {
        var mapped = applicationsOfInterface.At(service).SelectMany(application => instances.At(application));
        var local = localServices.GetValueOrDefault(service, RealService.None).Next(service, providers.At(service), mapped, definitions.At(service));
        localServices[service] = local;
        if (local.IsBlank)
        {
            localServices.Remove(service);
        }

        var all = local.With(Upstream(service));
        if (all.IsEmpty)
        {
            real.TryRemove(service, out _);
        }
        else
        {
            real[service] = all;
        }

        topics.Publish(Topic.Interface(service));
    }
}
