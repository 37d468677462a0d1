using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Logging;
using MockServer.Admin.Api;
using MockServer.Admin.Routes;
using MockServer.Admin.WireMock;
using MockServer.Core;
using MockServer.Core.Paths;
using MockServer.Core.Spaces;
using MockServer.Core.Values;
using MockServer.Http.Requests;
using MockServer.Http.Responses;
using MockServer.State;
using MockServer.Storage;

namespace MockServer.Admin;

/// <summary>Serves the admin port: finds the route, checks access, and turns every refusal into a problem.</summary>
/// <param name="started">The port opens first, so that <c>/health</c> can say "starting" while a large store loads.</param>
public sealed class AdminEndpoint(AdminOptions options, Lifecycle lifecycle, Task<ManagementApi> started, ILogger log)
{
    private readonly Lazy<IReadOnlyList<ApiRoute>> _openRoutes = new(() => [.. new OpenRoutes(options, lifecycle, started).All]);

    private ManagementApi? Api => started.IsCompletedSuccessfully ? started.Result : null;

    public async Task HandleAsync(HttpContext context)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        EncodedReply? reply;
        try
        {
            using var lease = Api?.Bodies.Open();
            reply = await DispatchAsync(context, lease);
        }
        catch (Exception error) when (error is not (OperationCanceledException or BadHttpRequestException) && !context.Response.HasStarted)
        {
            reply = ToProblem(error, context);
        }

        if (reply is not null)
        {
            await reply.SendAsync(context);
        }
    }

    private static int StatusOf(RefusalKind kind) =>
        kind switch
        {
            RefusalKind.Unauthenticated => StatusCodes.Status401Unauthorized,
            RefusalKind.Forbidden => StatusCodes.Status403Forbidden,
            RefusalKind.NotFound => StatusCodes.Status404NotFound,
            RefusalKind.Unsupported => StatusCodes.Status405MethodNotAllowed,
            RefusalKind.Conflict => StatusCodes.Status409Conflict,
            RefusalKind.Stale => StatusCodes.Status412PreconditionFailed,
            RefusalKind.TooLarge => StatusCodes.Status413PayloadTooLarge,
            RefusalKind.Unavailable => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status400BadRequest,
        };

    private Task<EncodedReply?> DispatchAsync(HttpContext context, BodyMemory.Lease? lease)
    {
        AccessCheck.RefuseForeignPages(context.Request, options.NeedsToken);
        if (ConsoleFiles.Find(context) is { } file)
        {
            return Task.FromResult<EncodedReply?>(file);
        }

        var url = HttpCall.UrlOf(context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget);
        var segments = PathTemplate.Split(url.Split('?')[0]);

        // WireMock takes its routes with a slash at the end too.
        if (segments is ["__admin", _, .., ""])
        {
            segments = segments[..^1];
        }

        var route = FindRoute(context, segments);
        var pathValues = route.Target.Route.Capture(segments)!;
        if (route.Access == Access.Open)
        {
            return route.Handle(new ApiRequest(context, pathValues, null, null, options.Limits));
        }

        var tokenSpace = Serving().Access.Authenticate(context.Request);
        var request = new ApiRequest(context, pathValues, tokenSpace, tokenSpace, options.Limits);
        var space = request.Query("space", Space.CheckName) ?? request.Header(Space.Header, Space.CheckName) ?? tokenSpace;
        if (tokenSpace is not null && (space != tokenSpace || route.Access == Access.Server))
        {
            throw AccessCheck.OutsideSpace(tokenSpace);
        }

        return route.Handle(request with { NamedSpace = space, Lease = lease });
    }

    private ManagementApi Serving() =>
        lifecycle.IsServing && Api is { } api ? api : throw new RefusalException(RefusalKind.Unavailable, $"The server is {lifecycle.Phase.Name()}.");

    private ApiRoute FindRoute(HttpContext context, string[] segments)
    {
        var verb = HttpMethods.IsHead(context.Request.Method) ? HttpMethods.Get : context.Request.Method;
        var isWireMocks = WireMockApi.Takes(context.Request);
        var routes = isWireMocks ? Serving().WireMockRoutes : _openRoutes.Value.Concat(Api?.Routes ?? []);
        var onPath = routes.Where(route => route.Target.Route.Matches(segments)).ToList();
        if (onPath.Where(route => route.Target.Method == verb).MaxBy(route => route.Target.Literalness, StringComparer.Ordinal) is { } found)
        {
            return found;
        }

        if (isWireMocks)
        {
            throw WireMockApi.Unsupported(context.Request);
        }

        var path = Wording.Shorten(PathTemplate.Escape(segments));
        if (onPath.Count == 0)
        {
            var mocks = Serving().Facts.HttpPort is { } port ? $" The mocks are on port {port}." : "";
            var nearest = Wording.Nearest(path, routes.Select(route => route.Target.Place));
            throw new RefusalException(RefusalKind.NotFound, $"The management API has no {path}; the nearest route is {nearest}.{mocks}");
        }

        context.Response.Headers.Allow = string.Join(", ", onPath.Select(route => route.Target.Method).Distinct());
        throw new RefusalException(RefusalKind.Unsupported, $"{path} takes {context.Response.Headers.Allow}.");
    }

    private EncodedReply ToProblem(Exception error, HttpContext context)
    {
        EncodedReply Problem(int status, string detail, IEnumerable<Value>? errors = null) =>
            WireMockApi.Takes(context.Request)
                ? WireMockJson.Error(status, detail)
                : ProblemReply.Of(status, detail, ("errors", Value.List(errors ?? [])));

        switch (error)
        {
            case RefusalException refusal:
                context.Response.Headers.WWWAuthenticate = refusal.Kind == RefusalKind.Unauthenticated ? "Bearer" : null;
                return Problem(StatusOf(refusal.Kind), refusal.Message, refusal.Errors.Select(problem => problem.ToValue()));
            case LimitExceededException:
                return Problem(413, error.Message);
            case StoreException or FailureException { Failure.Kind: FailureKind.Unavailable }:
                log.LogWarning("{Trouble}", error.Message);
                return Problem(503, error.Message);
            default:
                log.LogError(error, "The management API failed");
                return Problem(error is OutOfMemoryException ? 503 : 500, Failure.Of(error).Message);
        }
    }
}

/// <param name="NeedsToken">Whether the API will ask for a token once it has started.</param>
/// <param name="Health">Makes the body of <c>/health</c>.</param>
/// <param name="ScrapeMetrics">Makes the body of <c>/metrics</c>.</param>
public sealed record AdminOptions(bool NeedsToken, Limits Limits, Func<MapValue> Health, Func<Task<byte[]>> ScrapeMetrics);
