using System.Net;
using Microsoft.AspNetCore.Http;
using MockServer.Registry.Discovery;
using MockServer.Registry.Listening;

namespace MockServer.Registry.Nacos;

/// <summary>Nacos's 1.x HTTP API, and the login that clients of every version make over HTTP.</summary>
internal sealed class NacosHttpFace(RegistryState state, NacosNaming naming, NacosConfigs configs)
{
    public const int UnknownInstanceCode = 20404;

    private const int KnownInstanceCode = 10200;
    private const int MaxLongPollMs = 120_000;

    public Task ServeAsync(HttpContext context) => HttpReplies.ServeAsync(context, "nacos", state, AnswerAsync);

    private static HttpReply SearchConfigs(string? group)
    {
        if (NacosConfigs.Dubbo2Mapping(group) is not { } names)
        {
            throw new InvalidDataException("This Nacos face searches only Dubbo 2.7's mappings, whose group is mapping-<interface>.");
        }

        var pageItems = names.Select(dataId => new { dataId, group });
        return HttpReply.Json(new { totalCount = names.Length, pageNumber = 1, pagesAvailable = 1, pageItems });
    }

    /// <returns>The config, the version that the client holds, and the words in which to tell it of a change.</returns>
    private static (Topic Key, string Md5, string Echo) ReadListened(string entry)
    {
        if (entry.Split('\u0002') is not [var dataId, var group, var md5, .. var tenant])
        {
            throw new InvalidDataException("An entry of Listening-Configs needs a dataId, a group and an md5.");
        }

        return (NacosConfigs.Key(dataId, group, tenant.FirstOrDefault()), md5, string.Join('\u0002', [dataId, group, .. tenant]));
    }

    private async Task<HttpReply> AnswerAsync(HttpContext context)
    {
        var call = new Call(context, context.Request.HasFormContentType ? await context.Request.ReadFormAsync() : FormCollection.Empty);
        var path = context.Request.Path.Value!.TrimEnd('/');
        return (context.Request.Method, path.StartsWith("/nacos/", StringComparison.Ordinal) ? path["/nacos".Length..] : path) switch
        {
            ("GET", "/v1/ns/instance/list") => await ListAsync(call),
            ("GET", "/v1/ns/instance") => await DescribeAsync(call),
            ("GET", "/v1/cs/configs") when call["search"] is not null => SearchConfigs(call["group"]),
            ("GET", "/v1/cs/configs") => await GetConfigAsync(call),
            ("POST", "/v1/cs/configs/listener") => await ListenAsync(call),
            var (method, route) => AnswerAtOnce(method, route, call),
        };
    }

    private HttpReply AnswerAtOnce(string method, string route, Call call)
    {
        lock (state.Gate)
        {
            switch (method, route)
            {
                case ("POST", "/v1/auth/login" or "/v1/auth/users/login" or "/v3/auth/user/login"):
                    return HttpReply.Json(new { accessToken = "mockserver", tokenTtl = 18000, globalAdmin = false });
                case ("GET", "/v1/ns/operator/metrics"):
                    return HttpReply.Json(new { status = "UP" });
                case ("GET", "/v1/console/health/readiness" or "/v1/console/health/liveness"):
                    return HttpReply.Text("OK");
                case ("POST" or "PUT", "/v1/ns/instance"):
                    naming.Register(call.Service, call.Instance, ClientOf(call), connected: false);
                    return HttpReply.Text("ok");
                case ("DELETE", "/v1/ns/instance"):
                    naming.Deregister(call.Service, call.Instance);
                    return HttpReply.Text("ok");
                case ("PUT", "/v1/ns/instance/beat"):
                    return Beat(call);
                case ("GET", "/v1/ns/service/list"):
                    var (count, doms) = naming.ServiceNames(
                        call["namespaceId"],
                        call["groupName"],
                        call.Number("pageNo", 1),
                        call.Number("pageSize", 100),
                        ViewerOf(call)
                    );
                    return HttpReply.Json(new { count, doms });
                case ("POST", "/v1/cs/configs"):
                    return configs.Publish(call.Config, call["content"], call.Header("casMd5") ?? call["casMd5"])
                        ? HttpReply.Text("true")
                        : new HttpReply(StatusCodes.Status409Conflict, "The config has changed since casMd5 was read.");
                case ("DELETE", "/v1/cs/configs"):
                    configs.Remove(call.Config);
                    return HttpReply.Text("true");
                default:
                    return new HttpReply(StatusCodes.Status404NotFound, "This Nacos face serves discovery, config and login only.");
            }
        }
    }

    private HttpReply Beat(Call call)
    {
        // A full beat describes its instance, and brings it back after our restart. A light one can only be told to register again.
        var beat = LenientJson.TryParse(call["beat"]);
        var full = beat.Text("ip") is not null;
        var instance = full ? NacosInstance.Read(call.Service, beat) : call.Instance;
        var known = naming.Beat(call.Service, instance);
        if (!known && full)
        {
            naming.Register(call.Service, instance, ClientOf(call), connected: false);
        }

        var code = known || full ? KnownInstanceCode : UnknownInstanceCode;
        return HttpReply.Json(new { clientBeatInterval = 5000, code, lightBeatEnabled = true });
    }

    private async Task<HttpReply> ListAsync(Call call)
    {
        var query = new NacosQuery(call.Service, call["clusters"] ?? "", LenientJson.IsTrue(call["healthyOnly"]));
        await naming.PrepareAsync(query.Service);
        lock (state.Gate)
        {
            var client = ClientOf(call);
            if (NacosNaming.SubscriptionName(query.Service) is { } name)
            {
                client.Subscribe(name);
            }

            return HttpReply.Json(naming.ServiceInfo(query, naming.Hosts(query, ViewerOf(call)), overHttp: true));
        }
    }

    private async Task<HttpReply> DescribeAsync(Call call)
    {
        var (service, wanted) = (call.Service, call.Instance);
        await naming.PrepareAsync(service);
        lock (state.Gate)
        {
            if (naming.Find(service, wanted, ViewerOf(call)) is not { } instance)
            {
                return new HttpReply(StatusCodes.Status404NotFound, $"no matched ip found for {wanted.Address} in service {service.GroupedName}");
            }

            var cluster = wanted.Cluster ?? NacosInstance.DefaultCluster;
            return HttpReply.Json(
                new
                {
                    service = service.GroupedName,
                    ip = instance.Host,
                    port = instance.Port,
                    clusterName = cluster,
                    weight = instance.Weight,
                    healthy = instance.Status == AppInstance.Up,
                    instanceId = NacosInstance.IdOf(instance, service.Group, cluster),
                    metadata = instance.Metadata,
                }
            );
        }
    }

    private async Task<HttpReply> GetConfigAsync(Call call)
    {
        await configs.PrepareAsync(call.Config);
        lock (state.Gate)
        {
            var config = configs.Read(call.Config, call["app"] ?? call.Header("Client-AppName"));
            if (config.Trouble is { } trouble)
            {
                return new HttpReply(StatusCodes.Status503ServiceUnavailable, trouble);
            }

            return config.Content is { } content ? HttpReply.Text(content) : new HttpReply(StatusCodes.Status404NotFound, "config data not exist");
        }
    }

    private async Task<HttpReply> ListenAsync(Call call)
    {
        var entries = call["Listening-Configs"] ?? throw new InvalidDataException("Listening-Configs is missing.");
        var listened = entries.Split('\u0001', StringSplitOptions.RemoveEmptyEntries).Select(ReadListened).ToList();
        Quota.CheckWatches(listened.Count - 1, state.Limits);
        await Task.WhenAll(listened.Select(entry => configs.PrepareAsync(entry.Key)));

        string Changed() => string.Concat(listened.Where(entry => configs.Differs(entry.Key, entry.Md5)).Select(entry => entry.Echo + '\u0001'));
        var woken = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Action wake = () => woken.TrySetResult();
        lock (state.Gate)
        {
            var changed = Changed();
            if (changed.Length > 0 || LenientJson.IsTrue(call.Header("Long-Pulling-Timeout-No-Hangup")))
            {
                return HttpReply.Text(WebUtility.UrlEncode(changed));
            }

            listened.ForEach(entry => state.Topics.Subscribe(entry.Key, wake));
        }

        // Like a real server, answer a little before the client gives up.
        var holdMs = int.TryParse(call.Header("Long-Pulling-Timeout"), out var patience) ? Math.Clamp(patience, 500, MaxLongPollMs) - 500 : 0;
        await woken
            .Task.WaitAsync(TimeSpan.FromMilliseconds(holdMs), state.Time, call.Context.RequestAborted)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (state.Gate)
        {
            listened.ForEach(entry => state.Topics.Unsubscribe(entry.Key, wake));
            return HttpReply.Text(WebUtility.UrlEncode(Changed()));
        }
    }

    private Client ClientOf(Call call) => state.Clients.Poller("nacos", call.Context.Connection.RemoteIpAddress, call["app"]);

    private Viewer ViewerOf(Call call) => Viewer.At(call.Context.Connection.LocalIpAddress, state.Options);

    /// <summary>A request, whose parameters may be in the query or in the form.</summary>
    private sealed record Call(HttpContext Context, IFormCollection Form)
    {
        public NacosService Service => NacosService.Of(this["namespaceId"], this["groupName"], this["serviceName"]);

        public AppInstance Instance => NacosInstance.Read(Service, name => this[name], LenientJson.TryParse(this["metadata"]).TextMap());

        public Topic Config => NacosConfigs.Key(this["dataId"], this["group"], this["tenant"]);

        public string? this[string name] => Context.Request.Query[name].Concat(Form[name]).FirstOrDefault(value => !string.IsNullOrEmpty(value));

        public int Number(string name, int fallback) => int.TryParse(this[name], out var number) ? number : fallback;

        public string? Header(string name) => Context.Request.Headers[name].FirstOrDefault(value => !string.IsNullOrEmpty(value));
    }
}
