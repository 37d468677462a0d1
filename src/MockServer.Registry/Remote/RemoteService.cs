using MockServer.Registry.Discovery;

namespace MockServer.Registry.Remote;

/// <summary>All that a real registry holds about one interface, less what mock servers announced there.</summary>
internal sealed record RemoteService(
    string Name,
    List<ServiceUrl> Providers,
    string? Mapping,
    List<AppInstance> Instances,
    List<(ServiceDefinition Definition, string Json)> Definitions
)
{
    public RealService After(RealService before) => before.Next(Name, Providers, Instances, [.. Definitions.Select(one => one.Definition)]);

    public static async Task<RemoteService> ReadAsync(
        IRemoteRegistry remote,
        string service,
        IReadOnlyCollection<ServiceKey> wanted,
        IEnumerable<string> moreApplications,
        Action changed
    )
    {
        var providers = (await remote.ProvidersAsync(service, wanted, changed)).FindAll(url => !url.IsAnnouncedMock && url.Key.Interface == service);
        var mapping = await remote.MappingAsync(service, changed);
        List<AppInstance> instances = [];
        foreach (var application in ApplicationLevel.RealApplications(mapping).Union(moreApplications.SelectMany(ApplicationLevel.RealApplications)))
        {
            instances.AddRange(
                (await remote.InstancesAsync(application, changed)).Where(instance => instance is { IsDubbo: true, Status: AppInstance.Up })
            );
        }

        var likely = providers
            .Where(url => url["application"] is not null)
            .Select(url => (url.Key, url["application"]!))
            .Union(instances.SelectMany(instance => wanted.Append(new ServiceKey(service)).Select(key => (key, instance.Application))));
        List<(ServiceDefinition Definition, string Json)> definitions = [];
        foreach (var (application, json) in await remote.DefinitionsAsync(service, likely, changed))
        {
            if (ServiceDefinition.Parse(service, application, json) is { } definition)
            {
                definitions.Add((definition, json));
            }
        }

        return new RemoteService(service, providers, mapping, instances, definitions);
    }
}
