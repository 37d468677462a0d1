using System.Net;

namespace MockServer.Core;

/// <summary>A socket that takes both IP versions shows an IPv4 peer as <c>::ffff:a.b.c.d</c>. Users know it as <c>a.b.c.d</c>.</summary>
public static class Addresses
{
    public static IPAddress Unmapped(this IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;

    public static IPEndPoint Unmapped(this EndPoint endpoint) => new(((IPEndPoint)endpoint).Address.Unmapped(), ((IPEndPoint)endpoint).Port);
}
