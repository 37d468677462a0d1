using MockServer.Core.Journal;
using MockServer.Core.Values;

namespace MockServer.Grpc.Wire;

/// <summary>A request as the wire holds it: one message, or all those of a client stream.</summary>
internal sealed record WireRequest(string Service, string Method, MapValue Headers, IReadOnlyList<byte[]> Messages)
{
    public static WireRequest FromRecord(ReadOnlyMemory<byte> bytes)
    {
        var record = new RecordCursor(bytes);
        return new WireRequest(record.Text(), record.Text(), WireHeaders.Read(record), WireReply.ReadMessages(record));
    }

    /// <summary>Appends what the journal keeps.</summary>
    public RecordBuffer WriteTo(RecordBuffer record) =>
        WireReply.WriteMessages(WireHeaders.Write(record.Text(Service).Text(Method), Headers), Messages);

    public string? Header(string name) => Headers[name] is TextValue { Text: { Length: > 0 } text } ? text : null;
}
