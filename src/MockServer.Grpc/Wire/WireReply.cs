using Grpc.Core;
using MockServer.Core;
using MockServer.Core.Journal;
using MockServer.Core.Values;

namespace MockServer.Grpc.Wire;

/// <summary>A reply as the wire holds it. A fixed reply is one instance for every call.</summary>
internal sealed class WireReply
{
    // Clients refuse trailers past 8 KB, and percent-encoding may triple each byte of a message.
    private const int LongestFailure = 1500;

    public MapValue Headers { get; init; } = MapValue.Empty;

    public IReadOnlyList<byte[]> Messages { get; init; } = [];

    /// <summary>The wait before each message and then before the status; it may be shorter than that.</summary>
    public IReadOnlyList<TimeSpan> Delays { get; init; } = [];

    public Status Status { get; init; }

    public MapValue Trailers { get; init; } = MapValue.Empty;

    /// <summary>What the journal keeps.</summary>
    public byte[] Record => field ??= ToRecord();

    public static WireReply Of(Failure failure)
    {
        var code = failure.Kind switch
        {
            FailureKind.Miss => StatusCode.Unimplemented,
            FailureKind.TooLarge => StatusCode.ResourceExhausted,
            FailureKind.Unavailable or FailureKind.UpstreamFailed => StatusCode.Unavailable,
            FailureKind.UpstreamTimeout => StatusCode.DeadlineExceeded,
            FailureKind.UpstreamLoop => StatusCode.Aborted,
            _ => StatusCode.Internal,
        };
        var message = failure.Message.Length <= LongestFailure ? failure.Message : failure.Message[..LongestFailure] + "…";
        return new WireReply { Status = new Status(code, message) };
    }

    public static WireReply FromRecord(ReadOnlyMemory<byte> bytes)
    {
        var record = new RecordCursor(bytes);
        return new WireReply
        {
            Status = new Status((StatusCode)record.Number(), record.Text()),
            Headers = WireHeaders.Read(record),
            Trailers = WireHeaders.Read(record),
            Messages = ReadMessages(record),
        };
    }

    public static RecordBuffer WriteMessages(RecordBuffer record, IReadOnlyList<byte[]> messages)
    {
        for (var i = 0; i < messages.Count; i++)
        {
            record.Bytes(messages[i]);
        }

        return record;
    }

    public static List<byte[]> ReadMessages(RecordCursor record)
    {
        var messages = new List<byte[]>();
        while (!record.IsAtEnd)
        {
            messages.Add(record.Bytes().ToArray());
        }

        return messages;
    }

    private byte[] ToRecord()
    {
        var record = new RecordBuffer().Number((int)Status.StatusCode).Text(Status.Detail);
        WireHeaders.Write(record, Headers);
        WireHeaders.Write(record, Trailers);
        WriteMessages(record, Messages);
        return record.Written.ToArray();
    }
}
