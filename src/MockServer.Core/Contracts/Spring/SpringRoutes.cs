using MockServer.Core.Types;
using MockServer.Core.Types.Jackson;
using MockServer.Core.Types.Java;

namespace MockServer.Core.Contracts.Spring;

/// <summary>
/// Makes HTTP operations of the annotated methods in jars.
/// This happens when contracts are joined, since a client may inherit its methods from another jar.
/// </summary>
/// <param name="warn">Told of each class or method that is skipped, and why.</param>
internal sealed class SpringRoutes(JacksonView view, Action<Contract, string> warn)
{
    private const string Json = "application/json";
    private static readonly string[] UsualVerbs = ["GET", "POST", "PUT", "DELETE", "PATCH"];
    private static readonly Dictionary<string, string> Statuses = new() { ["CREATED"] = "201", ["ACCEPTED"] = "202", ["NO_CONTENT"] = "204" };

    private readonly JacksonSchemas _schemas = new(view);
    private readonly TypeCatalog _types = view.Types;

    /// <summary>For each jar that has routes, a contract of the same name that holds them. Each holds the schemas that no earlier one does.</summary>
    public List<Contract> Of(IReadOnlyList<Contract> jars)
    {
        var candidates = _types.All.Where(type => type is { MayHaveRoutes: true, TypeParameters.Count: 0 }).ToList();
        var inherited = candidates
            .Where(WebClass.IsDeclared)
            .SelectMany(type => MappedLineage(type, _types).Skip(1))
            .Select(type => type.Name)
            .ToHashSet();
        bool IsEntry(TypeDefinition type) =>
            type.Annotations.Has("FeignClient", "RestController", "Controller")
            || (type.IsAbstract && HasMappings(type) && !inherited.Contains(type.Name));
        var entries = candidates.Where(IsEntry).ToHashSet(ReferenceEqualityComparer.Instance);

        var contracts = new List<Contract>();
        foreach (var jar in entries.Count == 0 ? [] : jars)
        {
            var services = jar
                .Types.Where(entries.Contains)
                .Select(type => ServiceOf(type, jar))
                .Where(service => service.Operations.Count > 0)
                .ToList();
            if (services.Count > 0)
            {
                contracts.Add(new Contract(jar.Name, jar.Format, TypeSystem.JsonSchema, [.. services, .. _schemas.Definitions()]));
            }
        }

        return contracts;
    }

    private static bool HasMappings(TypeDefinition type) => type.Operations.Any(method => method.Annotations.Any(Mapping.IsOne));

    private static IEnumerable<TypeDefinition> MappedLineage(TypeDefinition type, TypeCatalog types) =>
        types.Lineage(type.Name).Where(ancestor => ancestor.Name == type.Name || HasMappings(ancestor));

    /// <summary>A method as its nearest declaration has it, with the annotations and names that only farther ones give.</summary>
    private static Operation Merge(IReadOnlyList<Operation> nearestFirst) =>
        nearestFirst[0] with
        {
            Annotations = [.. nearestFirst.SelectMany(method => method.Annotations)],
            Description = nearestFirst.Select(method => method.Description).FirstOrDefault(text => text is not null),
            Parameters =
            [
                .. nearestFirst[0].Parameters.Select((parameter, index) => parameter with
                {
                    Name = nearestFirst.Select(method => method.Parameters[index].Name).FirstOrDefault(name => name is not null),
                    Annotations = [.. nearestFirst.SelectMany(method => method.Parameters[index].Annotations)],
                }),
            ],
        };

    private static HttpResponse ResponseOf(Operation method, TypeRef result, TypeRef schema, string? produces)
    {
        var status = Statuses.GetValueOrDefault(method.Annotations.Find("ResponseStatus")?.Text("value", "code") ?? "", "200");
        var mediaType = result switch
        {
            VoidType => null,
            ScalarType { Kind: ScalarKind.String } => produces ?? "text/plain;charset=UTF-8",
            ScalarType { Kind: ScalarKind.Bytes } => produces ?? "application/octet-stream",
            _ => produces is null or "*/*" ? Json : produces,
        };
        return new HttpResponse(status, mediaType, schema);
    }

    private TypeDefinition ServiceOf(TypeDefinition type, Contract jar)
    {
        var operations = new List<Operation>();
        Attempt(jar, $"the routes of {type.Name} are", () =>
        {
            var owner = WebClass.Of(type, _types, jar.SpringProperties);
            var methods = _types.DeclarationsOf(type.Name).GroupBy(method => (method.Name, string.Join(',', method.Parameters.Select(ErasedType))));
            foreach (var method in methods.Select(same => Merge([.. same])).Where(method => method.Annotations.Any(Mapping.IsOne)))
            {
                Attempt(jar, $"the route of {type.Name}.{method.Name} is", () => operations.AddRange(RoutesOf(method, owner, jar).ToList()));
            }
        });
        return new TypeDefinition(type.Name) { IsService = true, Description = type.Description, Operations = operations };

        static string ErasedType(Parameter parameter) => JavaTypeNames.Erase(parameter.Type);
    }

    private void Attempt(Contract jar, string what, Action read)
    {
        try
        {
            read();
        }
        catch (FormatException error)
        {
            warn(jar, $"{what} skipped: {error.Message}");
        }
    }

    private IEnumerable<Operation> RoutesOf(Operation method, WebClass owner, Contract jar)
    {
        var answersWithData = !owner.RendersViews || method.Annotations.Has("ResponseBody") || WebTypes.IsEntity(method.Result);
        if (!answersWithData || WebTypes.IsView(method.Result))
        {
            throw new FormatException("it renders a page, and only data is generated; write a rule for it");
        }

        var mapping = Mapping.Of(method.Annotations.First(Mapping.IsOne));
        var verbs = mapping.Verbs.Count > 0 ? mapping.Verbs : owner.Mapping?.Texts("method") ?? [];
        var result = WebTypes.BodyOf(method.Result);
        result = method.StreamsReplies && result != WebTypes.Bytes ? new ListType(result) : result;
        var produces = mapping.Annotation.Text("produces", "accept") ?? owner.Mapping?.Text("produces", "accept");
        var response = ResponseOf(method, result, _schemas.SchemaOf(result), produces);
        foreach (var written in owner.Prefixes.SelectMany(prefix => mapping.Paths.Select(path => $"{prefix}/{jar.SpringProperties.Fill(path)}")))
        {
            var path = Mapping.ToTemplate(written);
            var arguments = new Arguments(method, mapping, path, written, owner.IsServer, _types).All();
            var bound = new Operation(method.Name, [.. arguments.Select(argument => argument.Parameter)], result) { Service = method.Service };
            var java = new JavaRoute(owner.Service, bound, [.. arguments.Select(argument => argument.Source)])
            {
                IsServer = owner.IsServer,
                QueryConditions = mapping.Annotation.Texts("params"),
            };
            foreach (var verb in verbs.Count > 0 ? verbs : VerbsWhenUnnamed(java))
            {
                yield return new Operation(method.Name, ParametersOf(java), response.Type)
                {
                    Description = method.Description,
                    Http = new HttpOperation(verb, path, [response]) { Java = java },
                };
            }
        }
    }

    // A controller takes any verb. Feign sends GET, which the JDK's client turns into POST when there is a body.
    private static string[] VerbsWhenUnnamed(JavaRoute java)
    {
        if (java.IsServer)
        {
            return UsualVerbs;
        }

        return java.Sources.Any(source => source.Location == "body") ? ["GET", "POST"] : ["GET"];
    }

    private List<Parameter> ParametersOf(JavaRoute java)
    {
        var parameters = new List<Parameter>();
        foreach (var (parameter, source) in java.Method.Parameters.Zip(java.Sources))
        {
            if (source.Location == ArgumentSource.Fields)
            {
                var fields = _types.Resolve(parameter.Type) is NamedType named ? _types.ShapeOf(named)?.Fields : null;
                parameters.AddRange((fields ?? []).Select(field => new Parameter(field.Name, _schemas.SchemaOf(field.Type), "query")));
                continue;
            }

            var schema = _schemas.SchemaOf(parameter.Type);
            var name = source.Location == "body" ? null : source.Name;
            parameters.Add(new Parameter(name, schema with { Facets = schema.Facets with { IsRequired = source.IsRequired } }, source.Location));
        }

        return parameters;
    }
}
