using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Core.Answering;

/// <summary>Keeps an RPC call and its reply as JSON, for calls that have no wire form of their own.</summary>
public sealed class DocumentCodec : ICallCodec
{
    public static DocumentCodec Instance { get; } = new();

    public byte Id => 0;

    public static JournalBytes ToJournal(Answer answer)
    {
        var call = answer.Call;
        var request = new CallView(call).ToDocument().With("protocol", call.Protocol.Name()).With("transport", call.Transport.Name());
        var reply = answer.Reply is { } made ? JsonWriter.ToBytes(made.ToDocument()) : [];
        return new JournalBytes(Instance, JsonWriter.ToBytes(request), reply);
    }

    public Call DecodeCall(ReadOnlyMemory<byte> request, Snapshot snapshot)
    {
        var document = JsonReader.ReadOwn(request.Span);
        string Text(string key) => document[key]!.ToText();
        var protocol = EnumNames.Parse<Protocol>(Text("protocol"));
        return new RpcCall(protocol, EnumNames.Parse<Transport>(Text("transport")), Text("service"), Text("method"))
        {
            Version = document["version"]?.ToText(),
            Group = document["group"]?.ToText(),
            ParameterTypes = (document["parameterTypes"] as ListValue)?.Items.Select(name => name.ToText()).ToList(),
            Arguments = document["args"] as ListValue ?? ListValue.Empty,
            Headers = MapValue.Grouping(((MapValue)Loosen(document["headers"]!)).Members.SelectMany(Repeats), ignoreCase: true),
            Body = document["body"] is { } body ? Loosen(body) : null,
            Messages = document["messages"] is { } messages ? (ListValue)Loosen(messages) : null,
        };
    }

    public MapValue DecodeReply(ReadOnlyMemory<byte> reply, Call call, Snapshot snapshot) => (MapValue)JsonReader.ReadOwn(reply.Span);

    private static IEnumerable<Member> Repeats(Member header) => header.Value.OneOrMany().Select(item => header with { Value = item });

    // JSON cannot tell which texts stood for numbers, as headers and protobuf's 64-bit integers do.
    private static Value Loosen(Value value) =>
        value switch
        {
            TextValue text => new LooseText(text.Text),
            ListValue list => Value.List(list.Items.Select(Loosen)),
            MapValue map => new MapValue([.. map.Members.Select(member => member with { Value = Loosen(member.Value) })]),
            _ => value,
        };
}
