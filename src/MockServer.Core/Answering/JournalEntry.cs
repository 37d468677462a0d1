using System.Net;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Journal;
using MockServer.Core.Paths;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Answering;

/// <summary>One call of the journal. Its request and reply are decoded when first read.</summary>
public sealed class JournalEntry
{
    [ThreadStatic]
    private static RecordBuffer? _buffer;

    private readonly ICallCodec _codec;
    private readonly Snapshot _snapshot;
    private readonly string _route;
    private readonly ReadOnlyMemory<byte> _notes;
    private readonly ReadOnlyMemory<byte> _reply;
    private readonly Lazy<Call?> _call;

    public JournalEntry(StoredEntry stored, IReadOnlyList<ICallCodec> codecs, Snapshot snapshot, ReplySettings options)
    {
        var record = new RecordCursor(stored.Bytes);
        Id = stored.Id;
        Time = new DateTimeOffset(record.Number(), TimeSpan.Zero);
        Duration = TimeSpan.FromTicks(record.Number());
        var kinds = record.Bytes().ToArray();
        Transport = (Transport)kinds[0];
        Outcome = (Outcome)kinds[1];
        _codec = codecs.First(codec => codec.Id == kinds[2]);
        Source = record.Bytes() is { IsEmpty: false } address ? new IPAddress(address.Span) : null;
        RuleId = record.Text() is { Length: > 0 } id ? id : null;
        _route = record.Text();
        _notes = record.Bytes();
        var request = record.Bytes();
        _reply = record.Bytes();
        _snapshot = snapshot;
        _call = new Lazy<Call?>(() =>
            OrNull(() =>
            {
                var call = _codec.DecodeCall(request, snapshot);
                snapshot.Resolve(call, options);
                return call;
            })
        );
    }

    public long Id { get; }

    public DateTimeOffset Time { get; }

    public TimeSpan Duration { get; }

    public Transport Transport { get; }

    public Outcome Outcome { get; }

    public IPAddress? Source { get; }

    public string? RuleId { get; }

    /// <summary>Null if the request cannot be decoded.</summary>
    public Call? Call => _call.Value;

    /// <summary>In a rule's own fields; null if none was sent, or it cannot be decoded.</summary>
    public MapValue? Reply => Call is null || _reply.IsEmpty ? null : OrNull(() => _codec.DecodeReply(_reply, Call, _snapshot));

    /// <summary>Of a call that has callbacks, what their entries name it by.</summary>
    public string? Chain => Notes["chain"]?.ToText();

    /// <summary>Of a callback, the <see cref="Chain"/> of its cause.</summary>
    public string? CauseChain => Notes["callback"]?["chain"]?.ToText();

    /// <summary>Whether it is a callback that we sent to another server, and so no call that the mock got.</summary>
    public bool IsOutgoing => CauseChain is not null && RuleId is null && Outcome is Outcome.Proxy or Outcome.Error;

    private MapValue Notes => _notes.IsEmpty ? MapValue.Empty : (MapValue)JsonReader.ReadOwn(_notes.Span);

    public static DateTimeOffset TimeOf(StoredEntry stored) => new(new RecordCursor(stored.Bytes).Number(), TimeSpan.Zero);

    /// <param name="chain">Set if callbacks will follow.</param>
    /// <returns>This thread's buffer, which the caller resets.</returns>
    internal static RecordBuffer Encode(Answer answer, DateTimeOffset time, TimeSpan duration, JournalBytes bytes, string? chain)
    {
        Span<byte> address = stackalloc byte[16];
        var addressLength = 0;
        answer.Call.Source?.TryWriteBytes(address, out addressLength);
        return (_buffer ??= new RecordBuffer())
            .Reset()
            .Number(time.UtcTicks)
            .Number(duration.Ticks)
            .Bytes([(byte)answer.Call.Transport, (byte)answer.Outcome, bytes.Codec.Id])
            .Bytes(address[..addressLength])
            .Text(answer.Rule?.Id)
            .Text(answer.Rule?.Target.Route?.Text)
            .Text(NotesOf(answer, chain)?.ToString())
            .Bytes(bytes.Request)
            .Bytes(bytes.Reply);
    }

    /// <summary>One key of the call's document as text; null if it is absent or cannot be decoded.</summary>
    public string? TextAt(string key) => OrNull(() => Call?.Read(key)?.ToText()!);

    /// <summary>The entry as the API shows it, with credentials masked.</summary>
    public MapValue ToValue()
    {
        var route = _route.Length > 0 ? PathTemplate.Parse(_route) : null;
        var reply = Reply;
        var entry = Value.Map(
            ("id", Id),
            ("time", Time.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ss.fffZ")),
            ("protocol", Transport.Name()),
            ("kind", Value.Optional(Call?.Protocol.Name())),
            ("target", Value.Optional(Call?.Target)),
            ("outcome", Outcome.Name()),
            ("rule", Value.Optional(RuleId)),
            ("durationMs", NumberValue.Of(Math.Round((decimal)Duration.TotalMilliseconds, 3))),
            ("source", Value.Optional(Source?.Unmapped().ToString())),
            ("call", Call is null ? null : OrNull(() => Secrets.Masked(new CallView(Call, route).ToDocument()))),
            ("reply", reply is null ? null : Secrets.Masked(reply)),
            ("drift", reply is not null && Outcome == Outcome.Proxy ? Misfit.ToValue(Drift.Of(Call!, reply, _snapshot.Contracts)) : null)
        );
        return new MapValue([.. entry.Members, .. Notes.Members]);
    }

    private static MapValue? NotesOf(Answer answer, string? chain) =>
        chain is null && answer is { Failure: null, Upstream: null, Fault: null, Callback: null, Nearest.Count: 0, Reply: null or { Gaps.Count: 0 } }
            ? null
            : Value.Map(
                ("error", Value.Optional(answer.Failure?.Message)),
                ("upstream", Value.Optional(answer.Upstream?.ToString())),
                ("fault", Value.Optional(answer.Fault?.Name())),
                ("notRecorded", Value.Optional(answer.WhyNotRecorded)),
                ("chain", Value.Optional(chain)),
                ("callback", answer.Callback is { } mark ? Value.Map(("chain", mark.Chain), ("index", mark.Index), ("attempt", mark.Attempt)) : null),
                ("gaps", Gap.ToValue(answer.Reply?.Gaps ?? [])),
                ("nearest", answer.Nearest.Count > 0 ? Value.List(answer.Nearest.Select(near => near.ToValue())) : null)
            );

    // The journal also holds the calls that failed because they were malformed or too large; their `error` says so.
    private static T? OrNull<T>(Func<T> decode)
        where T : class
    {
        try
        {
            return decode();
        }
        catch (Exception)
        {
            return null;
        }
    }
}
