using System.Net;
using System.Text.Json;
using MockServer.Registry.Discovery;
using MockServer.Registry.Nacos;

namespace MockServer.Registry.Remote;

/// <summary>A connection to a real Nacos, through either of its APIs. What has been read through it is kept current.</summary>
internal abstract class NacosApi : IAsyncDisposable
{
    protected const int PageSize = 1000;

    // Neither API tells of a new name.
    private static readonly TimeSpan CatalogInterval = TimeSpan.FromSeconds(10);

    private readonly PolledValues<Scope> _catalogs;

    protected NacosApi(NacosClient client, TimeProvider time)
    {
        Client = client;
        Chores = new ConnectionChores(time);
        _catalogs = new PolledValues<Scope>(FetchNamesAsync);
        Hosts = new PolledValues<NacosService>(FetchHostsAsync);
        Configs = new PolledValues<Topic>(FetchConfigAsync);
    }

    public Task Running => Chores.Running;

    public abstract IPAddress? LocalAddress { get; }

    /// <summary>The JSON list of each service's instances.</summary>
    public PolledValues<NacosService> Hosts { get; }

    public PolledValues<Topic> Configs { get; }

    protected NacosClient Client { get; }

    protected ConnectionChores Chores { get; }

    /// <summary>Proves that the server has this API, by listing the scope's services.</summary>
    public async Task StartAsync(Scope scope)
    {
        await OpenAsync();
        await _catalogs.PollAsync(scope);
        Chores.Every(CatalogInterval, PollCatalogsAsync);
    }

    public async Task<IEnumerable<NacosService>> ServicesAsync(Scope scope, Action changed)
    {
        var names = await _catalogs.ReadAsync(scope, changed) ?? "";
        return names.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(name => new NacosService(scope.Namespace, scope.Group, name));
    }

    /// <param name="config">Its name.</param>
    /// <param name="content">Its new text.</param>
    /// <param name="expectedMd5">Fails unless this is the version that it replaces; null replaces any.</param>
    public abstract Task PublishAsync(Topic config, string content, string? expectedMd5);

    public abstract Task RemoveAsync(Topic config);

    public abstract Task RegisterAsync(NacosService service, AppInstance instance);

    public abstract Task DeregisterAsync(NacosService service, AppInstance instance);

    public virtual ValueTask DisposeAsync() => Chores.DisposeAsync();

    /// <summary>Connects, and adds the chores of this API.</summary>
    protected abstract Task OpenAsync();

    protected abstract Task<JsonElement> FetchPageOfNamesAsync(Scope scope, int page);

    protected abstract Task<string?> FetchHostsAsync(NacosService service);

    protected abstract Task<string?> FetchConfigAsync(Topic config);

    private async Task PollCatalogsAsync()
    {
        await Client.LogInIfDueAsync(Chores.Closed);
        foreach (var (scope, _) in _catalogs.Known)
        {
            await _catalogs.PollAsync(scope);
        }
    }

    private async Task<string?> FetchNamesAsync(Scope scope)
    {
        var names = new SortedSet<string>(StringComparer.Ordinal);
        for (var page = 1; ; page++)
        {
            var before = names.Count;
            names.UnionWith((await FetchPageOfNamesAsync(scope, page)).Items().Select(name => name.Text() ?? ""));
            if (names.Count - before < PageSize)
            {
                return string.Join('\n', names);
            }
        }
    }
}
