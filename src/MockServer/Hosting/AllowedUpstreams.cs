using System.Net;
using MockServer.Core;

namespace MockServer.Hosting;

/// <summary>The <c>allow-upstream</c> setting.</summary>
internal sealed class AllowedUpstreams
{
    private const string Registry = "registry";
    private readonly List<Func<string, IPEndPoint, bool>> _entries;
    private readonly bool _trustsRegistry;

    /// <param name="entries">
    /// Each is a host, <c>*.domain</c> or IP address with an optional port, a CIDR, <c>registry</c>, <c>*</c> or <c>none</c>.
    /// </param>
    /// <exception cref="FormatException">One is none of those.</exception>
    public AllowedUpstreams(IReadOnlyList<string> entries)
    {
        _trustsRegistry = entries.Contains(Registry);
        _entries = [.. entries.Where(entry => entry is not (Registry or "none")).Select(Parse)];
    }

    /// <summary>On a shared server anyone's rule could otherwise reach whatever the server can.</summary>
    public static AllowedUpstreams DefaultFor(ListenScope listen) => new([listen.IsLocal ? "*" : Registry]);

    /// <param name="isListed">Whether the upstream registry lists a host and port.</param>
    public bool Allows(string host, IPEndPoint address, Func<string, int, bool> isListed) =>
        _entries.Exists(allows => allows(host, address)) || (_trustsRegistry && isListed(host, address.Port));

    private static Func<string, IPEndPoint, bool> Parse(string entry)
    {
        if (entry == "*")
        {
            return (_, _) => true;
        }

        if (IPNetwork.TryParse(entry, out var network))
        {
            return (_, address) => network.Contains(address.Address);
        }

        if (IPEndPoint.TryParse(entry, out var endpoint))
        {
            return (_, address) => address.Address.Equals(endpoint.Address) && (endpoint.Port == 0 || endpoint.Port == address.Port);
        }

        var isDomain = entry.StartsWith("*.", StringComparison.Ordinal);
        if (
            !Uri.TryCreate("any://" + entry[(isDomain ? 2 : 0)..], UriKind.Absolute, out var uri)
            || uri.PathAndQuery != "/"
            || uri.HostNameType != UriHostNameType.Dns
        )
        {
            throw new FormatException(
                $"expected a host, *.domain, an IP address, a CIDR such as 10.0.0.0/8, registry or *; found '{Wording.Shorten(entry)}'"
            );
        }

        return (host, address) =>
            (uri.Port < 0 || uri.Port == address.Port)
            && (
                isDomain
                    ? host.EndsWith("." + uri.IdnHost, StringComparison.OrdinalIgnoreCase)
                    : host.Equals(uri.IdnHost, StringComparison.OrdinalIgnoreCase)
            );
    }
}
