using System.Net;
using System.Text.Json;
using MockServer.Registry.Nacos;
using MockServer.Registry.Tests.Rig;

namespace MockServer.Registry.Tests;

/// <summary>What Dubbo's consumers need of Nacos, beyond a list of instances.</summary>
public sealed class NacosConsumerTests
{
    private const string Application = "mockserver.demo.Hello";
    private const string MockDubbo = TestRegistry.MockAddress + " demo.Hello:1.0:dubbo";
    private const string MockTriple = "127.0.0.1:20889 demo.Hello:1.0:tri";

    [Fact]
    public async Task Triple_IsOfferedUnasked_OnlyAtNacosApplicationLevel_AndAgainAfterARestart()
    {
        await using var registry = await TestRegistry.StartAsync();
        using var zooKeeper = await registry.ConnectAsync();

        await registry.NacosAsync("GET", "cs/configs?dataId=demo.Hello:1.0:.condition-router&group=dubbo");

        Assert.Equal([MockDubbo, MockTriple], await OffersAsync(registry));
        Assert.Equal(TestRegistry.MockAddress, await registry.NacosAddressesAsync(Samples.NacosName));
        Assert.Equal([TestRegistry.MockAddress], await zooKeeper.ChildrenAsync("/services/" + Application));

        await registry.Host.StopAsync();
        await using var restarted = await TestRegistry.StartAsync(remembered: registry.Remembered);
        Assert.Equal([MockDubbo, MockTriple], await OffersAsync(restarted));
    }

    [Fact]
    public async Task Dubbo2Mapping_ListsOnlyOurApplication_WhoseInstancesAreTheRealOnesUntilARuleComes()
    {
        await using var registry = await TestRegistry.StartAsync();
        await registry.NacosHostsAsync(Samples.NacosName);

        await registry.NacosAsync("POST", "cs/configs", ("dataId", "shop"), ("group", "mapping-demo.Hello"), ("content", "1700000000000"));
        await registry.NacosAsync(
            "POST",
            "ns/instance?serviceName=shop&ip=192.0.2.1&port=20880",
            ("metadata", """{"dubbo.metadata.revision":"r1"}""")
        );

        var found = JsonElement.Parse(
            (await registry.NacosAsync("GET", "cs/configs?search=accurate&dataId=&group=mapping-demo.Hello&pageNo=1")).Body
        );
        Assert.Equal([Application], found.GetProperty("pageItems").EnumerateArray().Select(item => item.GetProperty("dataId").GetString()));
        Assert.Equal(["192.0.2.1:20880 demo.Hello:1.0:dubbo"], await OffersAsync(registry));
        registry.SetRules("demo.Hello");
        Assert.Equal([MockDubbo, MockTriple], await OffersAsync(registry));
    }

    [Fact]
    public async Task ConfigSearch_OfAnotherGroup_IsRefusedWithItsCause()
    {
        await using var registry = await TestRegistry.StartAsync();

        var (status, body) = await registry.NacosAsync("GET", "cs/configs?search=accurate&group=dubbo");

        Assert.Equal(400, status);
        Assert.Contains("mapping-<interface>", body);
    }

    [Fact]
    public async Task LegacyName_IsNotShownAsASubscription()
    {
        await using var registry = await TestRegistry.StartAsync();

        await registry.NacosHostsAsync(Samples.NacosName);
        await registry.NacosHostsAsync("providers:demo.Hello:1.0");

        Assert.Equal(["demo.Hello:1.0"], Assert.Single(registry.Host.Consumers).Subscriptions);
    }

    [Fact]
    public async Task Dubbo3Consumer_IsShownByTheRulesThatItListensTo()
    {
        await using var registry = await TestRegistry.StartAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        async Task ListenAsync(bool listen, string dataId, string group)
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, $"http://127.0.0.1:{registry.Port("nacos-grpc")}/Request/request")
            {
                Version = HttpVersion.Version20,
                VersionPolicy = HttpVersionPolicy.RequestVersionExact,
                Content = new ByteArrayContent(
                    NacosPayload.Write("ConfigBatchListenRequest", new { listen, configListenContexts = new[] { new { dataId, group } } })
                ),
            };
            (await http.SendAsync(request)).Dispose();
        }

        await ListenAsync(true, "web.migration", "DUBBO_SERVICEDISCOVERY_MIGRATION");
        await ListenAsync(true, "other.migration", "dubbo");
        await ListenAsync(true, "demo.Hello:1.0:.condition-router", "dubbo");
        await ListenAsync(true, "demo.Gone::.condition-router", "dubbo");
        await ListenAsync(false, "demo.Gone::.condition-router", "dubbo");

        var consumer = Assert.Single(registry.Host.Consumers);
        Assert.Equal("web", consumer.Application);
        Assert.Equal(["demo.Hello:1.0"], consumer.Subscriptions);
    }

    /// <summary>Each instance's address, and the services in its metadata.</summary>
    private static async Task<List<string>> OffersAsync(TestRegistry registry)
    {
        List<string> offers = [];
        foreach (var host in await registry.NacosHostsAsync(Application))
        {
            var revision = host.GetProperty("metadata").GetProperty("dubbo.metadata.revision");
            var metadata = JsonElement.Parse((await registry.NacosAsync("GET", $"cs/configs?dataId=any&group={revision}")).Body);
            var services = metadata.GetProperty("services").EnumerateObject().Select(service => service.Name);
            offers.Add($"{host.GetProperty("ip")}:{host.GetProperty("port")} {string.Join(' ', services)}");
        }

        return offers;
    }
}
