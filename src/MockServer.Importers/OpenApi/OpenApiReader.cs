using System.Text.RegularExpressions;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Generation;
using MockServer.Core.Paths;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Importers.OpenApi;

/// <summary>
/// Reads OpenAPI 2.0, 3.0 and 3.1, and skips only what is broken. Microsoft.OpenApi is not used, because it turns a very long
/// number into text, and gives up on a whole document for one ill-typed keyword.
/// </summary>
internal sealed partial class OpenApiReader
{
    private static readonly string[] Verbs = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];
    private readonly Spot _root;
    private readonly References _references;
    private readonly SchemaTranslator _schemas;
    private readonly ResponseReader _responses;
    private readonly string? _basePath;

    private OpenApiReader(ContractFile file, Node document)
    {
        _references = new References(file, document);
        _root = _references.Root;
        _basePath = UnlessRepeated(_root.Text("basePath"));
        var discriminators = new Discriminators(_root["components"]?["schemas"] ?? _root["definitions"], _references);
        _schemas = new SchemaTranslator(file.Name + "/", _references, discriminators);
        _responses = new ResponseReader(_root, _references, _schemas);
    }

    public static bool Recognizes(string name, byte[] bytes) => RootKeys.Of(bytes).Overlaps(["openapi", "swagger"]);

    public static Contract? Read(ContractFile file)
    {
        if (References.Parse(file.Bytes, file.Name, file.Limits, file.Problems) is not { } root)
        {
            return null;
        }

        var version = root["openapi"] ?? root["swagger"];
        if (version?.Value.ToText() is not ['2' or '3', ..])
        {
            file.Problems.Error(version ?? root, $"expected OpenAPI 2.0, 3.0 or 3.1, found {version?.Value.ToExcerpt()}");
            return null;
        }

        return new OpenApiReader(file, root).Read(file.Name);
    }

    [GeneratedRegex(@"\{([^{}]*)\}")]
    private static partial Regex Variable();

    [GeneratedRegex(@"\A(([^/]*:)?//[^/]*|[^/]*[:{][^/]*|[^/]+\.[^/0-9.]+(?=/|\z))")]
    private static partial Regex Authority();

    private Contract Read(string name)
    {
        var operations = new List<Operation>();

        // Of two operations on one path the later answers, so a variant such as /a#extra goes before the plain one.
        foreach (var entry in (_root["paths"]?.Entries ?? []).OrderBy(entry => !entry.Node.Name.AsSpan().ContainsAny('?', '#')))
        {
            var item = _references.Resolve(entry);
            var declared = (item?.Entries ?? []).Where(member => Verbs.Contains(member.Node.Name, StringComparer.OrdinalIgnoreCase));
            operations.AddRange(declared.Select(operation => ToOperation(entry.Node.Name, item!, operation)).OfType<Operation>());
        }

        if (operations.Count == 0)
        {
            _references.Warn(_root["paths"] ?? _root, "the document has no operation to answer");
        }

        var service = new TypeDefinition(name)
        {
            IsService = true,
            Description = _root["info"]?.Text("title"),
            Operations = operations,
        };
        List<TypeDefinition> types = [service, .. _schemas.Definitions()];
        _references.ClaimSideFiles();
        return new Contract(name, "openapi", TypeSystem.JsonSchema, types);
    }

    private Operation? ToOperation(string ownPath, Spot item, Spot written)
    {
        if (_references.Resolve(written) is not { } operation)
        {
            return null;
        }

        // Some documents tell two operations on one path apart by a query or a fragment.
        var verb = written.Node.Name.ToUpperInvariant();
        var path = $"{BasePath(operation["servers"], item["servers"], _root["servers"])}/{ownPath.Split('?', '#')[0].TrimStart('/')}";
        path = ownPath == "/" && path.Length > 1 ? path.TrimEnd('/') : path;

        path = Variable().Replace(path, variable => OurVariable(variable.Groups[1].Value));
        try
        {
            PathTemplate.Parse(operation.Value is MapValue ? path : throw new FormatException($"expected an object, found {operation.Value.Kind}"));
        }
        catch (FormatException error)
        {
            _references.Warn(operation, $"{verb} {Wording.Shorten(path)} is skipped: {error.Message}");
            return null;
        }

        var name = operation.Text("operationId") ?? $"{verb} {path}";
        var http = new HttpOperation(verb, path, _responses.Read(operation, name)) { Tag = TagOf(operation) };
        return new Operation(name, [.. Parameters(item, operation, name)], ResponseChoice.For(http, null, null, null)!.Type)
        {
            Description = operation.Text("summary") ?? operation.Text("description"),
            Http = http,
        };
    }

    // Spring writes {id:[0-9]+}, and API gateways {proxy+} for the rest of the path.
    private static string OurVariable(string written)
    {
        var name = written is [.. var rest, '+'] && !rest.Contains(':') ? "*" + rest : written.Split(':')[0];
        return $"{{{name}}}";
    }

    private static string? TagOf(Spot operation) => (operation["tags"]?.Children.FirstOrDefault()?.Value as TextValue)?.Text;

    // Springfox 3 writes an application's context path as basePath, and in every path too.
    private string? UnlessRepeated(string? basePath)
    {
        var prefix = $"/{basePath?.Trim('/')}/";
        var paths = (_root["paths"]?.Entries ?? []).ToList();
        if (prefix == "//" || paths.Count == 0 || !paths.TrueForAll(path => (path.Node.Name + "/").StartsWith(prefix, StringComparison.Ordinal)))
        {
            return basePath;
        }

        _references.Warn(_root["basePath"]!, "every path starts with it too, so it is not added again");
        return null;
    }

    /// <summary>The path of the first server, from the nearest list that has one.</summary>
    private string BasePath(params Spot?[] lists)
    {
        var server = lists.Select(list => list?.Children.FirstOrDefault()).FirstOrDefault(first => first?.Text("url") is not null);
        var url = server is null
            ? "/" + _basePath?.TrimStart('/')
            : Variable().Replace(server.Text("url")!, name => server["variables"]?[name.Groups[1].Value]?["default"]?.Value.ToText() ?? name.Value);
        return string.Concat(
            Authority().Replace(url.Split('?', '#')[0], "").Split('/').Where(part => part is not ("" or "." or "..")).Select(part => "/" + part)
        );
    }

    private IEnumerable<Parameter> Parameters(Spot item, Spot operation, string name)
    {
        var declared = (operation["parameters"]?.Children ?? [])
            .Concat(item["parameters"]?.Children ?? [])
            .Select(_references.Resolve)
            .OfType<Spot>()
            .Where(parameter => parameter.Text("name") is not null)
            .DistinctBy(parameter => (parameter.Text("name"), parameter.Text("in")));
        foreach (var parameter in declared)
        {
            var location = parameter.Text("in") is "formData" ? "form" : parameter.Text("in") ?? "query";
            yield return new Parameter(parameter.Text("name"), _responses.TypeOfParameter(parameter, $"{name}.{parameter.Text("name")}"), location);
        }

        if (_references.Resolve(operation["requestBody"])?["content"]?.Entries.MinBy(media => !ResponseChoice.IsJson(media.Node.Name)) is { } body)
        {
            yield return new Parameter("body", _schemas.TypeOf(_references.Resolve(body)?["schema"], name + ".request"), "body");
        }
    }
}
