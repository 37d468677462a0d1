using DotNetty.Transport.Channels;

namespace MockServer.Dubbo.Channels;

internal static class EventLoops
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    /// <summary>Waits for a step of DotNetty's shutdown, but not for ever: the server must exit even if an event loop never reports back.</summary>
    public static async Task BrieflyAsync(Task step) =>
        await step.WaitAsync(Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);

    public static Task EndAsync(IEventLoopGroup loops) => BrieflyAsync(loops.ShutdownGracefullyAsync(TimeSpan.Zero, Patience));
}
