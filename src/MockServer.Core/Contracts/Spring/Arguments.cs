using System.Text.RegularExpressions;
using MockServer.Core.Paths;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;

namespace MockServer.Core.Contracts.Spring;

/// <summary>Works out where a request has each argument of a method.</summary>
/// <param name="path">The route's template.</param>
/// <param name="written">The path as its annotation has it, in which Feign also names the query.</param>
internal sealed class Arguments(Operation method, Mapping mapping, string path, string written, bool isServer, TypeCatalog types)
{
    private readonly Queue<string> _unclaimedVariables = new(
        PathTemplate
            .Parse(path)
            .Names.Except(method.Parameters.Select(parameter => NameOf(parameter, parameter.Annotations.Find("PathVariable")) ?? ""))
    );

    /// <summary>The parameters that a request fills. A <c>Pageable</c> becomes its two numbers.</summary>
    public List<(Parameter Parameter, ArgumentSource Source)> All() => [.. method.Parameters.SelectMany(SourcesOf)];

    private static string? NameOf(Parameter parameter, JavaAnnotation? annotation) => annotation?.Text("value", "name") ?? parameter.Name;

    private static (Parameter, ArgumentSource) PageNumber(string name, string fallback) =>
        (new Parameter(name, new ScalarType(ScalarKind.Int)), new ArgumentSource("query", name, fallback));

    private IEnumerable<(Parameter, ArgumentSource)> SourcesOf(Parameter parameter)
    {
        if (WebTypes.IsPageable(parameter.Type))
        {
            return [PageNumber("page", "0"), PageNumber("size", "20")];
        }

        if (SourceOf(parameter) is not { } source)
        {
            return [];
        }

        var name = source.Name.Length > 0 ? source.Name : parameter.Name;
        var type = WebTypes.IsFile(parameter.Type) ? WebTypes.Bytes : WebTypes.BodyOf(parameter.Type);
        return [(new Parameter(name, type with { Facets = parameter.Type.Facets }), source)];
    }

    private ArgumentSource? SourceOf(Parameter parameter)
    {
        foreach (var annotation in parameter.Annotations)
        {
            if (annotation.SimpleName == "Param" && mapping.IsRequestLine)
            {
                return InRequestLine(NameOf(parameter, annotation) ?? "");
            }

            // The server supplies these, or they are in a place that is not read.
            if (annotation.SimpleName is "RequestAttribute" or "SessionAttribute" or "MatrixVariable" or "AuthenticationPrincipal")
            {
                return null;
            }

            var location = annotation.SimpleName switch
            {
                "PathVariable" => "path",
                "RequestParam" => WebTypes.IsFile(parameter.Type) ? ArgumentSource.Part : "query",
                "RequestHeader" or "HeaderMap" => "header",
                "CookieValue" => "cookie",
                "RequestPart" => ArgumentSource.Part,
                "RequestBody" => "body",
                "SpringQueryMap" or "QueryMap" or "ModelAttribute" => ArgumentSource.Fields,
                _ => null,
            };
            if (location is not null)
            {
                return Annotated(parameter, annotation, location);
            }
        }

        return Unannotated(parameter);
    }

    private ArgumentSource? Annotated(Parameter parameter, JavaAnnotation annotation, string location)
    {
        var isRequired = !annotation.IsFalse("required") && JdkTypes.InsideOptional(parameter.Type) is null;
        if (location is "body" or ArgumentSource.Fields)
        {
            return new ArgumentSource(location, "") { IsRequired = isRequired && location == "body" };
        }

        var takesAll = types.Resolve(parameter.Type) is MapType or NamedType { Name: "org.springframework.http.HttpHeaders" };
        if (takesAll && annotation.Text("value", "name") is null)
        {
            return location == "query" ? new ArgumentSource(ArgumentSource.Fields, "") : null;
        }

        var name = NameOf(parameter, annotation);
        if (name is null && location == "path")
        {
            _unclaimedVariables.TryDequeue(out name);
        }

        // Without its name the argument cannot be read, but the route still answers.
        var fallback = annotation.Elements["defaultValue"]?.ToText();
        return name is null ? null : new ArgumentSource(location, name, fallback) { IsRequired = isRequired && fallback is null };
    }

    // A client sends what has no annotation as the body; a controller takes it from the query.
    private ArgumentSource? Unannotated(Parameter parameter)
    {
        if (WebTypes.IsFile(parameter.Type))
        {
            return new ArgumentSource(ArgumentSource.Part, parameter.Name ?? "file");
        }

        if (WebTypes.IsSupplied(parameter.Type) && !WebTypes.IsEntity(parameter.Type))
        {
            return null;
        }

        if (!isServer || WebTypes.IsEntity(parameter.Type))
        {
            return new ArgumentSource("body", "") { IsRequired = true };
        }

        var resolved = types.Resolve(parameter.Type);
        if (resolved is MapType || (resolved is NamedType named && types.Find(named.Name)?.Constants is null))
        {
            return new ArgumentSource(ArgumentSource.Fields, "");
        }

        return parameter.Name is null ? null : new ArgumentSource("query", parameter.Name);
    }

    private ArgumentSource InRequestLine(string name)
    {
        if (PathTemplate.Parse(path).Names.Contains(name))
        {
            return new ArgumentSource("path", name) { IsRequired = true };
        }

        var variable = Regex.Escape($"{{{name}}}");
        if (Regex.Match(written, $"[?&]([^=&]+)={variable}") is { Success: true } inQuery)
        {
            return new ArgumentSource("query", inQuery.Groups[1].Value);
        }

        var header = method.Annotations.Find("Headers")?.Texts("value").FirstOrDefault(line => line.Contains($"{{{name}}}"));

        // What is left is a field of a form, which is looked for where the query's are.
        return header is null ? new ArgumentSource("query", name) : new ArgumentSource("header", header.Split(':')[0].Trim());
    }
}
