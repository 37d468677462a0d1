using MockServer.Core;
using MockServer.Registry.Tests.Rig;

namespace MockServer.Registry.Tests;

public sealed class ConfigFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Root => _folder.PathOf("nacos");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("group=OTHER&tenant=other", "any")]
    [InlineData("group=SHOP", "group")]
    [InlineData("group=SHOP&tenant=other", "group")]
    [InlineData("group=SHOP&tenant=dev", "namespace")]
    [InlineData("group=DEFAULT_GROUP", "public")]
    [InlineData("tenant=public", "public")]
    public async Task TheMostExactFile_Wins(string query, string expected)
    {
        _folder.Write("nacos/web.yaml", "any");
        _folder.Write("nacos/SHOP/web.yaml", "group");
        _folder.Write("nacos/dev/SHOP/web.yaml", "namespace");
        _folder.Write("nacos/public/DEFAULT_GROUP/web.yaml", "public");
        await using var registry = await TestRegistry.StartAsync(configs: Root);

        Assert.Equal((200, expected), await registry.NacosAsync("GET", "cs/configs?dataId=web.yaml&" + query));
    }

    [Theory]
    [InlineData("dataId=../secret")]
    [InlineData("dataId=..%5Csecret")]
    [InlineData("dataId=secret&group=..")]
    [InlineData("dataId=secret&group=.&tenant=..")]
    [InlineData("dataId=.metadata.yml")]
    [InlineData("dataId=SHOP/web.yaml")]
    public async Task AName_NeverReachesAnotherFile_AndNoSuchFileIsAdvised(string query)
    {
        _folder.Write("secret", "secret");
        _folder.Write("nacos/.metadata.yml", "secret");
        _folder.Write("nacos/SHOP/web.yaml", "secret");
        await using var registry = await TestRegistry.StartAsync(configs: Root);

        Assert.Equal(404, (await registry.NacosAsync("GET", "cs/configs?" + query)).Status);
        Assert.Null(Assert.Single(registry.Host.MissingConfigs).File);
    }

    [Fact]
    public async Task AFile_ComesAheadOfTheUpstream_EvenOneThatIsDown()
    {
        _folder.Write("nacos/web.yaml", "mine");
        await using var registry = await TestRegistry.StartAsync(configs: Root, upstream: $"nacos://127.0.0.1:{Ports.Free()}");

        Assert.Equal((200, "mine"), await ReadAsync(registry));
    }

    [Fact]
    public async Task AFileInAFolderThatIsCreatedLater_WakesAListener()
    {
        await using var registry = await TestRegistry.StartAsync(configs: Root);
        using var form = new FormUrlEncodedContent([new("Listening-Configs", "web.yaml\u0002SHOP\u0002\u0001")]);
        var listening = registry.SendAsync("nacos", "POST", "/nacos/v1/cs/configs/listener", form, ("Long-Pulling-Timeout", "60000"));

        _folder.Write("nacos/web.yaml", "new");

        Assert.Equal((200, "web.yaml%02SHOP%01"), await listening);
    }

    [Fact]
    public async Task AChangedFile_IsPushedOverGrpc()
    {
        _folder.Write("nacos/web.yaml", "one");
        await using var registry = await TestRegistry.StartAsync(configs: Root);
        var address = $"nacos://{registry.Address("nacos")}?grpc-port={registry.Port("nacos-grpc")}";
        await using var listener = await TestRegistry.StartAsync(upstream: address);
        await ReadsAsync(listener, (200, "one"));

        _folder.Write("nacos/web.yaml", "second");

        await ReadsAsync(listener, (200, "second"));
    }

    [Fact]
    public async Task ADeletedFile_IsMissing()
    {
        var file = _folder.Write("nacos/web.yaml", "one");
        await using var registry = await TestRegistry.StartAsync(configs: Root);

        File.Delete(file);

        await ReadsAsync(registry, (404, "config data not exist"));
    }

    [Fact]
    public async Task OfAFileAndAPublishedConfig_TheLaterWins()
    {
        _folder.Write("nacos/web.yaml", "file");
        await using var registry = await TestRegistry.StartAsync(configs: Root);

        await registry.NacosAsync("POST", "cs/configs?dataId=web.yaml&content=published");
        Assert.Equal((200, "published"), await ReadAsync(registry));

        _folder.Write("nacos/web.yaml", "saved again");
        await ReadsAsync(registry, (200, "saved again"));
    }

    [Fact]
    public async Task AByteOrderMark_IsDropped()
    {
        _folder.Write("nacos/web.yaml", "\uFEFFname: 七");
        await using var registry = await TestRegistry.StartAsync(configs: Root);

        Assert.Equal("name: 七", (await ReadAsync(registry)).Body);
    }

    [Theory]
    [InlineData(2, "it is not UTF-8")]
    [InlineData(2000, "max-registry-packet-size")]
    public async Task AFileThatCannotBeServed_IsAnErrorThatNamesIt(int size, string cause)
    {
        var file = _folder.Write("nacos/web.yaml", Enumerable.Repeat((byte)0xd6, size).ToArray());
        await using var registry = await TestRegistry.StartAsync(configs: Root, limits: new Limits { MaxRegistryPacketSize = 1000 });

        var (status, body) = await ReadAsync(registry);

        Assert.Equal((503, true, true), (status, body.Contains(file), body.Contains(cause)));
        await registry.LogsErrorAsync(cause);
    }

    [Fact]
    public async Task AFileThatIsTooDeep_IsReported_AndNotServed()
    {
        _folder.Write("nacos/a/public/DEFAULT_GROUP/web.yaml", "deep");
        await using var registry = await TestRegistry.StartAsync(configs: Root);

        Assert.Equal(404, (await ReadAsync(registry)).Status);
        await registry.LogsErrorAsync("this one is deeper");
    }

    [Theory]
    [InlineData("", "web.yaml")]
    [InlineData("&group=SHOP", "SHOP/web.yaml")]
    [InlineData("&tenant=dev", "dev/DEFAULT_GROUP/web.yaml")]
    public async Task AMissingConfig_IsLoggedOnce_WithTheFileToCreate(string query, string path)
    {
        await using var registry = await TestRegistry.StartAsync(configs: Root);

        await registry.NacosAsync("GET", "cs/configs?dataId=web.yaml" + query);
        await registry.NacosAsync("GET", "cs/configs?dataId=web.yaml" + query);

        var file = Path.GetFullPath(path, Root);
        Assert.Equal(file, Assert.Single(registry.Host.MissingConfigs).File);
        Assert.Single(registry.Log, line => line.StartsWith("Warning", StringComparison.Ordinal) && line.Contains("create " + file));
    }

    [Fact]
    public async Task AMissingConfig_LeavesTheList_WhenItsFileIsCreated()
    {
        await using var registry = await TestRegistry.StartAsync(configs: Root);
        await registry.NacosAsync("GET", "cs/configs?dataId=web.yaml&tenant=dev");

        _folder.Write(Assert.Single(registry.Host.MissingConfigs).File!, "");

        await Eventually.TrueAsync(() => registry.Host.MissingConfigs.Count == 0, "nothing is missing");
    }

    [Theory]
    [InlineData("dataId=demo.Hello::.condition-router&group=dubbo")]
    [InlineData("dataId=dubbo.properties&group=web")]
    [InlineData("dataId=Dubbo-Nacos-Test&group=Dubbo-Nacos-Test")]
    public async Task DubbosOptionalRules_AreNotMissed(string query)
    {
        await using var registry = await TestRegistry.StartAsync(configs: Root);

        await registry.NacosAsync("GET", "cs/configs?" + query);

        Assert.Empty(registry.Host.MissingConfigs);
    }

    private static Task<(int Status, string Body)> ReadAsync(TestRegistry registry) => registry.NacosAsync("GET", "cs/configs?dataId=web.yaml");

    private static Task ReadsAsync(TestRegistry registry, (int, string) expected) =>
        Eventually.TrueAsync(async () => await ReadAsync(registry) == expected, $"it reads {expected}");
}
