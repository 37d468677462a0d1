using MockServer.Core;
using MockServer.Core.Contracts;
using MockServer.Core.Generation;
using MockServer.Core.Replies;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Types.Schema;
using MockServer.Core.Values;

namespace MockServer.Admin.Catalog;

/// <summary>The Dubbo and gRPC services as an OpenAPI document of their plain JSON calls.</summary>
internal sealed class RpcOpenApi(ContractSet contracts, ReplySettings options)
{
    // A jar may hold classes that were generated from a .proto, under the same names.
    private const string GrpcPrefix = "grpc.";
    private const string Json = "application/json";
    private readonly JsonSchemas _java = new(contracts.TypesOf(Protocol.Dubbo), OpenApiParts.Schemas);
    private readonly JsonSchemas _proto = new(contracts.TypesOf(Protocol.Grpc), OpenApiParts.Schemas + GrpcPrefix);

    public MapValue Describe(IReadOnlyList<KnownService> services, string? serverUrl)
    {
        // The paths come first, since describing them is what collects the schemas.
        var paths = MapValue.Of(services.SelectMany(PathsOf));
        var protoSchemas = _proto.Definitions().Members.Select(schema => schema with { Name = GrpcPrefix + schema.Name });
        var schemas = MapValue.Of(_java.Definitions().Members.Concat(protoSchemas));
        return OpenApiParts.Document("Dubbo and gRPC services", services, serverUrl, paths, schemas);
    }

    private static MapValue ListOf(Value item) => Value.Map(("type", "array"), ("items", item));

    private static MapValue AnyOf(IEnumerable<MapValue> schemas) =>
        schemas.DistinctBy(schema => schema.ToString()).ToList() switch
        {
            [] => MapValue.Empty,
            [var only] => only,
            var several => Value.Map(("anyOf", Value.List(several))),
        };

    private static MapValue Response(string description, Value schema) =>
        Value.Map(("description", description), ("content", OpenApiParts.Content(Json, schema)));

    private IEnumerable<Member> PathsOf(KnownService service) =>
        service
            .Methods.Where(method => method.Name != "*")
            .GroupBy(method => method.Target)
            .Select(overloads => new Member("/" + overloads.Key, Value.Map(("post", Describe(service, [.. overloads])))));

    private MapValue Describe(KnownService service, List<KnownMethod> overloads)
    {
        var schemas = service.Protocol == Protocol.Dubbo ? _java : _proto;
        var operations = overloads.Select(method => method.Operation).OfType<Operation>().ToList();
        var request = AnyOf(operations.Select(operation => RequestOf(service.Protocol, operation, schemas)));
        var result = AnyOf(operations.Select(operation => ResultOf(operation, schemas)));
        var responses = Value.Map(
            ("200", Response("The result", result)),
            ("default", Response("An exception or error status", Value.Map(("type", "object"))))
        );
        return Value.Map(
            ("operationId", overloads[0].Target.Replace('/', '.')),
            ("tags", Value.List([service.Name])),
            ("summary", overloads[0].Name),
            ("description", Value.Optional(operations.Select(operation => operation.Description).FirstOrDefault(text => text is not null))),
            ("requestBody", Value.Map(("content", OpenApiParts.Content(Json, request, ExampleOf(service.Protocol, operations))))),
            ("responses", responses)
        );
    }

    private Value? ExampleOf(Protocol protocol, List<Operation> operations)
    {
        if (operations is not [var first, ..])
        {
            return null;
        }

        var arguments = Examples.Arguments(new ReplyType(protocol, first, contracts, options));
        var isOneMessage = protocol == Protocol.Grpc && !first.StreamsRequests;
        return isOneMessage ? arguments.Items[0] : arguments;
    }

    private static MapValue ResultOf(Operation operation, JsonSchemas schemas)
    {
        var schema = schemas.SchemaOf(operation.Result);
        return operation.StreamsReplies ? ListOf(schema) : schema;
    }

    private static MapValue RequestOf(Protocol protocol, Operation operation, JsonSchemas schemas)
    {
        var parameters = operation
            .Parameters.Select(parameter =>
                parameter.Name is null ? schemas.SchemaOf(parameter.Type) : schemas.SchemaOf(parameter.Type).With("title", parameter.Name)
            )
            .ToList();
        if (protocol == Protocol.Grpc)
        {
            return operation.StreamsRequests ? ListOf(parameters[0]) : parameters[0];
        }

        return Value.Map(
            ("type", "array"),
            ("prefixItems", parameters.Count > 0 ? Value.List(parameters) : null),
            ("items", MapValue.Empty),
            ("minItems", parameters.Count),
            ("maxItems", parameters.Count)
        );
    }
}
