using System.Net;
using Grpc.Core;
using Lab;
using MockServer.Core;
using MockServer.Grpc.Tests.Rig;
using MockServer.Hosting;

namespace MockServer.Grpc.Tests;

public class ForwardingTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Proxy_PassesEveryKindOfCall_WithOrWithoutAContract(bool hasProtos)
    {
        await using var real = await TestServer.StartAsync(CallTests.EveryKind);
        await using var mock = await TestServer.StartAsync(ProxyTo(real.Address), hasProtos);
        await CallTests.AssertEveryKindAsync(mock);
        Assert.Equal(["proxy", "proxy", "proxy", "proxy"], (await mock.JournalAsync()).Select(call => call["outcome"]!.ToText()));
    }

    [Fact]
    public async Task Recording_ReplaysOnceTheUpstreamIsGone()
    {
        await using var mock = await TestServer.StartAsync();
        var request = new Sample { Id = 7, Words = { "a" } };
        Sample first;
        await using (var real = await TestServer.StartAsync())
        {
            await mock.AddRulesAsync(ProxyTo(real.Address, ", record: true"));
            first = await mock.Bench.UnaryAsync(request);
            Assert.Equal(HttpStatusCode.OK, (await mock.PostJsonAsync("lab.Bench/Unary", """{"id":8}""")).Status);
        }

        Assert.Equal(first, await mock.Bench.UnaryAsync(request));
        Assert.NotNull(await mock.Bench.UnaryAsync(new Sample { Id = 8 }));
        var error = await CallTests.FailsAsync(mock.Bench.UnaryAsync(new Sample { Id = 9 }));
        Assert.Equal(StatusCode.Unavailable, error.StatusCode);
        Assert.Contains("grpc://127.0.0.1", error.Status.Detail);
    }

    [Fact]
    public async Task Loop_Ends()
    {
        await using var mock = await TestServer.StartAsync();
        await mock.AddRulesAsync(ProxyTo(mock.Address));
        Assert.Contains("Forwarding loop", (await CallTests.FailsAsync(mock.Bench.UnaryAsync(new Sample()))).Status.Detail);
    }

    [Fact]
    public async Task SlowUpstream_IsNamed()
    {
        await using var real = await TestServer.StartAsync("{ grpc: lab.Bench/Unary, reply: { fault: hang } }");
        await using var mock = await TestServer.StartAsync(
            ProxyTo(real.Address),
            limits: new Limits { UpstreamTimeout = TimeSpan.FromMilliseconds(300) }
        );
        var error = await CallTests.FailsAsync(mock.Bench.UnaryAsync(new Sample()));
        Assert.Equal(StatusCode.DeadlineExceeded, error.StatusCode);
        Assert.Contains(real.Address, error.Status.Detail);
    }

    [Fact]
    public async Task RefusedUpstream_IsNeverDialled()
    {
        var dials = 0;
        var network = new Network((_, _) => Task.FromResult(new[] { IPAddress.Loopback }), (_, _) => throw new IOException($"dial {++dials}"));
        await using var mock = await TestServer.StartAsync(network: network);
        await mock.AddRulesAsync(ProxyTo($"admin.test:{mock.Daemon.Ports.Admin}"));
        Assert.Contains("own admin port", (await CallTests.FailsAsync(mock.Bench.UnaryAsync(new Sample()))).Status.Detail);
        Assert.Equal(0, dials);
    }

    [Fact]
    public async Task PlainJson_ReachesATripleProvider_AsAGenericCall()
    {
        await using var real = await TestServer.StartAsync(
            """
            - { dubbo: a.Shop/get, when: { "args[0]": 7, version: 1.0.0 }, reply: { body: { $type: a.Order, id: 7 } } }
            - { dubbo: a.Shop/fail, reply: { error: { type: java.lang.IllegalStateException, message: closed } } }
            """,
            hasProtos: false
        );
        await using var mock = await TestServer.StartAsync($"{{ dubbo: a.Shop/*, reply: {{ proxy: 'tri://{real.Address}' }} }}", hasProtos: false);
        mock.Http.DefaultRequestHeaders.Add("tri-service-version", "1.0.0");
        Assert.Equal("""{"id":7}""", (await mock.PostJsonAsync("a.Shop/get", "[7]")).Body.ToString());
        Assert.Equal("java.lang.IllegalStateException", (await mock.PostJsonAsync("a.Shop/fail", "[]")).Body["type"]!.ToText());
    }

    private static string ProxyTo(string address, string more = "") => $"{{ grpc: lab.Bench/*, reply: {{ proxy: 'grpc://{address}'{more} }} }}";
}
