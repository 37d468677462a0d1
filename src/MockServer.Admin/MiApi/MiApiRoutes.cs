using System.Collections.Frozen;
using Microsoft.AspNetCore.Http;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;
using MockServer.Http.Requests;
using MockServer.Http.Responses;
using MockServer.State;
using MockServer.Storage;

namespace MockServer.Admin.MiApi;

/// <summary>The routes that MiApi's platform and scanners write to. All that is served is served by rules.</summary>
public sealed class MiApiRoutes(StateKeeper keeper, RequestDelegate otherwise)
{
    private const string Heartbeat = "/OpenApi/Beat/beat";

    // A route with no edit is only acknowledged.
    private static readonly FrozenDictionary<string, Edit?> Routes = new Dictionary<string, Edit?>
    {
        ["/httpApi/editMockData"] = ExpectationEdits.Save,
        ["/dubboApi/editMockData"] = ExpectationEdits.Save,
        ["/gatewayApi/editMockData"] = ExpectationEdits.Save,
        ["/api/enableApiMock"] = ExpectationEdits.Enable,
        ["/http/addUrlProxy"] = ExpectationEdits.SetProxyUrl,
        ["/OpenApi/pushDubboDocData"] = ScannerPushes.Dubbo,
        ["/OpenApi/pushHttpDocData"] = ScannerPushes.Http,
        ["/OpenApi/dubboApiUpdateNotify"] = null,
        ["/OpenApi/httpApiUpdateNotify"] = null,
        [Heartbeat] = null,
    }.ToFrozenDictionary();

    private delegate IEnumerable<Record> Edit(Value request, ServerState state);

    public static async Task<RequestDelegate> InFrontOfAsync(RequestDelegate mocks, StateKeeper keeper)
    {
        await keeper.ChangeLocallyAsync(MiApiRules.WithFallbacks);
        return new MiApiRoutes(keeper, mocks).HandleAsync;
    }

    private static EncodedReply Result(int code, string message, bool isDone, int status = 200) =>
        EncodedReply.Json(status, Value.Map(("code", code), ("message", message), ("data", isDone)));

    // Any page may POST plain text to any address. A name that merely equals Host may have been rebound to us.
    private static bool IsFromForeignPage(HttpRequest request) =>
        request.Headers.Origin.Count > 0
        && !(request.Headers.Origin == $"{request.Scheme}://{request.Host}" && CorsPolicy.IsLocalHost(request.Host.Host));

    private Task HandleAsync(HttpContext context) =>
        HttpMethods.IsPost(context.Request.Method) && Routes.TryGetValue(context.Request.Path.Value ?? "", out var edit)
            ? ServeAsync(context, edit)
            : otherwise(context);

    private async Task ServeAsync(HttpContext context, Edit? edit)
    {
        var reply = IsFromForeignPage(context.Request)
            ? Result(403, "a web page of another origin may not change MiApi's mocks", isDone: false, status: 403)
            : await ApplyAsync(context, edit);
        await reply.SendAsync(context);
    }

    private async Task<EncodedReply> ApplyAsync(HttpContext context, Edit? edit)
    {
        var (path, limits) = (context.Request.Path.Value!, keeper.State.Options.Limits);
        try
        {
            var body = await BodyReading.ReadAsync(context, limits.MaxBodySize) ?? throw LimitExceededException.Body("The request body", limits);
            if (edit is not null)
            {
                var request = JsonReader.Read(body.Span, limits);

                // The port's threads serve sockets, and an edit compiles scripts and waits for the store.
                await Task.Run(() => keeper.WriteAsync(state => edit(request, state)));
            }

            if (path == Heartbeat)
            {
                return new EncodedReply(200, [], default);
            }

            var successCode = path.StartsWith("/OpenApi/", StringComparison.Ordinal) ? 0 : 200;
            return Result(successCode, "success", isDone: true);
        }
        catch (Exception error) when (error is FormatException or LimitExceededException or RefusalException or StoreException)
        {
            return Result(500, error.Message, isDone: false);
        }
    }
}
