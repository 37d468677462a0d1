using System.Net;
using System.Text;
using MockServer.Registry.Discovery;
using MockServer.Registry.ZooKeeper;

namespace MockServer.Registry.Remote;

/// <summary>Dubbo's layout in a real ZooKeeper.</summary>
internal sealed class ZooKeeperRegistry(ZooKeeperClient client, string root) : IWritableRegistry
{
    private const int Persistent = 0;
    private const int Ephemeral = 1;

    public Task Running => client.Running;

    public IPAddress? LocalAddress => client.LocalAddress;

    public static async Task<ZooKeeperRegistry> ConnectAsync(
        RegistryAddress address,
        (string Host, int Port) server,
        RegistryState state,
        CancellationToken stopping
    )
    {
        var credentials = address["username"] is { } user ? $"{user}:{address["password"]}" : null;
        var client = await ZooKeeperClient.ConnectAsync(server.Host, server.Port, credentials, state.Limits, state.Time, stopping);
        return new ZooKeeperRegistry(client, "/" + (address["group"] ?? "dubbo").Trim('/'));
    }

    public async Task<IEnumerable<string>> InterfacesAsync(Action changed) =>
        (await ChildrenAsync(root, changed))
            .Union(await ChildrenAsync($"{root}/mapping", changed))
            .Union(await ChildrenAsync($"{root}/config/mapping", changed))
            .Except(["config", "mapping", "metadata"])
            .Select(name => WebUtility.UrlDecode(name));

    public async Task<List<ServiceUrl>> ProvidersAsync(string service, IReadOnlyCollection<ServiceKey> wanted, Action changed) =>
        [.. (await UrlsAsync(service, "providers", changed)).Where(url => url.Port > 0)];

    public async Task<IEnumerable<string>> ApplicationsAsync(Action changed) => await ChildrenAsync("/services", changed);

    public async Task<List<ServiceUrl>> ConsumersAsync(string service, Action changed) => [.. await UrlsAsync(service, "consumers", changed)];

    public Task<string?> MappingAsync(string service, Action changed) => TextAsync($"{root}/mapping/{service}", changed);

    // The first is the default place, and the second that of mapping-type=metadata.
    public async Task<IEnumerable<string>> Dubbo2MappingAsync(string service, Action changed) =>
        (await ChildrenAsync($"{root}/config/mapping/{service}", changed)).Union(await ChildrenAsync($"{root}/mapping/{service}", changed));

    public async Task<List<AppInstance>> InstancesAsync(string application, Action changed)
    {
        var folder = $"/services/{application}";
        var nodes = await Task.WhenAll((await ChildrenAsync(folder, changed)).Select(id => DataAsync($"{folder}/{id}", changed)));
        return [.. nodes.Select(data => CuratorInstance.Read(application, data)).OfType<AppInstance>()];
    }

    public async Task<List<(string Application, string Json)>> DefinitionsAsync(
        string service,
        IEnumerable<(ServiceKey Key, string Application)> likely,
        Action changed
    )
    {
        List<(string, string)> found = [];

        // The version and the group each add a level, when they are set.
        async Task WalkAsync(string path, int levelsLeft)
        {
            foreach (var child in await ChildrenAsync(path, changed))
            {
                if (NodePath.Name(path) == "provider" && await TextAsync($"{path}/{child}", changed) is { } json)
                {
                    found.Add((child, json));
                }
                else if (child == "provider" || (child != "consumer" && levelsLeft > 0))
                {
                    await WalkAsync($"{path}/{child}", levelsLeft - 1);
                }
            }
        }

        await WalkAsync($"{root}/metadata/{WebUtility.UrlEncode(service)}", 2);
        return found;
    }

    public Task<string?> ConfigAsync(Topic config, Action changed) =>
        TextAsync($"{root}/config/{(config.Group.Length > 0 ? config.Group + "/" : "")}{config.Name}", changed);

    public Task RegisterAsync(ServiceUrl provider) => PutEphemeralAsync(PathOf(provider), []);

    public Task UnregisterAsync(ServiceUrl provider) => DeleteAsync(PathOf(provider));

    public async Task RegisterAsync(AppInstance instance, string metadata)
    {
        await PutEphemeralAsync(MetadataPathOf(instance), Encoding.UTF8.GetBytes(metadata));
        await PutEphemeralAsync(PathOf(instance), CuratorInstance.Write(instance));
    }

    public Task UnregisterAsync(AppInstance instance) => DeleteAsync(PathOf(instance));

    public Task RemoveMetadataAsync(AppInstance instance) => DeleteAsync(MetadataPathOf(instance));

    public async Task EditMappingAsync(string service, Func<string, string> edit)
    {
        var path = $"{root}/mapping/{service}";
        while (await client.ReadAsync(OpCode.GetData, path, null) is { } node)
        {
            var edited = edit(Encoding.UTF8.GetString(node.Buffer() ?? []));
            var version = node.Stat().Version;
            var written = await client.CallAsync(OpCode.SetData, path, request => request.String(edited).Int(version), ErrorCode.BadVersion);
            if (written.Code == ErrorCode.Ok)
            {
                return;
            }
        }
    }

    public ValueTask DisposeAsync() => client.DisposeAsync();

    private static string PathOf(AppInstance instance) => $"/services/{instance.Application}/{instance.Address}";

    private string PathOf(ServiceUrl provider) => $"{root}/{WebUtility.UrlEncode(provider.Key.Interface)}/providers/{provider.NodeName}";

    private string MetadataPathOf(AppInstance instance) =>
        $"{root}/metadata/{WebUtility.UrlEncode(instance.Application)}/{instance.Metadata[AppInstance.RevisionKey]}";

    private async Task<IEnumerable<ServiceUrl>> UrlsAsync(string service, string category, Action changed) =>
        (await ChildrenAsync($"{root}/{WebUtility.UrlEncode(service)}/{category}", changed)).Select(ServiceUrl.OfNodeName).OfType<ServiceUrl>();

    // Names come from clients of other faces too, and may be no path at all.
    private async Task<List<string>> ChildrenAsync(string path, Action changed) =>
        NodePath.IsValid(path) ? (await client.ReadAsync(OpCode.GetChildren, path, changed))?.Strings() ?? [] : [];

    private async Task<byte[]?> DataAsync(string path, Action changed) =>
        NodePath.IsValid(path) ? (await client.ReadAsync(OpCode.GetData, path, changed))?.Buffer() : null;

    private async Task<string?> TextAsync(string path, Action changed) =>
        await DataAsync(path, changed) is { Length: > 0 } data ? Encoding.UTF8.GetString(data) : null;

    private async Task DeleteAsync(string path) => await client.CallAsync(OpCode.Delete, path, request => request.Int(-1), ErrorCode.NoNode);

    private async Task CreateAsync(string path, byte[] data, int flags, params ErrorCode[] expected) =>
        await client.CallAsync(OpCode.Create, path, request => request.Buffer(data).Raw(JuteWriter.OpenAcl).Int(flags), expected);

    private async Task PutEphemeralAsync(string path, byte[] data)
    {
        var owner = (await client.ReadAsync(OpCode.Exists, path, null))?.Stat().Owner;
        if (owner == client.SessionId)
        {
            await client.CallAsync(OpCode.SetData, path, request => request.Buffer(data).Int(-1));
            return;
        }

        // The path names our own address, so a node there is left from an earlier session, and would vanish with it.
        if (owner is not null)
        {
            await DeleteAsync(path);
        }

        foreach (var ancestor in NodePath.Ancestors(path))
        {
            if (await client.ReadAsync(OpCode.Exists, ancestor, null) is null)
            {
                await CreateAsync(ancestor, [], Persistent, ErrorCode.NodeExists);
            }
        }

        await CreateAsync(path, data, Ephemeral);
    }
}
