using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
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
    private readonly WebApplication _app;

    private WebPort(WebApplication app) => _app = app;

    public int Port => new Uri(_app.Urls.First()).Port;

    /// <summary>Null if the port is off.</summary>
    /// <exception cref="StartException">It is busy.</exception>
    public static async Task<WebPort?> OpenAsync(WebPortOptions options, ServerSettings settings, ILoggerFactory loggers)
    {
        if (options.Port.Number is not { } port)
        {
            return null;
        }

        var log = loggers.CreateLogger<WebPort>();
        var scope = options.BindsEveryInterface ? settings.Listen : null;
        var gate = new ConnectionGate(options.Setting, scope, settings.Limits, settings.Engine.Time, refusal => log.LogWarning("{Refusal}", refusal));
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder
            .Services.AddSingleton(loggers)
            .AddSingleton<IHostLifetime, NoLifetime>()
            .AddSingleton<DiagnosticSource>(new KestrelRefusals(options.Setting, log))
            .Configure<HostOptions>(host => host.ShutdownTimeout = settings.Limits.DrainTimeout);
        options.AddServices?.Invoke(builder.Services);
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel => Configure(kestrel, port, gate, options, settings))
            .UseSockets(sockets => (sockets.UnsafePreferInlineScheduling, sockets.Backlog) = (options.RunsInline, 4096));
        var app = builder.Build();
        app.Use(next => RequestLineMender.Around(next));
        options.Serve(app);
        try
        {
            PortProbe.EnsureFree(settings.Listen.Address, port);
            await app.StartAsync();
            return new WebPort(app);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await app.DisposeAsync();
            throw StartException.PortUnavailable(options.Setting, port, error);
        }
    }

    /// <summary>Stops listening, and waits up to <c>drain-timeout</c> for the calls in progress.</summary>
    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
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
internal sealed record WebPortOptions(string Setting, PortSetting Port, Action<WebApplication> Serve)
{
    public Action<IServiceCollection>? AddServices { get; init; }

    public Action<ListenOptions>? Listen { get; init; }

    public Prometheus.IGauge? Connections { get; init; }

    /// <summary>Saves a thread hop for each call, for an endpoint that never blocks.</summary>
    public bool RunsInline { get; init; }

    /// <summary>
    /// Under <c>local</c>, for Java Dubbo, which swaps a loopback address for the machine's own. Other machines are still turned away.
    /// </summary>
    public bool BindsEveryInterface { get; init; }
}
