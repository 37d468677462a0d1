using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using MockServer.Core;
using MockServer.Core.Calls;
using MockServer.Core.Contracts;
using MockServer.Settings;

namespace MockServer.Hosting;

/// <summary>
/// A port for each Spring service whose routes clash with another's. A client's request does not name its service, so the port must.
/// </summary>
/// <param name="http">The HTTP port's own options, which each of these shares.</param>
internal sealed class ServicePorts(ServerSettings settings, WebPortOptions http, RequestDelegate serve, ILoggerFactory loggers) : IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, WebPort> _open = new(StringComparer.OrdinalIgnoreCase);
    private readonly ILogger _log = loggers.CreateLogger<ServicePorts>();
    private readonly SemaphoreSlim _changing = new(1);
    private bool _isClosed;

    public int? Find(string service) => _open.GetValueOrDefault(service)?.Port;

    /// <summary>Opens what is missing. A port stays open while its service is known, since clients keep its address for a while.</summary>
    public async Task ServeAsync(IReadOnlyDictionary<string, HttpService> services)
    {
        await _changing.WaitAsync();
        try
        {
            await CloseAsync(_open.Keys.Where(name => !services.ContainsKey(name)));
            var clashing = services.Values.Where(service => service.Clashes).Select(service => service.Name);
            foreach (var name in clashing.Where(name => !_isClosed && !_open.ContainsKey(name)).Order(StringComparer.Ordinal))
            {
                await OpenAsync(name);
            }
        }
        finally
        {
            _changing.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        _isClosed = true;
        await ServeAsync(new Dictionary<string, HttpService>());
    }

    private async Task OpenAsync(string service)
    {
        Task ServeAsService(HttpContext context)
        {
            context.Request.Headers[Call.ServiceHeader] = service;
            return serve(context);
        }

        var taken = _open.Values.Select(port => port.Port);
        foreach (var number in settings.ServicePorts?.InOrderFor(service).Except(taken) ?? [])
        {
            var options = http with { Setting = "service-ports", Port = new PortSetting(number), Serve = ServeAsService };
            try
            {
                var port = _open[service] = (await WebPort.OpenAsync(options, settings, loggers))!;
                _log.LogInformation(
                    "The service {Service} shares a route with another, so it has the port {Port}",
                    Wording.Printable(service),
                    port.Port
                );
                return;
            }
            catch (StartException busy)
            {
                _log.LogDebug("{Trouble}", busy.Message);
            }
        }

        _log.LogWarning(
            "The service {Service} shares a route with another, and service-ports has no free port for it. Its callers may get the other's reply",
            Wording.Printable(service)
        );
    }

    private Task CloseAsync(IEnumerable<string> services) =>
        Task.WhenAll(services.Select(name => _open.TryRemove(name, out var port) ? port.DisposeAsync().AsTask() : Task.CompletedTask));
}
