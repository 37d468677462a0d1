using MockServer.Registry.Discovery;

namespace MockServer.Registry.Nacos;

/// <summary>The full name of a service in Nacos.</summary>
internal sealed record NacosService(string Namespace, string Group, string Name)
{
    public const string DefaultGroup = "DEFAULT_GROUP";
    public const string ProvidersPrefix = "providers:";
    public const string ConsumersPrefix = "consumers:";

    public string Scope => $"{Namespace}/{Group}";

    public string GroupedName => $"{Group}@@{Name}";

    /// <summary>The Dubbo service whose providers the name lists.</summary>
    public ServiceKey? Provided => KeyAfter(ProvidersPrefix);

    public ServiceKey? Consumed => KeyAfter(ConsumersPrefix);

    public Topic Topic => Provided is { } key ? Topic.Interface(key.Interface) : Listings.TopicOf(Application);

    /// <summary>The name in the directory. Only Dubbo escapes names, so a plain application's is left as it is.</summary>
    public string Application => ApplicationLevel.InterfaceOf(Name) is null ? Name : Unescape(Name);

    /// <summary>Fills in the defaults. Over HTTP the name may carry the group.</summary>
    public static NacosService Of(string? space, string? group, string? name)
    {
        if (name?.Split("@@", 2) is [var prefix, var rest])
        {
            (group, name) = (prefix, rest);
        }

        if (name is not { Length: > 0 } || name.Length + (space?.Length ?? 0) + (group?.Length ?? 0) > 4 * ServiceKey.MaxNameLength)
        {
            throw new InvalidDataException($"serviceName must have 1 to {4 * ServiceKey.MaxNameLength} characters.");
        }

        return new NacosService(string.IsNullOrEmpty(space) ? "public" : space, string.IsNullOrEmpty(group) ? DefaultGroup : group, name);
    }

    public static string NameOf(ServiceKey key) => Escape(ProvidersPrefix + key);

    /// <summary>Nacos allows no dollar sign in a name, so Dubbo spells a nested class this way.</summary>
    public static string Escape(string name) => name.Replace("$", "___", StringComparison.Ordinal);

    public static string Unescape(string name) => name.Replace("___", "$", StringComparison.Ordinal);

    private ServiceKey? KeyAfter(string prefix) =>
        Name.StartsWith(prefix, StringComparison.Ordinal) ? ServiceKey.Parse(Unescape(Name[prefix.Length..])) : null;
}
