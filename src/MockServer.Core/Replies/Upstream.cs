namespace MockServer.Core.Replies;

/// <summary>A real server that calls may be sent to.</summary>
/// <param name="Scheme"><c>http</c>, <c>https</c>, <c>dubbo</c>, <c>tri</c> or <c>grpc</c>.</param>
/// <param name="PathPrefix">For HTTP, what goes before the call's own path; empty or starting with a slash.</param>
public sealed record Upstream(string Scheme, string Host, int Port, string PathPrefix = "")
{
    /// <summary>The attachment or header in which a Dubbo provider expects its <see cref="Token"/>.</summary>
    public const string TokenHeader = "token";

    /// <summary>The path under which a Dubbo provider exports the service, where that is not the service's name.</summary>
    public string? ServicePath { get; init; }

    public string? Token { get; init; }

    /// <summary>The server alone, whose connections all of its services share.</summary>
    public Upstream Server => this with { ServicePath = null, Token = null };

    public string Authority => Host.Contains(':') ? $"[{Host}]:{Port}" : $"{Host}:{Port}";

    /// <exception cref="FormatException">It is no address that can answer calls of that protocol.</exception>
    public static Upstream Parse(string text, Protocol protocol)
    {
        string[] schemes = protocol switch
        {
            Protocol.Http => ["http", "https"],
            Protocol.Dubbo => ["dubbo", "tri"],
            _ => ["grpc", "tri"],
        };
        if (!Uri.TryCreate(text, UriKind.Absolute, out var uri) || !schemes.Contains(uri.Scheme) || uri.Port <= 0 || uri.Host.Length == 0)
        {
            throw new FormatException($"expected an address like {string.Join(" or ", schemes.Select(scheme => scheme + "://host:port"))}");
        }

        return uri.UserInfo.Length > 0 || uri.Query.Length > 0
            ? throw new FormatException("an upstream's address takes no credentials and no query")
            : new Upstream(uri.Scheme, uri.IdnHost, uri.Port, protocol == Protocol.Http ? uri.AbsolutePath.TrimEnd('/') : "");
    }

    public override string ToString() => $"{Scheme}://{Authority}{PathPrefix}";
}
