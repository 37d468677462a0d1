using System.Text.Json;
using MockServer.Registry.Discovery;

namespace MockServer.Registry.ZooKeeper;

/// <summary>The JSON of a node under <c>/services</c>.</summary>
internal static class CuratorInstance
{
    public static AppInstance? Read(string application, byte[]? data)
    {
        var document = LenientJson.TryParse(data);
        return document.Text("address") is { } host && document.Number("port") is > 0 and <= ushort.MaxValue and var port
            ? new AppInstance(application, host, port, document.Field("payload").Field("metadata").TextMap())
            : null;
    }

    public static byte[] Write(AppInstance instance) =>
        JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                name = instance.Application,
                id = instance.Address,
                address = instance.Host,
                port = instance.Port,
                payload = new Dictionary<string, object>
                {
                    ["@class"] = instance.IsDubbo
                        ? "org.apache.dubbo.registry.zookeeper.ZookeeperInstance"
                        : "org.springframework.cloud.zookeeper.discovery.ZookeeperInstance",
                    ["id"] = instance.Address,
                    ["name"] = instance.Application,
                    ["metadata"] = instance.Metadata,
                },
                registrationTimeUTC = 1,
                serviceType = "DYNAMIC",
            }
        );
}
