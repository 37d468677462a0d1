using System.Net;
using MockServer.Core;

namespace MockServer.Registry.Discovery;

/// <summary>Who is looking.</summary>
/// <param name="MockHost">The host at which this client reaches the mock.</param>
/// <param name="Scope">Its Nacos namespace and group; null sees all.</param>
internal sealed record Viewer(string MockHost, string? Scope = null)
{
    /// <summary>Its consumers start and run without ever saying which protocol they want.</summary>
    public bool NamesNoProtocol { get; init; }

    public static Viewer At(IPAddress? reached, RegistryOptions options)
    {
        var address = reached?.Unmapped();
        return new Viewer(options.Advertise ?? (address is null || address.Equals(IPAddress.IPv6Loopback) ? IPAddress.Loopback : address).ToString());
    }

    public bool Sees(string? scope) => Scope is null || scope is null || Scope == scope;
}
