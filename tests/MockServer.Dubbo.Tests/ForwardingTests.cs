using MockServer.Core;
using MockServer.Core.Calls;
using MockServer.Core.Forwarding;
using MockServer.Core.Replies;
using MockServer.Core.Values;
using MockServer.Dubbo.Tests.Rig;

namespace MockServer.Dubbo.Tests;

public class ForwardingTests
{
    private const string Provider = """
        - dubbo: t.Greeter/greet
          reply: { template: { $type: t.Card, to: "{{ args[0] }}", id: { $type: long, $value: 7 } }, headers: { servedBy: real } }
        - { dubbo: t.Greeter/greet, when: { args.0: bad }, reply: { error: { type: t.Rude, message: no } } }
        - { dubbo: t.Greeter/greet, when: { args.0: never }, reply: { fault: hang } }
        - { dubbo: t.Greeter/greet, when: { args.0: reset }, reply: { fault: reset } }
        """;

    [Fact]
    public async Task Frames_PassThroughOneConnection_AndReplayWithoutTheProvider()
    {
        await using var provider = await TestServer.StartAsync(Provider);
        await using var mock = await TestServer.StartAsync(Proxy(provider.Address, record: true));
        using var caller = await mock.ConnectAsync();
        var card = await caller.ExchangeAsync(Caller.Greet("Ada"));
        var error = await caller.ExchangeAsync(Caller.Greet("bad"));
        Assert.Equal(("""{"to":"Ada","id":7}""", "no"), (Caller.Decode(card).Body!.ToString(), Caller.Decode(error).Error!.Message));
        Assert.Equal(1, provider.Server.ConnectionCount);
        await provider.Server.StopAsync();
        Assert.Equal(card.Bytes, (await caller.ExchangeAsync(Caller.Greet("Ada"))).Bytes);
        Assert.Equal(error.Bytes, (await caller.ExchangeAsync(Caller.Greet("bad"))).Bytes);
        Assert.Contains(provider.Address, (await Assert.ThrowsAsync<FailureException>(() => caller.CallAsync(Caller.Greet("new")))).Message);
    }

    [Fact]
    public async Task Recording_OfAGenericCall_IsNotReplayedToTypedCallers()
    {
        await using var provider = await TestServer.StartAsync(
            "{ dubbo: com.acme.shop.OrderService/getOrder, reply: { body: { $type: t.State, $value: OPEN } } }"
        );
        await using var mock = await TestServer.StartAsync(Proxy(provider.Address, record: true).Replace("t.Greeter", "com.acme.shop.OrderService"));
        using var caller = await mock.ConnectAsync();
        Assert.Equal("OPEN", (await caller.CallAsync(Exchange.Of("generic-invoke").Request)).Typed!.WithTypes().ToText());
        Assert.Equal("t.State", (await caller.CallAsync(Exchange.Of("overload-long").Request)).Typed!.WithTypes()["$type"]?.ToText());
    }

    [Fact]
    public async Task Loop_BetweenTwoMocks_EndsInAClearError()
    {
        await using var first = await TestServer.StartAsync();
        await using var second = await TestServer.StartAsync(Proxy(first.Address));
        first.Add(Proxy(second.Address));
        using var caller = await first.ConnectAsync();
        Assert.StartsWith("Forwarding loop: t.Greeter/greet has passed 8 mock servers", (await caller.CallAsync(Caller.Greet("x"))).Error!.Message);
    }

    [Fact]
    public async Task Upstream_ThatIsRefused_IsNamed()
    {
        await using var mock = await TestServer.StartAsync(Proxy("dubbo://refused.test:1"));
        using var caller = await mock.ConnectAsync();
        var error = await Assert.ThrowsAsync<FailureException>(() => caller.CallAsync(Caller.Greet("x")));
        Assert.Equal("status 70: Cannot reach the upstream dubbo://refused.test:1: 127.0.0.1 is not in allow-upstream", error.Message);
    }

    [Fact]
    public async Task Upstream_ThatIsSlowOrDrops_FailsThatCallAlone()
    {
        await using var provider = await TestServer.StartAsync(Provider);
        await using var mock = await TestServer.StartAsync(Proxy(provider.Address));
        using var caller = await mock.ConnectAsync();
        var slow = caller.CallAsync(Caller.Greet("never"));
        await Eventually.TrueAsync(async () => (await provider.JournalAsync()).Count == 1, "the call reaches the provider");
        mock.Time.Advance(Limits.Default.UpstreamTimeout);
        Assert.StartsWith(
            $"status 31: The upstream {provider.Address} did not answer within upstream-timeout (30s)",
            (await Assert.ThrowsAsync<FailureException>(() => slow)).Message
        );
        var dropped = await Assert.ThrowsAsync<FailureException>(() => caller.CallAsync(Caller.Greet("reset")));
        Assert.StartsWith($"status 70: The upstream {provider.Address} failed", dropped.Message);
        Assert.Equal("Ada", (await caller.CallAsync(Caller.Greet("Ada"))).Body!["to"]!.ToText());
    }

    [Fact]
    public async Task Client_CallsFromADocument_AndRestoresClasses()
    {
        await using var provider = await TestServer.StartAsync(Provider);
        Task<Reply> GreetAsync(string name) =>
            provider.Client.CallAsync(
                new RpcCall(Protocol.Dubbo, Transport.Triple, "t.Greeter", "greet") { Arguments = Value.List([name]) },
                new Hop(Upstream.Parse(provider.Address, Protocol.Dubbo), Count: 1),
                CancellationToken.None
            );
        Assert.Equal(
            """{"$type":"t.Card","to":"Ada","id":{"$type":"java.lang.Long","$value":7}}""",
            (await GreetAsync("Ada")).Typed!.WithTypes().ToString()
        );
        Assert.Equal("""{"type":"t.Rude","message":"no"}""", (await GreetAsync("bad")).Error!.ToDocument().ToString());
    }

    private static string Proxy(string address, bool record = false) =>
        $"{{ dubbo: t.Greeter/*, reply: {{ proxy: '{address}', record: {(Value)record} }} }}";
}
