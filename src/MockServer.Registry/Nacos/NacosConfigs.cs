using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using MockServer.Registry.Discovery;

namespace MockServer.Registry.Nacos;

/// <summary>Nacos's config centre, which Dubbo also uses for mappings and metadata.</summary>
/// <remarks>Except for <see cref="PrepareAsync"/>, the caller holds the lock.</remarks>
internal sealed class NacosConfigs(RegistryState state)
{
    public const string MappingGroup = "mapping";

    // Dubbo 2.7 gives each interface a group, whose configs are named after its applications.
    private const string Dubbo2MappingPrefix = "mapping-";

    private readonly Dictionary<Topic, (string Content, int Size, Action? Unlist)> _published = [];

    /// <summary>Clients before 3.0 call the default namespace "", and later ones "public".</summary>
    public static Topic Key(string? dataId, string? group, string? tenant)
    {
        var key = Topic.Config(
            dataId ?? "",
            string.IsNullOrEmpty(group) ? NacosService.DefaultGroup : group,
            tenant is null or "public" ? "" : tenant
        );
        return key.Name.Length > 0 && key.Name.Length + key.Group.Length + key.Namespace.Length <= 4 * ServiceKey.MaxNameLength
            ? key
            : throw new InvalidDataException($"dataId must have 1 to {4 * ServiceKey.MaxNameLength} characters.");
    }

    /// <summary>Empty for a missing config.</summary>
    [SuppressMessage("Security", "CA5351", Justification = "The protocol tells versions of a config apart by MD5.")]
    public static string Md5(string? content) => content is null ? "" : Convert.ToHexStringLower(MD5.HashData(Encoding.UTF8.GetBytes(content)));

    /// <summary>Before a config is read, the directory must know what its name reveals, and what the upstream has.</summary>
    public Task PrepareAsync(Topic key)
    {
        lock (state.Gate)
        {
            if (ServiceKey.OfRouterRule(NacosService.Unescape(key.Name)) is { } service)
            {
                state.Demand.Add(new Ask(service));
            }

            if (Supplied(key) is not null)
            {
                return Task.CompletedTask;
            }
        }

        return state.LoadUpstreamAsync(key);
    }

    public string? Get(Topic key) => Supplied(key) ?? (_published.TryGetValue(key, out var own) ? own.Content : state.Directory.UpstreamConfig(key));

    /// <summary>The names of the configs in a Dubbo 2.7 mapping, or null for any other group.</summary>
    public static string[]? Dubbo2Mapping(string? group) =>
        Dubbo2MappedInterface(group ?? "") is { } service ? [ApplicationLevel.ApplicationOf(service)] : null;

    /// <summary>Returns false when <paramref name="expectedMd5"/> is not that of the present content.</summary>
    public bool Publish(Topic key, string? content, string? expectedMd5)
    {
        var size = Encoding.UTF8.GetByteCount(content ?? throw new InvalidDataException("content is missing."));
        if (size > state.Limits.MaxRegistryPacketSize)
        {
            throw Quota.PacketTooLarge("The config", state.Limits);
        }

        if (expectedMd5 is not null && Get(key) is { } present && Md5(present) != expectedMd5)
        {
            return false;
        }

        if (MappedInterface(key) is { } mapped)
        {
            state.Directory.Map(mapped, content);
            return true;
        }

        if (Dubbo2MappedInterface(key.Group) is { } listed)
        {
            state.Directory.Map(listed, key.Name);
        }

        size += key.Name.Length + key.Group.Length + key.Namespace.Length;
        var replaces = _published.TryGetValue(key, out var old);
        state.Quota.Take(replaces ? 0 : 1, size - old.Size);
        var definition =
            NacosService.Unescape(key.Name).Split(':') is [var service, _, _, "provider", var application] && ServiceKey.IsInterfaceName(service)
                ? ServiceDefinition.Parse(service, application, content)
                : null;
        _published[key] = (content, size, definition is null ? null : state.Directory.Add(definition, content));
        old.Unlist?.Invoke();
        state.Topics.Publish(key);
        return true;
    }

    public void Remove(Topic key)
    {
        if (_published.Remove(key, out var old))
        {
            state.Quota.Release(1, old.Size);
            old.Unlist?.Invoke();
            state.Topics.Publish(key);
        }
    }

    private static string? MappedInterface(Topic key) =>
        key.Group == MappingGroup && NacosService.Unescape(key.Name) is var name && ServiceKey.IsInterfaceName(name) ? name : null;

    private static string? Dubbo2MappedInterface(string group) =>
        group.StartsWith(Dubbo2MappingPrefix, StringComparison.Ordinal)
        && NacosService.Unescape(group[Dubbo2MappingPrefix.Length..]) is var name
        && ServiceKey.IsInterfaceName(name)
            ? name
            : null;

    /// <summary>Mappings and revisions come from the directory.</summary>
    private string? Supplied(Topic key) =>
        MappedInterface(key) is { } service ? ApplicationLevel.ApplicationOf(service) : state.Listings.ApplicationLevel.Metadata(key.Group);
}
