using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MockServer.Core;
using MockServer.Http;
using MockServer.Http.Requests;
using MockServer.Registry.Listening;
using MockServer.Settings;

namespace MockServer.Hosting;

/// <summary>One port served by Kestrel, with nothing in its pipeline but what it is given. It reads no configuration and handles no signal.</summary>
internal sealed class WebPort : IAsyncDisposable
{
    // Spring's gateways pass on tokens and cookies that are far past Kestrel's 32 KB and 8 KB.
    private const int LongestHead = 128 * 1024;
    private readonly IHost _host;

    private WebPort(IHost host) => _host = host;

    public int Port => new Uri(Server.Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.First()).Port;

    private IServer Server => _host.Services.GetRequiredService<IServer>();

    /// <exception cref="StartException">Another program answers there.</exception>
    public static void EnsureFree(string setting, PortSetting port, ListenScope listen)
    {
        try
        {
            PortProbe.EnsureFree(listen.Address, port.Number ?? 0);
        }
        catch (SocketException error)
        {
            throw StartException.PortUnavailable(setting, port.Number!.Value, error);
        }
    }

    /// <summary>Null if the port is off.</summary>
    /// <exception cref="StartException">It is busy.</exception>
    public static async Task<WebPort?> OpenAsync(WebPortOptions options, ServerSettings settings, ILoggerFactory loggers)
    {
        if (options.Port.Number is not { } port)
        {
            return null;
        }

        EnsureFree(options.Setting, options.Port, settings.Listen);
        var host = Build(options, port, settings, loggers);
        try
        {
            await host.StartAsync();
            return new WebPort(host);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            host.Dispose();
            throw StartException.PortUnavailable(options.Setting, port, error);
        }
    }

    /// <summary>Stops listening, and waits up to <c>drain-timeout</c> for the calls in progress.</summary>
    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync();
        _host.Dispose();
    }

    private static IHost Build(WebPortOptions options, int port, ServerSettings settings, ILoggerFactory loggers)
    {
        var log = loggers.CreateLogger<WebPort>();
        var scope = options.BindsEveryInterface ? settings.Listen : null;
        var gate = new ConnectionGate(options.Setting, scope, settings.Limits, settings.Engine.Time, refusal => log.LogWarning("{Refusal}", refusal));
        void ConfigureWeb(IWebHostBuilder web) =>
            web.UseSetting(WebHostDefaults.PreventHostingStartupKey, "true")
                .UseKestrelCore()
                .ConfigureKestrel(kestrel => Configure(kestrel, port, gate, options, settings))
                .UseSockets(sockets => (sockets.UnsafePreferInlineScheduling, sockets.Backlog) = (options.RunsInline, 4096))
                .Configure(app => app.Run(RequestLineMender.Around(options.Serve)));
        void AddServices(IServiceCollection services) =>
            services
                .AddSingleton(loggers)
                .AddSingleton<IHostLifetime, NoLifetime>()
                .AddSingleton<DiagnosticSource>(new KestrelRefusals(options.Setting, log))
                .Configure<HostOptions>(host => host.ShutdownTimeout = settings.Limits.DrainTimeout);
        return new HostBuilder()
            .ConfigureWebHost(ConfigureWeb, web => web.SuppressEnvironmentConfiguration = true)
            .ConfigureServices(AddServices)
            .Build();
    }

    private static void Configure(KestrelServerOptions kestrel, int port, ConnectionGate gate, WebPortOptions options, ServerSettings settings)
    {
        kestrel.AddServerHeader = false;
        kestrel.RequestHeaderEncodingSelector = kestrel.ResponseHeaderEncodingSelector = _ => HeaderBytes.Encoding;
        kestrel.Limits.MaxRequestHeadersTotalSize = kestrel.Limits.MaxRequestLineSize = LongestHead;

        kestrel.Limits.MaxRequestHeaderCount = LongestHead / "a:\r\n".Length;

        // Each endpoint counts the body itself, so that its refusal can name the setting.
        kestrel.Limits.MaxRequestBodySize = null;

        void Listen(ListenOptions listen)
        {
            listen.Protocols = HttpProtocols.Http1;
            listen.Use(next =>
                async connection =>
                {
                    if (!gate.TryEnter(((IPEndPoint)connection.RemoteEndPoint!).Address))
                    {
                        return;
                    }

                    options.Connections?.Inc();
                    try
                    {
                        await next(connection);
                    }
                    finally
                    {
                        gate.Leave();
                        options.Connections?.Dec();
                    }
                }
            );
            options.Listen?.Invoke(listen);
            listen.Use(next => RequestLineMender.Around(next));
        }

        if (settings.Listen.Address is { } address)
        {
            kestrel.Listen(address, port, Listen);
        }
        else if (options.BindsEveryInterface)
        {
            kestrel.ListenAnyIP(port, Listen);
        }
        else if (port == 0)
        {
            kestrel.Listen(IPAddress.Loopback, port, Listen);
        }
        else
        {
            kestrel.ListenLocalhost(port, Listen);
        }
    }

    private sealed class NoLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

/// <param name="Setting">The name of the port's setting, for errors.</param>
internal sealed record WebPortOptions(string Setting, PortSetting Port, RequestDelegate Serve)
{
    public Action<ListenOptions>? Listen { get; init; }

    public Prometheus.IGauge? Connections { get; init; }

    /// <summary>Saves a thread hop for each call, for an endpoint that never blocks.</summary>
    public bool RunsInline { get; init; }

    /// <summary>
    /// Under <c>local</c>, for Java Dubbo, which swaps a loopback address for the machine's own. Other machines are still turned away.
    /// </summary>
    public bool BindsEveryInterface { get; init; }
}
