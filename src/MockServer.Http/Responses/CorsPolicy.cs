using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;
using MockServer.Core;

namespace MockServer.Http.Responses;

/// <summary>The <c>cors</c> setting: the origins whose pages may call the mocks.</summary>
public sealed class CorsPolicy
{
    private readonly IReadOnlyList<string> _origins;

    /// <param name="origins"><c>local</c>, <c>*</c>, <c>off</c>, or origins such as <c>https://app.test</c>.</param>
    /// <exception cref="FormatException">One is none of those.</exception>
    public CorsPolicy(IReadOnlyList<string> origins) => _origins = [.. origins.Select(ParseOrigin)];

    /// <summary>Raised with <see cref="WhyRefused"/> for each reply that a browser will hide from its page.</summary>
    public event Action<string>? Refused;

    /// <summary>Whether a host name can only mean this machine.</summary>
    public static bool IsLocalHost(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || host.EndsWith(".localhost", StringComparison.OrdinalIgnoreCase)
        || (System.Net.IPAddress.TryParse(host, out var address) && System.Net.IPAddress.IsLoopback(address));

    public bool IsAllowedPreflight(HttpRequest request) =>
        HttpMethods.IsOptions(request.Method) && request.Headers.AccessControlRequestMethod.Count > 0 && Allows(request.Headers.Origin);

    /// <summary>Null unless the request is from another origin's page that is not allowed, and CORS was not turned off on purpose.</summary>
    public string? WhyRefused(HttpRequest request)
    {
        string? origin = request.Headers.Origin;
        var isOwnPage = origin == $"{request.Scheme}://{request.Host}" || request.Headers["Sec-Fetch-Site"] == "same-origin";
        if (origin is null || isOwnPage || Allows(origin) || _origins.Contains("off"))
        {
            return null;
        }

        // A page that was opened from a file has the origin "null".
        var shown = Wording.Shorten(origin);
        return $"A page from {shown} may not call the mocks; allow it with --cors {(origin == "null" ? "'*'" : shown)}.";
    }

    /// <summary>Adds the headers that the rule has not set itself. The origin is echoed, because browsers refuse <c>*</c> with credentials.</summary>
    public void Apply(HttpContext context)
    {
        var (request, response) = (context.Request.Headers, context.Response.Headers);
        if (request.Origin.Count == 0 || response.ContainsKey(HeaderNames.AccessControlAllowOrigin))
        {
            return;
        }

        if (!Allows(request.Origin))
        {
            if (WhyRefused(context.Request) is { } advice)
            {
                Refused?.Invoke(advice);
            }

            return;
        }

        if (IsAllowedPreflight(context.Request))
        {
            response.TryAdd(HeaderNames.AccessControlAllowMethods, request.AccessControlRequestMethod);
            response.TryAdd(HeaderNames.AccessControlAllowHeaders, request.AccessControlRequestHeaders);
            response.TryAdd("Access-Control-Allow-Private-Network", request["Access-Control-Request-Private-Network"]);
        }
        else
        {
            response.TryAdd(HeaderNames.AccessControlExposeHeaders, string.Join(", ", response.Keys));
        }

        response.AccessControlAllowOrigin = request.Origin;
        response.TryAdd(HeaderNames.AccessControlAllowCredentials, "true");
        response.Vary = StringValues.Concat(response.Vary, HeaderNames.Origin);
    }

    private static string ParseOrigin(string origin)
    {
        if (origin is "local" or "*" or "off")
        {
            return origin;
        }

        if (Uri.TryCreate(origin, UriKind.Absolute, out var uri) && uri.Host.Length > 0 && uri.PathAndQuery == "/")
        {
            return uri.GetLeftPart(UriPartial.Authority);
        }

        throw new FormatException($"expected local, *, off, or an origin such as http://app.test:3000; found '{Wording.Shorten(origin)}'");
    }

    private bool Allows(string? origin) =>
        origin is not null
        && !origin.Any(char.IsControl)
        && _origins.Any(allowed =>
            allowed switch
            {
                "*" => true,
                "off" => false,
                "local" => Uri.TryCreate(origin, UriKind.Absolute, out var uri) && IsLocalHost(uri.Host),
                _ => allowed.Equals(origin, StringComparison.OrdinalIgnoreCase),
            }
        );
}
