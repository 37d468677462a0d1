using MockServer.Core;
using MockServer.Core.Calls;
using MockServer.Core.Forwarding;
using MockServer.Core.Types;
using MockServer.Core.Values;
using MockServer.Java;
using MockServer.Java.Forms;
using MockServer.Java.Serializing;

namespace MockServer.Dubbo.Wire;

/// <summary>The body of a request, as the wire holds it.</summary>
internal readonly record struct Invocation(
    string? ProtocolVersion,
    string Path,
    string? Version,
    string Method,
    Signature Signature,
    Typed[] Arguments,
    MapValue Headers
)
{
    private const string UnsetVersion = "0.0.0";

    public bool IsEcho => Method == "$echo" && Arguments.Length == 1;

    public bool IsGeneric => GenericCall.Is(Method, Arguments);

    /// <exception cref="FormatException">The body is no request.</exception>
    /// <exception cref="LimitExceededException">It is past a limit.</exception>
    public static Invocation Read(Frame frame, Limits limits)
    {
        if (frame.IsOversized)
        {
            throw LimitExceededException.Body("The request", limits);
        }

        var serialization = frame.Serialization ?? throw new NotSupportedException(Serialization.Unsupported($"number {frame.SerializationId}"));
        var reader = serialization.Reader(frame.Body, limits);
        var protocolVersion = reader.ReadText();
        var path = reader.ReadText() ?? "";
        var version = reader.ReadText();
        var method = reader.ReadText() ?? "";
        var signature = ReadSignature(reader);
        var arguments = new Typed[signature.Names.Length];
        for (var i = 0; i < arguments.Length; i++)
        {
            arguments[i] = reader.Read();
        }

        var headers = Attachments.Read(reader, limits);
        if (Hops.OfId(frame.Id) is > 0 and var hops)
        {
            var earlier = int.TryParse(headers[Hop.Header]?.ToText(), out var count) ? count : 0;
            headers = Attachments.Loosen(headers.With(Hop.Header, Math.Max(hops, earlier)).Members);
        }

        return new Invocation(protocolVersion, path, version, method, signature, arguments, headers);
    }

    /// <summary>Reads the parameter types, which follow the method's name.</summary>
    public static Signature ReadSignature(ValueReader reader)
    {
        // DubboCodec of dubbox's master branch writes the int -1 before them.
        var first = reader.Read();
        var descriptors = first switch
        {
            TypedScalar { Value: TextValue text } => text.Text,
            TypedScalar { Value: NumberValue number } when number.ToText() == "-1" => reader.ReadText(),
            TypedNull => null,
            _ => throw new FormatException("found a value that should be a string in place of the parameter types"),
        };
        return Signature.OfDescriptors(descriptors ?? "");
    }

    /// <summary>A generic call, which needs none of the provider's classes.</summary>
    public static Frame WriteGeneric(RpcCall call, Limits limits)
    {
        var routing = Value.Map(
            ("path", call.Service),
            ("interface", call.Service),
            ("version", call.Version ?? UnsetVersion),
            ("group", Value.Optional(call.Group)),
            ("generic", "true")
        );
        return Frame.Build(
            Frame.Request | Frame.TwoWay,
            Status.None,
            Serialization.Hessian2,
            [
                TypedScalar.Of(Attachments.ProtocolVersion),
                TypedScalar.Of(call.Service),
                TypedScalar.Of(call.Version ?? UnsetVersion),
                TypedScalar.Of("$invoke"),
                TypedScalar.Of("Ljava/lang/String;[Ljava/lang/String;[Ljava/lang/Object;"),
                .. GenericCall.ArgumentsFor(call, limits),
                Attachments.ToMap(MapValue.Of([.. call.Headers.Members, .. routing.Members]).Members),
            ],
            limits
        );
    }

    /// <summary>The call that rules see; for a generic call, that of the real method.</summary>
    public RpcCall ToCall(Serialization serialization, TypeCatalog types, TimeZoneInfo zone, Limits limits)
    {
        // The path is the interface unless the provider's URL gave another.
        var service =
            Header("interface") is { } named && !named.EndsWith(".rpc.service.GenericService", StringComparison.Ordinal)
                ? named
                : Path[(Path.LastIndexOf('/') + 1)..];
        var java = new JavaCall(Method, Signature, Arguments);
        java = IsGeneric ? java.Unwrap(GenericCall.StyleOf(Header("generic")), limits) : java;
        var arguments =
            IsGeneric || !Signature.IsSelfEvident
                ? java.DeclaredArguments(service, IsGeneric || serialization.LeansOnDeclaredTypes, types, zone, limits)
                : Arguments;
        return new RpcCall(Protocol.Dubbo, Transport.Dubbo, service, java.Method)
        {
            Version = (Header("version") ?? Version) is { Length: > 0 } version and not UnsetVersion ? version : null,
            Group = Header("group"),
            ParameterTypes = java.Signature?.Names,
            TypedArguments = arguments,
            Headers = Headers,
        };
    }

    public string? Header(string name) => Headers[name] is TextValue { Text: { Length: > 0 } text } ? text : null;
}
