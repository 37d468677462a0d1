using Google.Protobuf;
using Grpc.Core;
using Grpc.Health.V1;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Grpc.Serving;
using MockServer.Grpc.Wire;
using ServingStatus = Grpc.Health.V1.HealthCheckResponse.Types.ServingStatus;

namespace MockServer.Grpc.Standard;

/// <summary>The standard health service, for the checks that no rule answers. Probes stay out of the journal.</summary>
internal static class HealthService
{
    private const string Name = "grpc.health.v1.Health";

    public static bool Takes(WireRequest request) => request is { Service: Name, Method: "Check" or "Watch", Messages: [_] };

    public static async Task ServeAsync(GrpcExchange exchange, Engine engine)
    {
        var caller = exchange.Caller;
        var service = HealthCheckRequest.Parser.ParseFrom(exchange.Wire.Messages[0]).Service;
        ServingStatus Current() => IsServed(service, exchange.Call, engine.Snapshot) ? ServingStatus.Serving : ServingStatus.ServiceUnknown;
        var status = Current();
        if (exchange.Wire.Method == "Check" && status == ServingStatus.ServiceUnknown)
        {
            caller.Conclude(
                new WireReply { Status = new Status(StatusCode.NotFound, $"No contract or rule has the service {Wording.Shorten(service)}") }
            );
            return;
        }

        await caller.WriteAsync(new HealthCheckResponse { Status = status }.ToByteArray());
        while (exchange.Wire.Method == "Watch")
        {
            await Task.Delay(TimeSpan.FromSeconds(1), engine.Options.Time, caller.Gone);
            var now = Current();
            if (now != status)
            {
                status = now;
                await caller.WriteAsync(new HealthCheckResponse { Status = status }.ToByteArray());
            }
        }
    }

    private static bool IsServed(string service, Call call, Snapshot snapshot)
    {
        var space = snapshot.Spaces.SpaceOf(call);
        bool IsServedOver(Protocol protocol) =>
            snapshot.Contracts.TypesOf(protocol).OperationsOf(service)?.Count > 0 || snapshot.HasRuleFor(protocol, service, space);

        return service is "" or Name || IsServedOver(Protocol.Grpc) || IsServedOver(Protocol.Dubbo);
    }
}
