using Grpc.Core;
using MockServer.Core;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Replies;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;
using MockServer.Grpc.Wire;
using MockServer.Java;
using MockServer.Java.Forms;
using MockServer.Java.Serializing;

namespace MockServer.Grpc.Dialects;

/// <summary>A call of a Java interface. It looks to rules as it does over the Dubbo protocol.</summary>
internal sealed class TripleDialect(string serializationName, GenericStyle generic, TypeCatalog types, ReplySettings options) : Dialect
{
    public const string VersionHeader = "tri-service-version";
    public const string GroupHeader = "tri-service-group";

    private const string ExceptionHeader = "tri-exception-code";
    private const string BusinessException = "3";
    private const string Hessian = "hessian4";
    private const string Observer = "org.apache.dubbo.common.stream.StreamObserver";

    // For each generic style: a whole reply and one message, in each of the two serializations.
    private static readonly object[] Forms = [.. Enumerable.Range(0, Enum.GetValues<GenericStyle>().Length * 4).Select(_ => new object())];

    private readonly Serialization _serialization = Find(serializationName);
    private readonly Limits _limits = options.Limits;

    private int WholeForm => ((int)generic * 4) + (_serialization == Serialization.Hessian2 ? 0 : 2);

    private string WireName => _serialization == Serialization.Hessian2 ? Hessian : _serialization.Name;

    public static GenericStyle StyleOf(WireRequest request) =>
        request.Method is "$invoke" or "$invokeAsync" ? GenericCall.StyleOf(request.Header("generic")) : GenericStyle.None;

    /// <summary>For a call that did not arrive over Triple. One that has only JSON or maps goes as a generic call, unless it streams.</summary>
    public static TripleDialect ForUpstream(RpcCall call, TypeCatalog types, ReplySettings options) =>
        new(Hessian, HasJavaValues(call) || call.Operation is { StreamsReplies: true } ? GenericStyle.None : GenericStyle.Maps, types, options);

    /// <summary>For decoding alone: each message of a reply names its own serialization.</summary>
    public static TripleDialect ForJournal(RpcCall call, TypeCatalog types, ReplySettings options) =>
        new(Hessian, GenericCall.StyleOfCall(call), types, options);

    public override RpcCall ReadCall(WireRequest request)
    {
        var wrapper = TripleWrapper.Read(request.Messages[0], _limits);

        // A server stream names its observer among the types, and sends no value for it.
        var names = wrapper.Types.Count >= wrapper.Values.Count ? wrapper.Types.Take(wrapper.Values.Count) : null;
        var java = new JavaCall(
            request.Method,
            names is null ? null : Signature.OfNames(names),
            wrapper.Values.ConvertAll(value => _serialization.Read(value, _limits))
        );
        java = generic == GenericStyle.None ? java : java.Unwrap(generic, _limits);
        var leansOnTypes = generic != GenericStyle.None || _serialization.LeansOnDeclaredTypes;
        return new RpcCall(Protocol.Dubbo, Transport.Triple, request.Service, java.Method)
        {
            Version = request.Header(VersionHeader) is { } version and not "0.0.0" ? version : null,
            Group = request.Header(GroupHeader),
            ParameterTypes = java.Signature?.Names,
            TypedArguments = java.DeclaredArguments(request.Service, leansOnTypes, types, options.TimeZone, _limits),
            Headers = TripleAttachments.Read(request.Headers),
        };
    }

    public WireRequest WriteCall(RpcCall call)
    {
        // What the Dubbo protocol routes by would, as an attachment, overrule the provider's own.
        var headers = new MapValue([
            .. call.Headers.Members.Where(header => header.Name is not ("path" or "interface" or "version" or "group" or "dubbo" or "generic")),
        ]);
        if (generic != GenericStyle.None)
        {
            var invocation = Wrap(GenericCall.ArgumentsFor(call, _limits), ["java.lang.String", "[Ljava.lang.String;", "[Ljava.lang.Object;"]);
            return new WireRequest(call.Service, "$invoke", TripleAttachments.Write(headers.With("generic", "true")), [invocation]);
        }

        var classes = (call.ParameterTypes ?? call.Operation!.ParameterTypes).Select(ClassName).ToList();
        if (call.Operation is { StreamsReplies: true, StreamsRequests: false })
        {
            classes.Add(Observer);
        }

        var message = Wrap(call.TypedArguments ?? BindArguments(call), classes);
        return new WireRequest(call.Service, call.Method, TripleAttachments.Write(headers), [message]);
    }

    public override WireReply Encode(Reply reply, RpcCall call) => reply.Prepare(Forms[WholeForm], (reply, _) => EncodeAnew(reply, call));

    public override Reply Decode(WireReply reply, RpcCall call)
    {
        var isThrown = reply.Headers[ExceptionHeader]?.ToText() is not (null or "0");
        var values = reply
            .Messages.Select(message => TripleWrapper.Read(message, _limits))
            .Select(wrapper => wrapper.Values is [var data] ? Find(wrapper.Serialization).Read(data, _limits) : Typed.Null)
            .Select(value => isThrown ? new Reply { Error = Throwables.FromObject(value) } : ToResult(value, call));
        var error = reply.Status.StatusCode == StatusCode.OK ? null : Throwables.Plain(reply.Status.Detail);
        var attachments = TripleAttachments.Read(reply.Trailers).Members.Where(member => !member.Name.StartsWith("grpc-", StringComparison.Ordinal));
        return Gather(values, error, call.Operation) with { Headers = new MapValue([.. attachments]) };
    }

    private static bool HasJavaValues(RpcCall call) =>
        call is { TypedArguments: not null, ParameterTypes: not null } && call.Header("generic") is null or "false";

    /// <summary>A type as <c>Class.getName</c> spells it.</summary>
    private static string ClassName(string type)
    {
        var parts = type.Split("[]");
        if (parts is not [var element, _, ..])
        {
            return type;
        }

        var descriptor = element switch
        {
            "boolean" => "Z",
            "long" => "J",
            "byte" or "char" or "double" or "float" or "int" or "short" => element[..1].ToUpperInvariant(),
            _ => $"L{element};",
        };
        return new string('[', parts.Length - 1) + descriptor;
    }

    private static Serialization Find(string name) => Serialization.Find(name) ?? throw new NotSupportedException(Serialization.Unsupported(name));

    private List<Typed> BindArguments(RpcCall call)
    {
        var problems = new Problems();
        Typed Bind(Value json, Parameter parameter) => TypeBinder.Bind(new Node(json, "args"), parameter.Type, types, options.TimeZone, problems);

        var values = call.ArgumentsAsSent.Items.Zip(call.Operation!.Parameters, Bind).ToList();
        if (problems.HasErrors)
        {
            throw new FailureException(FailureKind.BadRequest, $"The arguments do not fit {call.Target}: {problems.Errors[0]}");
        }

        return values;
    }

    private WireReply EncodeAnew(Reply reply, RpcCall call)
    {
        var trailers = TripleAttachments.Write(reply.Headers);
        var resultType = generic == GenericStyle.None ? call.Operation?.Result : AnyType.Instance;
        List<string> type = resultType is null ? [] : [JavaTypeNames.Erase(resultType)];
        var error = reply.FinalError is { } given ? Throwables.Of(given) : null;
        if (error is not null && reply.Stream is null && call.Operation is not { StreamsReplies: true })
        {
            return new WireReply
            {
                Headers = Value.Map((ExceptionHeader, BusinessException)),
                Messages = [Wrap([Throwables.ToObject(error, generic, isDubbo3: true)], type)],
                Trailers = trailers,
            };
        }

        // An observer's onError gets a status, never an exception object.
        var status = error is null ? Status.DefaultSuccess : new Status(StatusCode.Unknown, error.Message ?? error.Exception.ClassName);
        byte[] WrapResult(Reply item, object _) => Wrap([GenericCall.ToResult(item.Typed ?? Typed.Null, generic, types, _limits)], type);
        return Assemble(reply, item => item.Prepare(Forms[WholeForm + 1], WrapResult), status, MapValue.Empty, trailers);
    }

    private Reply ToResult(Typed value, RpcCall call)
    {
        var typed = new DeclaredForm(types, options.TimeZone, _limits).ApplyToResult(value, generic, call.Operation);
        return new Reply { Typed = typed, Body = PlainForm.Of(typed, _limits) };
    }

    private byte[] Wrap(IEnumerable<Typed> values, List<string> valueTypes)
    {
        var encoded = values.Select(value => (ReadOnlyMemory<byte>)_serialization.Write(value, _limits));
        return new TripleWrapper(WireName, [.. encoded], valueTypes).ToBytes(_limits);
    }
}
