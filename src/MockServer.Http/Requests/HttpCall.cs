using System.Text;
using Microsoft.AspNetCore.Http;
using MockServer.Core;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Paths;
using MockServer.Core.Values;

namespace MockServer.Http.Requests;

/// <summary>An HTTP request as a call.</summary>
public sealed class HttpCall : Call
{
    private readonly Limits _limits;
    private readonly int _queryAt;
    private HttpBody? _body;
    private MapValue? _query;
    private MapValue? _headers;
    private MapValue? _cookies;

    /// <param name="url">The path and query exactly as they were sent.</param>
    public HttpCall(string method, string url, IHeaderDictionary headers, ReadOnlyMemory<byte> rawBody, Limits limits)
    {
        Method = method;
        Url = url;
        Headers = headers;
        RawBody = rawBody;
        _limits = limits;
        _queryAt = url.IndexOf('?') is var at and >= 0 ? at : url.Length;
        Segments = PathTemplate.Split(url[.._queryAt]);
    }

    public override Protocol Protocol => Protocol.Http;

    public override Transport Transport => Transport.Http;

    public override string Method { get; }

    public override string Target => $"{Method} {Path}";

    public override IReadOnlyList<string> Segments { get; }

    public override XmlBody? Xml => Body.Xml;

    public string Url { get; }

    public IHeaderDictionary Headers { get; }

    public ReadOnlyMemory<byte> RawBody { get; }

    public HttpBody Body => _body ??= new HttpBody(RawBody, Headers.ContentType, Headers.ContentEncoding, _limits);

    // Decoded, but for a slash inside a segment, which would change what the path means.
    private string Path => "/" + string.Join('/', Segments.Select(segment => segment.Replace("/", "%2F")));

    /// <summary>The path and query of a request line, which may be a whole URL when the client takes us for a proxy.</summary>
    public static string UrlOf(string requestTarget)
    {
        if (requestTarget.StartsWith('/') || requestTarget.IndexOf("://", StringComparison.Ordinal) is not (>= 0 and var scheme))
        {
            return requestTarget;
        }

        var start = requestTarget.IndexOfAny(['/', '?'], scheme + 3);
        var url = start < 0 ? "" : requestTarget[start..];
        return url.StartsWith('/') ? url : "/" + url;
    }

    public override Value? Read(string key) =>
        key switch
        {
            "method" => Method,
            "path" => Path,
            "url" => Url,
            "service" => Value.Optional(HttpService),
            "query" => _query ??= FormFields.Parse(Url.AsSpan(Math.Min(_queryAt + 1, Url.Length)), Encoding.UTF8, _limits),
            "headers" => _headers ??= FormFields.OfHeaders(Headers),
            "cookies" => _cookies ??= ReadCookies(),
            "body" => Body.Fields,
            "text" => Value.Optional(Body.Text),
            "parts" => Body.Parts,
            "base64" => Convert.ToBase64String(Body.Bytes.Span),
            _ => null,
        };

    public override string? WhyUnreadable(string key) =>
        key switch
        {
            "body" or "parts" => Body.WhyNoFields,
            "text" => Body.WhyNoText,
            "xpath" => Body.WhyNoXml,
            _ => null,
        };

    public override string? Header(string name) => Headers[name] is { Count: > 0 } values ? values[0] : null;

    // ASP.NET's own parser drops cookies that are not quite to the RFC, and browsers send many such.
    private MapValue ReadCookies() =>
        MapValue.Grouping(
            Headers
                .Cookie.SelectMany(header => LegacyText.OfHeader(header!).Split(';'))
                .Select(cookie => cookie.Split('=', 2, StringSplitOptions.TrimEntries))
                .Where(cookie => cookie.Length == 2)
                .Select(cookie => new Member(cookie[0], new LooseText(cookie[1] is ['"', .. var quoted, '"'] ? quoted : cookie[1])))
        );
}
