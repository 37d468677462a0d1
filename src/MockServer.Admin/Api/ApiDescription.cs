using System.Text;
using MockServer.Admin.Catalog;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Admin.Api;

/// <summary>The management API's OpenAPI document, made from its routes so that the two cannot drift apart.</summary>
internal static class ApiDescription
{
    public static MapValue Of(IReadOnlyList<ApiRoute> routes)
    {
        string Text(string resource) => Encoding.UTF8.GetString(About.Resource(resource)!);
        var components = (MapValue)YamlReader.Read(Text("schemas.yaml"), Limits.Default)[0].Value;
        var ofRules = (MapValue)JsonReader.Read(Text("rules.schema.json").Replace("#/definitions/", OpenApiParts.Schemas))["definitions"]!;
        var paths = routes
            .GroupBy(route => OpenApiParts.PathOf(route.Target.Route.Text))
            .Select(path => new Member(
                path.Key,
                MapValue.Of(path.Select(route => new Member(route.Target.Method.ToLowerInvariant(), Describe(route))))
            ));
        return Value.Map(
            ("openapi", "3.1.0"),
            ("info", Value.Map(("title", "MockServer management API"), ("version", About.Version))),
            ("paths", MapValue.Of(paths)),
            ("components", components.With("schemas", new MapValue([.. ((MapValue)components["schemas"]!).Members, .. ofRules.Members])))
        );
    }

    private static MapValue Describe(ApiRoute route)
    {
        var inPath = route.Target.Route.Names.Select(name =>
            Value.Map(("name", name), ("in", "path"), ("required", true), ("schema", Value.Map(("type", "string"))))
        );
        var shared = route
            .Parameters.Concat(route.Access == Access.Open ? [] : ["space"])
            .Select(name => Reference("#/components/parameters/" + name));
        var body = route.Takes is null
            ? null
            : Value.Map(("required", true), ("content", Content(route.Takes, "application/json", "application/yaml")));
        return Value.Map(
            ("summary", route.Summary),
            ("description", Value.Optional(route.Access == Access.Server ? "A space's token is refused." : null)),
            ("security", route.Access == Access.Open ? ListValue.Empty : Value.List([Value.Map(("token", ListValue.Empty)), MapValue.Empty])),
            ("parameters", Value.List(inPath.Concat(shared))),
            ("requestBody", body),
            ("responses", ResponsesOf(route))
        );
    }

    private static MapValue ResponsesOf(ApiRoute route)
    {
        var status = route.Gives is null ? "204" : route.Status.ToString();
        var done = Value.Map(("description", "Done"), ("content", route.Gives is null ? null : Content(route.Gives, "application/json")));
        var refused = Value.Map(("description", "Refused, and nothing was changed"), ("content", Content("Problem", "application/problem+json")));
        return Value.Map((status, done), ("default", refused));
    }

    private static MapValue Reference(string to) => Value.Map(("$ref", to));

    private static MapValue Content(string schemaOrType, params string[] types) =>
        schemaOrType.Contains('/')
            ? Value.Map((schemaOrType, MapValue.Empty))
            : MapValue.Of(types.Select(type => new Member(type, Value.Map(("schema", Reference(OpenApiParts.Schemas + schemaOrType))))));
}
