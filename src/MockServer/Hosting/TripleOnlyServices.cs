using Google.Protobuf.Reflection;
using MockServer.Core;
using MockServer.Core.Contracts;
using MockServer.Registry;

namespace MockServer.Hosting;

/// <summary>Finds the services that fail inside a consumer when it is given <c>dubbo://</c> for them.</summary>
internal static class TripleOnlyServices
{
    /// <summary>Proto services come first, as a jar may also hold the interface that was generated from one.</summary>
    public static List<TripleService> Of(ContractSet contracts)
    {
        // Asked first, so that a server with no .proto file does not load the protobuf library.
        var ofProtos = contracts.All.Any(contract => contract.ProtoFiles.Count > 0) ? ProtoServices(contracts) : [];
        return [.. ofProtos, .. StreamingInterfaces(contracts)];
    }

    private static IEnumerable<TripleService> ProtoServices(ContractSet contracts)
    {
        var served = contracts.TypesOf(Protocol.Grpc).Services.Select(service => service.Name).ToHashSet();
        foreach (var file in contracts.All.SelectMany(contract => contract.ProtoFiles).Distinct().Select(FileDescriptorProto.Parser.ParseFrom))
        {
            foreach (var service in file.Service)
            {
                var protoName = file.Package.Length > 0 ? $"{file.Package}.{service.Name}" : service.Name;
                if (!served.Contains(protoName))
                {
                    continue;
                }

                yield return new TripleService(protoName, protoName);
                if (file.Options is { JavaPackage: { Length: > 0 } javaPackage })
                {
                    yield return new TripleService($"{javaPackage}.{service.Name}", protoName);
                }
            }
        }
    }

    private static IEnumerable<TripleService> StreamingInterfaces(ContractSet contracts)
    {
        var java = contracts.TypesOf(Protocol.Dubbo);
        foreach (var service in java.Services)
        {
            var operations = java.OperationsOf(service.Name)?.SelectMany(overloads => overloads) ?? [];
            if (operations.Any(operation => operation.StreamsRequests || operation.StreamsReplies))
            {
                yield return new TripleService(service.Name);
            }
        }
    }
}
