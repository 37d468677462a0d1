using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Replies;
using MockServer.Core.Types;
using MockServer.Core.Values;
using MockServer.Http.Requests;
using MockServer.Http.Responses;

namespace MockServer.Http;

/// <summary><c>POST /service/method</c> with JSON calls that Dubbo or gRPC method, in the form that Triple gives such calls.</summary>
public sealed class PlainJsonCalls(Engine engine)
{
    private static readonly object Form = new();
    private static readonly Protocol[] RpcProtocols = [Protocol.Dubbo, Protocol.Grpc];

    // By gRPC status code.
    private static readonly int[] HttpStatuses = [200, 408, 500, 400, 408, 404, 409, 403, 429, 412, 409, 400, 404, 500, 503, 500, 401];

    /// <summary>A call from JSON alone. For Dubbo a list is the argument list, and any other value the one argument.</summary>
    public static RpcCall CallOf(
        Protocol protocol,
        string service,
        string method,
        Value? json,
        MapValue headers,
        string? version = null,
        string? group = null,
        string[]? parameterTypes = null
    )
    {
        var isDubbo = protocol == Protocol.Dubbo;
        return new RpcCall(protocol, Transport.Http, service, method)
        {
            Version = version ?? headers["tri-service-version"]?.ToText(),
            Group = group ?? headers["tri-service-group"]?.ToText(),
            ParameterTypes = parameterTypes,
            Headers = headers,
            Arguments = isDubbo ? ArgumentsIn(json) : ListValue.Empty,
            Body = isDubbo ? null : LastMessageIn(json),
            Messages = isDubbo ? null : json as ListValue,
        };
    }

    /// <summary>The value of a reply as JSON, after it has been given its declared types. A stream is a list.</summary>
    public static Value ResultOf(Reply reply)
    {
        if (reply.Stream is { } stream)
        {
            return Value.List(stream.Where(item => item.Reply.Error is null).Select(item => ResultOf(item.Reply)));
        }

        return reply.Typed is { } typed ? PlainForm.Of(typed, Limits.Loosest) : reply.Body ?? Value.Null;
    }

    internal static EncodedReply Encode(Reply reply) => reply.Prepare(Form, static (reply, _) => EncodeAnew(reply));

    /// <summary>Null unless the path names a service that a contract, a rule or a real provider has.</summary>
    internal Request? Read(HttpCall http)
    {
        if (http is not { Method: "POST", Segments: [var service, { Length: > 0 } method] })
        {
            return null;
        }

        if (FindProtocol(http, service, method) is not { } protocol)
        {
            return null;
        }

        var (json, whyNot) = ReadJson(http.Body);
        var call = CallOf(protocol, service, method, json, (MapValue)http.Read("headers")!);
        call.Source = http.Source;
        var refusal = whyNot is null ? null : new Failure(FailureKind.BadRequest, $"{call.Target} takes its arguments as JSON: {whyNot}");
        return new Request(call, refusal);
    }

    /// <summary>Advice for a request that names a service's method with another verb than POST, as a browser's address bar does.</summary>
    internal string? WhyNoCall(HttpCall http)
    {
        if (http.Segments is not [var service, { Length: > 0 } method] || FindProtocol(http, service, method) is not { } protocol)
        {
            return null;
        }

        return protocol == Protocol.Dubbo
            ? "A Dubbo method is called by POST, with its arguments as a JSON list: curl -d '[]'."
            : "A gRPC method is called by POST, with its message as JSON: curl -d '{}'.";
    }

    private static ListValue ArgumentsIn(Value? json) =>
        json switch
        {
            null => ListValue.Empty,
            ListValue list => list,
            _ => new ListValue([json]),
        };

    private static Value LastMessageIn(Value? json) =>
        json switch
        {
            ListValue { Items: [.., var last] } => last,
            null or NullValue or ListValue => MapValue.Empty,
            _ => json,
        };

    private static EncodedReply EncodeAnew(Reply reply)
    {
        var (status, json) = reply.FinalError is { } error ? Describe(error) : (200, ResultOf(reply));
        var attachments = reply.Headers.Members.Where(header => header.Name.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.'));
        var trailers = reply.Trailers.Members.Select(trailer => trailer with { Name = "Trailer-" + trailer.Name });
        var headers = MapValue.Of(attachments.Concat(trailers)).With("Content-Type", EncodedReply.JsonType);
        return EncodedReply.Of(new Reply { Status = status, Headers = headers, Body = json.ToString() });
    }

    private static (int Status, Value Json) Describe(ReplyError error)
    {
        var document = error.ToDocument();
        if (error is not GrpcError grpc)
        {
            return (500, document.With("status", "500"));
        }

        var status = grpc.Code < HttpStatuses.Length ? HttpStatuses[grpc.Code] : 500;
        var code = document["code"]!.ToText().ToLowerInvariant().Replace("cancelled", "canceled");
        return (status, document.With("code", code));
    }

    private (Value? Json, string? WhyNot) ReadJson(HttpBody body)
    {
        try
        {
            if (body.Text is null)
            {
                return (null, body.WhyNoText);
            }

            return (string.IsNullOrWhiteSpace(body.Text) ? null : JsonReader.Read(body.Text, engine.Options.Limits), null);
        }
        catch (DocumentException error)
        {
            return (null, error.Message);
        }
    }

    private Protocol? FindProtocol(HttpCall http, string service, string method)
    {
        var snapshot = engine.Snapshot;
        var space = snapshot.Spaces.SpaceOf(http);
        bool HasRule(Protocol protocol) => snapshot.HasRuleFor(protocol, service, space);
        bool HasContract(Protocol protocol) => snapshot.Contracts.TypesOf(protocol).OperationsOf(service)?.Count > 0;
        bool HasProvider(Protocol protocol) =>
            engine.FindProvider(CallOf(protocol, service, method, null, (MapValue)http.Read("headers")!)) is not null;
        return RpcProtocols
            .Where(HasRule)
            .Concat(RpcProtocols.Where(HasContract))
            .Concat(RpcProtocols.Where(HasProvider))
            .Cast<Protocol?>()
            .FirstOrDefault();
    }
}
