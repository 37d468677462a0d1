using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using MockServer.Core;
using MockServer.Registry.Discovery;

namespace MockServer.Registry.Nacos;

/// <summary>What there is under a config's name.</summary>
/// <param name="Content">Null if there is none.</param>
/// <param name="Trouble">Why that cannot be known. Told "does not exist", a client would delete the snapshot that it could start from.</param>
internal readonly record struct ConfigContent(string? Content, string? Trouble = null);

/// <summary>Nacos's config centre, which Dubbo also uses for mappings and metadata.</summary>
/// <remarks>Except for <see cref="PrepareAsync"/>, the start and the end, the caller holds the lock.</remarks>
/// <param name="state">The directory.</param>
/// <param name="loadUpstream">Null if there is no upstream that has configs.</param>
internal sealed class NacosConfigs(RegistryState state, UpstreamLoader? loadUpstream) : IAsyncDisposable
{
    public const string MappingGroup = "mapping";
    public const string MigrationGroup = "DUBBO_SERVICEDISCOVERY_MIGRATION";

    // Dubbo 2.7 gives each interface a group, whose configs are named after its applications.
    private const string Dubbo2MappingPrefix = "mapping-";

    private readonly Dictionary<Topic, (string Content, int Size, Action? Unlist)> _published = [];
    private readonly MissingConfigs _missing = new(state);
    private ConfigFiles _files = ConfigFiles.None;
    private ConfigFolder? _folder;

    /// <summary>Clients before 3.0 call the default namespace "", and later ones "public".</summary>
    public static Topic Key(string? dataId, string? group, string? tenant)
    {
        var key = Topic.Config(
            dataId ?? "",
            string.IsNullOrEmpty(group) ? NacosService.DefaultGroup : group,
            tenant is null or Scope.PublicNamespace ? "" : tenant
        );
        if (key.Name.Length == 0 || key.Name.Length + key.Group.Length + key.Namespace.Length > NacosService.MaxFullNameLength)
        {
            throw new InvalidDataException($"dataId must have 1 to {NacosService.MaxFullNameLength} characters.");
        }

        return key;
    }

    /// <summary>Empty for a missing config.</summary>
    [SuppressMessage("Security", "CA5351", Justification = "The protocol tells versions of a config apart by MD5.")]
    public static string Md5(string? content) => content is null ? "" : Convert.ToHexStringLower(MD5.HashData(Encoding.UTF8.GetBytes(content)));

    /// <summary>The format, by which Spring Cloud Alibaba may choose its parser.</summary>
    public static string TypeOf(Topic key) =>
        Path.GetExtension(key.Name) switch
        {
            ".yaml" or ".yml" => "yaml",
            ".properties" => "properties",
            ".json" => "json",
            ".xml" => "xml",
            _ => "text",
        };

    /// <summary>Reads the folder of <c>nacos-configs</c>, and goes on watching it.</summary>
    public void Start()
    {
        if (state.Options.NacosConfigs is { } root && state.Options.NacosPort is not null)
        {
            _folder = new ConfigFolder(root, state, Serve);
            _folder.Start();
        }
    }

    public ValueTask DisposeAsync() => _folder?.DisposeAsync() ?? default;

    /// <summary>Before a config is read, the directory must know what its name reveals, and what the upstream has.</summary>
    public Task PrepareAsync(Topic key)
    {
        lock (state.Gate)
        {
            if (ServiceKey.OfRouterRule(NacosService.Unescape(key.Name)) is { } service)
            {
                state.Demand.Add(new Ask(service));
            }

            if (Own(key) is not null)
            {
                return Task.CompletedTask;
            }
        }

        return loadUpstream?.Invoke(key) ?? Task.CompletedTask;
    }

    /// <summary>Answers a client, and notes a config that it misses.</summary>
    public ConfigContent Read(Topic key, string? application)
    {
        var config = Find(key);
        if (config.Trouble is { } trouble)
        {
            state.LogRefusal("nacos", trouble);
        }
        else if (config.Content is null)
        {
            _missing.Add(key, application);
        }

        return config;
    }

    /// <summary>Whether a listener that holds this version should read again.</summary>
    public bool Differs(Topic key, string md5) => Find(key) is { Trouble: null } config && Md5(config.Content) != md5;

    public List<MissingConfig> Missing() => _missing.Where(key => Find(key) is { Content: null, Trouble: null });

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

        if (expectedMd5 is not null && Find(key).Content is { } present && Md5(present) != expectedMd5)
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
        var definition = DefinitionIn(key, content);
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

    private static ServiceDefinition? DefinitionIn(Topic key, string content)
    {
        if (NacosService.Unescape(key.Name).Split(':') is [var service, _, _, "provider", var application] && ServiceKey.IsInterfaceName(service))
        {
            return ServiceDefinition.Parse(service, application, content);
        }

        return null;
    }

    private static string? MappedInterface(Topic key) => key.Group == MappingGroup ? InterfaceNamed(key.Name) : null;

    private static string? Dubbo2MappedInterface(string group) =>
        group.StartsWith(Dubbo2MappingPrefix, StringComparison.Ordinal) ? InterfaceNamed(group[Dubbo2MappingPrefix.Length..]) : null;

    private static string? InterfaceNamed(string escaped)
    {
        var name = NacosService.Unescape(escaped);
        return ServiceKey.IsInterfaceName(name) ? name : null;
    }

    private ConfigContent Find(Topic key)
    {
        if (Own(key) is { } own)
        {
            return own;
        }

        if (loadUpstream is not null && !state.Directory.HasReadUpstream(key))
        {
            return new ConfigContent(null, $"The config {Wording.Printable(key.Name)} could not be read from upstream-registry; /health says why.");
        }

        return new ConfigContent(state.Directory.UpstreamConfig(key));
    }

    /// <summary>What comes ahead of the upstream's.</summary>
    private ConfigContent? Own(Topic key)
    {
        if (Supplied(key) is { } supplied)
        {
            return new ConfigContent(supplied);
        }

        return _published.TryGetValue(key, out var published) ? new ConfigContent(published.Content) : _files.Find(key);
    }

    private void Serve(ConfigFiles files)
    {
        lock (state.Gate)
        {
            var before = _files;
            _files = files;
            foreach (var key in state.Topics.Subscribed(TopicKind.Config).Union(_published.Keys).ToList())
            {
                if (files.Find(key) == before.Find(key))
                {
                    continue;
                }

                // The later write wins, so that saving a file always takes effect.
                Remove(key);
                state.Topics.Publish(key);
            }
        }
    }

    /// <summary>Mappings and revisions come from the directory.</summary>
    private string? Supplied(Topic key) =>
        MappedInterface(key) is { } service ? ApplicationLevel.ApplicationOf(service) : state.Listings.ApplicationLevel.Metadata(key.Group);
}
