using MockServer.Core.Contracts;
using MockServer.Core.Matching;
using MockServer.Core.Paths;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Types.Schema;
using MockServer.Core.Values;

namespace MockServer.Admin.Catalog;

/// <summary>The HTTP operations of the contracts, those of Spring's annotations among them, as one OpenAPI document.</summary>
internal sealed class HttpOpenApi(ContractSet contracts)
{
    private readonly JsonSchemas _schemas = new(contracts.TypesOf(TypeSystem.JsonSchema), OpenApiParts.Schemas);
    private readonly HashSet<string> _operationIds = [];

    public MapValue Describe(IReadOnlyList<KnownService> services, string? serverUrl)
    {
        var operations = services.SelectMany(service => service.Methods).Select(method => method.Operation).OfType<Operation>();

        // OpenAPI takes two paths that differ only in their variables' names for one, so the first spelling stands for both.
        var paths = MapValue.Of(operations.GroupBy(operation => HttpTarget.ShapeOf(PathOf(operation))).Select(DescribePath));
        return OpenApiParts.Document("HTTP services", services, serverUrl, paths, _schemas.Definitions());
    }

    private static string PathOf(Operation operation) => OpenApiParts.PathOf(operation.Http!.Path);

    private Member DescribePath(IEnumerable<Operation> onPath)
    {
        var path = PathOf(onPath.First());
        var verbs = onPath.DistinctBy(operation => operation.Http!.Method);
        return new Member(
            path,
            MapValue.Of(verbs.Select(operation => new Member(operation.Http!.Method.ToLowerInvariant(), Describe(operation, path))))
        );
    }

    private MapValue Describe(Operation operation, string path)
    {
        var id = operation.Name;
        for (var number = 2; !_operationIds.Add(id); number++)
        {
            id = $"{operation.Name}_{number}";
        }

        var responses = operation.Http!.Responses.GroupBy(response => response.Status).Select(DescribeResponse);
        return Value.Map(
            ("operationId", id),
            ("tags", Value.List([operation.Service])),
            ("description", Value.Optional(operation.Description)),
            ("parameters", Value.List(ParametersOf(operation, path))),
            ("requestBody", RequestBodyOf(operation)),
            ("responses", MapValue.Of(responses))
        );
    }

    private IEnumerable<Value> ParametersOf(Operation operation, string path)
    {
        var ownNames = PathTemplate.Parse(PathOf(operation)).Names;
        foreach (var (name, ownName) in PathTemplate.Parse(path).Names.Zip(ownNames))
        {
            var type = operation.Parameters.FirstOrDefault(parameter => parameter.Location == "path" && parameter.Name == ownName)?.Type;
            yield return Describe(name, "path", type ?? new ScalarType(ScalarKind.String), isRequired: true);
        }

        var others = operation.Parameters.Where(parameter => parameter is { Location: "query" or "header" or "cookie", Name: not null });
        foreach (var parameter in others.DistinctBy(parameter => (parameter.Location, parameter.Name)))
        {
            yield return Describe(parameter.Name!, parameter.Location!, parameter.Type, parameter.Type.Facets.IsRequired);
        }
    }

    private MapValue Describe(string name, string location, TypeRef type, bool isRequired) =>
        Value.Map(("name", name), ("in", location), ("required", isRequired), ("schema", _schemas.SchemaOf(type)));

    private MapValue? RequestBodyOf(Operation operation)
    {
        if (operation.Parameters.FirstOrDefault(parameter => parameter.Location == "body") is { } body)
        {
            return Value.Map(("content", OpenApiParts.Content("application/json", _schemas.SchemaOf(body.Type))));
        }

        var parts = operation.Parameters.Where(parameter => parameter.Location == ArgumentSource.Part);
        var properties = MapValue.Of(parts.Select(part => new Member(part.Name!, _schemas.SchemaOf(part.Type))));
        var form = Value.Map(("type", "object"), ("properties", properties));
        return properties.Members.Count == 0 ? null : Value.Map(("content", OpenApiParts.Content("multipart/form-data", form)));
    }

    private Member DescribeResponse(IGrouping<string, HttpResponse> ofStatus)
    {
        var bodies = ofStatus.Where(response => response.MediaType is not null);
        var content = MapValue.Of(bodies.SelectMany(response => OpenApiParts.Content(response.MediaType!, _schemas.SchemaOf(response.Type)).Members));
        return new Member(ofStatus.Key, Value.Map(("description", "The reply"), ("content", content.Members.Count > 0 ? content : null)));
    }
}
