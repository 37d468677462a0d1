using System.Text.Json;
using Microsoft.AspNetCore.Http;
using MockServer.Core;
using MockServer.Registry.Discovery;

namespace MockServer.Registry.Listening;

internal sealed record HttpReply(int Status, string Body = "", string ContentType = "text/plain;charset=UTF-8")
{
    public static HttpReply Text(string text) => new(StatusCodes.Status200OK, text);

    public static HttpReply Json(object value) => new(StatusCodes.Status200OK, JsonSerializer.Serialize(value), "application/json");
}

internal static class HttpReplies
{
    /// <summary>Sends what <paramref name="answer"/> gives, or the reason why it refused.</summary>
    public static async Task ServeAsync(HttpContext context, string face, RegistryState state, Func<HttpContext, Task<HttpReply>> answer)
    {
        HttpReply reply;
        try
        {
            // Clients of a registry are never web pages, and a page must not be able to plant a provider.
            reply =
                context.Request.Headers.Origin.Count > 0
                    ? new HttpReply(StatusCodes.Status403Forbidden, "Web pages may not call the registry.")
                    : await answer(context);
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            reply = new HttpReply(error.StatusCode, Quota.PacketTooLarge("The request", state.Limits).Message);
        }
        catch (Exception error) when (error is InvalidDataException or BadHttpRequestException)
        {
            reply = new HttpReply(StatusCodes.Status400BadRequest, error.Message);
        }
        catch (LimitExceededException error)
        {
            state.LogRefusal(face, error.Message);
            reply = new HttpReply(StatusCodes.Status429TooManyRequests, error.Message);
        }

        context.Response.StatusCode = reply.Status;
        if (reply.Body.Length > 0)
        {
            var body = System.Text.Encoding.UTF8.GetBytes(reply.Body);
            context.Response.ContentType = reply.ContentType;
            context.Response.ContentLength = body.Length;
            context.Response.Headers.XContentTypeOptions = "nosniff";
            await context.Response.Body.WriteAsync(body);
        }
    }
}
