using System.Net;

namespace MockServer.Dubbo;

/// <summary>One connection of a consumer.</summary>
/// <param name="Application">Null until a call names it.</param>
/// <param name="Services">The interfaces that it has called.</param>
public sealed record DubboConsumer(IPEndPoint Address, string? Application, IReadOnlyCollection<string> Services);
