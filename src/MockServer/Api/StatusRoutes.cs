using MockServer.Core;
using MockServer.Core.Values;
using MockServer.Hosting;
using MockServer.Http.Responses;
using MockServer.Monitoring;

namespace MockServer.Api;

/// <summary>What the server says about itself.</summary>
internal sealed class StatusRoutes(Daemon daemon, Func<IReadOnlyList<ApiRoute>> routes)
{
    public IEnumerable<ApiRoute> All =>
        [
            new("GET /health", Access.Open, "503 while starting or stopping; else ok or degraded, by part", _ =>
                ApiReplies.Json(HealthReport.Of(daemon), daemon.Phase == Phase.Serving ? 200 : 503)
            )
            {
                Gives = "Health",
            },
            new("GET /metrics", Access.Open, "Metrics for Prometheus", MetricsAsync) { Gives = "text/plain" },
            new("GET /openapi.json", Access.Open, "This API", _ => ApiReplies.Json(ApiDescription.Of(routes()))) { Gives = "application/json" },
            new("GET /rules.schema.json", Access.Open, "The JSON Schema of rule files", _ =>
                ApiReplies.Bytes(About.Resource("rules.schema.json"), EncodedReply.JsonType)
            )
            {
                Gives = "application/json",
            },
            new("GET /api/server", Access.Space, "The version, and the ports to point an application at", Describe) { Gives = "Server" },
            new("GET /api/consumers", Access.Server, "Who is connected or subscribed, and to what", Consumers)
            {
                Gives = "ConsumerList",
                Parameters = ApiReplies.Paging,
            },
        ];

    private async Task<EncodedReply?> MetricsAsync(ApiRequest request) =>
        ApiReplies.Bytes(await daemon.Metrics.ScrapeAsync(), "text/plain; version=0.0.4; charset=utf-8");

    private EncodedReply Describe(ApiRequest request)
    {
        var ports = daemon
            .Ports.Advertised(daemon.Settings)
            .Open.Concat(daemon.Registries.Host.Endpoints.Select(endpoint => (Name: endpoint.Face, Number: endpoint.Address.Port)));
        return ApiReplies.Json(
            Value.Map(
                ("version", About.Version),
                ("advertise", Value.Optional(daemon.Settings.Advertise)),
                ("ports", MapValue.Of(ports.Select(port => new Member(port.Name, port.Number)))),
                ("tokenSpace", Value.Optional(request.TokenSpace))
            )
        );
    }

    private EncodedReply Consumers(ApiRequest request)
    {
        var connections = daemon
            .Registries.Host.Consumers.Select(consumer => new Connection(
                consumer.Application,
                consumer.Address,
                consumer.Face,
                consumer.Subscriptions,
                []
            ))
            .Concat(
                daemon.Mocks.Dubbo.Consumers.Select(consumer => new Connection(
                    consumer.Application,
                    consumer.Address.ToString(),
                    "dubbo",
                    [],
                    consumer.Services
                ))
            )
            .Concat(
                daemon.Mocks.GrpcConsumers.Select(consumer => new Connection(
                    consumer.Application,
                    consumer.Address.ToString(),
                    consumer.Transport.Name(),
                    [],
                    consumer.Services
                ))
            );
        static ListValue Sorted(IEnumerable<string> names) => Value.List(names.Distinct().Order(StringComparer.Ordinal));
        return ApiReplies.SortedPage(
            request,
            connections.GroupBy(connection => connection.Application ?? ""),
            application => application.Key + " ",
            application =>
                Value.Map(
                    ("application", application.Key.Length > 0 ? application.Key : Value.Null),
                    (
                        "connections",
                        Value.List(application.Select(connection => Value.Map(("protocol", connection.Protocol), ("address", connection.Address))))
                    ),
                    ("subscriptions", Sorted(application.SelectMany(connection => connection.Subscriptions))),
                    ("called", Sorted(application.SelectMany(connection => connection.Called)))
                )
        );
    }

    private sealed record Connection(
        string? Application,
        string Address,
        string Protocol,
        IEnumerable<string> Subscriptions,
        IEnumerable<string> Called
    );
}
