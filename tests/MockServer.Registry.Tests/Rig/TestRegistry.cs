using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using MockServer.Core;

namespace MockServer.Registry.Tests.Rig;

/// <summary>A running registry on loopback, with everything that it tells its host.</summary>
internal sealed class TestRegistry : IAsyncDisposable
{
    public const string MockAddress = "127.0.0.1:20888";

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly KeptLog _log = new(LogLevel.Trace);
    private readonly List<string> _expectedErrors = [];

    public RegistryHost Host { get; private set; } = null!;

    public IEnumerable<string> Log => _log.Lines.Select(line => $"{line.Level} {line.Message} {line.Error}");

    public List<string> Remembered { get; } = [];

    public ConcurrentQueue<(string Service, string Json)> Definitions { get; } = [];

    public static async Task<TestRegistry> StartAsync(
        TimeProvider? time = null,
        Limits? limits = null,
        string? upstream = null,
        string? announce = null,
        string? advertise = null,
        IEnumerable<string>? remembered = null,
        int zooKeeperPort = 0,
        int nacosPort = 0,
        string[]? httpServices = null,
        string[]? dubboServices = null,
        string? configs = null
    )
    {
        var registry = new TestRegistry();
        registry.Remembered.AddRange(remembered ?? []);
        var options = new RegistryOptions
        {
            ZooKeeperPort = new(zooKeeperPort, Named: true),
            NacosPort = new(nacosPort, Named: true),
            EurekaPort = new(0, Named: true),
            Advertise = advertise,
            AdvertisedHttpPort = 8888,
            AdvertisedDubboPort = 20888,
            AdvertisedGrpcPort = 20889,
            HttpServices = httpServices ?? ["stock"],
            DubboServices = dubboServices ?? [],
            NacosConfigs = configs,
            UpstreamRegistry = upstream,
            Announce = announce,
            Limits = limits ?? Limits.Default,
            Remembered = [.. registry.Remembered],
            OnRemembered = registry.Remembered.Add,
            OnForgotten = text => registry.Remembered.Remove(text),
            OnServiceDefinition = (service, json) => registry.Definitions.Enqueue((service, json)),
        };
        registry.Host = new RegistryHost(options, registry._log, time ?? TimeProvider.System);
        await registry.Host.StartAsync();
        return registry;
    }

    public int Port(string face) => Host.Endpoints.Single(endpoint => endpoint.Face == face).Address.Port;

    public string Address(string face) => $"127.0.0.1:{Port(face)}";

    public RegistryHealth Health(string name) => Host.Health.Single(part => part.Name == name);

    public void SetRules(params string[] services) => Host.SetMocked(services.ToHashSet(), new HashSet<string>());

    public Task<Wire> ConnectAsync() => Wire.OpenSessionAsync(Port("zookeeper"));

    public async Task<(int Status, string Body)> SendAsync(
        string face,
        string method,
        string path,
        HttpContent? body = null,
        params (string, string)[] headers
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Parse(method), $"http://{Address(face)}{path}") { Content = body };
        Array.ForEach(headers, header => request.Headers.Add(header.Item1, header.Item2));
        using var response = await _http.SendAsync(request);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public Task<(int Status, string Body)> NacosAsync(string method, string route, params (string Name, string Value)[] form) =>
        SendAsync("nacos", method, "/nacos/v1/" + route, form.Length == 0 ? null : new FormUrlEncodedContent(form.ToDictionary()));

    public async Task<List<JsonElement>> NacosHostsAsync(string service) =>
        [.. JsonElement.Parse((await NacosAsync("GET", $"ns/instance/list?serviceName={service}")).Body).GetProperty("hosts").EnumerateArray()];

    public async Task<string> NacosAddressesAsync(string service) =>
        string.Join(' ', (await NacosHostsAsync(service)).Select(host => $"{host.GetProperty("ip")}:{host.GetProperty("port")}"));

    /// <summary>Waits for an error that a test expects, and excuses it.</summary>
    public async Task LogsErrorAsync(string part)
    {
        bool IsExpected(string line) => line.StartsWith("Error", StringComparison.Ordinal) && line.Contains(part);
        await Eventually.TrueAsync(() => Log.Any(IsExpected), $"the log has an error with '{part}'");
        _expectedErrors.AddRange(Log.Where(IsExpected));
    }

    public async ValueTask DisposeAsync()
    {
        await Host.DisposeAsync();
        _http.Dispose();
        _log.Dispose();
        Assert.DoesNotContain(Log.Except(_expectedErrors), line => line.StartsWith("Error", StringComparison.Ordinal));
    }
}
