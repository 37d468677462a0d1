using System.Text.Json;
using MockServer.Registry.Tests.Rig;
using MockServer.Registry.ZooKeeper;

namespace MockServer.Registry.Tests;

public sealed class ApplicationLevelTests
{
    private const string Mock = $"dubbo://{TestRegistry.MockAddress}";
    private const string Application = "mockserver.demo.Hello";
    private const string Folder = "/services/" + Application;
    private const string MockDubbo = TestRegistry.MockAddress + " demo.Hello:1.0:dubbo";
    private const string MockTriple = "127.0.0.1:20889 demo.Hello:1.0:tri";

    [Fact]
    public async Task ProviderAtApplicationLevelOnly_ServesTheVersionsThatItPublished()
    {
        await using var registry = await TestRegistry.StartAsync();
        using var client = await registry.ConnectAsync();
        await client.AskAsync("version=2.0");

        await client.PutAsync(Samples.MappingPath, await client.TextAsync(Samples.MappingPath) + ",shop");
        await client.PutAsync(Samples.InstancePath, Samples.Instance);
        Assert.Equal(["dubbo://192.0.2.1:20880 2.0/"], await client.ProvidersAsync());
        await client.PutAsync(Samples.DefinitionPath, Samples.Definition);
        await client.PutAsync(Samples.DefinitionPath, Samples.Definition);

        Assert.Equal([$"{Mock} 2.0/", Samples.Real], await client.ProvidersAsync());
        await registry.Host.StopAsync();
        Assert.Equal([("demo.Hello", Samples.Definition)], registry.Definitions);
    }

    [Fact]
    public async Task ProviderAtBothLevels_ThatWithdrawsTheInterface_IsNotRevivedByItsInstance()
    {
        await using var registry = await TestRegistry.StartAsync();
        using var client = await registry.ConnectAsync();
        await client.AskAsync("version=1.0");
        await client.PutAsync(Samples.ProviderPath);
        await client.PutAsync(Samples.MappingPath, "shop");
        await client.PutAsync(Samples.InstancePath, Samples.Instance);
        Assert.Equal([Samples.Real], await client.ProvidersAsync());

        await client.DeleteAsync(Samples.ProviderPath);

        Assert.Equal([Samples.Mock], await client.ProvidersAsync());
    }

    [Fact]
    public async Task NewVersion_GetsANewRevision()
    {
        await using var registry = await TestRegistry.StartAsync();
        using var client = await registry.ConnectAsync();
        async Task<JsonElement> DiscoverAsync(string key)
        {
            await ReadRouterRuleAsync(client, key);
            return await MetadataAsync(client, $"/services/{await client.TextAsync(Samples.MappingPath)}/{TestRegistry.MockAddress}");
        }

        var (first, second) = (await DiscoverAsync("demo.Hello::"), await DiscoverAsync("demo.Hello:1.0:g"));

        Assert.Equal("demo.Hello:dubbo", Services(first));
        Assert.Equal("demo.Hello:dubbo g/demo.Hello:1.0:dubbo", Services(second));
        Assert.NotEqual(first.GetProperty("revision").GetString(), second.GetProperty("revision").GetString());
    }

    [Theory]
    [InlineData("tri", MockDubbo, MockTriple)]
    [InlineData("dubbo", MockDubbo)]
    [InlineData("", MockDubbo)]
    public async Task Triple_IsOfferedUntilTheConsumerNamesItsProtocol_AndThenIfItIsThatOne(string protocol, params string[] afterwards)
    {
        await using var registry = await TestRegistry.StartAsync();
        using var config = await registry.ConnectAsync();
        using var discovery = await registry.ConnectAsync();

        await ReadRouterRuleAsync(config, "demo.Hello:1.0:");
        Assert.Equal([MockDubbo, MockTriple], await OffersAsync(discovery, watch: true));
        Assert.Equal([Samples.Mock], await config.ProvidersAsync());

        await config.PutAsync("/dubbo/metadata/demo.Hello/1.0/consumer/web", JsonSerializer.Serialize(new { version = "1.0", protocol }));
        Assert.Equal(afterwards, await OffersAsync(discovery));
        Assert.Equal(afterwards.Length == 2 ? [] : [(EventType.ChildrenChanged, Folder)], discovery.Events);
    }

    [Fact]
    public async Task Triple_OfferedToAConsumerThatNeverNamedItsProtocol_LeavesWithItsSession_AndIsNotRemembered()
    {
        await using var registry = await TestRegistry.StartAsync();
        using var first = await registry.ConnectAsync();
        using var second = await registry.ConnectAsync();
        using var discovery = await registry.ConnectAsync();
        await ReadRouterRuleAsync(first, "demo.Hello:1.0:");
        await ReadRouterRuleAsync(second, "demo.Hello:1.0:");

        await first.CallAsync(OpCode.CloseSession);
        Assert.Equal([MockDubbo, MockTriple], await OffersAsync(discovery));
        await second.CallAsync(OpCode.CloseSession);
        Assert.Equal([MockDubbo], await OffersAsync(discovery));

        await registry.Host.StopAsync();
        Assert.Equal(["demo.Hello:1.0:"], registry.Remembered);
    }

    [Fact]
    public async Task Triple_IsNotOfferedToAConsumerThatRegisteredWithoutIt()
    {
        await using var registry = await TestRegistry.StartAsync();
        using var client = await registry.ConnectAsync();

        await client.AskAsync("version=1.0");
        await ReadRouterRuleAsync(client, "demo.Hello:1.0:");

        Assert.Equal([MockDubbo], await OffersAsync(client));
    }

    [Fact]
    public async Task TripleBesideDubbo_IsAnExtraOfNoWeight_AndDubboStatesItsWeight()
    {
        await using var registry = await TestRegistry.StartAsync();
        using var client = await registry.ConnectAsync();
        async Task<(string? Weight, string? IsExtra)> MarksAsync(string address)
        {
            var service = (await MetadataAsync(client, $"{Folder}/{address}")).GetProperty("services").EnumerateObject().Single().Value;
            var parameters = service.GetProperty("params").Deserialize<Dictionary<string, string>>()!;
            return (parameters.GetValueOrDefault("weight"), parameters.GetValueOrDefault("isExtra"));
        }

        await client.AskAsync("protocol=tri");

        Assert.Equal(("100", null), await MarksAsync(TestRegistry.MockAddress));
        Assert.Equal(("0", "true"), await MarksAsync("127.0.0.1:20889"));
    }

    [Theory]
    [InlineData(Samples.Dubbo2MappingPath)]
    [InlineData(Samples.MappingPath)]
    [InlineData("/team/config/mapping/demo.Hello")]
    public async Task Dubbo2Mapping_ListsOnlyOurApplication_WhoseInstancesAreTheRealOnesUntilARuleComes(string mapping)
    {
        await using var registry = await TestRegistry.StartAsync();
        using var client = await registry.ConnectAsync();
        await client.AskAsync("version=1.0");
        Assert.Equal([Application], await client.ChildrenAsync(mapping));
        Assert.NotNull(await client.TextAsync($"{mapping}/{Application}"));
        Assert.Equal([MockDubbo], await OffersAsync(client));

        Assert.Equal(ErrorCode.Ok, await client.CreateAsync($"{mapping}/shop", "1700000000000"));
        await client.PutAsync(Samples.InstancePath, Samples.Instance);
        Assert.Equal([Application], await client.ChildrenAsync(mapping));
        Assert.Equal(["192.0.2.1:20880 demo.Hello:1.0:dubbo"], await OffersAsync(client));

        registry.SetRules("demo.Hello");
        Assert.Equal([MockDubbo], await OffersAsync(client));
    }

    [Fact]
    public async Task ServicesFolder_OnceAnInterfaceIsKnown_Exists()
    {
        await using var registry = await TestRegistry.StartAsync(httpServices: []);
        using var client = await registry.ConnectAsync();

        await ReadRouterRuleAsync(client, "demo.Hello::");

        Assert.NotNull(await client.TextAsync("/services"));
        Assert.Contains("services", await client.ChildrenAsync("/"));
    }

    /// <summary>All that a consumer which does not register reveals before it looks for providers.</summary>
    private static Task<string?> ReadRouterRuleAsync(Wire client, string key) => client.TextAsync($"/dubbo/config/dubbo/{key}.condition-router");

    private static string Services(JsonElement metadata) =>
        string.Join(' ', metadata.GetProperty("services").EnumerateObject().Select(service => service.Name));

    private static async Task<JsonElement> MetadataAsync(Wire client, string instancePath)
    {
        var instance = JsonElement.Parse((await client.TextAsync(instancePath))!);
        var revision = instance.GetProperty("payload").GetProperty("metadata").GetProperty("dubbo.metadata.revision");
        return JsonElement.Parse((await client.TextAsync($"/dubbo/metadata/{instance.GetProperty("name")}/{revision}"))!);
    }

    /// <summary>Each instance's address, and the services in its metadata.</summary>
    private static async Task<List<string>> OffersAsync(Wire client, bool watch = false)
    {
        List<string> offers = [];
        foreach (var address in await client.ChildrenAsync(Folder, watch))
        {
            offers.Add($"{address} {Services(await MetadataAsync(client, $"{Folder}/{address}"))}");
        }

        return offers;
    }
}
