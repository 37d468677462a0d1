using MockServer.Core.Matching;
using MockServer.Http.Responses;

namespace MockServer.Admin.Api;

internal enum Access
{
    /// <summary>Needs no token.</summary>
    Open,

    /// <summary>The server's token, or the token of the space that the request is for.</summary>
    Space,

    /// <summary>Only the server's token.</summary>
    Server,
}

/// <summary>One route of the management API. Its description here is also its entry in <c>/openapi.json</c>.</summary>
/// <param name="Handle">Gives null if it has written the response itself.</param>
internal sealed record ApiRoute(string Line, Access Access, string Summary, Func<ApiRequest, Task<EncodedReply?>> Handle)
{
    public ApiRoute(string line, Access access, string summary, Func<ApiRequest, EncodedReply?> handle)
        : this(line, access, summary, request => Task.FromResult(handle(request))) { }

    public HttpTarget Target { get; } = HttpTarget.Parse(Line);

    /// <summary>The request's schema in <c>schemas.yaml</c>, or a media type.</summary>
    public string? Takes { get; init; }

    /// <summary>The response's schema or media type; null for 204.</summary>
    public string? Gives { get; init; }

    public int Status { get; init; } = 200;

    /// <summary>Its query parameters and headers in <c>schemas.yaml</c>.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];
}
