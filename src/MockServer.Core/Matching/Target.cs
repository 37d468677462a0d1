using MockServer.Core.Calls;
using MockServer.Core.Paths;
using MockServer.Core.Values;

namespace MockServer.Core.Matching;

/// <summary>What a rule answers: a verb and path, or a service and method.</summary>
public abstract class Target(Protocol protocol)
{
    public Protocol Protocol { get; } = protocol;

    public abstract string Text { get; }

    /// <summary>The text without the verb, in which similar targets sort side by side.</summary>
    public abstract string Place { get; }

    /// <summary>Of two targets that match one call, the more literal has the greater text.</summary>
    public abstract string Literalness { get; }

    public virtual PathTemplate? Route => null;

    /// <summary>What every matching call has, most general first.</summary>
    public abstract IEnumerable<IndexKey> IndexKeys { get; }

    /// <exception cref="FormatException">It is no target of that protocol.</exception>
    public static Target Parse(Protocol protocol, string text) =>
        protocol == Protocol.Http ? HttpTarget.Parse(text) : RpcTarget.Parse(protocol, text);

    public abstract bool Matches(Call call);

    /// <summary>The place with each parameter filled from the call: it would have taken whatever is there, so it adds no distance.</summary>
    public string PlaceFor(Call call) =>
        Route is { IsLiteral: false } route
            ? "/" + string.Join('/', route.Literals.Select((literal, index) => literal ?? call.Segments.ElementAtOrDefault(index) ?? "?"))
            : Place;

    /// <summary>Why a call of the same protocol does not match.</summary>
    public abstract string Explain(Call call);
}

public sealed class HttpTarget : Target
{
    private const string AnyMethod = "ANY";
    private const int MaxIndexedSegments = 16;

    public HttpTarget(string method, PathTemplate route)
        : base(Protocol.Http)
    {
        Method = SharedNames.Of(method);
        Route = route;
        Literalness = SharedNames.Of(route.Literalness + (method == AnyMethod ? '0' : '1'));
    }

    public string Method { get; }

    public override PathTemplate Route { get; }

    public override string Text => $"{Method} {Route.Text}";

    public override string Place => Route.Text;

    /// <summary>The same for two targets that differ only in the names of their parameters.</summary>
    public string Shape => ShapeOf(Text);

    public override string Literalness { get; }

    // A path has few verbs, so they share a node. HEAD stands apart, because it wins over GET whatever their order there.
    public override IEnumerable<IndexKey> IndexKeys => Method == "HEAD" ? PathKeys().Append(new IndexKey(Probe.Verb, Method)) : PathKeys();

    public static string ShapeOf(string text) =>
        text.Contains('{')
            ? string.Join(
                '{',
                text.Split('{').Select((piece, index) => index == 0 || piece.StartsWith('*') ? piece : piece[Math.Max(piece.IndexOf('}'), 0)..])
            )
            : text;

    public static HttpTarget Parse(string text) =>
        text.Trim().Split(' ', 2, StringSplitOptions.TrimEntries) is [var method, var path] && method.All(c => char.IsAsciiLetter(c) || c == '-')
            ? new HttpTarget(method.ToUpperInvariant(), PathTemplate.Parse(path))
            : throw new FormatException(
                $"'{Wording.Shorten(text)}' is not a verb and a path; write it like GET /users/{{id}}, or ANY for every verb"
            );

    public override bool Matches(Call call) => Accepts(call) && Route.Matches(call.Segments);

    public override string Explain(Call call) =>
        Route.Matches(call.Segments)
            ? $"method is {call.Method}, expected {Method}"
            : $"path is {Wording.Shorten(PathTemplate.Escape(call.Segments))}, expected {Route.Text}";

    private IEnumerable<IndexKey> PathKeys()
    {
        var literals = Route.Literals.ToList();
        if (Route.IsLiteral)
        {
            return [new IndexKey(Probe.WholePath, string.Join('/', literals))];
        }

        var known = literals.Index().Where(segment => segment.Item is not null).Take(MaxIndexedSegments);
        var keys = known.Select(segment => new IndexKey(Probe.Segment(segment.Index), segment.Item!));
        return Route.HasRest ? keys : keys.Append(new IndexKey(Probe.SegmentCount, literals.Count.ToString()));
    }

    private bool Accepts(Call call) =>
        Method == call.Method || (Method == AnyMethod && !call.IsPreflight) || (Method == "GET" && call.Method == "HEAD");
}

public sealed class RpcTarget(Protocol protocol, string service, string? method) : Target(protocol)
{
    public const string AnyService = "*";

    private readonly bool _isAnyService = service == AnyService;

    public string Service { get; } = service;

    /// <summary>Null for every method.</summary>
    public string? Method { get; } = method;

    public override string Text { get; } = $"{service}/{method ?? "*"}";

    public override string Place => Text;

    public override string Literalness
    {
        get
        {
            if (_isAnyService)
            {
                return "";
            }

            return Method is null ? "0" : "1";
        }
    }

    public override IEnumerable<IndexKey> IndexKeys
    {
        get
        {
            if (Method is null)
            {
                return [new(Probe.Service, Service)];
            }

            return _isAnyService ? [new(Probe.Method, Method)] : [new(Probe.Service, Service), new(Probe.Method, Method)];
        }
    }

    public static new RpcTarget Parse(Protocol protocol, string text)
    {
        if (text.Trim().TrimStart('/').Split('/') is [var service, var method])
        {
            if (IsName(service) && method == "*")
            {
                return new RpcTarget(protocol, service, null);
            }

            var isAnyService = service == AnyService && protocol == Protocol.Dubbo;
            if ((IsName(service) || isAnyService) && IsName(method))
            {
                return new RpcTarget(protocol, service, method);
            }
        }

        throw new FormatException(
            $"'{Wording.Shorten(text)}' is not a service and a method; write it like com.acme.OrderService/getOrder, or end it in /* for every method"
        );
    }

    public override bool Matches(Call call) =>
        call is RpcCall rpc && (_isAnyService || rpc.IsOfService(Service)) && (Method is null || rpc.Method == Method);

    public override string Explain(Call call) =>
        call is RpcCall rpc && !_isAnyService && !rpc.IsOfService(Service)
            ? $"service is {Wording.Shorten(rpc.Service)}, expected {Service}"
            : $"method is {Wording.Shorten(call.Method)}, expected {Method}";

    private static bool IsName(string name) => name.Length > 0 && name.All(c => char.IsLetterOrDigit(c) || c is '.' or '_' or '$' or '-');
}
