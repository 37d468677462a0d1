using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MockServer.Registry.Tests.Rig;

namespace MockServer.Registry.Tests;

/// <summary>The ways in which teams run Nacos and Eureka. A second registry of ours stands in, behind a gateway that adds each way.</summary>
public sealed class UpstreamTests : IAsyncLifetime
{
    private const string Cart = "192.0.2.3:2";

    private TestRegistry _team = null!;
    private Gateway _gateway = null!;

    public async ValueTask InitializeAsync()
    {
        _team = await TestRegistry.StartAsync(advertise: "team.test", httpServices: []);
        _gateway = await Gateway.StartAsync(_team.Address("nacos"));
        await _team.NacosAsync("POST", "ns/instance?serviceName=cart&ip=192.0.2.3&port=2&ephemeral=false");
    }

    public async ValueTask DisposeAsync()
    {
        await _gateway.DisposeAsync();
        await _team.DisposeAsync();
    }

    [Fact]
    public async Task AConfig_WhileTheUpstreamIsDown_IsAnErrorThatIsLogged()
    {
        await using var registry = await TestRegistry.StartAsync(upstream: $"nacos://127.0.0.1:{Ports.Free()}");

        var (status, body) = await registry.NacosAsync("GET", "cs/configs?dataId=web.yaml");

        Assert.Equal((503, true), (status, body.Contains("web.yaml could not be read from upstream-registry")));
        Assert.Contains(registry.Log, line => line.Contains(body));
        Assert.Empty(registry.Host.MissingConfigs);
    }

    [Fact]
    public async Task AListener_WhileTheUpstreamIsDown_IsNotToldOfAChange()
    {
        await using var registry = await TestRegistry.StartAsync(upstream: $"nacos://127.0.0.1:{Ports.Free()}");

        var answer = await registry.NacosAsync("POST", "cs/configs/listener", ("Listening-Configs", "web.yaml\u0002DEFAULT_GROUP\u0002abc\u0001"));

        Assert.Equal((200, ""), answer);
    }

    [Fact]
    public async Task AConfig_ThatTheUpstreamFailsToGive_IsAnErrorUntilItDoes()
    {
        await _team.NacosAsync("POST", "cs/configs?dataId=web.yaml&content=one");
        _gateway.Refusal = request => request.Path.EndsWith("cs/configs", StringComparison.Ordinal) ? 500 : null;
        await using var registry = await ConnectedAsync($"nacos://{_gateway.Address}");
        Assert.Equal(503, (await registry.NacosAsync("GET", "cs/configs?dataId=web.yaml")).Status);

        _gateway.Refusal = _ => null;

        await ReadsAsync(registry, "one");
    }

    [Fact]
    public async Task ALoginThatFails_IsOnlyLogged()
    {
        _gateway.Refusal = request => request.Path.Contains("login") ? 500 : null;

        await using var registry = await ConnectedAsync($"nacos://bob:secret@{_gateway.Address}");

        await ListsAsync(registry, "cart", Cart);
        Assert.Single(registry.Log, line => line.Contains("the login failed"));
    }

    [Fact]
    public async Task AnAccountThatIsLimitedToANamespace_HearsOfAChangedConfig()
    {
        await _team.NacosAsync("POST", "cs/configs?dataId=web.yaml&tenant=dev&content=one");
        _gateway.Refusal = request => request.Path.Contains("login") || request.Parameters.Values.Contains("dev") ? null : 403;
        await using var registry = await ConnectedAsync($"nacos://bob:secret@{_gateway.Address}?namespace=dev");
        await ReadsAsync(registry, "one");

        await _team.NacosAsync("POST", "cs/configs?dataId=web.yaml&tenant=dev&content=two");

        await ReadsAsync(registry, "two");
        Assert.DoesNotContain(registry.Log, line => line.Contains("403"));
    }

    [Theory]
    [InlineData("/team/discovery")]
    [InlineData("?contextPath=/team/discovery")]
    public async Task AContextPath_IsUsed(string suffix)
    {
        _gateway.Refusal = request => request.Path.StartsWith("/team/discovery/v1/", StringComparison.Ordinal) ? null : 404;
        _gateway.PathBehind = path => path.Replace("/team/discovery", "/nacos");

        await using var registry = await ConnectedAsync($"nacos://{_gateway.Address}{suffix}");

        await ListsAsync(registry, "cart", Cart);
    }

    [Fact]
    public async Task OverTls_ACertificateThatIsNotTrusted_IsNamedAsTheCause()
    {
        using var key = ECDsa.Create();
        using var certificate = new CertificateRequest("CN=nacos.test", key, HashAlgorithmName.SHA256).CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1)
        );
        await using var secure = await Gateway.StartAsync(_team.Address("nacos"), certificate: certificate);

        await using var registry = await TestRegistry.StartAsync(upstream: $"nacos://bob:secret@{secure.Address}?tls=true");

        await Eventually.TrueAsync(() => registry.Health("upstream-registry").Detail.Contains("certificate"), "health names the certificate");
        Assert.Empty(secure.Requests);
    }

    [Theory]
    [InlineData(404)]
    [InlineData(410)]
    public async Task AServerWithNoVersion1Routes_IsReachedOverGrpc(int status)
    {
        var (grpc, http) = await PortsThousandApartAsync();
        using var forward = grpc;
        await using var gateway = http;
        gateway.Refusal = request => request.Path.Contains("/v1/") ? status : null;

        await using var registry = await ConnectedAsync($"nacos://bob:secret@{gateway.Address}");

        await ListsAsync(registry, "cart", Cart);
        Assert.DoesNotContain(registry.Log, line => line.Contains("the login failed"));
    }

    [Fact]
    public async Task OverGrpc_AChangedInstanceArrives()
    {
        await using var registry = await ConnectedAsync(GrpcUrl);
        await ListsAsync(registry, "cart", Cart);

        await _team.NacosAsync("DELETE", "ns/instance?serviceName=cart&ip=192.0.2.3&port=2");

        await ListsAsync(registry, "cart", "");
    }

    [Fact]
    public async Task OverGrpc_AConfigThatWasMissingArrives()
    {
        await using var registry = await ConnectedAsync(GrpcUrl);
        await Eventually.TrueAsync(async () => (await registry.NacosAsync("GET", "cs/configs?dataId=web.yaml")).Status == 404, "it is missing");

        await _team.NacosAsync("POST", "cs/configs?dataId=web.yaml&content=one");

        await ReadsAsync(registry, "one");
    }

    [Fact]
    public async Task OverGrpc_BothProtocolsAreAnnounced_AndWithdrawn()
    {
        await _team.NacosAsync("POST", Samples.NacosRegistration);
        await _team.NacosAsync("POST", $"ns/instance?serviceName={Samples.NacosName}&ip=192.0.2.1&port=1", ("metadata", """{"protocol":"tri"}"""));
        await using var registry = await TestRegistry.StartAsync(announce: GrpcUrl);

        registry.SetRules("demo.Hello");
        await ListsAsync(_team, Samples.NacosName, "127.0.0.1:20888 127.0.0.1:20889 192.0.2.1:1 192.0.2.1:20880");

        registry.SetRules();
        await ListsAsync(_team, Samples.NacosName, "192.0.2.1:1 192.0.2.1:20880");
    }

    [Theory]
    [InlineData(Samples.NacosName + "&groupName=DUBBO_GROUP", "192.0.2.1:20880")]
    [InlineData("cart", Cart)]
    [InlineData("cart&groupName=GRAY", "192.0.2.4:2")]
    [InlineData("cart&namespaceId=dev", "192.0.2.5:2")]
    [InlineData("cart&groupName=EMPTY", Cart)]
    public async Task TheGroupThatTheAskerNames_ComesBeforeTheAddresss(string asked, string expected)
    {
        await _team.NacosAsync("POST", Samples.NacosRegistration + "&groupName=DUBBO_GROUP");
        await _team.NacosAsync("POST", "ns/instance?serviceName=cart&ip=192.0.2.4&port=2&groupName=GRAY");
        await _team.NacosAsync("POST", "ns/instance?serviceName=cart&ip=192.0.2.5&port=2&namespaceId=dev");

        await using var registry = await ConnectedAsync($"nacos://{_team.Address("nacos")}");

        await ListsAsync(registry, asked, expected);
    }

    [Fact]
    public async Task AGroupThatTheAccountMayNotRead_LeavesTheOthers()
    {
        _gateway.Refusal = request => request.Parameters.GetValueOrDefault("groupName") == "SECRET" ? 403 : null;
        await using var registry = await ConnectedAsync($"nacos://{_gateway.Address}");

        await registry.NacosAddressesAsync("cart&groupName=SECRET");

        await ListsAsync(registry, "cart", Cart);
    }

    [Fact]
    public async Task OfALargeRegistry_OnlyWhatIsAskedForIsRead()
    {
        for (var number = 0; number < 50; number++)
        {
            await _team.NacosAsync("POST", $"ns/instance?serviceName=providers:demo.S{number}::&ip=192.0.2.1&port=1&ephemeral=false");
        }

        await using var registry = await ConnectedAsync($"nacos://{_gateway.Address}");
        List<string> Listed() => [.. _gateway.Requests.Select(one => one.Parameters.GetValueOrDefault("serviceName")).OfType<string>()];

        await registry.Host.LearnProvidersAsync("demo.S7");

        await Eventually.TrueAsync(() => Listed().Count >= 2, "a round of polls has passed");
        Assert.Equal(["DEFAULT_GROUP@@providers:demo.S7::"], Listed().Distinct());
        Assert.Single(registry.Host.FindProviders("demo.S7", null, null));
    }

    [Fact]
    public async Task AEurekaClient_SeesTheApplicationsOfANacosUpstream()
    {
        await using var registry = await ConnectedAsync($"nacos://{_team.Address("nacos")}");

        await Eventually.TrueAsync(
            async () => (await registry.SendAsync("eureka", "GET", "/eureka/apps/")).Body.Contains("\"hostName\":\"192.0.2.3\""),
            "the list has the real instance"
        );
    }

    [Theory]
    [InlineData("eureka://bob:secret@{0}")]
    [InlineData("http://bob:secret@{0}/eureka/")]
    public async Task AEurekaUpstream_IsRead_WithItsCredentials(string format)
    {
        await using var eureka = await Gateway.StartAsync(_team.Address("eureka"));
        eureka.Refusal = request => request is { Path: "/eureka/apps/", Authorization: "Basic Ym9iOnNlY3JldA==" } ? null : 401;

        await using var registry = await ConnectedAsync(string.Format(format, eureka.Address));

        await ListsAsync(registry, "cart", Cart);
    }

    [Fact]
    public async Task AEurekaUpstream_ThatIsDown_DoesNotMakeConfigsErrors()
    {
        await using var registry = await TestRegistry.StartAsync(upstream: $"eureka://127.0.0.1:{Ports.Free()}");

        Assert.Equal(404, (await registry.NacosAsync("GET", "cs/configs?dataId=web.yaml")).Status);
    }

    private string GrpcUrl => $"nacos://{_team.Address("nacos")}?grpc-port={_team.Port("nacos-grpc")}";

    private static async Task<TestRegistry> ConnectedAsync(string upstream)
    {
        var registry = await TestRegistry.StartAsync(upstream: upstream);
        await Eventually.TrueAsync(() => registry.Health("upstream-registry").Ok, "the upstream is connected");
        return registry;
    }

    private static Task ListsAsync(TestRegistry registry, string service, string expected) =>
        Eventually.TrueAsync(async () => await registry.NacosAddressesAsync(service) == expected, $"{service} has [{expected}]");

    private static Task ReadsAsync(TestRegistry registry, string expected) =>
        Eventually.TrueAsync(async () => await registry.NacosAsync("GET", "cs/configs?dataId=web.yaml") == (200, expected), $"it reads {expected}");

    private async Task<(PortForward Grpc, Gateway Http)> PortsThousandApartAsync()
    {
        while (true)
        {
            var grpc = new PortForward(_team.Port("nacos-grpc"));
            try
            {
                return (grpc, await Gateway.StartAsync(_team.Address("nacos"), grpc.Port - 1000));
            }
            catch (IOException)
            {
                grpc.Dispose();
            }
        }
    }
}
