using System.Runtime.CompilerServices;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Reflection.V1;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Contracts;
using MockServer.Grpc.Serving;
using MockServer.Grpc.Wire;
using Question = Grpc.Reflection.V1.ServerReflectionRequest.MessageRequestOneofCase;

namespace MockServer.Grpc.Standard;

/// <summary>Server reflection. Its two versions differ only in their names.</summary>
internal sealed class ReflectionService(Engine engine)
{
    private readonly ConditionalWeakTable<ContractSet, DescriptorIndex> _indexes = [];

    public static bool Takes(WireRequest request) =>
        request is { Method: "ServerReflectionInfo", Service: "grpc.reflection.v1.ServerReflection" or "grpc.reflection.v1alpha.ServerReflection" };

    public async Task ServeAsync(Caller caller)
    {
        while (await caller.ReadAsync() is { } message)
        {
            var request = ServerReflectionRequest.Parser.ParseFrom(message);
            var response = Answer(request, _indexes.GetValue(engine.Snapshot.Contracts, contracts => new DescriptorIndex(contracts)));
            (response.ValidHost, response.OriginalRequest) = (request.Host, request);
            await caller.WriteAsync(response.ToByteArray());
        }
    }

    private static ServerReflectionResponse Answer(ServerReflectionRequest request, DescriptorIndex index) =>
        request.MessageRequestCase switch
        {
            Question.ListServices => new()
            {
                ListServicesResponse = new() { Service = { index.Services.Select(name => new ServiceResponse { Name = name }) } },
            },
            Question.FileByFilename => Files(index.FileNamed(request.FileByFilename), request.FileByFilename),
            Question.FileContainingSymbol => Files(index.FileOfSymbol(request.FileContainingSymbol), request.FileContainingSymbol),
            Question.FileContainingExtension when request.FileContainingExtension is var extension => Files(
                index.FileOfExtension(extension.ContainingType, extension.ExtensionNumber),
                $"{extension.ContainingType} ({extension.ExtensionNumber})"
            ),
            Question.AllExtensionNumbersOfType when request.AllExtensionNumbersOfType is var type => index.FileOfSymbol(type) is null
                ? Files(null, type)
                : new()
                {
                    AllExtensionNumbersResponse = new() { BaseTypeName = type, ExtensionNumber = { index.ExtensionsOf(type) } },
                },
            _ => Error(StatusCode.InvalidArgument, "The request asks for nothing"),
        };

    private static ServerReflectionResponse Files(IEnumerable<ByteString>? files, string asked) =>
        files is null
            ? Error(StatusCode.NotFound, $"No contract has {Wording.Shorten(asked)}")
            : new() { FileDescriptorResponse = new() { FileDescriptorProto = { files } } };

    private static ServerReflectionResponse Error(StatusCode code, string message) =>
        new()
        {
            ErrorResponse = new() { ErrorCode = (int)code, ErrorMessage = message },
        };
}
