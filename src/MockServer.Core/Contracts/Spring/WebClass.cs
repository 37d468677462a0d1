using System.Text.RegularExpressions;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;

namespace MockServer.Core.Contracts.Spring;

/// <summary>A Feign client, HTTP interface or controller: what its class-level annotations say about all of its routes.</summary>
/// <param name="Service">Its name in a registry; null if no jar tells it.</param>
public sealed partial record WebClass(TypeDefinition Type, string? Service, IReadOnlyList<string> Prefixes, bool IsServer)
{
    /// <summary>The mapping on the class, whose verbs and media types its methods inherit.</summary>
    public JavaAnnotation? Mapping { get; private init; }

    /// <summary>Whether a method needs its own <c>@ResponseBody</c> to answer with data, and not with a page.</summary>
    public bool RendersViews { get; private init; }

    /// <summary>Whether it can only be called over HTTP. A plain interface with mappings may as well be a Dubbo service.</summary>
    public static bool IsDeclared(TypeDefinition type) =>
        type.Annotations.Has("FeignClient", "HttpExchange", "RestController", "Controller")
        || type.Operations.Any(method => method.Annotations.Any(annotation => IsOfClient(annotation.SimpleName)));

    /// <param name="properties">Of the application's own configuration.</param>
    /// <exception cref="FormatException">A path names a property that nothing gives.</exception>
    public static WebClass Of(TypeDefinition type, TypeCatalog types, SpringProperties properties)
    {
        var annotations = types.AnnotationsOf(type.Name).ToList();
        var client = type.Annotations.Find("FeignClient");
        var isServer = type.Annotations.Has("RestController", "Controller");
        var mapping = annotations.Find("RequestMapping", "HttpExchange");
        var (service, root) = isServer
            ? (properties["spring.application.name"], ContextPath(properties))
            : (client?.Text("name", "value", "serviceId"), RootOf(client, properties));

        var paths = mapping?.Texts("value", "path", "url") is { Count: > 0 } given ? given : [""];
        var prefixes = paths.Select(path => root + "/" + PathOfUrl(properties.Fill(path))).ToList();
        return new WebClass(type, service is null ? null : properties.TryFill(service), prefixes, isServer)
        {
            Mapping = mapping,
            RendersViews = isServer && !annotations.Has("RestController", "ResponseBody"),
        };
    }

    private static bool IsOfClient(string annotation) => annotation == "RequestLine" || annotation.EndsWith("Exchange", StringComparison.Ordinal);

    private static string ContextPath(SpringProperties properties)
    {
        string[] keys = ["server.servlet.context-path", "server.context-path", "spring.webflux.base-path", "spring.mvc.servlet.path"];
        return string.Join('/', keys.Select(key => properties.TryFill(properties[key] ?? "")));
    }

    // A url that only the deployment knows is taken to have no path, which is what pointing it at the mock gives.
    private static string RootOf(JavaAnnotation? client, SpringProperties properties)
    {
        var url = properties.TryFill(client?.Text("url") ?? "") ?? "";
        var ofUrl = url.Contains("://") ? PathOfUrl(url) : "";
        return ofUrl + "/" + properties.Fill(client?.Text("path") ?? "");
    }

    private static string PathOfUrl(string url) => Origin().Replace(url, "");

    [GeneratedRegex(@"\A\w+://[^/]*")]
    private static partial Regex Origin();
}
