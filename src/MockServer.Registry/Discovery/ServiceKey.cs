namespace MockServer.Registry.Discovery;

/// <summary>A Dubbo service. An unset version or group is empty; a consumer's may be <c>*</c> or a comma list.</summary>
internal sealed record ServiceKey(string Interface, string Version = "", string Group = "")
{
    // Far above real names; it bounds what a client can make us remember.
    public const int MaxNameLength = 512;

    private const string RouterRuleSuffix = ".condition-router";

    public bool IsPattern => IsPatternPart(Version) || IsPatternPart(Group);

    /// <summary>As the list of consumers shows it, with no colons for what is unset at the end.</summary>
    public string ShortText => ToString().TrimEnd(':');

    /// <summary>Whether the key survives the trip through a provider URL.</summary>
    public bool IsValid => IsInterfaceName(Interface) && IsPart(Version) && IsPart(Group);

    public static bool IsInterfaceName(string name) =>
        name.Length is > 0 and <= MaxNameLength && name.All(letter => char.IsLetterOrDigit(letter) || letter is '.' or '_' or '$' or '-');

    /// <summary>Reads <c>interface:version:group</c>.</summary>
    public static ServiceKey? Parse(string text) =>
        text.Split(':', 3) is [var name, var version, var group] && new ServiceKey(name, version, group) is { IsValid: true } key ? key : null;

    /// <summary>A consumer reads this config before it lists providers, even when it registers nothing.</summary>
    public static ServiceKey? OfRouterRule(string configKey) =>
        configKey.EndsWith(RouterRuleSuffix, StringComparison.Ordinal) ? Parse(configKey[..^RouterRuleSuffix.Length]) : null;

    public bool Accepts(ServiceKey provider) =>
        Interface == provider.Interface && PartAccepts(Version, provider.Version) && PartAccepts(Group, provider.Group);

    /// <summary>The keys that a provider needs to satisfy this one. A provider's <c>*</c> matches nothing, so it becomes unset.</summary>
    public IEnumerable<ServiceKey> Concrete() =>
        Choices(Version).SelectMany(version => Choices(Group).Select(group => new ServiceKey(Interface, version, group))).Take(64);

    public override string ToString() => $"{Interface}:{Version}:{Group}";

    private static bool IsPart(string part) => part.Length <= MaxNameLength && !part.Any(letter => letter == '&' || char.IsControl(letter));

    private static bool IsPatternPart(string part) => part == "*" || part.Contains(',');

    private static bool PartAccepts(string wanted, string offered) => wanted == offered || wanted == "*" || Choices(wanted).Contains(offered);

    private static string[] Choices(string part) => part == "*" ? [""] : part.Split(',', StringSplitOptions.TrimEntries);
}
