using Microsoft.Extensions.Logging;

namespace MockServer.Registry.Discovery;

/// <summary>Runs the host's callbacks in order, away from the lock under which they are posted.</summary>
internal sealed class CallbackQueue(ILogger log)
{
    public Task Drained { get; private set; } = Task.CompletedTask;

    public void Post(Action callback) => Drained = Drained.ContinueWith(_ => Run(callback), TaskScheduler.Default);

    private void Run(Action callback)
    {
        try
        {
            callback();
        }
        catch (Exception error)
        {
            log.LogError(error, "What the registry learned could not be stored");
        }
    }
}
