using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.Logging;
using MockServer.Admin;
using MockServer.Admin.MiApi;
using MockServer.Admin.WireMock;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Dubbo;
using MockServer.Grpc;
using MockServer.Http;
using MockServer.Http.Requests;
using MockServer.Monitoring;
using MockServer.Registry.Listening;
using MockServer.Settings;
using MockServer.State;

namespace MockServer.Hosting;

/// <summary>Every protocol adapter, with its port.</summary>
internal sealed class MockPorts : IAsyncDisposable
{
    private readonly ServerSettings _settings;
    private readonly Engine _engine;
    private readonly ServerMetrics _metrics;
    private readonly ILoggerFactory _loggers;
    private readonly HttpMockEndpoint _http;
    private readonly DubboServer _dubbo;
    private readonly GrpcEndpoint _grpc;
    private readonly List<IAsyncDisposable> _open = [];

    public MockPorts(ServerSettings settings, Driver driver, UpstreamClients clients, ServerMetrics metrics, ILoggerFactory loggers)
    {
        _settings = settings;
        _engine = driver.Engine;
        _metrics = metrics;
        _loggers = loggers;
        _http = new HttpMockEndpoint(driver, settings.Cors, clients.Http);
        settings.Cors.Refused += new RefusedOriginLog(loggers.CreateLogger("MockServer")).Write;
        _dubbo = new DubboServer(driver, clients.Dubbo, loggers.CreateLogger<DubboServer>())
        {
            HttpHint = () => $"Send HTTP to port {Shown(Numbers.Http)}, and gRPC or Triple to port {Shown(Numbers.Grpc)}.",
        };
        _grpc = new GrpcEndpoint(driver, clients.Grpc, loggers);
        Codecs = [DocumentCodec.Instance, new HttpCodec(settings.Limits), new DubboCallCodec(settings.Engine), new GrpcCallCodec(settings.Engine)];
    }

    public IEnumerable<ConsumerConnection> Connections =>
        [
            .. _dubbo.Consumers.Select(consumer => Caller(consumer.Application, consumer.Address, Transport.Dubbo, consumer.Services)),
            .. _grpc.Consumers.Select(consumer => Caller(consumer.Application, consumer.Address, consumer.Transport, consumer.Services)),
        ];

    public IReadOnlyList<ICallCodec> Codecs { get; }

    /// <summary>Null until the ports are open.</summary>
    public ServicePorts? ServicePorts { get; private set; }

    public OpenPorts Numbers { get; private set; } = new();

    /// <exception cref="StartException">A port is busy, or the certificate is unusable.</exception>
    public async Task OpenAsync(StateKeeper keeper, AdminEndpoint admin)
    {
        var serve = _settings.MiApi ? await MiApiRoutes.InFrontOfAsync(ServeHttpAsync, keeper) : ServeHttpAsync;
        serve = _settings.WireMock ? WithWireMockApi(serve, admin) : serve;
        serve = SpacePrefix.InFrontOf(serve, _engine);
        var http = new WebPortOptions("http-port", _settings.HttpPort, serve)
        {
            Connections = _metrics.ConnectionsOf(Transport.Http.Name()),
            RunsInline = true,
        };
        Numbers = Numbers with { Http = await OpenAsync(http) };
        ServicePorts = new ServicePorts(_settings, http, serve, _loggers);
        _open.Add(ServicePorts);
        if (_settings.HttpsPort.Number is not null)
        {
            Numbers = Numbers with { Https = await OpenHttpsAsync(http, keeper) };
        }

        Numbers = Numbers with { Dubbo = await OpenDubboAsync() };
        string Hint() => $"Send HTTP, plain JSON and gRPC-Web to port {Shown(Numbers.Http)}.";
        var grpc = new WebPortOptions("grpc-port", _settings.GrpcPort, _grpc.HandleAsync)
        {
            Listen = listen => GrpcPort.Configure(listen, Hint),
            Connections = _metrics.ConnectionsOf(Transport.Grpc.Name()),
            RunsInline = true,
            BindsEveryInterface = true,
        };
        Numbers = Numbers with { Grpc = await OpenAsync(grpc) };
    }

    /// <summary>Drains all ports at once.</summary>
    public async ValueTask DisposeAsync() => await Task.WhenAll(_open.Select(port => port.DisposeAsync().AsTask()));

    private static string Shown(int? port) => port?.ToString() ?? "(off)";

    private static ConsumerConnection Caller(string? application, IPEndPoint address, Transport transport, IEnumerable<string> services) =>
        new(application, address.ToString(), transport.Name(), Subscriptions: [], services);

    // The port's threads serve sockets, and a write compiles rules and waits for the store.
    private static RequestDelegate WithWireMockApi(RequestDelegate mocks, AdminEndpoint admin) =>
        context => WireMockApi.Takes(context.Request) ? Task.Run(() => admin.HandleAsync(context)) : mocks(context);

    private Task ServeHttpAsync(HttpContext context) => GrpcEndpoint.Takes(context.Request) ? ServeGrpcWebAsync(context) : _http.HandleAsync(context);

    private Task ServeGrpcWebAsync(HttpContext context)
    {
        context.Response.OnStarting(() =>
        {
            _settings.Cors.Apply(context);
            return Task.CompletedTask;
        });
        return _grpc.HandleAsync(context);
    }

    private async Task<int?> OpenAsync(WebPortOptions options)
    {
        var port = await WebPort.OpenAsync(options, _settings, _loggers);
        if (port is not null)
        {
            _open.Add(port);
        }

        return port?.Port;
    }

    private async Task<int?> OpenHttpsAsync(WebPortOptions http, StateKeeper keeper)
    {
        var (leaf, chain) = await Credentials.CertificateAsync(_settings, keeper);
        var tls = new HttpsConnectionAdapterOptions { ServerCertificate = leaf, ServerCertificateChain = chain };
        void UseTls(ListenOptions listen) => listen.UseHttps(tls).Protocols = HttpProtocols.Http1AndHttp2;
        return await OpenAsync(http with { Setting = "https-port", Port = _settings.HttpsPort, Listen = UseTls });
    }

    private async Task<int?> OpenDubboAsync()
    {
        var connections = _metrics.ConnectionsOf(Transport.Dubbo.Name());
        _metrics.BeforeScrape(() => connections.Set(_dubbo.ConnectionCount));
        if (_settings.DubboPort.Number is not { } port)
        {
            return null;
        }

        _open.Add(_dubbo);
        try
        {
            PortProbe.EnsureFree(_settings.Listen.Address, port);
            await _dubbo.StartAsync(_settings.Listen, port);
            return _dubbo.Port;
        }
        catch (Exception error) when (error.GetBaseException() is SocketException)
        {
            throw StartException.PortUnavailable("dubbo-port", port, error);
        }
    }
}
