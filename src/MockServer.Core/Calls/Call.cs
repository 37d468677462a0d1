using System.Net;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Core.Calls;

/// <summary>One call, as the document that conditions, templates, scripts and the journal read. Its parts are decoded when first read.</summary>
public abstract class Call
{
    /// <summary>Names the Spring service that an HTTP call is for. A service's own port adds it.</summary>
    public const string ServiceHeader = "X-Mock-Service";

    private static readonly string[] HttpKeys =
    [
        "method",
        "path",
        "params",
        "query",
        "cookies",
        "headers",
        "body",
        "text",
        "parts",
        "base64",
        "url",
        "service",
    ];
    private static readonly string[] DubboKeys = ["service", "method", "version", "group", "parameterTypes", "args", "headers"];
    private static readonly string[] GrpcKeys = ["service", "method", "headers", "body", "messages"];

    public abstract Protocol Protocol { get; }

    public abstract Transport Transport { get; }

    /// <summary>The verb, or the name of the method.</summary>
    public abstract string Method { get; }

    /// <summary>What was called, as a rule spells it: <c>GET /users/7</c> or <c>com.acme.Shop/buy</c>.</summary>
    public abstract string Target { get; }

    /// <summary>An HTTP call's path, split and then decoded.</summary>
    public virtual IReadOnlyList<string> Segments => [];

    /// <summary>The body as XML; null if it is none.</summary>
    public virtual XmlBody? Xml => null;

    /// <summary>
    /// A browser's CORS preflight that the server will answer itself, unless a rule names OPTIONS. An ANY rule is meant for the real call.
    /// </summary>
    public bool IsPreflight { get; init; }

    /// <summary>Of an HTTP call, the Spring service that it names or whose route it takes; null if there is none.</summary>
    public string? HttpService { get; set; }

    public IPAddress? Source { get; set; }

    public static IReadOnlyList<string> KeysOf(Protocol protocol) =>
        protocol switch
        {
            Protocol.Http => HttpKeys,
            Protocol.Dubbo => DubboKeys,
            _ => GrpcKeys,
        };

    /// <summary>One key of the document; null if it is absent.</summary>
    /// <exception cref="LimitExceededException">Decoding it goes past a limit.</exception>
    public abstract Value? Read(string key);

    /// <summary>Why a key (or <c>xpath</c>) has no value though the caller sent one, such as a body that is not JSON.</summary>
    public virtual string? WhyUnreadable(string key) => null;

    /// <summary>The first value of a header, attachment or metadata entry.</summary>
    public virtual string? Header(string name) =>
        Read("headers")?[name] switch
        {
            null or NullValue => null,
            RepeatedValue repeated => repeated.Items[0].ToText(),
            var value => value.ToText(),
        };
}
