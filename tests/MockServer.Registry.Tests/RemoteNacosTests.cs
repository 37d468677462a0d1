using MockServer.Registry.Tests.Rig;

namespace MockServer.Registry.Tests;

/// <summary>No Nacos server is packaged, so a second registry of ours stands in for the team's.</summary>
public sealed class RemoteNacosTests
{
    [Fact]
    public async Task Upstream_PassesThroughProvidersApplicationsAndConfig()
    {
        await using var team = await TestRegistry.StartAsync(advertise: "team.test");
        await team.NacosAsync("POST", Samples.NacosRegistration + "&namespaceId=dev");
        await team.NacosAsync("POST", "ns/instance?serviceName=cart&ip=192.0.2.3&port=2&namespaceId=dev");
        await team.NacosAsync("POST", "cs/configs?dataId=demo.Hello:1.0::provider:shop&group=dubbo&tenant=dev", ("content", Samples.Definition));
        await team.NacosAsync("POST", "cs/configs?dataId=web.yaml&tenant=dev&content=one");
        await using var registry = await TestRegistry.StartAsync(upstream: $"nacos://bob:secret@{team.Address("nacos")}?namespace=dev");
        await Eventually.TrueAsync(() => registry.Host.IsListedUpstream("192.0.2.1", 20880), "the provider arrives unasked");

        Assert.Equal("192.0.2.1:20880", await registry.NacosAddressesAsync(Samples.NacosName));
        Assert.Equal("192.0.2.3:2", await registry.NacosAddressesAsync("cart"));
        Assert.Equal((200, "one"), await registry.NacosAsync("GET", "cs/configs?dataId=web.yaml"));
        await Eventually.TrueAsync(() => registry.Definitions.Contains(("demo.Hello", Samples.Definition)), "the definition arrives");

        await team.NacosAsync("POST", "cs/configs?dataId=web.yaml&tenant=dev&content=two");
        await team.NacosAsync("DELETE", "ns/instance?serviceName=cart&ip=192.0.2.3&port=2&namespaceId=dev");
        await Eventually.TrueAsync(async () => (await registry.NacosAsync("GET", "cs/configs?dataId=web.yaml")).Body == "two", "the config changes");
        await Eventually.TrueAsync(async () => await registry.NacosAddressesAsync("cart") == "", "the instance goes");

        await team.Host.StopAsync();
        await Eventually.TrueAsync(() => !registry.Health("upstream-registry").Ok, "health shows the outage");
        Assert.Equal("192.0.2.1:20880", await registry.NacosAddressesAsync(Samples.NacosName));
    }

    [Fact]
    public async Task Announce_IsTagged_ReturnsAfterAnOutage_AndWithdraws()
    {
        await using var team = await TestRegistry.StartAsync(advertise: "team.test");
        await team.NacosAsync("POST", Samples.NacosRegistration);
        await using var registry = await TestRegistry.StartAsync(announce: $"nacos://{team.Address("nacos")}");
        registry.SetRules("demo.Hello");
        using var watcher = await team.ConnectAsync();
        await watcher.SeesProvidersAsync(Samples.Mock + " mock", Samples.Real);

        await team.Host.StopAsync();
        await using var teamAgain = await TestRegistry.StartAsync(advertise: "team.test", nacosPort: team.Port("nacos"));
        await teamAgain.NacosAsync("POST", Samples.NacosRegistration);
        using var watcherAgain = await teamAgain.ConnectAsync();
        await Eventually.TrueAsync(async () => (await watcherAgain.ProvidersAsync()).Contains(Samples.Mock + " mock"), "the mock is back");

        await registry.Host.StopAsync();
        Assert.Equal([Samples.Real], await watcherAgain.ProvidersAsync());
    }
}
