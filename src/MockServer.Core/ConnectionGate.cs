using System.Net;

namespace MockServer.Core;

/// <summary>Decides which connections of one port may stay open, and counts them.</summary>
/// <param name="port">What the log calls the port.</param>
/// <param name="scope">Null if the address that the port binds already keeps other machines out.</param>
public sealed class ConnectionGate(string port, ListenScope? scope, Limits limits, TimeProvider time, Action<string> warn)
{
    private int _count;
    private DateTimeOffset _nextWarning;

    public int Count => _count;

    /// <summary>A connection that gets in must <see cref="Leave"/> when it ends.</summary>
    public bool TryEnter(IPAddress source)
    {
        if (scope?.Admits(source) == false)
        {
            return Refuse(source, "listen is local; set listen to 0.0.0.0 to let other machines in");
        }

        if (Interlocked.Increment(ref _count) <= limits.MaxConnections)
        {
            return true;
        }

        Leave();
        return Refuse(source, new LimitExceededException("the number of connections", "max-connections", limits.MaxConnections).Message);
    }

    public void Leave() => Interlocked.Decrement(ref _count);

    private bool Refuse(IPAddress source, string reason)
    {
        // A refused consumer reconnects for ever, so one line a minute has to do.
        var now = time.GetUtcNow();
        if (now >= _nextWarning)
        {
            _nextWarning = now.AddMinutes(1);
            warn($"Closed a connection to {port} from {source.Unmapped()}: {reason}");
        }

        return false;
    }
}
