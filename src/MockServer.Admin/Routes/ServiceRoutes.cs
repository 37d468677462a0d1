using MockServer.Admin.Api;
using MockServer.Admin.Catalog;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Spaces;
using MockServer.Core.Values;
using MockServer.Http.Responses;

namespace MockServer.Admin.Routes;

/// <summary>The services that contracts and rules describe.</summary>
internal sealed class ServiceRoutes(Engine engine, IServerFacts facts)
{
    private const int DefaultMethods = 2000;
    private const string OpenApiSummary = "The Dubbo and gRPC services as OpenAPI, a path for each method";

    // Listing reads every rule, and the console asks at each click and key press.
    private volatile Listing? _last;

    public IEnumerable<ApiRoute> All =>
        [
            new(
                "GET /api/services",
                Access.Space,
                "Every known service and method, with its types and an example call; those of contracts first",
                List
            )
            {
                Gives = "ServiceList",
                Parameters = ["q", "name", "target", "brief", "methods", .. ApiReplies.Paging],
            },
            new("GET /api/openapi.json", Access.Space, "The HTTP routes of jars and documents as one OpenAPI document", HttpOpenApi)
            {
                Gives = "application/json",
                Parameters = ["group"],
            },
            new("GET /dubbo/openapi/openapi.json", Access.Space, OpenApiSummary, request => ApiReplies.Json(OpenApi(request)))
            {
                Gives = "application/json",
                Parameters = ["group"],
            },
            new("GET /dubbo/openapi/openapi.yaml", Access.Space, OpenApiSummary, request => ApiReplies.Yaml(OpenApi(request)))
            {
                Gives = "application/yaml",
                Parameters = ["group"],
            },
        ];

    private static bool Mentions(KnownService service, KnownMethod method, string wanted)
    {
        string?[] texts = [service.Name, service.Description, method.Name, method.Target, method.Operation?.Description, method.Operation?.Http?.Tag];
        return texts.Any(text => text?.Contains(wanted, StringComparison.OrdinalIgnoreCase) == true);
    }

    private List<KnownService> Known(Snapshot snapshot, ApiRequest request)
    {
        string[] spaces = request.TokenSpace is null ? [Space.Default, request.Space] : [request.Space];
        if (_last is not { } last || !ReferenceEquals(last.Snapshot, snapshot) || !last.Spaces.SequenceEqual(spaces))
        {
            _last = last = new Listing(snapshot, spaces, KnownService.All(snapshot, spaces));
        }

        return last.Services;
    }

    private EncodedReply List(ApiRequest request)
    {
        var snapshot = engine.Snapshot;
        var name = request.Query("name");
        var target = request.Query("target");
        var wanted = request.Query("q") ?? "";
        var isBrief = request.Query("brief") == "true";
        var maxMethods = request.WholeNumber("methods") ?? DefaultMethods;
        bool IsWanted(KnownService service, KnownMethod method) => (target is null || method.Target == target) && Mentions(service, method, wanted);

        var services = Known(snapshot, request)
            .Where(service => name is null || service.Name == name)
            .Select(service => service with { Methods = [.. service.Methods.Where(method => IsWanted(service, method))] })
            .Where(service => service.Methods.Count > 0);
        return ApiReplies.SortedPage(
            request,
            services,
            service => $"{(service.Contract is null ? 1 : 0)} {service.Name} {service.Protocol.Name()}",
            service => new ServiceDescription(service, snapshot.Contracts, engine.OptionsOf(request.Space), isBrief, maxMethods).ToValue()
        );
    }

    private MapValue OpenApi(ApiRequest request)
    {
        var snapshot = engine.Snapshot;
        var services = InGroups(snapshot, request).FindAll(service => service.Protocol != Protocol.Http);
        return new RpcOpenApi(snapshot.Contracts, engine.Options).Describe(services, MockUrl(request));
    }

    private EncodedReply HttpOpenApi(ApiRequest request)
    {
        var snapshot = engine.Snapshot;
        var services = InGroups(snapshot, request).FindAll(service => service is { Protocol: Protocol.Http, Contract: not null });
        return ApiReplies.Json(new HttpOpenApi(snapshot.Contracts).Describe(services, MockUrl(request)));
    }

    private List<KnownService> InGroups(Snapshot snapshot, ApiRequest request)
    {
        var groups = request.Query("group")?.Split(',', StringSplitOptions.TrimEntries);
        return
        [
            .. Known(snapshot, request).Where(service => groups?.Any(service.IsIn) != false).OrderBy(service => service.Name, StringComparer.Ordinal),
        ];
    }

    private string? MockUrl(ApiRequest request)
    {
        var port = facts.AdvertisedPorts.FirstOrDefault(port => port.Name == "http").Number;
        return port > 0 ? $"http://{facts.AdvertisedHost ?? request.Context.Request.Host.Host}:{port}" : null;
    }

    private sealed record Listing(Snapshot Snapshot, string[] Spaces, List<KnownService> Services);
}
