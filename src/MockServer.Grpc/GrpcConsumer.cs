using System.Net;
using MockServer.Core.Calls;

namespace MockServer.Grpc;

/// <summary>One connection of a gRPC or Triple client that has made a call.</summary>
/// <param name="Application">Null unless the client is Dubbo, which names it.</param>
/// <param name="Services">The services that it has called.</param>
public sealed record GrpcConsumer(IPEndPoint Address, Transport Transport, string? Application, IReadOnlyCollection<string> Services);
