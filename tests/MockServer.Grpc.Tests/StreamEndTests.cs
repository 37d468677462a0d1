using Grpc.Core;
using Microsoft.Extensions.Time.Testing;
using MockServer.Grpc.Tests.Rig;

namespace MockServer.Grpc.Tests;

public class StreamEndTests
{
    private const string Rules = "{ grpc: lab.Bench/Chat, reply: { error: { code: ABORTED, message: enough } } }";

    public static TheoryData<string, string, StatusCode> Endings =>
        new()
        {
            { "Unary", "", StatusCode.OK },
            { "Spread", "", StatusCode.OK },
            { "Chat", "", StatusCode.Aborted },
            { "Unknown", "", StatusCode.Unimplemented },
            { "Unary", "FF", StatusCode.Internal },
        };

    [Theory]
    [MemberData(nameof(Endings))]
    public async Task Status_WaitsForTheCallersEnd(string method, string message, StatusCode expected)
    {
        await using var server = await TestServer.StartAsync(Rules, time: new FakeTimeProvider());
        using var call = await AnsweredButOpenAsync(server, method, message);
        var status = StatusOfAsync(call);

        // A status that did not wait would be ahead of this reply on the connection.
        await server.CallRaw("lab.Bench/Unary", []);
        Assert.False(status.IsCompleted);

        await call.RequestStream.CompleteAsync();
        Assert.Equal(expected, await status);
    }

    [Theory]
    [MemberData(nameof(Endings))]
    public async Task Status_ReachesACallerThatNeverEnds(string method, string message, StatusCode expected)
    {
        await using var server = await TestServer.StartAsync(Rules);
        using var call = await AnsweredButOpenAsync(server, method, message);
        Assert.Equal(expected, await StatusOfAsync(call));
    }

    private static async Task<AsyncDuplexStreamingCall<byte[], byte[]>> AnsweredButOpenAsync(TestServer server, string method, string message)
    {
        var call = server.StreamRaw("lab.Bench", method, DateTime.UtcNow.AddSeconds(30));
        await call.RequestStream.WriteAsync(Convert.FromHexString(message));
        await Eventually.TrueAsync(async () => (await server.JournalAsync()).Count > 0, "the call is in the journal");
        return call;
    }

    private static async Task<StatusCode> StatusOfAsync(AsyncDuplexStreamingCall<byte[], byte[]> call)
    {
        await Record.ExceptionAsync(() => TestServer.ReadAllAsync(call.ResponseStream));
        return call.GetStatus().StatusCode;
    }
}
