using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using MockServer.Core;
using MockServer.Registry.Tests.Rig;

namespace MockServer.Registry.Tests;

public sealed class HostTests
{
    [Fact]
    public async Task BusyPort_IsAnErrorWhenNamed_AndOnlyUnhealthyByDefault()
    {
        await using var other = await TestRegistry.StartAsync();
        RegistryHost Host(bool named) =>
            new(
                new RegistryOptions { NacosPort = new(other.Port("nacos"), named), EurekaPort = new(0, Named: true) },
                NullLoggerFactory.Instance,
                TimeProvider.System
            );
        await using var strict = Host(named: true);
        await using var lenient = Host(named: false);

        var error = await Assert.ThrowsAsync<RegistryStartException>(() => strict.StartAsync());
        await lenient.StartAsync();

        Assert.StartsWith($"nacos-port: port {other.Port("nacos")} cannot be opened", error.Message);
        Assert.Equal([("nacos", false), ("eureka", true)], lenient.Health.Select(part => (part.Name, part.Ok)));
        Assert.Equal("eureka", Assert.Single(lenient.Endpoints).Face);
    }

    [Fact]
    public async Task Connections_PastTheLimit_AreClosed_AndShareOneLogLine()
    {
        await using var registry = await TestRegistry.StartAsync(new FakeTimeProvider(), new Limits { MaxConnections = 1 });
        using var first = await registry.ConnectAsync();

        await Assert.ThrowsAsync<IOException>(registry.ConnectAsync);
        await Assert.ThrowsAsync<IOException>(registry.ConnectAsync);

        Assert.Contains("zookeeper-port from 127.0.0.1", Assert.Single(registry.Log, line => line.Contains("max-connections")));
        Assert.Equal(1, registry.Host.Connections["zookeeper"]);
    }

    [Theory]
    [InlineData("consul://bob:s3cret@registry.test")]
    [InlineData("zookeeper://bob:s3cret@")]
    [InlineData("zookeeper://bob:s3cret")]
    [InlineData("zookeeper://bob:12?s3cret@registry.test")]
    [InlineData("zookeeper://registry.test/s3cret")]
    [InlineData("zookeeper://bob:s3cret@registry.test?tls=true")]
    [InlineData("nacos://bob:s3cret@registry.test?tls=perhaps")]
    [InlineData("nacos://bob:s3cret@registry.test?grpc-port=0")]
    [InlineData("nacos://registry.test:99999?password=s3cret")]
    public async Task MalformedUrl_NamesTheSetting_ButNotThePassword(string url)
    {
        var error = await Assert.ThrowsAsync<RegistryStartException>(() => TestRegistry.StartAsync(upstream: url));

        Assert.StartsWith("upstream-registry: ", error.Message);
        Assert.DoesNotContain("s3cret", error.Message);
    }

    [Theory]
    [InlineData("zookeeper://bob:s3@cret@127.0.0.1:{0}")]
    [InlineData("nacos://127.0.0.1:{0}?username=bob&password=s3cret")]
    public async Task UnreachableRegistry_LeavesTheMockServing_AndShowsNoCredentials(string format)
    {
        var url = string.Format(format, Ports.Free());
        await using var registry = await TestRegistry.StartAsync(upstream: url, announce: url);
        using var consumer = await registry.ConnectAsync();

        await consumer.AskAsync("version=1.0");

        Assert.Equal([Samples.Mock], await consumer.ProvidersAsync());
        await Eventually.TrueAsync(() => registry.Host.Health.Count(part => !part.Ok && part.Detail.Contains("is down")) == 2, "health shows both");
        Assert.DoesNotContain(registry.Log.Concat(registry.Host.Health.Select(part => part.Detail)), text =>
            text.Contains("cret") || text.Contains("bob")
        );
    }
}
