using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;

namespace MockServer.Registry.Listening;

/// <summary>A protocol on a port. It serves either whole connections or HTTP requests.</summary>
internal sealed record Face(string Name)
{
    public ConnectionDelegate? ServeConnection { get; init; }

    public RequestDelegate? ServeRequest { get; init; }

    /// <summary>Gets the id of each connection that has ended.</summary>
    public Action<string>? Closed { get; init; }

    public bool Http2 { get; init; }

    /// <summary>Its distance from the port that the user set.</summary>
    public int PortOffset { get; init; }
}
