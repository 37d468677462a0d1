using System.Security.Cryptography;
using System.Text.Json;
using MockServer.Core;

namespace MockServer.Registry.Discovery;

/// <summary>
/// Shows an interface's providers as Dubbo 3's application level. Each interface maps to an application of its own, whose instances are
/// the real providers or the mock. The mapping then never changes, which matters because consumers cache it on disk.
/// </summary>
internal sealed class ApplicationLevel(Limits limits)
{
    private const string ApplicationPrefix = "mockserver.";
    private const string AnnouncedPrefix = "mockserver-announced.";
    private const string RevisionPrefix = "mockserver-";

    // A consumer reads a revision just after the instance that names it, so only the recent ones are kept.
    private Dictionary<string, string> _recent = [];
    private Dictionary<string, string> _older = [];

    public static string ApplicationOf(string service) => ApplicationPrefix + service;

    public static string AnnouncedApplicationOf(string service) => AnnouncedPrefix + service;

    public static string? InterfaceOf(string application) =>
        application.StartsWith(ApplicationPrefix, StringComparison.Ordinal) && ServiceKey.IsInterfaceName(application[ApplicationPrefix.Length..])
            ? application[ApplicationPrefix.Length..]
            : null;

    public static bool IsOurRevision(string revision) => revision.StartsWith(RevisionPrefix, StringComparison.Ordinal);

    public static string[] Applications(string? mapping) =>
        (mapping ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static IEnumerable<string> RealApplications(string? mapping) =>
        Applications(mapping).Where(name => InterfaceOf(name) is null && !name.StartsWith(AnnouncedPrefix, StringComparison.Ordinal));

    /// <summary>One instance for each address, with the metadata document that its revision stands for.</summary>
    public static IEnumerable<(AppInstance Instance, string Metadata)> Describe(IEnumerable<ServiceUrl> providers)
    {
        foreach (var atAddress in providers.GroupBy(provider => (provider.Host, provider.Port)))
        {
            // The instance keeps its real application's name, by which consumers find that application's routing rules.
            var application = atAddress.First()["application"] is { } name && ServiceKey.IsInterfaceName(name) ? name : "mockserver";
            var services = new SortedDictionary<string, object>(StringComparer.Ordinal);
            foreach (var provider in atAddress)
            {
                services[MatchKey(provider)] = ServiceInfo(provider);
            }

            // Consumers cache by revision, on disk too, so it must follow the content.
            var revision =
                RevisionPrefix + Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(new { application, services })), 0, 16);
            var metadata = new Dictionary<string, string>
            {
                [AppInstance.RevisionKey] = revision,
                ["dubbo.metadata.storage-type"] = "remote",
                [AppInstance.EndpointsKey] = JsonSerializer.Serialize(
                    atAddress.Select(url => new { port = url.Port, protocol = url.Protocol }).Distinct()
                ),
            };
            var instance = new AppInstance(application, atAddress.Key.Host, atAddress.Key.Port, metadata);
            yield return (instance, JsonSerializer.Serialize(new { app = application, revision, services }));
        }
    }

    public List<AppInstance> Offer(IEnumerable<ServiceUrl> providers)
    {
        List<AppInstance> instances = [];
        foreach (var (instance, metadata) in Describe(providers))
        {
            if (_recent.Count >= limits.MaxRememberedServices)
            {
                (_older, _recent) = (_recent, []);
            }

            _recent[instance.Metadata[AppInstance.RevisionKey]] = metadata;
            instances.Add(instance);
        }

        return instances;
    }

    public string? Metadata(string revision) => _recent.GetValueOrDefault(revision) ?? _older.GetValueOrDefault(revision);

    private static string MatchKey(ServiceUrl provider)
    {
        var (name, version, group) = provider.Key;
        var prefix = group.Length > 0 ? group + "/" : "";
        var suffix = version.Length > 0 ? ":" + version : "";
        return $"{prefix}{name}{suffix}:{provider.Protocol}";
    }

    private static object ServiceInfo(ServiceUrl provider) =>
        new
        {
            name = provider.Key.Interface,
            group = provider.Key.Group is { Length: > 0 } group ? group : null,
            version = provider.Key.Version is { Length: > 0 } version ? version : null,
            protocol = provider.Protocol,
            port = provider.Port,
            path = provider.Path,
            @params = new SortedDictionary<string, string>(
                provider.Parameters.Where(parameter => parameter.Key is not ("timestamp" or "pid")).ToDictionary(),
                StringComparer.Ordinal
            ),
        };
}
