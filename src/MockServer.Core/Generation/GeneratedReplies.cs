using MockServer.Core.Calls;
using MockServer.Core.Contracts;
using MockServer.Core.Documents;
using MockServer.Core.Replies;
using MockServer.Core.Templates;
using MockServer.Core.Values;

namespace MockServer.Core.Generation;

/// <summary>The reply that the contracts give to a call.</summary>
internal static class GeneratedReplies
{
    private const int StreamLength = 3;

    /// <summary>Null if no contract declares what was called.</summary>
    public static Reply? For(Call call, ContractSet contracts, ReplySettings options, Overlay overlay = default)
    {
        if (call is not RpcCall rpc)
        {
            if (call.IsPreflight || contracts.Http.Find(call) is not { } route)
            {
                return null;
            }

            var view = new CallView(call, route.Target.Route);
            return route.Operation.Http!.Java is null
                ? HttpReplies.For(view, route.Operation, contracts, options, overlay)
                : JavaRouteReplies.For(view, route.Operation, contracts, options, overlay);
        }

        if (rpc.Operation is not { } operation)
        {
            return null;
        }

        var type = new ReplyType(call.Protocol, operation, contracts, options);
        var arguments = ArgumentsOf(rpc);
        Reply One(int index) => type.ToReply(new Node(ValueFor(type, arguments, overlay, index)));
        var reply = operation.StreamsReplies && overlay.StreamIndex is null
            ? new Reply { Stream = [.. Enumerable.Range(0, StreamLength).Select(index => (One(index), TimeSpan.Zero))] }
            : One(overlay.StreamIndex ?? 0);
        return Examples.Gaps(type) is { Count: > 0 } gaps ? reply with { Gaps = gaps } : reply;
    }

    public static ListValue ArgumentsOf(RpcCall call) => call.Protocol == Protocol.Grpc ? Value.List([call.Body ?? MapValue.Empty]) : call.Arguments;

    public static Value ValueFor(ReplyType type, ListValue arguments, Overlay overlay = default, int index = 0) =>
        overlay.Result ?? overlay.Revised(Generate(type, arguments, overlay, index));

    private static Value Generate(ReplyType type, ListValue arguments, Overlay overlay, int index)
    {
        var operation = type.Operation!;
        var generator = Generator.For(type.Contracts, type.Protocol, type.Options);
        var seed = Seeds.Of($"{operation.Service}/{operation.Name}{arguments}{index}");
        var state = new GenerationState(type.Options, generator.Lexicon, seed)
        {
            StreamIndex = index,
            IsSerialized = type.Protocol == Protocol.Dubbo && !overlay.IsSentAsJson,
        };
        return generator.Reply(operation, operation.Result, generator.FactsOf(operation, arguments.Items), overlay.Expand(state), state);
    }
}
