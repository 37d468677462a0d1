using MockServer.Core.Documents;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Calls;

/// <summary>A call of a Dubbo or gRPC method, however it arrived.</summary>
public sealed class RpcCall(Protocol protocol, Transport transport, string service, string method) : Call
{
    private TypeCatalog _types = TypeCatalog.Empty;
    private Limits _limits = Limits.Default;
    private ListValue? _arguments;
    private ListValue? _respelled;
    private Value? _body;
    private ListValue? _messages;

    public override Protocol Protocol => protocol;

    public override Transport Transport => transport;

    public string Service => service;

    /// <summary>The full and the short name, if a rule may use either; set by <see cref="Resolve"/>.</summary>
    internal RepeatedValue? ServiceNames { get; private set; }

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
        get => _respelled ?? ArgumentsAsSent;
        init => _arguments = value;
    }

    /// <summary>For a real provider, which has its own ways of reading JSON.</summary>
    public ListValue ArgumentsAsSent => _arguments ??= ToPlain(TypedArguments ?? []);

    /// <summary>Attachments or metadata: <see cref="LooseText"/> values in an object that ignores case.</summary>
    public MapValue Headers { get; init; } = MapValue.Empty;

    /// <summary>A gRPC call's message, or the last of a client stream.</summary>
    public Value? Body
    {
        get => _body;
        init => _body = value;
    }

    public ListValue? Messages
    {
        get => _messages;
        init => _messages = value;
    }

    /// <summary>Why the JSON that was sent is not what the method takes; set by <see cref="Resolve"/>.</summary>
    public string? Misfit { get; private set; }

    /// <summary>The method as a contract declares it; set by <see cref="Resolve"/>.</summary>
    public Operation? Operation { get; private set; }

    /// <summary>Finds the call's method in the contracts. The engine does this before it matches.</summary>
    /// <param name="zone">For a time with no offset in a call that was sent as JSON.</param>
    public void Resolve(TypeCatalog types, Limits limits, TimeZoneInfo zone)
    {
        _types = types;
        _limits = limits;
        ServiceNames = types.ServiceNames.BothNamesOf(service);
        Operation = types.OperationsOf(service) is { } operations ? Overloads.Choose(operations[method], this, types) : null;
        if (protocol == Protocol.Grpc && transport == Transport.Http && Operation is { Parameters: [var message] })
        {
            ReadJsonAs(message.Type, Operation.StreamsRequests, zone);
        }
        else if (protocol == Protocol.Dubbo && transport == Transport.Http && Operation is { StreamsRequests: false } method)
        {
            ReadJsonAs(method.Parameters, zone);
        }
    }

    public bool IsOfService(string name) => name == service || ServiceNames?.Items[1].ToText() == name;

    public override Value? Read(string key) =>
        key switch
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

    /// <summary>Makes JSON look to rules exactly as the same messages do when they arrive as protobuf.</summary>
    private void ReadJsonAs(TypeRef type, bool isStream, TimeZoneInfo zone)
    {
        var problems = new Problems();
        var given = _messages?.Items ?? [_body ?? MapValue.Empty];
        var typed = given.Select(json => TypeBinder.Bind(new Node(json, "body"), type, _types, zone, problems)).ToList();
        if (problems.HasErrors)
        {
            Misfit = $"The request does not fit {type}: {string.Join("; ", problems.Errors.Take(3))}";
            return;
        }

        if (!isStream && given.Count != 1)
        {
            Misfit = $"{Target} takes one message, not a list of {given.Count}";
            return;
        }

        var plain = ToPlain(typed);
        _body = plain.Items is [.., var last] ? last : null;
        _messages = isStream ? plain : null;
    }

    /// <summary>Spells JSON arguments as a Java consumer's are. Like a provider, it puts up with an object that fits only in part.</summary>
    private void ReadJsonAs(IReadOnlyList<Parameter> parameters, TimeZoneInfo zone)
    {
        var respelled = new List<Value>();
        foreach (var (index, json) in ArgumentsAsSent.Items.Index())
        {
            var problems = new Problems();
            var type = parameters.ElementAtOrDefault(index)?.Type ?? AnyType.Instance;
            var typed = TypeBinder.Bind(new Node(json, $"args[{index}]"), type, _types, zone, problems);
            if (problems.HasErrors && json is not (MapValue or ListValue))
            {
                var overloads = _types.OperationsOf(service)![method].ToList();
                var choice = overloads.Count > 1 ? $". Its contract takes {Overloads.Signatures(overloads)}." : "";
                Misfit ??= $"The request does not fit {Target}: {problems.Errors[0]}{choice}";
            }

            // The plain form would lose the subclass, which a template that echoes the argument needs.
            var staysAsSent = problems.HasErrors || json.ToString().Contains("\"$type\"");
            respelled.Add(staysAsSent ? json : ToPlain([typed]).Items[0]);
        }

        _respelled = Value.List(respelled);
    }

    private ListValue ToPlain(IReadOnlyList<Typed> arguments) => new(PlainForm.OfEach(arguments, _limits, _types));
}
