using MockServer.Registry.Discovery;

namespace MockServer.Registry.Remote;

/// <summary>The URL of a real registry, spelled as for Dubbo. Its text form has no credentials, so it may be logged.</summary>
internal sealed class RegistryAddress
{
    private readonly Dictionary<string, string> _parameters = [];

    private RegistryAddress(string setting, string scheme)
    {
        Setting = setting;
        Scheme = scheme;
    }

    public string Setting { get; }

    public string Scheme { get; }

    public List<(string Host, int Port)> Servers { get; } = [];

    public string? this[string parameter] => _parameters.GetValueOrDefault(parameter) is { Length: > 0 } value ? value : null;

    /// <exception cref="RegistryStartException">Says what is wrong without repeating any of the URL.</exception>
    public static RegistryAddress Parse(string url, string setting)
    {
        RegistryStartException Malformed(string problem) =>
            new($"{setting}: {problem}. Write zookeeper://host:2181 or nacos://host:8848, with any of @ / ? & % in a password percent-encoded.");

        if (url.Trim().Split("://", 2) is not [var scheme and ("zookeeper" or "nacos"), var rest])
        {
            throw Malformed("the scheme is not known");
        }

        var address = new RegistryAddress(setting, scheme);
        var halves = rest.Split('?', 2);
        foreach (
            var pair in (halves.ElementAtOrDefault(1) ?? "").Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2))
        )
        {
            // An @ in a name means that a password held the question mark, and what came before it is no host.
            address._parameters[pair[0]] =
                pair.Length == 2 && !pair[0].Contains('@') ? Uri.UnescapeDataString(pair[1]) : throw Malformed("a parameter is not name=value");
        }

        var at = halves[0].LastIndexOf('@');
        if (at >= 0)
        {
            var credentials = halves[0][..at].Split(':', 2);
            address._parameters["username"] = Uri.UnescapeDataString(credentials[0]);
            address._parameters["password"] = Uri.UnescapeDataString(credentials.ElementAtOrDefault(1) ?? "");
        }

        var location = halves[0][(at + 1)..].Split('/', 2);
        if (location is [_, not ("" or "nacos")])
        {
            throw Malformed("a path is not supported; name the root or group with ?group=");
        }

        foreach (
            var server in $"{location[0]},{address["backup"]}".Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        )
        {
            if (!ServiceUrl.TrySplitAddress(server, out var host, out var port) || Uri.CheckHostName(host) == UriHostNameType.Unknown)
            {
                throw Malformed("a host or port is malformed");
            }

            address.Servers.Add(
                (
                    host,
                    port > 0 ? port
                    : scheme == "nacos" ? 8848
                    : 2181
                )
            );
        }

        return address.Servers.Count > 0 ? address : throw Malformed("the host is missing");
    }

    public override string ToString() => $"{Scheme}://{string.Join(',', Servers.Select(server => ServiceUrl.JoinAddress(server.Host, server.Port)))}";
}
