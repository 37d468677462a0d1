using MockServer.Core.Calls;
using MockServer.Grpc.Dialects;
using MockServer.Grpc.Wire;

namespace MockServer.Grpc.Serving;

/// <summary>What the engine answers once: a whole call, or one message of a two-way stream.</summary>
internal sealed record Exchange(Caller Caller, WireRequest Request, Dialect Dialect, RpcCall Call)
{
    /// <summary>Whether more messages may follow, as they may for a method that no contract describes. Known once the engine has answered.</summary>
    public bool IsOpen => Request.Messages.Count > 0 && Call.Operation is null or { StreamsRequests: true, StreamsReplies: true };
}
