using System.Net;
using Microsoft.Extensions.Time.Testing;
using MockServer.Core.Values;
using MockServer.Hosting;

namespace MockServer.Tests.Exchanges;

public class CallbackTests
{
    [Fact]
    public async Task ADubboPayment_IsFollowedByASignedNotice_ThatIsRetriedAfterA500()
    {
        using var merchant = Outside.Start(Outside.Program("node"), [Path.Combine(Outside.ClientsFolder, "notice-receiver.js")]);
        try
        {
            Task<string?> NextLineAsync() => merchant.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(1));
            var (port, key) = (await NextLineAsync(), await NextLineAsync());
            await using var server = await TestServer.WithAsync(
                $$$"""
                dubbo: pay.Gateway/pay
                reply: { template: { tradeNo: "@guid" } }
                then:
                  - http: "POST {{ args[0].notifyUrl }}?for={{ args[0].order }}"
                    body: { order: "{{ args[0].order }}", tradeNo: "{{ reply.body.tradeNo }}" }
                    retries: 3
                    retryDelay: 10ms
                    script: |
                      const signed = `${step.body.order}|${reply.body.tradeNo}`;
                      const headers = { 'X-Hmac': Crypto.hmac('sha256', 'secret', signed), 'X-Md5': Crypto.md5(signed, 'base64') };
                      return { headers, body: { sign: Crypto.rsaSign('sha256', '{{{key}}}', signed) } };
                """,
                "--script-timeout=1m"
            );
            await using var consumer = await new TestServer().StartAsync();
            var order = $"{{ order: '订单&1', notifyUrl: 'http://127.0.0.1:{port}/notify' }}";

            await consumer.AdminAsync(
                "POST /api/try",
                $"{{ dubbo: pay.Gateway/pay, args: [{order}], upstream: 'dubbo://127.0.0.1:{server.Daemon.Ports.Dubbo}' }}"
            );

            const string Verified = """{"url":"/notify?for=%E8%AE%A2%E5%8D%95%261","rsa":true,"hmac":true,"md5":true,"order":"订单&1"}""";
            Assert.Equal((Verified, Verified), (await NextLineAsync(), await NextLineAsync()));
            Assert.Equal(["500", "200"], (await CallbacksAsync(server, 2)).Select(attempt => attempt["reply"]!["status"]!.ToText()));
        }
        finally
        {
            merchant.Kill();
        }
    }

    [Fact]
    public async Task ACallbackWithNoAddress_IsAnsweredByTheMock_InTheCallersSpace()
    {
        await using var server = await TestServer.WithAsync(
            """
            - http: "POST /pay/{id}"
              reply: { status: 202 }
              then: { dubbo: a.Ledger/book, args: ["{{ params.id }}", "{{ reply.status }}", "@name"] }
            - { dubbo: a.Ledger/book, reply: { body: true } }
            """
        );

        await server.CallAsync("POST /pay/7", null, "X-Mock-Space: ada");

        var verdict = await server.AdminAsync(
            "POST /api/calls/verify?space=ada",
            "{ dubbo: a.Ledger/book, when: { args: ['7', 202, '@name'] }, wait: 30s }"
        );
        Assert.Equal("true", verdict["ok"]);
    }

    [Theory]
    [InlineData("http: 'POST {{ body.url }}'", "{}", "expected a verb and a path or URL")]
    [InlineData("http: 'POST {{ body.url }}'", """{"url":"http://outside.test/n"}""", "not in allow-upstream")]
    [InlineData("http: 'POST /x', script: 'throw new Error(\"no key\")'", "{}", "no key")]
    [InlineData("http: 'POST /x', script: 'return { bdoy: 1 }'", "{}", "did you mean 'body'")]
    [InlineData("dubbo: a.B/c, upstream: provider", "{}", "no real provider")]
    public async Task ACallbackThatFails_FailsInTheJournal_AndNotInTheReply(string callback, string body, string cause)
    {
        var offline = new Network(
            (_, _) => Task.FromResult<IPAddress[]>([IPAddress.Parse("198.51.100.1")]),
            (_, _) => throw new IOException("dialled")
        );
        await using var server = await new TestServer("--allow-upstream=none") { Network = offline }.StartAsync();
        await server.UploadAsync($"{{ http: POST /pay, reply: {{ body: ok }}, then: [{{ {callback} }}] }}");

        Assert.Equal("ok", await server.TextAsync("POST /pay", body));
        Assert.Contains(cause, (await CallbacksAsync(server, 1))[0]["error"]!.ToText());
    }

    [Theory]
    [InlineData("http: 'POST ftp://a.test/n'", "then[0].http")]
    [InlineData("http: '{{ body.url }}x', upstream: 'dubbo://a.test:1'", "then[0].upstream")]
    [InlineData("http: 'POST a.test/{{ body.id }}'", "then[0].http")]
    [InlineData("http: 'POST /n', body: '{{ rpely.body }}'", "then[0].body")]
    [InlineData("dubbo: a.B/*", "then[0].dubbo")]
    [InlineData("http: 'POST /n', retires: 2", "then[0].retires")]
    public async Task ACallbackThatCanNeverWork_IsRefusedAtUpload(string callback, string path)
    {
        await using var server = await new TestServer().StartAsync();

        Assert.Equal(path, (await server.AdminAsync("POST /api/rules", $"{{ http: POST /pay, then: [{{ {callback} }}] }}"))["errors[0].path"]);
    }

    [Fact]
    public async Task ARuleThatCallsItself_EndsAtTheHopLimit()
    {
        await using var server = await TestServer.WithAsync("{ http: POST /again, then: [{ http: POST /again }] }");

        await server.CallAsync("POST /again");

        await Eventually.TrueAsync(async () => (await server.AdminAsync("GET /api/calls?outcome=error")).Text.Contains("Forwarding loop"), "it ends");
        Assert.Equal("9", (await server.AdminAsync("GET /api/calls?outcome=rule"))["total"]);
    }

    [Fact]
    public async Task WaitingCallbacks_AreBounded_AndAResetCancelsThem()
    {
        const string Rule = "{ http: POST /pay, then: [{ delay: 1h, http: POST /notify }] }";
        var time = new FakeTimeProvider();
        await using var server = await new TestServer("--max-waiting-callbacks=1") { Time = time }.StartAsync();
        await server.UploadAsync(Rule);
        await server.CallAsync("POST /pay");
        await server.CallAsync("POST /pay");
        await Eventually.TrueAsync(async () => (await server.AdminAsync("GET /api/calls")).Text.Contains("max-waiting-callbacks"), "one is refused");

        (await server.AdminAsync("POST /api/reset")).Succeeded();
        time.Advance(TimeSpan.FromHours(2));
        await server.UploadAsync(Rule.Replace("1h", "0").Replace("/notify", "/later"));
        await server.CallAsync("POST /pay");

        Assert.Equal("POST /later", (await CallbacksAsync(server, 1))[0]["target"]!.ToText());
        Assert.Equal("2", (await server.AdminAsync("GET /api/calls"))["total"]);
    }

    private static async Task<IReadOnlyList<Value>> CallbacksAsync(TestServer server, int count)
    {
        IReadOnlyList<Value> found = [];
        await Eventually.TrueAsync(
            async () => (found = ((ListValue)(await server.AdminAsync("GET /api/calls")).Items[^1]["callbacks"]!).Items).Count == count,
            "the callbacks are journalled"
        );
        return found;
    }
}
