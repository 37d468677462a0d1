using MockServer.Registry.Tests.Rig;
using MockServer.Registry.ZooKeeper;

namespace MockServer.Registry.Tests;

public sealed class RealZooKeeperTests
{
    private const string AnnouncedApplication = "mockserver-announced.demo.Hello";
    private const string AnnouncedFolder = "/services/" + AnnouncedApplication;

    [Fact]
    public async Task Upstream_IsPassedThrough_NeverWritten_AndOutlivesAnOutage()
    {
        using var real = new RealZooKeeper();
        using var team = await real.StartAsync();
        await team.PutAsync(Samples.ProviderPath);
        await team.PutAsync(Wire.NodeOf("providers", "dubbo://192.0.2.7:20888/demo.Hello?version=1.0&dubbo.tag=mock&mockserver=192.0.2.7"));
        await team.PutAsync(Samples.DefinitionPath, Samples.Definition);
        await team.PutAsync("/dubbo/config/dubbo/dubbo.properties", "a=1");
        var lastWrite = team.LastZxid;
        await using var registry = await TestRegistry.StartAsync(upstream: $"zookeeper://bob:secret@127.0.0.1:{real.Port}");
        await Eventually.TrueAsync(() => registry.Definitions.Contains(("demo.Hello", Samples.Definition)), "the definition arrives unasked");
        using var consumer = await registry.ConnectAsync();

        await consumer.AskAsync("version=1.0");
        await consumer.SeesProvidersAsync(Samples.Real);
        Assert.Equal("a=1", await consumer.TextAsync("/dubbo/config/dubbo/dubbo.properties", watch: true));
        Assert.Equal((200, "a=1"), await registry.NacosAsync("GET", "cs/configs?dataId=dubbo.properties&group=dubbo"));
        Assert.Equal((true, false), (registry.Host.IsListedUpstream("192.0.2.1", 20880), registry.Host.IsListedUpstream("192.0.2.7", 20888)));
        await consumer.PutAsync("/dubbo/config/dubbo/own", "b=1");
        await team.CallAsync(OpCode.Ping);
        Assert.Equal(lastWrite + 1, team.LastZxid); // The one transaction is the opening of our session.

        await team.PutAsync("/dubbo/config/dubbo/dubbo.properties", "a=2");
        await Eventually.TrueAsync(async () => await consumer.TextAsync("/dubbo/config/dubbo/dubbo.properties") == "a=2", "the config changes");
        Assert.Equal([(EventType.DataChanged, "/dubbo/config/dubbo/dubbo.properties")], consumer.Events);

        real.Kill();
        await Eventually.TrueAsync(
            () => registry.Health("upstream-registry").Detail.Contains("last known providers stay"),
            "health shows the outage"
        );
        Assert.Equal([Samples.Real], await consumer.ProvidersAsync());

        using var teamAgain = await real.StartAsync();
        await teamAgain.DeleteAsync(Samples.ProviderPath);
        await consumer.SeesProvidersAsync(Samples.Mock);
        Assert.False(registry.Host.IsListedUpstream("192.0.2.1", 20880));
        await Eventually.TrueAsync(() => registry.Health("upstream-registry").Ok, "health recovers");
    }

    [Fact]
    public async Task Announce_IsAtApplicationLevelOnlyBesideARealInstance_ReturnsAfterAnOutage_AndWithdraws()
    {
        using var real = new RealZooKeeper();
        using var team = await real.StartAsync();
        await team.PutAsync(Samples.ProviderPath);
        await team.PutAsync(Samples.MappingPath, "shop");
        await using var registry = await TestRegistry.StartAsync(announce: $"zookeeper://127.0.0.1:{real.Port}");
        registry.SetRules("demo.Hello");

        // Beside a provider at interface level only, an instance of ours would draw untagged consumers away from it.
        await team.SeesProvidersAsync(Samples.Mock + " mock", Samples.Real);
        Assert.Empty(await team.ChildrenAsync(AnnouncedFolder));
        Assert.Equal("shop", await team.TextAsync(Samples.MappingPath));

        // Beside a real instance, consumers look at the application level alone.
        await team.PutAsync(Samples.InstancePath, Samples.Instance);
        await Eventually.TrueAsync(
            async () => await team.TextAsync(Samples.MappingPath) == $"shop,{AnnouncedApplication}",
            "the mapping names the mock"
        );
        Assert.Equal([TestRegistry.MockAddress], await team.ChildrenAsync(AnnouncedFolder));
        var revision = Assert.Single(await team.ChildrenAsync($"/dubbo/metadata/{AnnouncedApplication}"));
        Assert.Contains("\"dubbo.tag\":\"mock\"", await team.TextAsync($"/dubbo/metadata/{AnnouncedApplication}/{revision}"));

        await team.DeleteAsync(Samples.InstancePath);
        await Eventually.TrueAsync(async () => await team.TextAsync(Samples.MappingPath) == "shop", "the mock leaves with the real instance");
        Assert.Empty(await team.ChildrenAsync(AnnouncedFolder));

        var node = "/dubbo/demo.Hello/providers/" + (await team.ChildrenAsync("/dubbo/demo.Hello/providers")).Single(name => name.Contains("20888"));
        var firstOwner = await OwnerAsync(team, node);
        real.Kill();
        using var teamAgain = await real.StartAsync();
        await teamAgain.PutAsync(Samples.InstancePath, Samples.Instance);
        await Eventually.TrueAsync(
            async () => await OwnerAsync(teamAgain, node) is not 0 and var owner && owner != firstOwner,
            "a new session holds the node"
        );
        await Eventually.TrueAsync(async () => (await teamAgain.ChildrenAsync(AnnouncedFolder)).Count == 1, "the instance is back");

        await registry.Host.StopAsync();
        Assert.Equal([Samples.Real], await teamAgain.ProvidersAsync());
        Assert.Empty(await teamAgain.ChildrenAsync(AnnouncedFolder));
        Assert.Equal("shop", await teamAgain.TextAsync(Samples.MappingPath));
    }

    [Theory]
    [InlineData(Samples.Dubbo2MappingPath)]
    [InlineData(Samples.MappingPath)]
    public async Task InstanceThatOnlyDubbo2Maps_IsARealProviderUpstream_ButDrawsNoAnnouncedInstance(string mapping)
    {
        using var real = new RealZooKeeper();
        using var team = await real.StartAsync();
        await team.PutAsync($"{mapping}/shop");
        await team.PutAsync(Samples.InstancePath, Samples.Instance);
        await team.PutAsync(Samples.DefinitionPath, Samples.Definition);
        var address = $"zookeeper://127.0.0.1:{real.Port}";
        await using var registry = await TestRegistry.StartAsync(upstream: address, announce: address);
        await Eventually.TrueAsync(() => registry.Definitions.Contains(("demo.Hello", Samples.Definition)), "the definition arrives unasked");
        using var consumer = await registry.ConnectAsync();

        await consumer.AskAsync("version=1.0");
        await consumer.SeesProvidersAsync(Samples.Real);
        registry.SetRules("demo.Hello");

        await team.SeesProvidersAsync(Samples.Mock + " mock");
        Assert.Empty(await team.ChildrenAsync(AnnouncedFolder));
    }

    private static async Task<long> OwnerAsync(Wire wire, string path) =>
        await wire.CallAsync(OpCode.Exists, request => request.String(path).Bool(false)) is (ErrorCode.Ok, var body) ? body.Stat().Owner : 0;
}
