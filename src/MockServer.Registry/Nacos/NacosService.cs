using MockServer.Registry.Discovery;

namespace MockServer.Registry.Nacos;

/// <summary>The full name of a service in Nacos.</summary>
internal sealed record NacosService(string Namespace, string Group, string Name)
{
    public const string DefaultGroup = "DEFAULT_GROUP";
    public const string ProvidersPrefix = "providers:";
    public const string ConsumersPrefix = "consumers:";

    /// <summary>Of a service's or a config's name, with its group and namespace.</summary>
    public const int MaxFullNameLength = 4 * ServiceKey.MaxNameLength;

    public Scope Scope => new(Namespace, Group);

    public string GroupedName => $"{Group}@@{Name}";

    /// <summary>The Dubbo services whose providers the name may list: none for an application, and two for some short names.</summary>
    public List<ServiceKey> Provided => KeysAfter(ProvidersPrefix);

    public List<ServiceKey> Consumed => KeysAfter(ConsumersPrefix);

    /// <summary>Dubbo before 2.7.3 leaves an unset version or group out of the name, colon and all. Later consumers ask for both forms.</summary>
    public bool IsShortName => Name.StartsWith(ProvidersPrefix, StringComparison.Ordinal) && Name.Count(letter => letter == ':') < 3;

    public Topic Topic => Provided is [var key, ..] ? Topic.Interface(key.Interface) : Listings.TopicOf(Application);

    /// <summary>The name in the directory. Only Dubbo escapes names, so a plain application's is left as it is.</summary>
    public string Application => ApplicationLevel.InterfaceOf(Name) is null ? Name : Unescape(Name);

    /// <summary>Fills in the defaults. Over HTTP the name may carry the group.</summary>
    public static NacosService Of(string? space, string? group, string? name)
    {
        if (name?.Split("@@", 2) is [var prefix, var rest])
        {
            (group, name) = (prefix, rest);
        }

        if (name is not { Length: > 0 } || name.Length + (space?.Length ?? 0) + (group?.Length ?? 0) > MaxFullNameLength)
        {
            throw new InvalidDataException($"serviceName must have 1 to {MaxFullNameLength} characters.");
        }

        space = string.IsNullOrEmpty(space) ? Scope.PublicNamespace : space;
        return new NacosService(space, string.IsNullOrEmpty(group) ? DefaultGroup : group, name);
    }

    public static string NameOf(ServiceKey key) => Escape(ProvidersPrefix + key);

    /// <summary>Nacos allows no dollar sign in a name, so Dubbo spells a nested class this way.</summary>
    public static string Escape(string name) => name.Replace("$", "___", StringComparison.Ordinal);

    public static string Unescape(string name) => name.Replace("___", "$", StringComparison.Ordinal);

    /// <summary>Which of the services that a name may mean an instance's metadata speaks of.</summary>
    public static ServiceKey? Choose(List<ServiceKey> keys, IReadOnlyDictionary<string, string> metadata)
    {
        var hasGroup = metadata.ContainsKey("group") || metadata.ContainsKey(ServiceUrl.DefaultPrefix + "group");
        return hasGroup ? keys.LastOrDefault() : keys.FirstOrDefault();
    }

    private List<ServiceKey> KeysAfter(string prefix)
    {
        if (!Name.StartsWith(prefix, StringComparison.Ordinal))
        {
            return [];
        }

        var parts = Unescape(Name[prefix.Length..]).Split(':', 3);
        List<ServiceKey> keys = parts.Length switch
        {
            1 => [new(parts[0])],
            2 => [new(parts[0], Version: parts[1]), new(parts[0], Group: parts[1])],
            _ => [new(parts[0], parts[1], parts[2])],
        };
        return keys.FindAll(key => key.IsValid);
    }
}
