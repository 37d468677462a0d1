using System.Net;

namespace MockServer.Registry;

/// <summary>Where a real provider listens. <paramref name="Protocol"/> is its URL's scheme, such as <c>dubbo</c> or <c>tri</c>.</summary>
public sealed record RealProvider(string Protocol, string Host, int Port);

/// <summary>One session of a client. Most Dubbo 3 applications hold several, and name themselves on only one.</summary>
public sealed record RegistryConsumer(string? Application, string Address, string Face, IReadOnlyList<string> Subscriptions);

public sealed record RegistryHealth(string Name, bool Ok, string Detail);

/// <summary>A bound port. <paramref name="Face"/> is <c>zookeeper</c>, <c>nacos</c>, <c>nacos-grpc</c> or <c>eureka</c>.</summary>
public sealed record RegistryEndpoint(string Face, IPEndPoint Address);

/// <summary>A setting keeps the registries from starting. The message names it and is fit to print.</summary>
public sealed class RegistryStartException(string message) : Exception(message);
