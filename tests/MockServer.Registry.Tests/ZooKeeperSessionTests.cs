using System.Text.Json;
using Microsoft.Extensions.Time.Testing;
using MockServer.Core;
using MockServer.Registry.Tests.Rig;
using MockServer.Registry.ZooKeeper;

namespace MockServer.Registry.Tests;

public sealed class ZooKeeperSessionTests
{
    [Theory]
    [InlineData("2.7.23")]
    [InlineData("3.2.16")]
    [InlineData("3.3.1")]
    public async Task RecordedConsumer_SentByteByByte_IsAnsweredAndRemembered(string version)
    {
        await using var registry = await TestRegistry.StartAsync();
        using var wire = await Wire.OpenAsync(registry.Port("zookeeper"));

        foreach (var (op, bytes) in Recordings.Requests(version))
        {
            foreach (var one in bytes)
            {
                await wire.SendAsync([one]);
            }

            if (op == "connect")
            {
                Assert.NotNull(await wire.ReceiveAsync());
                continue;
            }

            var code = (await wire.ReplyAsync())?.Code;
            Assert.True(code == ErrorCode.Ok || (code == ErrorCode.NoNode && op is "exists" or "getChildren2" or "getData"), $"{op}: {code}");
        }

        await registry.Host.StopAsync();
        Assert.Equal(["demo.Hello::"], registry.Remembered);
    }

    [Fact]
    public async Task Session_SilentPastItsTimeout_ExpiresWithItsNodes()
    {
        var time = new FakeTimeProvider();
        await using var registry = await TestRegistry.StartAsync(time);
        using var owner = await registry.ConnectAsync();
        using var watcher = await registry.ConnectAsync();
        await owner.CreateAsync("/lease", flags: 1);

        time.Advance(TimeSpan.FromSeconds(40));
        Assert.NotNull(await watcher.TextAsync("/lease", watch: true));
        time.Advance(TimeSpan.FromSeconds(1));

        Assert.Null(await watcher.TextAsync("/lease"));
        Assert.Equal([(EventType.Deleted, "/lease")], watcher.Events);
        Assert.Null(await owner.ReceiveAsync());
        using var late = await Wire.OpenSessionAsync(registry.Port("zookeeper"), owner.SessionId, owner.Password);
        Assert.Equal(0, late.SessionId);
    }

    [Fact]
    public async Task Reconnect_WithThePassword_ResumesAndReportsWhatWasMissed()
    {
        await using var registry = await TestRegistry.StartAsync();
        using var first = await registry.ConnectAsync();
        await first.CreateAsync("/mine", flags: 1);
        await first.CreateAsync(Samples.ProviderPath);
        first.Dispose();
        registry.SetRules("demo.Hello");

        using var wrong = await Wire.OpenSessionAsync(registry.Port("zookeeper"), first.SessionId, new byte[16]);
        using var second = await Wire.OpenSessionAsync(registry.Port("zookeeper"), first.SessionId, first.Password);
        await second.CallAsync(OpCode.SetWatches2, request =>
            request
                .Long(first.LastZxid)
                .Strings(["/mine", "/gone"])
                .Strings(["/later"])
                .Strings(["/dubbo/demo.Hello/providers"])
                .Strings([])
                .Strings(["/deep"])
        );
        await second.CreateAsync("/later");
        await second.CreateAsync("/deep");
        await second.DeleteAsync("/mine");

        Assert.Equal((0, first.SessionId), (wrong.SessionId, second.SessionId));
        Assert.Equal(
            ["Deleted /gone", "ChildrenChanged /dubbo/demo.Hello/providers", "Created /later", "Created /deep", "Deleted /mine"],
            second.Events.Select(one => $"{one.Type} {one.Path}")
        );
    }

    [Fact]
    public async Task Container_OnceEmptied_IsDeleted()
    {
        var time = new FakeTimeProvider();
        await using var registry = await TestRegistry.StartAsync(time);
        using var client = await registry.ConnectAsync();
        await client.CreateAsync("/unused", flags: 4);
        await client.CreateAsync("/used", flags: 4);
        await client.CreateAsync("/used/child");
        await client.DeleteAsync("/used/child");

        time.Advance(TimeSpan.FromSeconds(11));

        Assert.Equal((null, ""), (await client.TextAsync("/used"), await client.TextAsync("/unused")));
    }

    [Theory]
    [InlineData(16)]
    [InlineData(21)]
    [InlineData(104)]
    [InlineData(9999)]
    public async Task UnsupportedOperation_GetsUnimplemented_AndTheSessionGoesOn(int op)
    {
        await using var registry = await TestRegistry.StartAsync();
        using var client = await registry.ConnectAsync();

        Assert.Equal(ErrorCode.Unimplemented, (await client.CallAsync((OpCode)op, request => request.String("/"))).Code);
        Assert.Equal(ErrorCode.Ok, (await client.CallAsync(OpCode.Ping)).Code);
    }

    [Theory]
    [InlineData("7fffffff")]
    [InlineData("ffffffff")]
    [InlineData("00000000")]
    [InlineData("0000000c00000001000000047fffffff")]
    public async Task MalformedPacket_ClosesOnlyItsOwnConnection(string hex)
    {
        await using var registry = await TestRegistry.StartAsync();
        using var good = await registry.ConnectAsync();
        using var bad = await registry.ConnectAsync();

        await bad.SendAsync(Convert.FromHexString(hex));

        Assert.Null(await bad.ReceiveAsync());
        Assert.Equal(ErrorCode.Ok, await good.CreateAsync("/still-here"));
    }

    [Fact]
    public async Task MutatedRecordings_AreAnsweredOrRefused_WithoutAnError_AndLeaveNoSessionBehind()
    {
        // One packet in eight is refused, which leaves its session open. Unless expiry frees them all, the limit is reached.
        const int Sessions = 100;
        var time = new FakeTimeProvider();
        await using var registry = await TestRegistry.StartAsync(time, new Limits { MaxRegistrySessions = Sessions });
        var requests = Recordings.Requests("3.3.1").Skip(1).ToList();
        var random = new Random(4);
        var (wire, refused) = (await registry.ConnectAsync(), 0);

        for (var round = 0; round < Mutations.Runs(3000); round++)
        {
            var packet = requests[random.Next(requests.Count)].Bytes.ToArray();
            packet[random.Next(8, packet.Length)] = (byte)random.Next(256);
            await wire.SendAsync(packet);
            if (await wire.ReplyAsync() is null || (OpCode)new JuteReader(packet[8..]).Int() == OpCode.CloseSession)
            {
                wire.Dispose();
                if (++refused % Sessions == 0)
                {
                    time.Advance(TimeSpan.FromSeconds(41));
                    Assert.Empty(registry.Host.Consumers);
                }

                wire = await registry.ConnectAsync();
            }
        }

        Assert.InRange(refused, 1, Mutations.Runs(3000) / 2);
        Assert.Contains($"dubbo://{TestRegistry.MockAddress} /", await wire.ProvidersAsync());
        wire.Dispose();
    }

    [Theory]
    [InlineData("max-registry-nodes")]
    [InlineData("max-registry-size")]
    public async Task StorageLimit_RefusesAndNamesItself_UntilRoomIsFreed(string setting)
    {
        var limits = setting == "max-registry-nodes" ? new Limits { MaxRegistryNodes = 1 } : new Limits { MaxRegistrySize = 1500 };
        await using var registry = await TestRegistry.StartAsync(limits: limits);
        using var client = await registry.ConnectAsync();
        var data = new string('x', 1000);

        Assert.Equal(ErrorCode.Ok, await client.CreateAsync("/a", data));
        Assert.Equal(ErrorCode.SystemError, await client.CreateAsync("/b", data));
        Assert.Contains(registry.Log, line => line.Contains(setting));
        Assert.Contains(setting, (await registry.NacosAsync("POST", "cs/configs", ("dataId", "a"), ("content", data))).Body);
        await client.DeleteAsync("/a");
        Assert.Equal(ErrorCode.Ok, await client.CreateAsync("/b", data));
    }

    [Fact]
    public async Task SessionAndWatchLimits_Refuse()
    {
        await using var registry = await TestRegistry.StartAsync(limits: new Limits { MaxRegistrySessions = 1, MaxRegistryWatches = 1 });
        using var client = await registry.ConnectAsync();

        await Assert.ThrowsAsync<IOException>(registry.ConnectAsync);
        Assert.Contains(registry.Log, line => line.Contains("max-registry-sessions"));
        Assert.Equal(ErrorCode.NoNode, (await client.CallAsync(OpCode.Exists, request => request.String("/a").Bool(true))).Code);
        Assert.Equal(ErrorCode.SystemError, (await client.CallAsync(OpCode.Exists, request => request.String("/b").Bool(true))).Code);
    }

    private static class Recordings
    {
        /// <summary>What a real consumer sent on its first connection.</summary>
        public static IEnumerable<(string Op, byte[] Bytes)> Requests(string version) =>
            File.ReadLines(Repository.Fixture($"zookeeper/zookeeper-{version}.jsonl"))
                .Select(line => JsonElement.Parse(line))
                .Where(line => line.GetProperty("conn").GetInt32() == 1 && line.GetProperty("dir").GetString() == "c2s")
                .Select(line => (line.GetProperty("op").GetString()!, Convert.FromHexString(line.GetProperty("hex").GetString()!)));
    }
}
