using Microsoft.Extensions.Time.Testing;
using MockServer.Core;
using MockServer.Registry.Tests.Rig;

namespace MockServer.Registry.Tests;

public sealed class HttpFaceTests
{
    private const string EurekaInstance =
        """{"instance":{"instanceId":"p1","hostName":"pay.test","port":{"$":3},"leaseInfo":{"durationInSecs":10}}}""";

    [Fact]
    public async Task NacosInstance_WithoutBeats_ExpiresAndIsToldToRegisterAgain()
    {
        var time = new FakeTimeProvider();
        await using var registry = await TestRegistry.StartAsync(time);
        const string Instance = "?serviceName=DEFAULT_GROUP@@cart&ip=192.0.2.3&port=2";
        await registry.NacosAsync("POST", "ns/instance" + Instance);

        time.Advance(TimeSpan.FromSeconds(30));
        Assert.Contains("10200", (await registry.NacosAsync("PUT", "ns/instance/beat" + Instance)).Body);
        time.Advance(TimeSpan.FromSeconds(30));
        Assert.Equal("192.0.2.3:2", await registry.NacosAddressesAsync("cart"));
        Assert.Empty(await registry.NacosHostsAsync("cart&namespaceId=other"));
        time.Advance(TimeSpan.FromSeconds(1));

        Assert.Empty(await registry.NacosHostsAsync("cart"));
        Assert.Contains("20404", (await registry.NacosAsync("PUT", "ns/instance/beat" + Instance)).Body);
        await registry.NacosAsync("PUT", "ns/instance/beat?serviceName=cart", ("beat", """{"ip":"192.0.2.3","port":2,"cluster":"DEFAULT"}"""));
        Assert.Equal("192.0.2.3:2", await registry.NacosAddressesAsync("cart"));
    }

    [Fact]
    public async Task NacosLongPoll_IsHeld_UntilTheConfigIsPublished()
    {
        await using var registry = await TestRegistry.StartAsync(new FakeTimeProvider());
        Task<(int, string)> PollAsync(string noHangup) =>
            registry.SendAsync(
                "nacos",
                "POST",
                "/nacos/v1/cs/configs/listener",
                new FormUrlEncodedContent([new("Listening-Configs", "a.yaml\u0002g\u0002\u0002dev\u0001")]),
                ("Long-Pulling-Timeout", "30000"),
                ("Long-Pulling-Timeout-No-Hangup", noHangup)
            );

        var held = PollAsync("false");
        Assert.Equal((200, ""), await PollAsync("true"));
        Assert.Equal(404, (await registry.NacosAsync("GET", "cs/configs?dataId=a.yaml&group=g&tenant=dev")).Status);
        await registry.NacosAsync("POST", "cs/configs", ("dataId", "a.yaml"), ("group", "g"), ("tenant", "dev"), ("content", "名: 1"));

        Assert.Equal((200, "a.yaml%02g%02dev%01"), await held);
        Assert.Equal((200, "名: 1"), await registry.NacosAsync("GET", "cs/configs?dataId=a.yaml&group=g&tenant=dev"));
    }

    [Theory]
    [InlineData("/nacos/v1/auth/users/login?username=u")]
    [InlineData("/nacos/v3/auth/user/login")]
    public async Task NacosLogin_AcceptsAnyone(string path)
    {
        await using var registry = await TestRegistry.StartAsync();

        Assert.Matches("\"accessToken\":\"\\w+\",\"tokenTtl\":\\d+", (await registry.SendAsync("nacos", "POST", path)).Body);
    }

    [Fact]
    public async Task EurekaInstance_CountsInTheHash_UntilItsLeaseEnds()
    {
        var time = new FakeTimeProvider();
        await using var registry = await TestRegistry.StartAsync(time);

        Assert.Equal(204, (await registry.SendAsync("eureka", "POST", "/eureka/apps/PAY", new StringContent(EurekaInstance))).Status);
        Assert.Equal(200, (await registry.SendAsync("eureka", "PUT", "/eureka/apps/PAY/p1/status?value=DOWN")).Status);
        Assert.Contains("\"apps__hashcode\":\"DOWN_1_UP_1_\"", (await registry.SendAsync("eureka", "GET", "/eureka/apps/")).Body);
        time.Advance(TimeSpan.FromSeconds(11));

        Assert.Contains("\"apps__hashcode\":\"UP_1_\"", (await registry.SendAsync("eureka", "GET", "/eureka/v2/apps")).Body);
        Assert.Equal(404, (await registry.SendAsync("eureka", "PUT", "/eureka/apps/PAY/p1")).Status);
    }

    [Fact]
    public async Task EurekaDelta_AddsEveryInstance_UnderTheHashOfAll()
    {
        await using var registry = await TestRegistry.StartAsync();
        await registry.SendAsync("eureka", "POST", "/eureka/apps/PAY", new StringContent(EurekaInstance));

        var delta = await registry.SendAsync("eureka", "GET", "/eureka/apps/delta");

        Assert.Equal((200, (await registry.SendAsync("eureka", "GET", "/eureka/apps")).Body), delta);
        Assert.Contains("\"apps__hashcode\":\"UP_2_\"", delta.Body);
        Assert.Equal(2, delta.Body.Split("\"actionType\":\"ADDED\"").Length - 1);
    }

    [Theory]
    [InlineData("nacos", "/nacos/v1/ns/instance?ip=a&port=1", "", 400, "serviceName")]
    [InlineData("nacos", "/nacos/v1/ns/instance?serviceName=a&ip=a&port=70000", "", 400, "port")]
    [InlineData("nacos", "/nacos/v1/cs/configs/listener?Listening-Configs=a", "", 400, "Listening-Configs")]
    [InlineData("eureka", "/eureka/apps/A", "<instance/>", 400, "JSON")]
    [InlineData("eureka", "/eureka/apps/A", """{"instance":{"hostName":"\ud800","port":1}}""", 400, "JSON")]
    public async Task BadRequest_IsRefusedWithItsCause(string face, string path, string body, int status, string cause)
    {
        await using var registry = await TestRegistry.StartAsync();

        var answer = await registry.SendAsync(face, "POST", path, new StringContent(body));

        Assert.Equal(status, answer.Status);
        Assert.Contains(cause, answer.Body);
    }

    [Theory]
    [InlineData(101)]
    [InlineData(10_000)]
    public async Task Config_PastThePacketLimit_IsRefusedByName(int size)
    {
        await using var registry = await TestRegistry.StartAsync(limits: new Limits { MaxRegistryPacketSize = 100 });

        Assert.Contains(
            "max-registry-packet-size",
            (await registry.NacosAsync("POST", "cs/configs", ("dataId", "a"), ("content", new string('x', size)))).Body
        );
    }

    [Fact]
    public async Task WebPage_CannotRegister()
    {
        await using var registry = await TestRegistry.StartAsync();

        Assert.Equal(
            403,
            (await registry.SendAsync("nacos", "POST", "/nacos/v1/" + Samples.NacosRegistration, null, ("Origin", "http://page.test"))).Status
        );
        Assert.Empty(registry.Host.FindProviders("demo.Hello", "1.0", null));
    }
}
