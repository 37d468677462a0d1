using System.Net;
using System.Net.NetworkInformation;

namespace MockServer.Core;

/// <summary>The <c>listen</c> setting: which address a port binds, and who may connect.</summary>
/// <param name="Address">Null means <c>local</c>: only this machine gets in.</param>
public sealed record ListenScope(IPAddress? Address)
{
    public static ListenScope Local { get; } = new((IPAddress?)null);

    public bool IsLocal => Address is null;

    /// <summary>Whether a connection from <paramref name="source"/> may stay open.</summary>
    public bool Admits(IPAddress source) => !IsLocal || IsThisMachine(source);

    public static bool IsThisMachine(IPAddress address)
    {
        var plain = new IPAddress(address.Unmapped().GetAddressBytes());

        // Not cached: a laptop's addresses change as it moves between networks.
        return IPAddress.IsLoopback(plain)
            || NetworkInterface
                .GetAllNetworkInterfaces()
                .SelectMany(card => card.GetIPProperties().UnicastAddresses)
                .Any(own => own.Address.GetAddressBytes().AsSpan().SequenceEqual(plain.GetAddressBytes()));
    }

    public override string ToString() => Address?.ToString() ?? "local";
}
