using Microsoft.Extensions.Logging;
using MockServer.Core;
using MockServer.Registry.Discovery;

namespace MockServer.Registry.Remote;

/// <summary>Stays connected to a real registry, and visits each followed topic whenever it changes there, and after every reconnect.</summary>
/// <param name="address">The registry.</param>
/// <param name="state">Supplies the lock, the clock and the log.</param>
/// <param name="visit">Gets the connection, the topic, and the action that asks for another visit. Never runs twice at once for a topic.</param>
internal sealed class RemoteLink(RegistryAddress address, RegistryState state, Func<IRemoteRegistry, Topic, Action, Task> visit) : IAsyncDisposable
{
    private const int MaxVisitsAtOnce = 16;
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(24);

    private readonly Dictionary<Topic, Followed> _followed = [];
    private readonly Dictionary<Topic, string> _failures = [];
    private readonly CancellationTokenSource _stopping = new();
    private readonly SemaphoreSlim _visitors = new(MaxVisitsAtOnce);
    private Task _running = Task.CompletedTask;
    private IRemoteRegistry? _remote;
    private string? _outage;

    /// <summary>The last attempt to connect failed. The caller holds the lock.</summary>
    public bool IsDown => _outage is not null;

    /// <param name="consequence">What an outage means to the user.</param>
    public RegistryHealth Health(string consequence)
    {
        lock (state.Gate)
        {
            var (ok, detail) = (_remote, _outage, _failures.Values.FirstOrDefault()) switch
            {
                (null, null, _) => (false, $"connecting to {address}"),
                (null, _, _) => (false, $"{address} is down ({_outage}); {consequence}"),
                (_, _, { } failure) => (false, $"{address} is connected, but: {failure}"),
                _ => (true, $"connected to {address}"),
            };
            return new RegistryHealth(address.Setting, ok, detail);
        }
    }

    public void Start() => _running = Task.Run(RunAsync);

    /// <summary>Follows a topic from now on. The task ends with the next visit to end, or at once if nothing is due.</summary>
    /// <param name="topic">What to follow.</param>
    /// <param name="again">Visit it even if it is followed already.</param>
    public Task Follow(Topic topic, bool again = false)
    {
        lock (state.Gate)
        {
            if (!_followed.TryGetValue(topic, out var one))
            {
                if (_followed.Count >= state.Limits.MaxRegistryWatches)
                {
                    _failures[Topic.Catalog] =
                        $"the number of followed names is past the limit max-registry-watches ({state.Limits.MaxRegistryWatches})";
                    return Task.CompletedTask;
                }

                _followed[topic] = one = new Followed(() => Follow(topic, again: true));
                again = true;
            }

            if (again)
            {
                one.Due ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
                one.Settled = one.Due.Task;
                Wake(topic, one);
            }

            return one.Settled;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _running;
    }

    /// <summary>The innermost cause is the one that tells, for example, what is wrong with a certificate.</summary>
    public static string ReasonOf(Exception error) =>
        error is OperationCanceledException or TimeoutException ? "no answer in time" : error.GetBaseException().Message;

    private void Wake(Topic topic, Followed one)
    {
        if (!one.Visiting && _remote is not null)
        {
            one.Visiting = true;
            _ = Task.Run(() => VisitWhileDueAsync(topic, one));
        }
    }

    private async Task VisitWhileDueAsync(Topic topic, Followed one)
    {
        var pause = FirstPause;
        while (TakeDue(one) is var (connection, due))
        {
            string? failure = null;

            // A visit to a list of names waits for other visits, and so must not take their place.
            var limited = topic.Kind is not (TopicKind.Catalog or TopicKind.Applications);
            if (limited)
            {
                await _visitors.WaitAsync();
            }

            try
            {
                await visit(connection, topic, one.Changed);
            }
            catch (Exception error)
            {
                failure = ReasonOf(error);
            }

            if (limited)
            {
                _visitors.Release();
            }

            lock (state.Gate)
            {
                _failures.Remove(topic);
                if (failure is not null)
                {
                    _failures[topic] = failure;
                    one.Due ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
                }
            }

            due.SetResult();
            if (failure is null)
            {
                pause = FirstPause;
                continue;
            }

            if (pause == FirstPause && !_stopping.IsCancellationRequested)
            {
                var name = topic.Name.Length > 0 ? Wording.Printable(topic.Name) : "the list of services";
                state.Log.LogWarning("{Setting}: a request for {Name} failed ({Reason}); trying again", address.Setting, name, failure);
            }

            // What an account may not read will fail again, and must not fill the team's audit log.
            await Task.Delay(pause, state.Time, _stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            pause = pause < LongestPause ? pause * 2 : pause;
        }
    }

    private (IRemoteRegistry Connection, TaskCompletionSource Due)? TakeDue(Followed one)
    {
        lock (state.Gate)
        {
            if (_remote is null || one.Due is not { } due || _stopping.IsCancellationRequested)
            {
                one.Visiting = false;
                return null;
            }

            one.Due = null;
            return (_remote, due);
        }
    }

    private async Task RunAsync()
    {
        for (var attempt = 0; !_stopping.IsCancellationRequested; attempt++)
        {
            try
            {
                var server = address.Servers[attempt % address.Servers.Count];
                await using var connection = await ConnectAsync(server);
                Connected(connection);
                await connection.Running.WaitAsync(_stopping.Token);
            }
            catch (Exception error)
            {
                Lost(ReasonOf(error));
            }

            await Task.Delay(RetryDelay, state.Time, _stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<IRemoteRegistry> ConnectAsync((string Host, int Port) server) =>
        address.Kind switch
        {
            RegistryKind.Nacos => await NacosRegistry.ConnectAsync(address, server, state, _stopping.Token),
            RegistryKind.Eureka => await EurekaRegistry.ConnectAsync(address, server, state, _stopping.Token),
            _ => await ZooKeeperRegistry.ConnectAsync(address, server, state, _stopping.Token),
        };

    private void Connected(IRemoteRegistry connection)
    {
        state.Log.LogInformation("{Setting}: connected to {Address}", address.Setting, address.ToString());
        lock (state.Gate)
        {
            (_remote, _outage) = (connection, null);
            _failures.Clear();
            foreach (var one in _followed.Values.ToList())
            {
                one.Changed();
            }
        }
    }

    private void Lost(string reason)
    {
        if (_outage is null && !_stopping.IsCancellationRequested)
        {
            state.Log.LogWarning("{Setting}: {Address} is down ({Reason}); trying again", address.Setting, address.ToString(), reason);
        }

        lock (state.Gate)
        {
            (_remote, _outage) = (null, reason);
        }
    }

    private sealed class Followed(Action changed)
    {
        /// <summary>Always the same delegate, so that a connection can tell that it holds it already.</summary>
        public Action Changed => changed;

        public TaskCompletionSource? Due { get; set; }

        public Task Settled { get; set; } = Task.CompletedTask;

        public bool Visiting { get; set; }
    }
}
