using System.Net;
using System.Net.Http.Headers;
using System.Text;
using MockServer.Registry.Discovery;
using MockServer.Registry.Eureka;

namespace MockServer.Registry.Remote;

/// <summary>A real Eureka. It holds applications only: no Dubbo interfaces and no configs.</summary>
internal sealed class EurekaRegistry : IRemoteRegistry
{
    // A real server renews its cached answer every 30 seconds, and its own clients fetch as often.
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(10);

    private readonly HashSet<Action> _readers = [];
    private readonly Lock _gate = new();
    private readonly RegistryHttp _http;
    private readonly ConnectionChores _chores;
    private List<AppInstance> _instances = [];
    private string _fingerprint = "";

    private EurekaRegistry(RegistryAddress address, (string Host, int Port) server, RegistryState state)
    {
        _chores = new ConnectionChores(state.Time);
        _http = new RegistryHttp(address.BaseOf(server), state.Limits);
        _http.Client.DefaultRequestHeaders.Accept.ParseAdd("application/json");
        if (address["username"] is { } username)
        {
            var credentials = Convert.ToBase64String(Encoding.UTF8.GetBytes($"{username}:{address["password"]}"));
            _http.Client.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Basic", credentials);
        }
    }

    public Task Running => _chores.Running;

    public IPAddress? LocalAddress => _http.LocalAddress;

    public static async Task<EurekaRegistry> ConnectAsync(
        RegistryAddress address,
        (string Host, int Port) server,
        RegistryState state,
        CancellationToken stopping
    )
    {
        var registry = new EurekaRegistry(address, server, state);
        try
        {
            await registry.PollAsync().WaitAsync(stopping);
            registry._chores.Every(PollInterval, registry.PollAsync);
            return registry;
        }
        catch
        {
            await registry.DisposeAsync();
            throw;
        }
    }

    public Task<IEnumerable<string>> ApplicationsAsync(Action changed) => Task.FromResult(Read(changed).Select(one => one.Application).Distinct());

    public Task<List<AppInstance>> InstancesAsync(string application, Action changed) =>
        Task.FromResult(Read(changed).FindAll(one => one.Application.Equals(application, StringComparison.OrdinalIgnoreCase)));

    public Task<IEnumerable<string>> InterfacesAsync(Action changed) => Task.FromResult<IEnumerable<string>>([]);

    public Task<List<ServiceUrl>> ProvidersAsync(string service, IReadOnlyCollection<ServiceKey> wanted, Action changed) =>
        Task.FromResult<List<ServiceUrl>>([]);

    public Task<string?> MappingAsync(string service, Action changed) => Task.FromResult<string?>(null);

    public Task<IEnumerable<string>> Dubbo2MappingAsync(string service, Action changed) => Task.FromResult<IEnumerable<string>>([]);

    public Task<List<(string Application, string Json)>> DefinitionsAsync(
        string service,
        IEnumerable<(ServiceKey Key, string Application)> likely,
        Action changed
    ) => Task.FromResult<List<(string, string)>>([]);

    public Task<string?> ConfigAsync(Topic config, Action changed) => Task.FromResult<string?>(null);

    public async ValueTask DisposeAsync()
    {
        await _chores.DisposeAsync();
        _http.Dispose();
    }

    private List<AppInstance> Read(Action changed)
    {
        lock (_gate)
        {
            _readers.Add(changed);
            return _instances;
        }
    }

    private async Task PollAsync()
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "apps/");
        using var response = await _http.SendAsync(request, _chores.Closed);
        if (response.StatusCode != HttpStatusCode.OK)
        {
            throw new IOException($"Eureka answered {(int)response.StatusCode} to GET apps/");
        }

        var instances = EurekaDocuments.ReadApplications(LenientJson.TryParse(await response.Content.ReadAsByteArrayAsync(_chores.Closed)));

        // The documents themselves change with every heartbeat.
        var lines = instances.Select(one => $"{one.Application} {one.Address} {one.Status} {string.Join(',', one.Metadata)}");
        var fingerprint = string.Join('\n', lines);
        Action[] readers;
        lock (_gate)
        {
            readers = fingerprint == _fingerprint ? [] : [.. _readers];
            (_instances, _fingerprint) = (instances, fingerprint);
        }

        Array.ForEach(readers, changed => changed());
    }
}
