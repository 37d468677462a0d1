using System.Collections.Frozen;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using MockServer.Http.Responses;

namespace MockServer.Admin.Api;

/// <summary>Serves the console's page and its files from the executable. They hold no data, so they need no token.</summary>
internal static class ConsoleFiles
{
    private const string Folder = "console/";
    private const string NoncePlaceholder = "%NONCE%";

    private static readonly Lazy<FrozenDictionary<string, Asset>> Assets = new(() =>
        typeof(ConsoleFiles)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
            .ToFrozenDictionary(name => "/" + name.Replace('\\', '/'), name => Asset.Of(name, About.Resource(name)!))
    );

    /// <summary>Null if the request is not for the console.</summary>
    public static EncodedReply? Find(HttpContext context)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method))
        {
            return null;
        }

        if (request.Path == "/")
        {
            // The editor makes its own style sheet, which the nonce lets in.
            var nonce = RandomNumberGenerator.GetHexString(32);
            headers.ContentSecurityPolicy =
                $"default-src 'none'; script-src 'self'; style-src 'self' 'nonce-{nonce}'; img-src 'self'; "
                + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
            headers["Referrer-Policy"] = "no-referrer";
            var page = Encoding.UTF8.GetString(About.Resource("console.html")!).Replace(NoncePlaceholder, nonce);
            return new EncodedReply(200, [new("Content-Type", "text/html; charset=utf-8")], Encoding.UTF8.GetBytes(page));
        }

        if (!Assets.Value.TryGetValue(request.Path.Value ?? "", out var asset))
        {
            return null;
        }

        headers.CacheControl = "no-cache";
        headers.ETag = asset.ETag;
        return request.Headers.IfNoneMatch == asset.ETag ? new EncodedReply(304, [], default) : asset.Reply;
    }

    private sealed record Asset(EncodedReply Reply, string ETag)
    {
        public static Asset Of(string name, byte[] bytes)
        {
            var type = Path.GetExtension(name) switch
            {
                ".js" => "text/javascript",
                ".css" => "text/css",
                ".svg" => "image/svg+xml",
                _ => "text/plain",
            };
            var reply = new EncodedReply(200, [new("Content-Type", type + "; charset=utf-8")], bytes);
            return new Asset(reply, $"\"{Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 12)}\"");
        }
    }
}
