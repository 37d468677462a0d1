using MockServer.Admin.Api;
using MockServer.Core;
using MockServer.Core.Values;
using MockServer.Http.Responses;

namespace MockServer.Admin.Routes;

/// <summary>What the server says about itself to anyone, from the moment that its admin port opens.</summary>
internal sealed class OpenRoutes(AdminOptions options, Lifecycle lifecycle, Task<ManagementApi> started)
{
    public IEnumerable<ApiRoute> All =>
        [
            new("GET /health", Access.Open, "503 while starting or stopping; else ok or degraded, by part", Health) { Gives = "Health" },
            new("GET /metrics", Access.Open, "Metrics for Prometheus", MetricsAsync) { Gives = "text/plain" },
            new("GET /openapi.json", Access.Open, "This API", DescribeAsync) { Gives = "application/json" },
            new("GET /rules.schema.json", Access.Open, "The JSON Schema of rule files", _ => Schema("rules.schema.json"))
            {
                Gives = "application/json",
            },
            new("GET /suite.schema.json", Access.Open, "The JSON Schema of suites", _ => Schema("suite.schema.json")) { Gives = "application/json" },
        ];

    private static EncodedReply Schema(string name) => ApiReplies.Bytes(About.Resource(name), EncodedReply.JsonType);

    private EncodedReply Health(ApiRequest request) =>
        lifecycle.IsServing ? ApiReplies.Json(options.Health()) : ApiReplies.Json(Value.Map(("status", lifecycle.Phase.Name())), 503);

    private async Task<EncodedReply?> MetricsAsync(ApiRequest request) =>
        ApiReplies.Bytes(await options.ScrapeMetrics(), "text/plain; version=0.0.4; charset=utf-8");

    private async Task<EncodedReply?> DescribeAsync(ApiRequest request)
    {
        var api = await started.WaitAsync(request.Aborted);
        return ApiReplies.Json(ApiDescription.Of([.. api.Routes, .. All]));
    }
}
