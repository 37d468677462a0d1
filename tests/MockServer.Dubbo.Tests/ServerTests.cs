using System.Net;
using System.Net.Sockets;
using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using MockServer.Core;
using MockServer.Dubbo.Tests.Rig;
using MockServer.Dubbo.Wire;
using MockServer.Java.Serializing;

namespace MockServer.Dubbo.Tests;

public class ServerTests
{
    private const string Rules = """
        - { dubbo: t.Greeter/greet, reply: { body: hello } }
        - { dubbo: t.Greeter/greet, when: { args.0: slow }, reply: { body: late, delay: 1s } }
        - { dubbo: com.acme.shop.CustomerService/greet, when: { headers.TRACEID: abc-123 }, reply: { body: traced, headers: { servedBy: 7 } } }
        - { id: failing, dubbo: com.acme.shop.OrderService/getOrder, when: { args.0: -1 }, reply: { error: { type: t.Gone, message: gone } } }
        - dubbo: com.acme.shop.OrderService/searchOrders
          when: { args.0: { eq: { pageNo: 1, pageSize: 2, customerId: 42, from: "2024-01-01", to: "2024-12-31", status: PAID } } }
          reply: { body: { $type: t.Page, state: { $type: t.State, $value: OPEN } } }
        """;

    [Theory]
    [InlineData("2.7.23-hessian2")]
    [InlineData("3.3.1-fastjson2")]
    public async Task HeartbeatAndEcho_AreAnsweredWithoutRules(string file)
    {
        await using var server = await TestServer.StartAsync();
        using var caller = await server.ConnectAsync();
        Assert.Equal(
            Exchange.Of("heartbeat", file).Response!.Value.Bytes,
            (await caller.ExchangeAsync(Exchange.Of("heartbeat", file).Request)).Bytes
        );
        Assert.Equal("are you there", (await caller.CallAsync(Exchange.Of("echo", file).Request)).Body!.ToText());
        Assert.Empty(await server.JournalAsync());
    }

    [Theory]
    [InlineData("3.3.1-hessian2")]
    [InlineData("3.3.1-fastjson2")]
    public async Task Call_SentAByteAtATime_GetsItsRuleAndIsJournalled(string file)
    {
        await using var server = await TestServer.StartAsync(Rules);
        using var caller = await server.ConnectAsync();
        foreach (var piece in Exchange.Of("attachments", file).Request.Bytes.Chunk(1))
        {
            await caller.SendAsync(piece);
        }

        const string Expected = """{"headers":{"servedBy":"7"},"body":"traced"}""";
        Assert.Equal(Expected, Caller.Decode(await caller.ReceiveAsync()).ToDocument().ToString());
        var entry = Assert.Single(await server.JournalAsync());
        Assert.Equal(("""["trace"]""", Expected), (entry["call"]!["args"]!.ToString(), entry["reply"]!.ToString()));
        var consumer = Assert.Single(server.Server.Consumers);
        Assert.Equal(
            (IPAddress.Loopback, "call-consumer", "com.acme.shop.CustomerService"),
            (consumer.Address.Address, consumer.Application, consumer.Services.Single())
        );
    }

    [Theory]
    [InlineData("2.7.23-hessian2", "com.alibaba")]
    [InlineData("3.2.16-hessian2", "org.apache")]
    [InlineData("3.3.1-fastjson2", "org.apache")]
    public async Task GenericCall_IsMatchedAsTheRealMethod_AndAnsweredInGenericForm(string file, string package)
    {
        await using var server = await TestServer.StartAsync(Rules);
        using var caller = await server.ConnectAsync();
        var page = await caller.CallAsync(Exchange.Of("generic-invoke-object-argument", file).Request);
        Assert.Equal("""{"state":"OPEN","class":"t.Page"}""", page.Typed!.WithTypes().ToString());
        var thrown = await caller.ExchangeAsync(Exchange.Of("generic-invoke-exception", file).Request);
        Assert.Contains(package + ".dubbo.rpc.service.GenericException", Encoding.Latin1.GetString(thrown.Bytes));
        Assert.Equal("""{"type":"t.Gone","message":"gone"}""", Caller.Decode(thrown).Error!.ToDocument().ToString());
    }

    [Fact]
    public async Task Miss_IsAnException_ThatNamesTheNearestRule()
    {
        await using var server = await TestServer.StartAsync(Rules);
        using var caller = await server.ConnectAsync();
        var error = (await caller.CallAsync(Exchange.Of("overload-long").Request)).Error!;
        Assert.Equal("java.lang.RuntimeException", error.ToDocument()["type"]!.ToText());
        Assert.Contains("failing", error.Message);
    }

    [Fact]
    public async Task OldConsumer_GetsNoAttachments_AndOneWayCallNoReply()
    {
        await using var server = await TestServer.StartAsync(Rules);
        using var caller = await server.ConnectAsync();
        await caller.SendAsync(Exchange.Of("one-way").Request.Bytes);
        Assert.Equal([0x91, 5, .. "hello"u8], (await caller.ExchangeAsync(Caller.Greet("x", protocolVersion: "2.5.3"))).Body.ToArray());
        Assert.Equal(2, (await server.JournalAsync()).Count);
    }

    [Fact]
    public async Task BadFrames_EndOnlyTheirOwnCall()
    {
        await using var server = await TestServer.StartAsync(Rules, new Limits { MaxBodySize = 1000 });
        using var caller = await server.ConnectAsync();
        Assert.Contains("max-body-size", (await caller.CallAsync(Caller.Greet(new string('x', 200_000)))).Error!.Message);
        var (corrupt, native) = (Caller.Greet("x"), Caller.Greet("x"));
        corrupt.Bytes[Frame.HeaderSize] = 0x40;
        native.Bytes[2] = Frame.Request | Frame.TwoWay | 3;
        Assert.Contains("cannot decode the request: found the unknown Hessian tag 0x40 at byte 1", (await caller.CallAsync(corrupt)).Error!.Message);
        var refusal = await caller.ExchangeAsync(native);
        Assert.Equal(Status.BadRequest, refusal.Status);
        Assert.Contains("serialization=hessian2", Serialization.Hessian2.Read(refusal.Body, Limits.Default).Plain().ToText());
        Assert.Equal("hello", (await caller.CallAsync(Caller.Greet("x"))).Body!.ToText());
        await caller.SendAsync(new byte[Frame.HeaderSize]);
        Assert.Empty(await caller.ReadToEndAsync());
    }

    [Fact]
    public async Task Stop_SendsReadOnly_AndFinishesTheReplyThatWasOvertaken()
    {
        await using var server = await TestServer.StartAsync(
            Rules + "\n- { dubbo: t.Greeter/greet, when: { args.0: never }, reply: { fault: hang } }"
        );
        using var caller = await server.ConnectAsync();
        await caller.SendAsync([.. Caller.Greet("slow", id: -5).Bytes, .. Caller.Greet("never", id: 6).Bytes]);
        await caller.ExchangeAsync(Caller.Greet("x", id: 7));
        var stopped = server.Server.StopAsync();
        Assert.Equal("DABBA2000000000000000000000000020152", Convert.ToHexString((await caller.ReceiveAsync()).Bytes));
        server.Time.Advance(TimeSpan.FromSeconds(1));
        var late = await caller.ReceiveAsync();
        Assert.Equal((-5, "late"), (late.Id, Caller.Decode(late).Body!.ToText()));
        Assert.Empty(await caller.ReadToEndAsync());
        await stopped;
    }

    [Theory]
    [InlineData("reset", 0)]
    [InlineData("garbage", 34)]
    [InlineData("truncate", 26)]
    public async Task Fault_EndsTheConnection(string fault, int bytesSent)
    {
        await using var server = await TestServer.StartAsync($"{{ dubbo: t.Greeter/greet, reply: {{ body: hello, fault: {fault} }} }}");
        using var caller = await server.ConnectAsync();
        await caller.SendAsync(Caller.Greet("x").Bytes);
        Assert.Equal((bytesSent, fault == "reset"), ((await caller.ReadToEndAsync()).Length, caller.WasReset));
        Assert.Equal(fault, Assert.Single(await server.JournalAsync())["fault"]!.ToText());
    }

    [Fact]
    public async Task CallerThatDoesNotRead_IsNotAnsweredFurther_UntilItDoes()
    {
        const int Calls = 300;
        await using var server = await TestServer.StartAsync(
            Rules + $"\n- {{ dubbo: t.Greeter/greet, when: {{ args.0: big }}, reply: {{ body: {new string('x', 500_000)} }} }}"
        );
        var answered = 0;
        server.Driver.Finished += (_, _, _) => Interlocked.Increment(ref answered);
        using var deaf = await server.ConnectAsync();
        using var other = await server.ConnectAsync();
        await deaf.SendAsync([.. Enumerable.Range(0, Calls).SelectMany(id => Caller.Greet("big", id).Bytes)]);
        Assert.Equal(0, (await deaf.ReceiveAsync()).Id);
        await other.ExchangeAsync(Caller.Greet("x"));
        Assert.InRange(answered, 2, Calls / 2);
        for (var id = 1; id < Calls; id++)
        {
            Assert.Equal(id, (await deaf.ReceiveAsync()).Id);
        }

        await deaf.ExchangeAsync(Caller.Greet("x"));
    }

    [Fact]
    public async Task AConnection_PastTheLimit_IsClosed()
    {
        await using var server = await TestServer.StartAsync(Rules, new Limits { MaxConnections = 1 });
        using var first = await server.ConnectAsync();
        await first.ExchangeAsync(Caller.Greet("x"));
        using var second = await server.ConnectAsync();
        Assert.Empty(await second.ReadToEndAsync());
        await first.ExchangeAsync(Caller.Greet("x"));
        Assert.Equal(1, server.Server.ConnectionCount);
    }

    [Fact]
    public async Task AConnection_IsClosed_OnlyOnceItIsIdle()
    {
        await using var server = await TestServer.StartAsync(Rules);
        using var first = await server.ConnectAsync();
        await first.ExchangeAsync(Caller.Greet("x"));

        server.Time.Advance(Limits.Default.IdleTimeout - TimeSpan.FromSeconds(1));
        await first.ExchangeAsync(Caller.Greet("x"));
        Assert.Equal(1, server.Server.ConnectionCount);
        server.Time.Advance(Limits.Default.IdleTimeout * 1.25);
        Assert.Empty(await first.ReadToEndAsync());
        await Eventually.TrueAsync(() => server.Server.ConnectionCount == 0, "the connection is forgotten");
    }

    [Fact]
    public async Task Start_OnABusyPort_Throws()
    {
        await using var server = await TestServer.StartAsync();
        await using var second = new DubboServer(server.Driver, server.Client, NullLogger.Instance);
        var error = await Assert.ThrowsAsync<SocketException>(() => second.StartAsync(new ListenScope(IPAddress.Loopback), server.Server.Port));
        Assert.Equal(SocketError.AddressAlreadyInUse, error.SocketErrorCode);
    }
}
