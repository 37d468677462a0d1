using MockServer.Core.Contracts;
using MockServer.Core.Typing;
using MockServer.Core.Values;

namespace MockServer.Core.Calls;

/// <summary>A call of a Dubbo or gRPC method, however it arrived.</summary>
public sealed class RpcCall(Protocol protocol, Transport transport, string service, string method) : Call
{
    private TypeCatalog _types = TypeCatalog.Empty;
    private Limits _limits = Limits.Default;
    private ListValue? _arguments;

    public override Protocol Protocol => protocol;

    public override Transport Transport => transport;

    public string Service => service;

    public override string Method => method;

    public override string Target => $"{service}/{method}";

    /// <summary>Null when unset.</summary>
    public string? Version { get; init; }

    public string? Group { get; init; }

    /// <summary>Java's names, such as <c>long</c> and <c>java.lang.String[]</c>. Null leaves it to the arguments to choose an overload.</summary>
    public IReadOnlyList<string>? ParameterTypes { get; init; }

    /// <summary>The arguments as the wire held them. A caller that has only JSON sets <see cref="Arguments"/>.</summary>
    public IReadOnlyList<Typed>? TypedArguments { get; init; }

    public ListValue Arguments
    {
        get => _arguments ??= ToPlain(TypedArguments ?? []);
        init => _arguments = value;
    }

    /// <summary>Attachments or metadata: <see cref="LooseText"/> values in an object that ignores case.</summary>
    public MapValue Headers { get; init; } = MapValue.Empty;

    /// <summary>A gRPC call's message, or the last of a client stream.</summary>
    public Value? Body { get; init; }

    public ListValue? Messages { get; init; }

    /// <summary>The method as a contract declares it; set by <see cref="Resolve"/>.</summary>
    public Operation? Operation { get; private set; }

    /// <summary>Finds the call's method in the contracts. The engine does this before it matches.</summary>
    public void Resolve(TypeCatalog types, Limits limits)
    {
        _types = types;
        _limits = limits;
        Operation = types.OperationsOf(service) is { } operations ? Overloads.Choose(operations[method], this, types) : null;
    }

    public override Value? Read(string key) => key switch
    {
        "args" when protocol == Protocol.Dubbo => Arguments,
        "service" => service,
        "method" => method,
        "headers" => Headers,
        "body" => Body,
        "messages" => Messages,
        "version" when Version is not null => new LooseText(Version),
        "group" when Group is not null => new LooseText(Group),
        "parameterTypes" when (ParameterTypes ?? Operation?.ParameterTypes) is { } names => Value.List(names),
        _ => null,
    };

    private ListValue ToPlain(IReadOnlyList<Typed> arguments) => new(PlainForm.OfEach(arguments, _limits, _types));
}
