using MockServer.Core.Values;

namespace MockServer.Admin.Catalog;

/// <summary>The parts that all our OpenAPI documents spell alike.</summary>
internal static class OpenApiParts
{
    public const string Schemas = "#/components/schemas/";

    /// <summary>A path template without the star of <c>{*rest}</c>, which OpenAPI does not have.</summary>
    public static string PathOf(string template) => template.Replace("{*", "{");

    public static MapValue Content(string mediaType, Value schema, Value? example = null) =>
        Value.Map((mediaType, Value.Map(("schema", schema), ("example", example))));

    /// <summary>A document of mocked services, each of which is a tag.</summary>
    public static MapValue Document(string title, IEnumerable<KnownService> services, string? serverUrl, MapValue paths, MapValue schemas)
    {
        var tags = services
            .DistinctBy(service => service.Name)
            .Select(service => Value.Map(("name", service.Name), ("description", Value.Optional(service.Description))));
        return Value.Map(
            ("openapi", "3.1.0"),
            ("info", Value.Map(("title", title), ("version", "1"))),
            ("servers", serverUrl is null ? null : Value.List([Value.Map(("url", serverUrl))])),
            ("tags", Value.List(tags)),
            ("paths", paths),
            ("components", Value.Map(("schemas", schemas)))
        );
    }
}
