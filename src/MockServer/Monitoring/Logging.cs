using Microsoft.Extensions.Logging;
using MockServer.Settings;
using Serilog;
using Serilog.Events;
using Serilog.Extensions.Logging;
using Serilog.Formatting.Compact;

namespace MockServer.Monitoring;

internal static class Logging
{
    public static ILoggerFactory Create(ServerSettings settings)
    {
        var configuration = new LoggerConfiguration().MinimumLevel.Is(settings.LogLevel).MinimumLevel.Override("Microsoft", LogEventLevel.Warning);
        configuration = settings.LogsJson
            ? configuration.WriteTo.Console(new RenderedCompactJsonFormatter())
            : configuration.WriteTo.Console(outputTemplate: "{Timestamp:HH:mm:ss} {Level:u3} {Message:lj}{NewLine}{Exception}");
        return new SerilogLoggerFactory(configuration.CreateLogger(), dispose: true);
    }
}
