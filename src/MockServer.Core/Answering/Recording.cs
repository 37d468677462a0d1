using System.IO.Hashing;
using MockServer.Core.Calls;
using MockServer.Core.Paths;
using MockServer.Core.Replies;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Answering;

/// <summary>Turns a forwarded call and its reply into a rule.</summary>
public static class Recording
{
    /// <summary>An RPC reply in a rule's fields. A Java value keeps its classes, so that it replays with no contract.</summary>
    public static MapValue ReplyOf(Reply reply, Protocol protocol, Limits limits)
    {
        var document = reply.ToDocument();
        return reply switch
        {
            { Stream: { } stream } => document.With("stream", Value.List(stream.Select(item => ReplyOf(item.Reply, protocol, limits)))),
            { Error: JavaError { Exception.Fields.Count: > 0 } error } => document.With(
                "error",
                error.ToDocument().With("fields", ((MapValue)PlainForm.WithTypes(error.Exception, limits)).Without("$type"))
            ),
            { Error: null, Typed: { } typed } when protocol == Protocol.Dubbo => document.With("body", PlainForm.WithTypes(typed, limits)),
            _ => document,
        };
    }

    /// <summary>Why a reply is no answer to keep: it tells of the moment, or of what this one caller held. Null if it is one.</summary>
    internal static string? WhyNot(Answer answer, MapValue reply)
    {
        var isChallenge = RecordedConditions.HeaderOf(reply, "WWW-Authenticate") is not null;
        return RecordedConditions.StatusOf(reply) switch
        {
            304 or 412 => "the status answers a condition on the caller's cache",
            206 or 416 => "the status answers a range",
            401 when isChallenge || answer.RecordMode == RecordMode.First => "a 401 would also answer the caller who then logs in",
            407 or 408 or 429 or >= 500 => "the status tells of a passing trouble",
            _ when RecordedConditions.VariesBy(reply).Contains("*") => "the reply has Vary: *",
            _ => null,
        };
    }

    /// <summary>
    /// It has the proxy rule's priority and conditions and more, so it wins over that rule for this call and no other.
    /// Its id comes from the call, so that two such calls at once make one rule.
    /// </summary>
    internal static MapValue RuleFor(Answer answer, MapValue reply)
    {
        var call = answer.Call;
        var proxy = answer.Rule!.ToValue();
        var target = call is RpcCall ? call.Target : $"{call.Method} {PathTemplate.Escape(call.Segments)}";
        var when = RecordedConditions.For(call, proxy["when"], reply);
        var masked = Secrets.Masked(reply);
        var keepsAll = answer.RecordMode == RecordMode.All;

        // A secret is not kept, so only the real server can give it, or tell whose call this is.
        var needsSecret = masked["headers"]?.ToString() != reply["headers"]?.ToString() || RecordedConditions.VariesBy(reply).Any(Secrets.IsHeader);
        return Value.Map(
            ("id", "recorded-" + XxHash3.HashToUInt64(JsonWriter.ToBytes(Value.List([target, when]))).ToString("x16")),
            ("description", $"Recorded from {answer.Upstream}"),
            ("recordedBy", keepsAll || needsSecret ? answer.Rule.Id : (Value?)null),
            ("priority", keepsAll && answer.Rule.Priority > 0 ? null : proxy["priority"]),
            (call.Protocol.Name(), target),
            ("namespaces", proxy["namespaces"]),
            ("when", when),
            keepsAll ? ("replies", Value.List([masked])) : ("reply", masked)
        );
    }
}
