using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using MockServer.Core;
using MockServer.Core.Spaces;
using MockServer.Editing;
using MockServer.Http.Responses;

namespace MockServer.Api;

/// <summary>Who may use the management API.</summary>
internal static class AccessCheck
{
    /// <summary>Keeps web pages out: another site's page sends its Origin, and one that has rebound its name to this machine sends its Host.</summary>
    /// <exception cref="RefusalException">The request comes from such a page.</exception>
    public static void RefuseForeignPages(HttpRequest request, bool hasToken)
    {
        if (request.Headers.Origin is { Count: > 0 } origin && !IsOwnOrigin(origin.ToString(), request))
        {
            throw new RefusalException(403, $"A page from another origin ({Wording.Shorten(origin.ToString())}) may not use the management API.");
        }

        if (!hasToken && !CorsPolicy.IsLocalHost(request.Host.Host))
        {
            throw new RefusalException(
                403,
                $"With no token, the management API answers only as localhost, not as {Wording.Shorten(request.Host.Host)}. Start the server with --token."
            );
        }
    }

    /// <summary>The space that the request's token is limited to; null if it may do everything.</summary>
    /// <exception cref="RefusalException">The token is missing or wrong.</exception>
    public static string? Authenticate(HttpRequest request, string? serverTokenHash, SpaceDirectory spaces)
    {
        if (
            request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries) is not [var scheme, var token]
            || !scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
        )
        {
            return serverTokenHash is null ? null : throw new RefusalException(401, "This server needs a token: send Authorization: Bearer <token>.");
        }

        // An unknown token is refused even where none is needed: that of a deleted space must not turn into full access.
        var hash = Tokens.Hash(token);
        return
            serverTokenHash is not null
            && CryptographicOperations.FixedTimeEquals(Encoding.ASCII.GetBytes(hash), Encoding.ASCII.GetBytes(serverTokenHash))
            ? null
            : spaces.OwnerOfToken(hash) ?? throw new RefusalException(401, "The token is neither this server's nor one of its spaces'.");
    }

    public static RefusalException OutsideSpace(string tokenSpace) =>
        new(403, $"This token reaches only the space '{tokenSpace}', and may only read the contracts.");

    // The scheme is not compared, because a proxy in front may be the one that speaks TLS.
    private static bool IsOwnOrigin(string origin, HttpRequest request) =>
        origin.Split("://", 2) is ["http" or "https", var authority] && authority.Equals(request.Headers.Host, StringComparison.OrdinalIgnoreCase);
}
