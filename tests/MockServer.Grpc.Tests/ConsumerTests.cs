using Grpc.Core;
using Lab;
using MockServer.Core.Values;
using MockServer.Grpc.Tests.Rig;

namespace MockServer.Grpc.Tests;

public class ConsumerTests
{
    [Theory]
    [InlineData(null, "grpc")]
    [InlineData("shop-web", "triple")]
    public async Task Consumers_ListAConnection_UntilItCloses(string? application, string protocol)
    {
        await using var server = await TestServer.StartAsync();
        async Task<IReadOnlyList<Value>> ListAsync() => ((ListValue)(await server.AdminAsync("consumers")).Body["items"]!).Items;

        await server.Bench.UnaryAsync(new Sample(), application is null ? [] : new Metadata { { "tri-consumer-appname", application } });

        var consumer = Assert.Single(await ListAsync());
        Assert.Equal(application, (consumer["application"] as TextValue)?.Text);
        Assert.Equal("""["lab.Bench"]""", consumer["called"]!.ToString());
        Assert.Equal(protocol, Assert.Single(((ListValue)consumer["connections"]!).Items)["protocol"]!.ToText());

        server.Channel.Dispose();
        await Eventually.TrueAsync(async () => (await ListAsync()).Count == 0, "the consumer is gone");
    }
}
