using Grpc.AspNetCore.Server;
using Grpc.AspNetCore.Server.Model;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using MockServer.Core.Answering;
using MockServer.Grpc.Forwarding;
using MockServer.Grpc.Serving;
using MockServer.Grpc.Standard;
using MockServer.Grpc.Wire;

namespace MockServer.Grpc;

/// <summary>Answers gRPC, gRPC-Web and Triple requests, on whichever port they arrive.</summary>
public sealed class GrpcEndpoint
{
    private readonly Driver _driver;
    private readonly Engine _engine;
    private readonly Responder _responder;
    private readonly ReflectionService _reflection;
    private readonly OpenConnections _connections = new();
    private readonly Lazy<RequestDelegate> _pipeline;

    public GrpcEndpoint(Driver driver, GrpcClient client, ILoggerFactory loggers)
    {
        _driver = driver;
        _engine = driver.Engine;
        _responder = new Responder(driver, client);
        _reflection = new ReflectionService(driver.Engine);

        // Not now, so that a server that gets no such call starts no slower for it.
        _pipeline = new Lazy<RequestDelegate>(() => BuildPipeline(loggers));
    }

    public IReadOnlyList<GrpcConsumer> Consumers => _connections.All;

    /// <summary>Whether a request on an HTTP mock port is one of ours. Native gRPC needs HTTP/2, which the HTTPS port has.</summary>
    public static bool Takes(HttpRequest request) =>
        request.ContentType is { } type
        && type.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase)
        && HttpMethods.IsPost(request.Method)
        && (type.Contains("grpc-web", StringComparison.OrdinalIgnoreCase) || HttpProtocol.IsHttp2(request.Protocol));

    public Task HandleAsync(HttpContext context) => _pipeline.Value(context);

    private static bool IsOfEndedCall(Exception error) => error is OperationCanceledException or IOException or InvalidOperationException;

    /// <summary>Grpc.AspNetCore's handler for one method that stands for all. It is called directly, since there is nothing to route.</summary>
    private RequestDelegate BuildPipeline(ILoggerFactory loggers)
    {
        var limits = _engine.Options.Limits;
        var services = new ServiceCollection()
            .AddSingleton(loggers)
            .AddLogging()
            .AddSingleton(this)
            .AddSingleton<IServiceMethodProvider<GrpcEndpoint>, EveryMethod>()
            .AddSingleton<IGrpcServiceActivator<GrpcEndpoint>>(new ThisInstance(this));
        services.AddGrpc(grpc =>
        {
            grpc.IgnoreUnknownServices = true;
            grpc.MaxReceiveMessageSize = limits.MaxBodySize;
            grpc.CompressionProviders = [new BoundedGzip(limits)];
        });
        var routes = new Routes(services.BuildServiceProvider());
        routes.MapGrpcService<GrpcEndpoint>();
        var handler = routes.DataSources.Single().Endpoints.Single().RequestDelegate!;
        var app = routes.CreateApplicationBuilder().UseGrpcWeb(new GrpcWebOptions { DefaultEnabled = true });
        app.Run(context =>
        {
            // Saves the scope that each request would otherwise be given.
            context.RequestServices = routes.ServiceProvider;
            return handler(context);
        });
        return app.Build();
    }

    private async Task ServeAsync(IAsyncStreamReader<byte[]> requests, IServerStreamWriter<byte[]> replies, ServerCallContext context)
    {
        var caller = new Caller(requests, replies, context, _engine);
        _connections.Note(context.GetHttpContext(), caller.Head);
        try
        {
            await (ReflectionService.Takes(caller.Head) ? _reflection.ServeAsync(caller) : _responder.ServeAsync(caller));
        }
        catch (Exception error) when (context.CancellationToken.IsCancellationRequested && IsOfEndedCall(error))
        {
            // The caller left, or its deadline passed and the library has told it so.
        }
        catch (Exception error) when (error is not RpcException)
        {
            var failure = Responder.FailureOf(error);
            _driver.Report(failure, $"{caller.Head.Service}/{caller.Head.Method}");
            context.Status = WireReply.Of(failure).Status;
        }

        await caller.AwaitEndAsync();
    }

    private sealed class EveryMethod : IServiceMethodProvider<GrpcEndpoint>
    {
        public void OnServiceMethodDiscovery(ServiceMethodProviderContext<GrpcEndpoint> context) =>
            context.AddDuplexStreamingMethod(RawMessages.Method("{service}", "{method}"), [], (endpoint, requests, replies, call) =>
                endpoint.ServeAsync(requests, replies, call)
            );
    }

    private sealed class ThisInstance(GrpcEndpoint endpoint) : IGrpcServiceActivator<GrpcEndpoint>
    {
        public GrpcActivatorHandle<GrpcEndpoint> Create(IServiceProvider serviceProvider) => new(endpoint, created: false, state: null);

        public ValueTask ReleaseAsync(GrpcActivatorHandle<GrpcEndpoint> service) => default;
    }

    private sealed class Routes(IServiceProvider services) : IEndpointRouteBuilder
    {
        public IServiceProvider ServiceProvider => services;

        public ICollection<EndpointDataSource> DataSources { get; } = [];

        public IApplicationBuilder CreateApplicationBuilder() => new ApplicationBuilder(services);
    }
}
