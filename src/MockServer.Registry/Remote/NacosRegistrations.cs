using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using MockServer.Registry.Discovery;
using MockServer.Registry.Nacos;

namespace MockServer.Registry.Remote;

/// <summary>The instances that we have registered in a real Nacos, which keeps them only while we beat for them.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore holds no handle, and disposing it could strand a visit that still waits for it.")]
internal sealed class NacosRegistrations(NacosClient client, Func<string, (string, string?)[]> namingOfService, CancellationToken closed)
{
    private readonly ConcurrentDictionary<(string Service, string Address), AppInstance> _registered = new();
    private readonly SemaphoreSlim _registering = new(1);

    public Task AddAsync(AppInstance instance) => ChangeAsync(HttpMethod.Post, instance);

    public Task RemoveAsync(AppInstance instance) => ChangeAsync(HttpMethod.Delete, instance);

    public async Task BeatAsync()
    {
        foreach (var instance in _registered.Values)
        {
            var answer = LenientJson.TryParse(await client.CallAsync(HttpMethod.Put, "ns/instance/beat", Naming(instance), closed));
            if (answer.Number("code") == NacosHttpFace.UnknownInstanceCode)
            {
                await ChangeAsync(HttpMethod.Post, instance, onlyIfRegistered: true);
            }
        }
    }

    private (string, string?)[] Naming(AppInstance instance) =>
        [
            .. namingOfService(instance.Application),
            ("ip", instance.Host),
            ("port", $"{instance.Port}"),
            ("clusterName", NacosInstance.DefaultCluster),
            ("ephemeral", "true"),
        ];

    // One at a time, so that a beat cannot bring back an instance that has just been withdrawn.
    private async Task ChangeAsync(HttpMethod method, AppInstance instance, bool onlyIfRegistered = false)
    {
        await _registering.WaitAsync(closed);
        try
        {
            var key = (instance.Application, instance.Address);
            if (onlyIfRegistered && !ReferenceEquals(_registered.GetValueOrDefault(key), instance))
            {
                return;
            }

            _registered.TryRemove(key, out _);
            var metadata = method == HttpMethod.Post ? JsonSerializer.Serialize(instance.Metadata) : null;
            await client.CallAsync(method, "ns/instance", [.. Naming(instance), ("metadata", metadata)], closed);
            if (method == HttpMethod.Post)
            {
                _registered[key] = instance;
            }
        }
        finally
        {
            _registering.Release();
        }
    }
}
