using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Replies;

/// <summary>What goes back to the caller, ready for a protocol to encode. A fixed reply is the same instance for every call.</summary>
public sealed record Reply
{
    private Prepared? _prepared;

    public Reply() { }

    // A changed copy must not inherit the bytes of the original.
    private Reply(Reply original)
    {
        Status = original.Status;
        Headers = original.Headers;
        Trailers = original.Trailers;
        Body = original.Body;
        Typed = original.Typed;
        Bytes = original.Bytes;
        FileName = original.FileName;
        Error = original.Error;
        Stream = original.Stream;
        Gaps = original.Gaps;
    }

    public int? Status { get; init; }

    /// <summary>Headers, attachments or metadata. A list gives a header several times.</summary>
    public MapValue Headers { get; init; } = MapValue.Empty;

    public MapValue Trailers { get; init; } = MapValue.Empty;

    /// <summary>The value as plain JSON; null when there is none.</summary>
    public Value? Body { get; init; }

    /// <summary>For Dubbo and gRPC, the value in its declared types. It is set unless <see cref="Error"/> or <see cref="Stream"/> is.</summary>
    public Typed? Typed { get; init; }

    /// <summary>For HTTP, the bytes of <c>base64</c> or <c>file</c>.</summary>
    public byte[]? Bytes { get; init; }

    public string? FileName { get; init; }

    public ReplyError? Error { get; init; }

    /// <summary>Replies to send in order, each after its delay. Only the last may be an error.</summary>
    public IReadOnlyList<(Reply Reply, TimeSpan Delay)>? Stream { get; init; }

    /// <summary>The error that the call ends with: the reply's own, or that of a stream's last item.</summary>
    public ReplyError? FinalError => Stream is [.., var last] ? last.Reply.Error : Error;

    /// <summary>Of generated data, the places that are a guess or are missing.</summary>
    public IReadOnlyList<Gap> Gaps { get; init; } = [];

    public static bool IsHeaderName(string name) => name.Length > 0 && name.All(c => char.IsAsciiLetterOrDigit(c) || "!#$%&'*+-.^_`|~".Contains(c));

    /// <summary>
    /// The reply in one wire form, encoded once and kept. <paramref name="form"/> is a long-lived object that stands for that form.
    /// </summary>
    public TEncoded Prepare<TForm, TEncoded>(TForm form, Func<Reply, TForm, TEncoded> encode)
        where TForm : class
        where TEncoded : class
    {
        for (var known = _prepared; known is not null; known = known.Next)
        {
            if (ReferenceEquals(known.Form, form))
            {
                return (TEncoded)known.Encoded;
            }
        }

        // Two threads may both encode; they get equal bytes, and one copy is kept.
        var encoded = encode(this, form);
        _prepared = new Prepared(form, encoded, _prepared);
        return encoded;
    }

    /// <summary>The reply as the journal shows it, in a rule's own fields.</summary>
    public MapValue ToDocument() =>
        Value.Map(
            ("status", Status is { } status ? new NumberValue(status) : null),
            ("headers", Headers.Members.Count > 0 ? Headers : null),
            ("trailers", Trailers.Members.Count > 0 ? Trailers : null),
            ("body", Body),
            ("base64", Bytes is null ? null : new TextValue(Convert.ToBase64String(Bytes))),
            ("error", Error?.ToDocument()),
            ("stream", Stream is null ? null : Value.List(Stream.Select(item => item.Reply.ToDocument())))
        );

    private sealed record Prepared(object Form, object Encoded, Prepared? Next);
}
