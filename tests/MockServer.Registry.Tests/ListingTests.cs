using MockServer.Core;
using MockServer.Registry.Tests.Rig;
using MockServer.Registry.ZooKeeper;

namespace MockServer.Registry.Tests;

public sealed class ListingTests
{
    private const string Mock = $"dubbo://{TestRegistry.MockAddress}";

    [Theory]
    [InlineData("application=web", $"{Mock} /")]
    [InlineData("version=1.0&group=中 文", $"{Mock} 1.0/中 文")]
    [InlineData("version=*&group=*", $"{Mock} /")]
    [InlineData("version=1.0&group=a,b", $"{Mock} 1.0/a", $"{Mock} 1.0/b")]
    [InlineData("protocol=tri", $"{Mock} /", "tri://127.0.0.1:20889 /")]
    public async Task FirstListing_AfterAnAsk_OffersWhatWasAsked(string query, params string[] expected)
    {
        await using var registry = await TestRegistry.StartAsync();
        using var consumer = await registry.ConnectAsync();

        await consumer.AskAsync(query);

        Assert.Equal(expected, await consumer.ProvidersAsync());
    }

    [Fact]
    public async Task Rule_AddedAndRemoved_SwitchesAWatchingConsumer()
    {
        await using var registry = await TestRegistry.StartAsync();
        using var client = await registry.ConnectAsync();
        await client.CreateAsync(Samples.ProviderPath, flags: 1);
        await client.AskAsync("version=1.0");
        Assert.Equal([Samples.Real], await client.ProvidersAsync(watch: true));

        registry.SetRules("demo.Hello");
        Assert.Equal([Samples.Mock], await client.ProvidersAsync(watch: true));
        Assert.Equal([new RealProvider("dubbo", "192.0.2.1", 20880)], registry.Host.FindProviders("demo.Hello", "1.0", null));
        Assert.Empty(registry.Host.FindProviders("demo.Hello", "0.0.0", null));
        Assert.False(registry.Host.IsListedUpstream("192.0.2.1", 20880));

        registry.Host.SetMocked(new HashSet<string>(), new HashSet<string> { "demo.Hello" });
        Assert.Equal([Samples.Real], await client.ProvidersAsync());
        Assert.Equal(Enumerable.Repeat((EventType.ChildrenChanged, "/dubbo/demo.Hello/providers"), 2), client.Events);
    }

    [Fact]
    public async Task VersionWithNoRealProvider_GetsTheMock_WhichAPatternDoesNotSee()
    {
        await using var registry = await TestRegistry.StartAsync();
        using var exact = await registry.ConnectAsync();
        using var pattern = await registry.ConnectAsync();
        await exact.CreateAsync(Samples.ProviderPath);

        await exact.AskAsync("version=2.0");
        await pattern.AskAsync("version=*");

        Assert.Equal([$"{Mock} 2.0/", Samples.Real], await exact.ProvidersAsync());
        Assert.Equal([Samples.Real], await pattern.ProvidersAsync());
    }

    [Fact]
    public async Task Contracts_BeforeAnyoneAsks_AreListedAtTheAdvertisedHost()
    {
        await using var registry = await TestRegistry.StartAsync(advertise: "mock.test");
        registry.Host.SetMocked(new HashSet<string>(), new HashSet<string> { "demo.Outer$Inner" });
        using var client = await registry.ConnectAsync();

        Assert.Equal(["demo.Outer%24Inner"], await client.ChildrenAsync("/dubbo"));
        Assert.Equal(["dubbo://mock.test:20888 /"], await client.ProvidersAsync("demo.Outer%24Inner"));
        Assert.Single(await client.ChildrenAsync("/team/dev/demo.Outer%24Inner/providers"));
        Assert.Equal("""{"count":2,"doms":["providers:demo.Outer___Inner::","stock"]}""", (await registry.NacosAsync("GET", "ns/service/list")).Body);
        var host = Assert.Single(await registry.NacosHostsAsync("providers:demo.Outer___Inner::"));
        Assert.Equal("demo.Outer$Inner", host.GetProperty("metadata").GetProperty("path").GetString());
    }

    [Fact]
    public async Task Asks_AcrossARestart_AreRememberedWithinTheLimit()
    {
        var limits = new Limits { MaxRememberedServices = 2 };
        var first = await TestRegistry.StartAsync(limits: limits);
        using (var consumer = await first.ConnectAsync())
        {
            await consumer.AskAsync("version=1");
            await consumer.AskAsync("version=2");
            await consumer.AskAsync("version=1&pid=2");
            await consumer.AskAsync("version=3&group=a:b&protocol=tri");
        }

        await first.DisposeAsync();
        await using var second = await TestRegistry.StartAsync(limits: limits, remembered: [.. first.Remembered, "not a key"]);
        using var silent = await second.ConnectAsync();

        Assert.Equal(2, first.Remembered.Count);
        Assert.Equal([$"{Mock} /", $"{Mock} 1/", $"{Mock} 3/a:b", "tri://127.0.0.1:20889 3/a:b"], await silent.ProvidersAsync());
    }

    [Fact]
    public async Task Provider_RegisteredThroughOneFace_IsSeenThroughTheOthers()
    {
        await using var registry = await TestRegistry.StartAsync();
        using var client = await registry.ConnectAsync();

        await client.CreateAsync(Samples.ProviderPath);
        await registry.NacosAsync("POST", "ns/instance?serviceName=providers:demo.Other::g&ip=192.0.2.2&port=1");
        await registry.NacosAsync("POST", "ns/instance?serviceName=cart&ip=192.0.2.3&port=2");
        await registry.SendAsync("eureka", "POST", "/eureka/apps/PAY", new StringContent("""{"instance":{"hostName":"pay.test","port":{"$":3}}}"""));

        Assert.Equal("192.0.2.1:20880", await registry.NacosAddressesAsync(Samples.NacosName));
        Assert.Equal(["dubbo://192.0.2.2:1 /g"], await client.ProvidersAsync("demo.Other"));
        Assert.Equal(["192.0.2.3:2"], await client.ChildrenAsync("/services/cart"));
        Assert.Contains("\"hostName\":\"192.0.2.3\"", (await registry.SendAsync("eureka", "GET", "/eureka/vips/CART")).Body);
        Assert.Equal("pay.test:3", await registry.NacosAddressesAsync("pay"));
    }

    [Fact]
    public async Task Consumers_ShowApplicationFaceAndSubscriptions()
    {
        await using var registry = await TestRegistry.StartAsync();
        using var client = await registry.ConnectAsync();

        await client.AskAsync("application=web");
        await client.AskAsync("application=web&version=1.0&group=g");
        await registry.NacosHostsAsync("stock&app=cart");

        Assert.Equal(
            ["cart nacos stock", "web zookeeper demo.Hello,demo.Hello:1.0:g"],
            registry.Host.Consumers.Select(one => $"{one.Application} {one.Face} {string.Join(',', one.Subscriptions)}").Order()
        );
        Assert.Equal(1, registry.Host.Connections["zookeeper"]);
    }
}
