namespace MockServer.Registry.Remote;

/// <summary>The chores that keep a connection to a real registry alive and current. The connection is lost when one fails.</summary>
internal sealed class ConnectionChores(TimeProvider time) : IAsyncDisposable
{
    private readonly CancellationTokenSource _closed = new();
    private readonly List<Task> _chores = [];

    public CancellationToken Closed => _closed.Token;

    public Task Running => Task.WhenAny(_chores).Unwrap();

    public void Add(Task chore) => _chores.Add(chore);

    public void Every(TimeSpan interval, Func<Task> step) => Add(RepeatAsync(interval, step));

    public async ValueTask DisposeAsync()
    {
        await _closed.CancelAsync();
        await Task.WhenAll(_chores).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task RepeatAsync(TimeSpan interval, Func<Task> step)
    {
        while (true)
        {
            await Task.Delay(interval, time, Closed);
            await step();
        }
    }
}
