using MockServer.Core;
using MockServer.Core.Replies;
using MockServer.Core.Types;
using MockServer.Core.Values;
using MockServer.Java.Forms;
using MockServer.Java.Serializing;

namespace MockServer.Dubbo.Wire;

/// <summary>
/// Everything about a request that decides the bytes of its reply. There is one instance of each, so a fixed reply is encoded once for it.
/// </summary>
internal sealed class ReplyForm(Serialization serialization, bool hasAttachments, GenericStyle generic, bool isDubbo3, Limits limits)
{
    private const int Thrown = 0;
    private const int Returned = 1;
    private const int Nothing = 2;
    private const int WithAttachments = 3;

    private static readonly TypedMap OnlyVersion = AttachmentsOf(MapValue.Empty);

    public Serialization Serialization => serialization;

    public GenericStyle Generic => generic;

    /// <exception cref="FailureException">The status is an error.</exception>
    /// <exception cref="FormatException">The body is no reply.</exception>
    /// <exception cref="LimitExceededException">It is past a limit.</exception>
    /// <param name="restore">Gives the result its real types.</param>
    public static Reply Decode(Frame frame, Limits limits, Func<Typed, Typed> restore)
    {
        if (frame.IsOversized)
        {
            throw LimitExceededException.Body("The reply", limits);
        }

        var sentIn = frame.Serialization ?? throw new FormatException($"found a reply in serialization number {frame.SerializationId}");
        var reader = sentIn.Reader(frame.Body, limits);
        if (frame.Status != Status.Ok)
        {
            var failure = frame.Status == Status.ServerTimeout ? FailureKind.UpstreamTimeout : FailureKind.UpstreamFailed;
            throw new FailureException(failure, $"status {(int)frame.Status}: {reader.ReadText()}");
        }

        var kind = reader.Read().AsInteger() is >= 0 and < 2 * WithAttachments and var known
            ? known
            : throw new FormatException("found a reply of no known kind");
        var value = kind % WithAttachments == Nothing ? Typed.Null : reader.Read();
        var headers = Attachments.Read(reader, limits).Without(Attachments.VersionKey);
        if (kind % WithAttachments == Thrown)
        {
            return new Reply { Error = Throwables.FromObject(value), Headers = headers };
        }

        value = restore(value);
        return new Reply
        {
            Typed = value,
            Body = PlainForm.Of(value, limits),
            Headers = headers,
        };
    }

    public Frame Encode(Reply reply, TypeCatalog types) => new(reply.Prepare(this, (reply, form) => form.EncodeAnew(reply, types).Bytes));

    /// <summary>Consumers retry every error status, but never an exception. So a status is kept for what a retry might cure.</summary>
    public Frame Encode(Failure failure) =>
        failure.Kind switch
        {
            FailureKind.Unavailable => Frame.Error(Status.Exhausted, serialization, failure.Message),
            FailureKind.UpstreamFailed => Frame.Error(Status.ServiceError, serialization, failure.Message),
            FailureKind.UpstreamTimeout => Frame.Error(Status.ServerTimeout, serialization, failure.Message),
            _ => Build(Thrown, Throwables.ToObject(Throwables.Plain(failure.Message)), MapValue.Empty, Limits.Default),
        };

    private static TypedMap AttachmentsOf(MapValue headers) =>
        Attachments.ToMap(headers.Members.Prepend(new Member(Attachments.VersionKey, Attachments.ProtocolVersion)));

    private Frame EncodeAnew(Reply reply, TypeCatalog types)
    {
        if (reply.Error is not null)
        {
            return Build(Thrown, Throwables.ToObject(Throwables.Of(reply.Error), generic, isDubbo3), reply.Headers, limits);
        }

        var result = GenericCall.ToResult(reply.Typed ?? Typed.Null, generic, types, limits);
        return Build(result is TypedNull ? Nothing : Returned, result, reply.Headers, limits);
    }

    private Frame Build(int kind, Typed value, MapValue headers, Limits within)
    {
        List<Typed> values = [new TypedScalar(ScalarKind.Byte, hasAttachments ? kind + WithAttachments : kind)];
        if (kind != Nothing)
        {
            values.Add(value);
        }

        if (hasAttachments)
        {
            values.Add(headers.Members.Count == 0 ? OnlyVersion : AttachmentsOf(headers));
        }

        return Frame.Build(0, Status.Ok, serialization, [.. values], within);
    }
}
