using System.Net;
using MockServer.Hosting;

namespace MockServer.Tests;

public class ForwardingTests
{
    [Fact]
    public async Task PathAndQuery_PassByteForByte_AndRedirectsAreNotFollowed()
    {
        await using var real = await TestServer.WithAsync(
            """
            - { http: "POST /base/{*all}", reply: { status: 201, template: "{{ url }} {{ text }} {{ headers.x-a }}" } }
            - { http: GET /base/moved, reply: { status: 302, headers: { Location: /elsewhere } } }
            - { http: GET /base/slow, reply: { fault: hang } }
            - { http: GET /base/cut, reply: { fault: truncate, body: "0123456789" } }
            """
        );
        await using var server = await TestServer.WithAsync(ProxyTo($"127.0.0.1:{real.HttpPort}/base"));
        const string Url = "/a%2Fb/../%7e//c;d?x=%41+b&&y";
        var reply = await server.CallAsync("POST " + Url, "hello", "X-A: 1");
        Assert.Equal((201, $"/base{Url} hello 1"), (reply.Status, reply.Text));
        var moved = await server.CallAsync("GET /moved");
        Assert.Equal((302, "/elsewhere"), (moved.Status, moved.Headers["Location"]));
        Assert.Equal("proxy", (await server.AdminAsync("GET /api/calls"))["items[0].outcome"]);
        Assert.Equal(502, (await server.CallAsync("GET /cut")).Status);

        await server.StartAsync("--upstream-timeout=200ms");
        var slow = await server.CallAsync("GET /slow");
        var port = real.HttpPort;
        await real.StopAsync();
        await server.StartAsync();
        var down = await server.CallAsync("GET /moved");
        Assert.Equal((504, 502), (slow.Status, down.Status));
        Assert.All([slow, down], failed => Assert.Contains($"127.0.0.1:{port}", failed["detail"]));
    }

    [Fact]
    public async Task Recordings_ReplayEachCall_WithoutCredentials()
    {
        await using var real = await TestServer.WithAsync(
            """
            - { http: "ANY /j/{*all}", reply: { headers: { Set-Cookie: sid=secret }, template: { p: 7.50, url: "{{ url }}", in: "{{ text }}" } } }
            - { http: GET /bytes, reply: { base64: AP8= } }
            - { http: GET /laid-out, reply: { headers: { Content-Type: application/json }, body: '{ "a" : "\u4e2d" }' } }
            - { http: GET /bom, reply: { headers: { Content-Type: text/csv }, base64: 77u/YSxi } }
            """
        );
        await using var server = await TestServer.WithAsync(ProxyTo($"127.0.0.1:{real.HttpPort}", ", record: true"));
        (string Line, string? Body)[] calls =
        [
            ("GET /j/a%2F%7Bb%7D", null),
            ("GET /j/?n=1", null),
            ("GET /j/?n=1&m=2", null),
            ("GET /j/?n=1&n=2", null),
            ("POST /j/", null),
            ("POST /j/", "{\"a\":1}"),
            ("POST /j/", "{\"a\":2}"),
            ("GET /bytes", null),
            ("GET /laid-out", null),
            ("GET /bom", null),
        ];
        async Task<List<byte[]>> CallAllAsync(TestServer called)
        {
            var replies = new List<byte[]>();
            foreach (var (line, body) in calls)
            {
                replies.Add((await called.CallAsync(line, body, "Authorization: secret")).Succeeded().Bytes);
            }

            return replies;
        }

        var live = await CallAllAsync(real);
        Assert.Equal(live, await CallAllAsync(server));
        await real.StopAsync();
        await server.StartAsync();

        Assert.Equal(live, await CallAllAsync(server));
        Assert.DoesNotContain("secret", (await server.AdminAsync("GET /api/rules")).Text);
    }

    [Fact]
    public async Task CallsThatWaitForAnUpstream_CountAsWaitingReplies()
    {
        await using var real = await TestServer.WithAsync("{ http: GET /, reply: { fault: hang } }");
        await using var server = await TestServer.WithAsync(ProxyTo($"127.0.0.1:{real.HttpPort}"), "--max-waiting-replies=1");
        var waiting = server.CallAsync("GET /");
        Assert.Equal("true", (await real.AdminAsync("POST /api/calls/verify", "{ http: GET /, times: 1, wait: 20s }"))["ok"]);

        var refused = await server.CallAsync("GET /");
        Assert.Equal(503, refused.Status);
        Assert.Contains("max-waiting-replies (1)", refused["detail"]);
        await real.StopAsync();
        Assert.Equal(502, (await waiting).Status);
    }

    [Fact]
    public async Task ALoop_EndsInA508()
    {
        await using var server = await new TestServer().StartAsync();
        await server.UploadAsync(ProxyTo($"127.0.0.1:{server.HttpPort}"));
        Assert.Equal(508, (await server.CallAsync("GET /")).Status);
    }

    [Theory]
    [InlineData("*", "metadata.test", "link-local")]
    [InlineData("169.254.0.0/16", "mapped.test", "link-local")]
    [InlineData("*", "[fe80::1]", "link-local")]
    [InlineData("*", "zero.test", "reserved")]
    [InlineData("*", "self.test:ADMIN", "own admin port")]
    [InlineData("192.0.2.0/24", "outside.test", "not in allow-upstream")]
    [InlineData("*.team.test", "outside.test", "not in allow-upstream")]
    [InlineData("inside.test:81", "inside.test", "not in allow-upstream")]
    [InlineData("registry", "inside.test", "not in allow-upstream")]
    [InlineData("192.0.2.0/24", "inside.test", "dialled 192.0.2.1:80")]
    [InlineData("192.0.2.0/24", "both.test", "dialled 192.0.2.1:80")]
    [InlineData("*.test", "outside.test", "dialled 198.51.100.1:80")]
    public async Task AllowUpstream_IsCheckedOnTheAddressThatIsDialled(string allowed, string host, string outcome)
    {
        var names = new Dictionary<string, string>
        {
            ["metadata.test"] = "169.254.169.254",
            ["mapped.test"] = "::ffff:169.254.169.254",
            ["zero.test"] = "0.0.0.0",
            ["self.test"] = "127.0.0.1",
            ["outside.test"] = "198.51.100.1",
            ["inside.test"] = "192.0.2.1",
            ["both.test"] = "198.51.100.1 192.0.2.1",
        };
        var dialled = new List<string>();
        var offline = new Network(
            (name, _) => Task.FromResult(names[name].Split(' ').Select(IPAddress.Parse).ToArray()),
            (address, _) =>
            {
                dialled.Add($"dialled {address}");
                throw new IOException(dialled[^1]);
            }
        );
        await using var server = await new TestServer("--allow-upstream=" + allowed) { Network = offline }.StartAsync();
        await server.UploadAsync(ProxyTo(host.Replace("ADMIN", server.AdminPort.ToString())));

        var reply = await server.CallAsync("GET /");
        Assert.Equal(502, reply.Status);
        Assert.Contains(outcome, reply["detail"]);
        Assert.Equal(outcome.StartsWith("dialled", StringComparison.Ordinal) ? [outcome] : [], dialled);
    }

    private static string ProxyTo(string address, string more = "") => $"{{ http: 'ANY /{{*all}}', reply: {{ proxy: 'http://{address}'{more} }} }}";
}
