using Microsoft.Extensions.Time.Testing;
using MockServer.State;

namespace MockServer.Tests.Mistakes;

public class LeakingStateTests
{
    [Fact]
    public async Task ARefusedCall_DoesNotMoveItsScenario()
    {
        await using var server = await TestServer.WithAsync(
            """
            - { http: GET /slow, reply: { fault: hang } }
            - { http: POST /pay, scenario: { name: o, from: start, to: paid }, reply: { delay: 1ms } }
            """,
            "--max-waiting-replies=1"
        );
        await server.UploadAsync("{ http: GET /probe, reply: { delay: 1ms } }");
        using var holder = new System.Net.Sockets.TcpClient("127.0.0.1", server.HttpPort);
        await holder.GetStream().WriteAsync("GET /slow HTTP/1.1\r\nHost: a\r\n\r\n"u8.ToArray());
        await Eventually.TrueAsync(async () => (await server.AdminAsync("GET /api/calls")).Items.Count > 0, "the slow call has arrived");
        await Eventually.TrueAsync(async () => (await server.CallAsync("GET /probe")).Status == 503, "there is no room");

        Assert.Equal(503, (await server.CallAsync("POST /pay")).Status);
        Assert.Equal("start", (await server.AdminAsync("GET /api/scenarios"))["items[0].state"]);
    }

    [Fact]
    public async Task ThePositionsOfDeletedRules_AreFreed()
    {
        await using var server = await new TestServer("--max-scenario-keys=2").StartAsync();
        for (var round = 0; round < 4; round++)
        {
            await server.AdminAsync("DELETE /api/rules");
            await server.UploadAsync("{ http: GET /job, replies: [{ body: a }, { body: b }] }");
            Assert.Equal("a", await server.TextAsync("GET /job", null, "X-Mock-Space: ada"));
        }
    }

    [Fact]
    public async Task AForgottenSpace_TakesItsStateAlong()
    {
        var time = new FakeTimeProvider();
        await using var server = await new TestServer { Time = time }.StartAsync();
        var cleaner = new SpaceCleaner(server.Daemon.Keeper, server.Daemon.Engine, hasReplicas: false);
        await server.AdminAsync("POST /api/rules?space=ada", "{ http: POST /pay, scenario: { name: o, from: start, to: paid } }");
        await server.CallAsync("POST /pay", null, "X-Mock-Space: ada");
        time.Advance(TimeSpan.FromHours(2));
        await cleaner.SweepAsync();

        await server.AdminAsync("DELETE /api/rules?space=ada");
        time.Advance(TimeSpan.FromHours(2));
        await cleaner.SweepAsync();

        Assert.Empty((await server.AdminAsync("GET /api/scenarios?space=ada")).Items);
        Assert.Empty((await server.AdminAsync("GET /api/calls?space=ada")).Items);
    }

    [Theory]
    [InlineData("hosts: [localhost]", 403)]
    [InlineData("hosts: ['10.1.2.3:8888']", 403)]
    [InlineData("hosts: [MOCK.example.com]", 403)]
    [InlineData("addresses: [127.0.0.1]", 403)]
    [InlineData("hosts: [ada.mock.example.com], addresses: [198.51.100.7]", 200)]
    public async Task ASpacesToken_CannotBindTheServersOwnNames(string bindings, int status)
    {
        await using var server = await new TestServer("--advertise=mock.example.com").StartAsync();
        var token = (await server.AdminAsync("POST /api/spaces", "{ name: ada }"))["token"];

        Assert.Equal(status, (await server.AdminAsync("PUT /api/spaces/ada", $"bindings: {{ {bindings} }}", ServerClient.Bearer(token))).Status);
        Assert.Equal(200, (await server.AdminAsync("PUT /api/spaces/ada", $"bindings: {{ {bindings} }}")).Status);
    }
}
