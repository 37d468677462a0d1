using System.Net;
using MockServer.Registry.Discovery;
using MockServer.Registry.Nacos;

namespace MockServer.Registry.Remote;

/// <summary>Dubbo's layout in a real Nacos. It polls for changes.</summary>
internal sealed class NacosRegistry : IRemoteRegistry
{
    // Together these bound the load on the team's server.
    private const int ServicesPerPoll = 200;
    private const int PageSize = 1000;
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _closed = new();
    private readonly NacosClient _client;
    private readonly NacosRegistrations _registrations;
    private readonly PolledValues<string> _catalog;
    private readonly PolledValues<string> _services;
    private readonly PolledValues<Topic> _configs;
    private readonly string _space;
    private readonly string _group;

    // Dubbo keeps service definitions in the group of the registry's address, which for configs defaults to this.
    private readonly string _definitionGroup;

    private NacosRegistry(RegistryAddress address, NacosClient client)
    {
        _client = client;
        _space = address["namespace"] is null or "public" ? "" : address["namespace"]!;
        _group = address["group"] ?? NacosService.DefaultGroup;
        _definitionGroup = address["group"] ?? "dubbo";
        _registrations = new NacosRegistrations(client, Naming, _closed.Token);
        _catalog = new PolledValues<string>(_ => FetchNamesAsync());
        _services = new PolledValues<string>(FetchHostsAsync);
        _configs = new PolledValues<Topic>(config => CallAsync(HttpMethod.Get, "cs/configs", Naming(config)));
    }

    public Task Running { get; private set; } = Task.CompletedTask;

    public IPAddress? LocalAddress => _client.LocalAddress;

    private (string, string?) NamespaceId => ("namespaceId", _space.Length > 0 ? _space : null);

    public static async Task<NacosRegistry> ConnectAsync(
        RegistryAddress address,
        (string Host, int Port) server,
        RegistryState state,
        CancellationToken stopping
    )
    {
        var registry = new NacosRegistry(address, new NacosClient(address, server, state));
        try
        {
            await registry._client.LogInIfDueAsync(stopping);
            await registry._catalog.PollAsync("").WaitAsync(stopping);
            registry.Running = Task.WhenAny(
                    registry.RepeatAsync(registry.PollAsync, state.Time),
                    registry.RepeatAsync(registry._registrations.BeatAsync, state.Time)
                )
                .Unwrap();
            return registry;
        }
        catch
        {
            await registry.DisposeAsync();
            throw;
        }
    }

    public async Task<IEnumerable<string>> InterfacesAsync(Action changed) =>
        (await NamesAsync(changed)).Select(name => name.Provided?.Interface).OfType<string>().Distinct();

    public async Task<List<ServiceUrl>> ProvidersAsync(string service, IReadOnlyCollection<ServiceKey> wanted, Action changed)
    {
        List<ServiceUrl> providers = [];
        var listed = (await NamesAsync(changed)).Select(name => name.Provided).OfType<ServiceKey>();
        foreach (var key in listed.Where(key => key.Interface == service).Union(wanted))
        {
            var instances = await InstancesAsync(NacosService.NameOf(key), changed);
            providers.AddRange(instances.Select(instance => instance.Provider).OfType<ServiceUrl>().Select(url => url with { Scope = null }));
        }

        return providers;
    }

    public async Task<List<Ask>> ConsumersAsync(string service, Action changed) =>
        [.. (await NamesAsync(changed)).Select(name => name.Consumed).Where(key => key?.Interface == service).Select(key => new Ask(key!))];

    public Task<string?> MappingAsync(string service, Action changed) => ConfigAsync(Topic.Config(service, NacosConfigs.MappingGroup), changed);

    // Dubbo 2.7 keeps these as the names of configs, which this client does not search.
    public Task<IEnumerable<string>> Dubbo2MappingAsync(string service, Action changed) => Task.FromResult<IEnumerable<string>>([]);

    public async Task<List<AppInstance>> InstancesAsync(string application, Action changed)
    {
        var hosts = LenientJson.TryParse(await _services.ReadAsync(NacosService.Escape(application), changed));
        return [.. hosts.Items().Select(host => NacosInstance.Read(new NacosService(_space, _group, application), host) with { Scope = null })];
    }

    public async Task<List<(string Application, string Json)>> DefinitionsAsync(
        string service,
        IEnumerable<(ServiceKey Key, string Application)> likely,
        Action changed
    )
    {
        List<(string, string)> found = [];
        foreach (var (key, application) in likely)
        {
            if (await ConfigAsync(Topic.Config($"{key}:provider:{application}", _definitionGroup), changed) is { } json)
            {
                found.Add((application, json));
            }
        }

        return found;
    }

    public async Task<string?> ConfigAsync(Topic config, Action changed)
    {
        // A real server refuses other characters, and one refusal would fail the poll of every config.
        var key = InNacos(config);
        var legal =
            key.Group.Length > 0
            && (key.Name + key.Group + key.Namespace).All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' or '.' or ':');
        return legal ? await _configs.ReadAsync(key, changed) : null;
    }

    public Task RegisterAsync(ServiceUrl provider) => _registrations.AddAsync(NacosInstance.Of(provider));

    public Task UnregisterAsync(ServiceUrl provider) => UnregisterAsync(NacosInstance.Of(provider));

    public async Task RegisterAsync(AppInstance instance, string metadata)
    {
        await CallAsync(HttpMethod.Post, "cs/configs", [.. Naming(MetadataOf(instance)), ("content", metadata)]);
        await _registrations.AddAsync(instance);
    }

    public Task UnregisterAsync(AppInstance instance) => _registrations.RemoveAsync(instance);

    public Task RemoveMetadataAsync(AppInstance instance) => CallAsync(HttpMethod.Delete, "cs/configs", Naming(MetadataOf(instance)));

    public async Task EditMappingAsync(string service, Func<string, string> edit)
    {
        // A conflict is an error, after which the caller comes again.
        var key = InNacos(Topic.Config(service, NacosConfigs.MappingGroup));
        if (await CallAsync(HttpMethod.Get, "cs/configs", Naming(key)) is { } mapping && edit(mapping) is { Length: > 0 } edited && edited != mapping)
        {
            await _client.CallAsync(
                HttpMethod.Post,
                "cs/configs",
                [.. Naming(key), ("content", edited)],
                _closed.Token,
                ("casMd5", NacosConfigs.Md5(mapping))
            );
        }

        await _configs.PollAsync(key);
    }

    public async ValueTask DisposeAsync()
    {
        await _closed.CancelAsync();
        await Running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _client.Dispose();
    }

    private static string ListeningEntry(Topic config, string? content) =>
        $"{config.Name}\u0002{config.Group}\u0002{NacosConfigs.Md5(content)}{(config.Namespace.Length > 0 ? "\u0002" + config.Namespace : "")}\u0001";

    private static (string, string?)[] Naming(Topic config) => [("dataId", config.Name), ("group", config.Group), ("tenant", config.Namespace)];

    private (string, string?)[] Naming(string service) =>
        [NamespaceId, ("groupName", _group), ("serviceName", $"{_group}@@{NacosService.Escape(service)}")];

    private Topic InNacos(Topic config) =>
        Topic.Config(NacosService.Escape(config.Name).Replace('/', '-'), config.Group, config.Namespace.Length > 0 ? config.Namespace : _space);

    private Topic MetadataOf(AppInstance instance) => InNacos(Topic.Config(instance.Application, instance.Metadata[AppInstance.RevisionKey]));

    private Task<string?> CallAsync(HttpMethod method, string route, (string, string?)[] parameters) =>
        _client.CallAsync(method, route, parameters, _closed.Token);

    private async Task<IEnumerable<NacosService>> NamesAsync(Action changed) =>
        (await _catalog.ReadAsync("", changed) ?? "").Split('\n').Select(name => new NacosService(_space, _group, name));

    private async Task<string?> FetchNamesAsync()
    {
        var names = new SortedSet<string>(StringComparer.Ordinal);
        for (var page = 1; ; page++)
        {
            (string, string?)[] parameters = [("pageNo", $"{page}"), ("pageSize", $"{PageSize}"), NamespaceId, ("groupName", _group)];
            var answer = LenientJson.TryParse(
                await CallAsync(HttpMethod.Get, "ns/service/list", parameters) ?? throw new IOException("it has no Nacos 1.x HTTP API")
            );
            var before = names.Count;
            names.UnionWith(answer.Field("doms").Items().Select(name => name.Text() ?? ""));
            if (names.Count - before < PageSize)
            {
                return string.Join('\n', names);
            }
        }
    }

    // Only the hosts are kept: the rest of the answer changes with every call.
    private async Task<string?> FetchHostsAsync(string service) =>
        LenientJson.TryParse(await CallAsync(HttpMethod.Get, "ns/instance/list", Naming(service))).Field("hosts").ToString();

    private async Task RepeatAsync(Func<Task> step, TimeProvider time)
    {
        while (true)
        {
            await Task.Delay(PollInterval, time, _closed.Token);
            await step();
        }
    }

    private async Task PollAsync()
    {
        await _client.LogInIfDueAsync(_closed.Token);
        await _catalog.PollAsync("");
        foreach (var (service, _) in _services.Known.Take(ServicesPerPoll))
        {
            await _services.PollAsync(service);
        }

        foreach (var batch in _configs.Known.Chunk(PageSize))
        {
            var listening = string.Concat(batch.Select(one => ListeningEntry(one.Key, one.Value)));
            var changed = await _client.CallAsync(
                HttpMethod.Post,
                "cs/configs/listener",
                [("Listening-Configs", listening)],
                _closed.Token,
                ("Long-Pulling-Timeout", "30000"),
                ("Long-Pulling-Timeout-No-Hangup", "true")
            );
            var entries = WebUtility.UrlDecode(changed!).Trim().Split('\u0001').Select(entry => entry.Split('\u0002'));
            foreach (var entry in entries.Where(entry => entry.Length > 1))
            {
                await _configs.PollAsync(Topic.Config(entry[0], entry[1], entry.ElementAtOrDefault(2) ?? ""));
            }
        }
    }
}
