using MockServer.Core.Calls;
using MockServer.Core.Contracts;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Generation.Paging;
using MockServer.Core.Replies;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation;

/// <summary>An operation of any protocol in the types that its data is generated in. For a Spring route those are Java's.</summary>
internal sealed class ContractMethod(Generator generator, Operation declared)
{
    public Generator Generator => generator;

    public Operation Operation { get; } = declared.Http?.Java?.Method ?? declared;

    public HttpOperation? Route => declared.Http;

    public static ContractMethod Of(Protocol protocol, Operation operation, ContractSet contracts, ReplySettings options) =>
        new(Generator.For(contracts, operation.Http?.Java is null ? protocol : Protocol.Dubbo, options), operation);
}

/// <summary>A call that a contract declares, with what its arguments say.</summary>
internal sealed record ContractCall(Call Call, ContractSet Contracts, ContractMethod Method, IReadOnlyList<Fact> Facts)
{
    /// <summary>Null unless the call came by a URL.</summary>
    public CallLink? Link { get; init; }

    /// <summary>Whether its <c>Prefer</c> header asks for a status or an example.</summary>
    public bool ChoosesResponse { get; init; }

    private ReplySettings Options => Method.Generator.Factory.Options;

    /// <summary>Null if no contract declares what was called.</summary>
    public static ContractCall? Of(Call call, ContractSet contracts, ReplySettings options)
    {
        if (call is RpcCall { Operation: { } operation } rpc)
        {
            var called = ContractMethod.Of(call.Protocol, operation, contracts, options);
            return new ContractCall(call, contracts, called, called.Generator.FactsOf(operation, GeneratedReplies.ArgumentsOf(rpc).Items));
        }

        if (call is RpcCall || call.IsPreflight || contracts.Http.Find(call) is not { } route)
        {
            return null;
        }

        var view = new CallView(call, route.Target.Route);
        var method = ContractMethod.Of(Protocol.Http, route.Operation, contracts, options);
        if (route.Operation.Http!.Java is { } java)
        {
            var arguments = JavaRouteReplies.ArgumentsOf(java, view, contracts);
            return new ContractCall(call, contracts, method, method.Generator.FactsOf(java.Method, arguments.Items));
        }

        return new ContractCall(call, contracts, method, HttpFacts.Of(view, route.Operation))
        {
            Link = HttpFacts.LinkTo(view, route.Operation),
            ChoosesResponse = new PreferHeader(view).ChoosesResponse,
        };
    }

    /// <summary>Its result, with what is imposed on it.</summary>
    public Value Generate(Value imposed)
    {
        var generator = Method.Generator;
        var seed = Facts.Aggregate(Seeds.Of(Method.Operation.Name), (sum, fact) => sum + Seeds.Of(fact.Value.ToString()));
        var state = new GenerationState(Options, generator.Lexicon, seed) { LinkToCall = Link };
        return generator.Reply(Method.Operation, Method.Operation.Result, Facts, imposed, state);
    }

    /// <summary>The reply in the form of the call's own protocol.</summary>
    public Reply Spell(Overlay overlay) => GeneratedReplies.For(Call, Contracts, Options, overlay)!;
}
