using System.Text.Json;
using MockServer.Core;
using MockServer.Registry.Discovery;

namespace MockServer.Registry.Nacos;

/// <summary>Answers one unary gRPC request. Types and fields are named as in the Java client.</summary>
internal sealed class NacosRequest(NacosPayload request, NacosConnection connection, RegistryState state, NacosNaming naming, NacosConfigs configs)
{
    public const int ConfigNotFound = 300;
    public const int MustReconnect = 301;

    private const int NoHandler = 302;
    private const int BadRequest = 400;
    private const int Conflict = 409;
    private const int ServerError = 500;
    private const int OverThreshold = 503;

    private JsonElement Body => request.Body;

    private NacosService Service => NacosService.Of(Body.Text("namespace"), Body.Text("groupName"), Body.Text("serviceName"));

    private IEnumerable<JsonElement> ListenedConfigs => Body.Field("configListenContexts").Items();

    public async Task<byte[]> AnswerAsync()
    {
        try
        {
            await PrepareAsync();
            lock (state.Gate)
            {
                connection.Client.Name(request.Application);
                return connection.IsClosed ? Failure("ErrorResponse", MustReconnect, "The connection's stream has ended.") : Answer();
            }
        }
        catch (Exception error) when (error is InvalidDataException or LimitExceededException)
        {
            state.LogRefusal("nacos", error.Message);
            return Failure("ErrorResponse", error is InvalidDataException ? BadRequest : OverThreshold, error.Message);
        }
    }

    private static Topic ConfigOf(JsonElement config) => NacosConfigs.Key(config.Text("dataId"), config.Text("group"), config.Text("tenant"));

    private Task PrepareAsync() =>
        request.Type switch
        {
            "SubscribeServiceRequest" or "ServiceQueryRequest" => naming.PrepareAsync(Service),
            "ConfigQueryRequest" => configs.PrepareAsync(ConfigOf(Body)),
            "ConfigBatchListenRequest" => Task.WhenAll(ListenedConfigs.Select(config => configs.PrepareAsync(ConfigOf(config)))),
            _ => Task.CompletedTask,
        };

    private byte[] Answer() =>
        request.Type switch
        {
            "ServerCheckRequest" => Success("ServerCheckResponse", ("connectionId", connection.Id), ("supportAbilityNegotiation", false)),
            "HealthCheckRequest" => Success("HealthCheckResponse"),
            "SubscribeServiceRequest" => Subscribe(),
            "ServiceQueryRequest" => Query(),
            "ServiceListRequest" => ListServices(),
            "InstanceRequest" or "PersistentInstanceRequest" => ChangeInstance(),
            "BatchInstanceRequest" => ReplaceInstances(),
            "ConfigQueryRequest" => QueryConfig(),
            "ConfigPublishRequest" => configs.Publish(ConfigOf(Body), Body.Text("content"), Body.Text("casMd5"))
                ? Success("ConfigPublishResponse")
                : Failure("ConfigPublishResponse", Conflict, "The config has changed since casMd5 was read."),
            "ConfigRemoveRequest" => RemoveConfig(),
            "ConfigBatchListenRequest" => Listen(),
            _ => Failure("ErrorResponse", NoHandler, "This Nacos face serves discovery and config only."),
        };

    private byte[] Subscribe()
    {
        var query = new NacosQuery(Service, Body.Text("clusters") ?? "");
        var hosts = naming.Hosts(query, connection.Viewer);
        var answer = naming.ServiceInfo(query, hosts, overHttp: false);
        if (LenientJson.IsTrue(Body.Text("subscribe")))
        {
            connection.Subscribe(query, hosts, answer);
        }
        else
        {
            connection.Unsubscribe(query);
        }

        return Success("SubscribeServiceResponse", ("serviceInfo", answer));
    }

    private byte[] Query()
    {
        var query = new NacosQuery(Service, Body.Text("cluster") ?? "", LenientJson.IsTrue(Body.Text("healthyOnly")));
        return Success("QueryServiceResponse", ("serviceInfo", naming.ServiceInfo(query, naming.Hosts(query, connection.Viewer), overHttp: false)));
    }

    private byte[] ListServices()
    {
        var (count, names) = naming.ServiceNames(
            Body.Text("namespace"),
            Body.Text("groupName"),
            Body.Number("pageNo") ?? 1,
            Body.Number("pageSize") ?? int.MaxValue,
            connection.Viewer
        );
        return Success("ServiceListResponse", ("count", count), ("serviceNames", names));
    }

    private byte[] ChangeInstance()
    {
        var instance = NacosInstance.Read(Service, Body.Field("instance"));
        switch (Body.Text("type"))
        {
            case "registerInstance" when !instance.Ephemeral:
                naming.Register(Service, instance, connection.Client, connected: true);
                break;
            case "registerInstance":
                naming.Replace(Service, [instance], connection.Client);
                break;
            case "deregisterInstance":
                naming.Deregister(Service, instance);
                break;
            default:
                throw new InvalidDataException("type must be registerInstance or deregisterInstance.");
        }

        return Success("InstanceResponse", ("type", Body.Text("type")));
    }

    private byte[] ReplaceInstances()
    {
        naming.Replace(Service, [.. Body.Field("instances").Items().Select(instance => NacosInstance.Read(Service, instance))], connection.Client);
        return Success("BatchInstanceResponse", ("type", Body.Text("type")));
    }

    private byte[] QueryConfig()
    {
        const string Type = "ConfigQueryResponse";
        var key = ConfigOf(Body);
        var config = configs.Read(key, connection.Client.Application);
        if (config.Trouble is { } trouble)
        {
            return Failure(Type, ServerError, trouble);
        }

        if (config.Content is not { } content)
        {
            return Failure(Type, ConfigNotFound, "config data not exist");
        }

        var format = NacosConfigs.TypeOf(key);
        return Success(Type, ("content", content), ("md5", NacosConfigs.Md5(content)), ("contentType", format), ("lastModified", 0));
    }

    private byte[] RemoveConfig()
    {
        configs.Remove(ConfigOf(Body));
        return Success("ConfigRemoveResponse");
    }

    private byte[] Listen()
    {
        List<object> changed = [];
        foreach (var listened in ListenedConfigs)
        {
            var (config, tenant) = (ConfigOf(listened), listened.Field("tenant").Text());
            if (LenientJson.IsFalse(Body.Text("listen")))
            {
                connection.StopListening(config);
                continue;
            }

            connection.Listen(config, tenant);
            if (configs.Differs(config, listened.Text("md5") ?? ""))
            {
                changed.Add(new { dataId = config.Name, group = config.Group, tenant });
            }
        }

        return Success("ConfigChangeBatchListenResponse", ("changedConfigs", changed));
    }

    private byte[] Success(string type, params (string Name, object? Value)[] fields) =>
        Response(type, [("resultCode", 200), ("errorCode", 0), .. fields]);

    private byte[] Failure(string type, int code, string message) => Response(type, [("resultCode", 500), ("errorCode", code), ("message", message)]);

    private byte[] Response(string type, (string Name, object? Value)[] fields) =>
        NacosPayload.Write(type, fields.Append(("requestId", Body.Text("requestId"))).ToDictionary());
}
