using System.Text;
using MockServer.Core;
using MockServer.Registry.Discovery;

namespace MockServer.Registry.ZooKeeper;

/// <summary>Keeps the directory in step with the nodes that real providers store.</summary>
internal sealed class TreeRegistrations(DataTree tree, RegistryState state)
{
    private readonly Dictionary<string, Action> _unlistByPath = [];

    public bool IsRegistration(string path) => _unlistByPath.ContainsKey(path);

    public void Update(string path)
    {
        _unlistByPath.Remove(path, out var unlist);
        if (tree.Find(path) is { } node && List(DubboPath.Parse(path), node) is { } unlistNew)
        {
            _unlistByPath[path] = unlistNew;
        }

        unlist?.Invoke();
    }

    private Action? List(DubboPath path, Node node)
    {
        string Text() => Encoding.UTF8.GetString(node.Data ?? []);

        switch (path.Kind)
        {
            case PathKind.Provider when ServiceUrl.OfNodeName(path.Leaf) is { Port: > 0 } provider && provider.Key.Interface == path.Name:
                return state.Directory.Add(provider);
            case PathKind.Instance when CuratorInstance.Read(path.Name, node.Data) is { } instance:
                return state.Directory.Add(instance with { IsTreeNode = true });
            case PathKind.Definition when ServiceDefinition.Parse(path.Name, path.Leaf, Text()) is { } definition:
                return state.Directory.Add(definition, Text());
            case PathKind.Mapping:
                Map(path.Name, Text());
                return null;
            case PathKind.MappedApplication:
                Map(path.Name, path.Leaf);
                return null;
            default:
                return null;
        }
    }

    // The node is already stored, so a full registry can only be logged.
    private void Map(string service, string applications)
    {
        try
        {
            state.Directory.Map(service, applications);
        }
        catch (LimitExceededException error)
        {
            state.LogRefusal("zookeeper", error.Message);
        }
    }
}
