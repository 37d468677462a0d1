using System.Net;
using MockServer.Registry.Discovery;

namespace MockServer.Registry.ZooKeeper;

internal enum PathKind
{
    Other,
    Top,
    Root,
    Interface,
    Providers,
    Provider,
    Consumer,

    /// <summary>The <c>consumers</c>, <c>configurators</c> and <c>routers</c> folders.</summary>
    Category,

    /// <summary>Names an interface's applications: in its data for Dubbo 3, and as its children for Dubbo 2.7.</summary>
    Mapping,
    MappedApplication,
    Applications,
    Application,
    Instance,
    Revision,
    Definition,
    ConsumerParameters,
    Config,
}

/// <summary>What a path means to Dubbo. The root is <c>/dubbo</c> unless the registry address names a group.</summary>
/// <param name="Kind">Its place in Dubbo's layout.</param>
/// <param name="Name">The interface, application or config group that it belongs to.</param>
/// <param name="Leaf">Its last segment.</param>
internal readonly record struct DubboPath(PathKind Kind, string Name = "", string Leaf = "")
{
    /// <summary>The part of the directory that decides what the path shows.</summary>
    public Topic? Topic =>
        Kind switch
        {
            PathKind.Top or PathKind.Root or PathKind.Applications => Discovery.Topic.Catalog,
            PathKind.Interface or PathKind.Providers or PathKind.Provider => Discovery.Topic.Interface(Name),
            PathKind.Application or PathKind.Instance => Listings.TopicOf(Name),
            PathKind.Config => Discovery.Topic.Config(Leaf, Name),
            _ => null,
        };

    public static DubboPath Parse(string path)
    {
        if (!NodePath.IsValid(path))
        {
            return default;
        }

        var segments = path.Split('/', StringSplitOptions.RemoveEmptyEntries);

        // Under another root only a qualified name counts, so that other users of ZooKeeper are left alone.
        string? Interface(string segment)
        {
            var name = WebUtility.UrlDecode(segment);
            var isInterface = ServiceKey.IsInterfaceName(name) && name is not ("config" or "metadata" or "mapping");
            return isInterface && (name.Contains('.') || segments[0] == "dubbo") ? name : null;
        }

        var metadata = Array.IndexOf(segments, "metadata");
        return segments switch
        {
            [] => new(PathKind.Top),
            ["dubbo"] => new(PathKind.Root),
            ["services"] => new(PathKind.Applications),
            ["services", var application] => new(PathKind.Application, application),
            ["services", var application, var id] => new(PathKind.Instance, application, id),
            [_, .., "mapping", var last] when Interface(last) is { } name => new(PathKind.Mapping, name),
            [_, .., "mapping", var one, var application] when metadata < 0 && Interface(one) is { } name => new(
                PathKind.MappedApplication,
                name,
                application
            ),
            [_, .., "config", var key] when key.Contains('.') => new(PathKind.Config, "", key),
            [_, .., "config", var group, var key] => new(PathKind.Config, group, key),
            [_, .., "metadata", var application, var revision] => new(PathKind.Revision, application, revision),

            // dubbo-go 3 leaves out "metadata".
            [_, .., var application, var revision] when ApplicationLevel.IsOurRevision(revision) => new(PathKind.Revision, application, revision),
            [.., var side and ("provider" or "consumer"), var application] when metadata > 0 && Interface(segments[metadata + 1]) is { } name => new(
                side == "provider" ? PathKind.Definition : PathKind.ConsumerParameters,
                name,
                application
            ),
            [_, .., var one, "providers"] when Interface(one) is { } name => new(PathKind.Providers, name),
            [_, .., var one, "consumers" or "configurators" or "routers"] when Interface(one) is { } name => new(PathKind.Category, name),
            [_, .., var one, "providers", var url] when Interface(one) is { } name => new(PathKind.Provider, name, url),
            [_, .., var one, "consumers", var url] when Interface(one) is { } name => new(PathKind.Consumer, name, url),
            ["dubbo", var one] when Interface(one) is { } name => new(PathKind.Interface, name),
            _ => default,
        };
    }
}
