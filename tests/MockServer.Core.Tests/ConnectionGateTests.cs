using System.Net;
using Microsoft.Extensions.Time.Testing;

namespace MockServer.Core.Tests;

public class ConnectionGateTests
{
    private readonly FakeTimeProvider _time = new();
    private readonly List<string> _log = [];

    [Fact]
    public void UnderLocal_AnotherMachineIsRefused_WithOneLineAMinute()
    {
        var gate = new ConnectionGate("grpc-port", ListenScope.Local, Limits.Default, _time, _log.Add);
        var other = IPAddress.Parse("::ffff:203.0.113.9");

        Assert.Equal((true, false, false), (gate.TryEnter(IPAddress.Loopback), gate.TryEnter(other), gate.TryEnter(other)));
        Assert.StartsWith("Closed a connection to grpc-port from 203.0.113.9: listen is local", Assert.Single(_log));
        _time.Advance(TimeSpan.FromMinutes(1));
        gate.TryEnter(other);
        Assert.Equal((2, 1), (_log.Count, gate.Count));
    }

    [Fact]
    public void PastTheLimit_AConnectionIsRefused_UntilOneLeaves()
    {
        var gate = new ConnectionGate("http-port", null, new Limits { MaxConnections = 1 }, _time, _log.Add);

        Assert.Equal((true, false), (gate.TryEnter(IPAddress.Loopback), gate.TryEnter(IPAddress.Loopback)));
        Assert.Contains("max-connections (1)", Assert.Single(_log));
        gate.Leave();
        Assert.True(gate.TryEnter(IPAddress.Loopback));
    }
}
