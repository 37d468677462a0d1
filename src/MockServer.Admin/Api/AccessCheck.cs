using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Http.Responses;
using MockServer.State;

namespace MockServer.Admin.Api;

/// <summary>Who may use the management API.</summary>
/// <param name="serverTokenHash">Null if the server needs no token.</param>
internal sealed class AccessCheck(string? serverTokenHash, Engine engine)
{
    /// <summary>Keeps web pages out: another site's page shows in Origin, and one that has rebound its name to us shows in Host.</summary>
    /// <exception cref="RefusalException">The request comes from such a page.</exception>
    public static void RefuseForeignPages(HttpRequest request, bool hasToken)
    {
        if (request.Headers.Origin is { Count: > 0 } origin && !IsOwnOrigin(origin.ToString(), request))
        {
            throw new RefusalException(
                RefusalKind.Forbidden,
                $"A page from another origin ({Wording.Shorten(origin.ToString())}) may not use the management API."
            );
        }

        if (!hasToken && !CorsPolicy.IsLocalHost(request.Host.Host))
        {
            var host = Wording.Shorten(request.Host.Host);
            throw new RefusalException(
                RefusalKind.Forbidden,
                $"With no token, the management API answers only as localhost, not as {host}. Start the server with --token."
            );
        }
    }

    /// <summary>The space that the request's token is limited to; null if it may do everything.</summary>
    /// <exception cref="RefusalException">The token is missing or wrong.</exception>
    public string? Authenticate(HttpRequest request)
    {
        if (BearerTokenOf(request) is not { } token)
        {
            if (serverTokenHash is not null)
            {
                throw new RefusalException(RefusalKind.Unauthenticated, "This server needs a token: send Authorization: Bearer <token>.");
            }

            return null;
        }

        var hash = Tokens.Hash(token);
        if (CryptographicOperations.FixedTimeEquals(Encoding.ASCII.GetBytes(hash), Encoding.ASCII.GetBytes(serverTokenHash ?? "")))
        {
            return null;
        }

        // An unknown token is refused even where none is needed: that of a deleted space must not turn into full access.
        return engine.Snapshot.Spaces.OwnerOfToken(hash)
            ?? throw new RefusalException(RefusalKind.Unauthenticated, "The token is neither this server's nor one of its spaces'.");
    }

    public static RefusalException OutsideSpace(string tokenSpace) =>
        new(RefusalKind.Forbidden, $"This token reaches only the space '{tokenSpace}', and may only read the contracts.");

    private static string? BearerTokenOf(HttpRequest request)
    {
        var words = request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries);

        // WireMock's ClientTokenAuthenticator says Token.
        return words.Length == 2 && words[0].ToUpperInvariant() is "BEARER" or "TOKEN" ? words[1] : null;
    }

    // The scheme is not compared, because a proxy in front may be the one that speaks TLS.
    private static bool IsOwnOrigin(string origin, HttpRequest request) =>
        origin.Split("://", 2) is ["http" or "https", var authority] && authority.Equals(request.Headers.Host, StringComparison.OrdinalIgnoreCase);
}
