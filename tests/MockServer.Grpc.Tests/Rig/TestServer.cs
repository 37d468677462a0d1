using System.Net;
using System.Text;
using Grpc.Core;
using Grpc.Net.Client;
using Lab;
using Microsoft.Extensions.Logging.Abstractions;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;
using MockServer.Grpc.Wire;
using MockServer.Hosting;
using MockServer.Settings;

namespace MockServer.Grpc.Tests.Rig;

/// <summary>The whole daemon on free loopback ports, with clients for it.</summary>
internal sealed class TestServer : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private readonly ServerSettings _settings;
    private Daemon? _daemon;

    private TestServer(Limits limits, TimeProvider time)
    {
        PortSetting free = new(0),
            off = new(null);
        _settings = new ServerSettings
        {
            HttpPort = free,
            GrpcPort = free,
            AdminPort = free,
            DubboPort = off,
            ZooKeeperPort = off,
            NacosPort = off,
            EurekaPort = off,
            Rules = Directory.CreateDirectory(_folder.PathOf("rules")).FullName,
            Data = _folder.PathOf("data"),
            Engine = new() { Time = time, Limits = limits with { DrainTimeout = TimeSpan.FromMilliseconds(100) } },
        };
    }

    public Daemon Daemon => _daemon!;

    public HttpClient Http { get; } = new() { Timeout = TimeSpan.FromSeconds(60) };

    public string Address => $"127.0.0.1:{Daemon.Ports.Grpc}";

    public string HttpUrl => $"http://127.0.0.1:{Daemon.Ports.Http}";

    public GrpcChannel Channel => field ??= GrpcChannel.ForAddress($"http://{Address}", new() { MaxReceiveMessageSize = null });

    public Bench.BenchClient Bench => new(Channel);

    public static async Task<TestServer> StartAsync(
        string rules = "",
        bool hasProtos = true,
        Limits? limits = null,
        Network? network = null,
        TimeProvider? time = null
    )
    {
        var server = new TestServer(limits ?? Limits.Default, time ?? TimeProvider.System);
        foreach (var name in hasProtos ? ["lab.proto", "legacy.proto"] : Array.Empty<string>())
        {
            File.Copy(Repository.Fixture($"protos/{name}"), server._folder.PathOf($"rules/{name}"));
        }

        server._daemon = await Startup.RunAsync(server._settings, NullLoggerFactory.Instance, network ?? Network.Real);
        await (rules.Length > 0 ? server.AddRulesAsync(rules) : Task.CompletedTask);
        return server;
    }

    public static async Task<List<T>> ReadAllAsync<T>(IAsyncStreamReader<T> stream) => await stream.ReadAllAsync().ToListAsync();

    public async Task AddRulesAsync(string rules)
    {
        var (status, body) = await AdminAsync("rules", Encoding.UTF8.GetBytes(rules));
        Assert.True(status < HttpStatusCode.BadRequest, body.ToString());
    }

    public Task<(HttpStatusCode Status, Value Body)> UploadAsync(string name, byte[] bytes) => AdminAsync($"contracts?name={name}", bytes);

    public Task<(HttpStatusCode Status, Value Body)> UploadAsync(string name, string text) => UploadAsync(name, Encoding.UTF8.GetBytes(text));

    public Task<(HttpStatusCode Status, Value Body)> AdminAsync(string route, byte[]? body = null) =>
        SendAsync($"http://127.0.0.1:{Daemon.Ports.Admin}/api/{route}", body);

    public Task<(HttpStatusCode Status, Value Body)> PostJsonAsync(string target, string json) =>
        SendAsync($"{HttpUrl}/{target}", Encoding.UTF8.GetBytes(json));

    /// <summary>Newest first.</summary>
    public async Task<IReadOnlyList<Value>> JournalAsync(string space = "default") =>
        ((ListValue)(await AdminAsync($"calls?space={space}")).Body["items"]!).Items;

    public AsyncUnaryCall<byte[]> CallRaw(string target, byte[] message, Metadata? headers = null)
    {
        var raw = RawMessages.Method(target.Split('/')[^2], target.Split('/')[^1]);
        var method = new Method<byte[], byte[]>(MethodType.Unary, raw.ServiceName, raw.Name, raw.RequestMarshaller, raw.ResponseMarshaller);
        return Channel.CreateCallInvoker().AsyncUnaryCall(method, null, new CallOptions(headers, DateTime.UtcNow.AddSeconds(30)), message);
    }

    public AsyncDuplexStreamingCall<byte[], byte[]> StreamRaw(string service, string method, DateTime? deadline = null) =>
        Channel.CreateCallInvoker().AsyncDuplexStreamingCall(RawMessages.Method(service, method), null, new CallOptions(deadline: deadline));

    public async ValueTask DisposeAsync()
    {
        Channel.Dispose();
        Http.Dispose();
        await Daemon.DisposeAsync();
        _folder.Dispose();
    }

    private async Task<(HttpStatusCode Status, Value Body)> SendAsync(string url, byte[]? body)
    {
        using var response = await (body is null ? Http.GetAsync(url) : Http.PostAsync(url, new ByteArrayContent(body)));
        return (response.StatusCode, JsonReader.ReadOwn(await response.Content.ReadAsByteArrayAsync()));
    }
}
