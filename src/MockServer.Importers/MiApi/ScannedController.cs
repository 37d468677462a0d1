using System.Text.RegularExpressions;
using MockServer.Core.Values;

namespace MockServer.Importers.MiApi;

/// <summary>The HTTP scanner's methods as OpenAPI paths.</summary>
internal static partial class ScannedController
{
    public static MapValue PathsOf(IEnumerable<Value> methods, Func<string, bool> isFree) =>
        MapValue.Of(
            methods
                .SelectMany(method => VerbsOf(method).Select(verb => (Verb: verb, Path: PathOf(method), Method: method)))
                .Where(route => isFree($"{route.Verb} {route.Path}"))
                .GroupBy(route => route.Path, route => new Member(route.Verb.ToLowerInvariant(), OperationOf(route.Verb, route.Path, route.Method)))
                .Select(path => new Member(path.Key, MapValue.Of(path)))
        );

    private static string[] VerbsOf(Value method) =>
        method["apiMethod"] is TextValue { Text.Length: > 0 } verb ? [verb.Text.ToUpperInvariant()] : ["GET", "POST"];

    // In the spelling that a contract ends up with, so that it can be compared with those of others.
    private static string PathOf(Value method) =>
        "/"
        + Variable()
            .Replace(
                (method["apiPath"] as TextValue ?? throw new FormatException("a method has no apiPath")).Text.Split('?', '#')[0].TrimStart('/'),
                "{$1}"
            );

    private static IReadOnlyList<Value> Layers(Value? list) => (list as ListValue)?.Items ?? [];

    private static string NameOf(Value layer) => (layer["paramKey"] ?? layer["paramName"])?.ToText() ?? "";

    private static MapValue OperationOf(string verb, string path, Value method)
    {
        static MapValue Content(Value schema) => Value.Map(("content", Value.Map(("application/json", Value.Map(("schema", schema))))));
        var given = Layers(method["paramsLayerList"]);
        var body = verb == "GET" ? null : given.FirstOrDefault(layer => Layers(layer["childList"]).Count > 0);
        var result = method["responseLayer"] is ListValue roots ? roots.Items.ElementAtOrDefault(0) : method["responseLayer"];
        return Value.Map(
            ("summary", method["apiName"]),
            ("description", method["description"]),
            (
                "parameters",
                Value.List(
                    given
                        .Where(layer => layer != body)
                        .Select(layer =>
                            Value.Map(
                                ("name", NameOf(layer)),
                                ("in", path.Contains($"{{{NameOf(layer)}}}", StringComparison.Ordinal) ? "path" : "query"),
                                ("schema", SchemaOf(layer))
                            )
                        )
                )
            ),
            ("requestBody", body is null ? null : Content(SchemaOf(body))),
            ("responses", Value.Map(("200", Content(result is null ? MapValue.Empty : SchemaOf(result)).With("description", "OK"))))
        );
    }

    private static MapValue SchemaOf(Value layer)
    {
        var children = Layers(layer["childList"]);
        var schema = layer["paramType"]?.ToText() switch
        {
            "0" => Value.Map(("type", "string")),
            "3" => Value.Map(("type", "integer"), ("format", "int32")),
            "9" or "10" => Value.Map(("type", "integer"), ("minimum", 0), ("maximum", 127)),
            "11" => Value.Map(("type", "integer")),
            "4" => Value.Map(("type", "number")),
            "6" or "7" => Value.Map(("type", "string"), ("format", "date-time")),
            "8" => Value.Map(("type", "boolean")),
            "12" => Value.Map(("type", "array"), ("items", children is [var item, ..] ? SchemaOf(item) : MapValue.Empty)),
            _ => Value.Map(
                ("type", "object"),
                ("properties", MapValue.Of(children.Select(child => new Member(NameOf(child), SchemaOf(child)))).Without("serialVersionUID"))
            ),
        };
        return layer["paramNote"] is TextValue { Text.Length: > 0 } note ? schema.With("description", note) : schema;
    }

    [GeneratedRegex(@"\{([^{}:+]*)[^{}]*\}")]
    private static partial Regex Variable();
}
