using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace MockServer.Testing;

/// <summary>A log that tests can read.</summary>
internal sealed class KeptLog(LogLevel minLevel = LogLevel.Information) : ILogger, ILoggerFactory
{
    public ConcurrentQueue<(LogLevel Level, string Message, Exception? Error)> Lines { get; } = new();

    public string Text => string.Join('\n', Lines.Select(line => line.Message));

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= minLevel;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Lines.Enqueue((logLevel, formatter(state, exception), exception));

    public ILogger CreateLogger(string categoryName) => this;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose() { }
}
