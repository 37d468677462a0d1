using System.Net;
using MockServer.Core;

namespace MockServer.Registry.Discovery;

/// <summary>Who is looking.</summary>
/// <param name="MockHost">The host at which this client reaches the mock.</param>
/// <param name="Scope">Its Nacos namespace and group; null sees all.</param>
internal sealed record Viewer(string MockHost, Scope? Scope = null)
{
    /// <summary>Its consumers start and run without ever saying which protocol they want.</summary>
    public bool NamesNoProtocol { get; init; }

    public static Viewer At(IPAddress? reached, RegistryOptions options)
    {
        var address = reached?.Unmapped();
        if (address is null || address.Equals(IPAddress.IPv6Loopback))
        {
            address = IPAddress.Loopback;
        }

        return new Viewer(options.Advertise ?? address.ToString());
    }

    /// <summary>A call does not say its scope. The upstream's scopes that consumers have named come before the one in its address.</summary>
    public static List<T> VisibleToCalls<T>(IEnumerable<T> all)
        where T : IScoped
    {
        var visible = all.ToList();
        if (visible.Exists(one => one is { IsUpstream: true, Scope: not null }))
        {
            visible.RemoveAll(one => one is { IsUpstream: true, Scope: null });
        }

        return visible;
    }

    /// <summary>What the upstream has in the viewer's own scope comes first, and hides what it has in others.</summary>
    public List<T> Visible<T>(IEnumerable<T> all)
        where T : IScoped
    {
        var visible = all.Where(one => Scope is null || one.Scope is null || one.Scope == Scope).ToList();
        if (visible.Exists(one => one.IsUpstream && one.Scope == Scope))
        {
            visible.RemoveAll(one => one.IsUpstream && one.Scope != Scope);
        }

        return visible;
    }
}
