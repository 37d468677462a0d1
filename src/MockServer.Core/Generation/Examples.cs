using MockServer.Core.Replies;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation;

/// <summary>An example call of an operation and its reply, as plain JSON. They are the same every time.</summary>
public static class Examples
{
    /// <summary>One value for each of the operation's parameters; for gRPC that is the request message.</summary>
    /// <param name="type">Its <see cref="ReplyType.Operation"/> must be set, and come from <see cref="TypeCatalog.OperationsOf"/>.</param>
    public static ListValue Arguments(ReplyType type)
    {
        var operation = type.Operation!;
        var generator = Generator.For(type.Contracts, type.Protocol, type.Options);
        var state = new GenerationState(type.Options, generator.Lexicon, Seeds.Of(operation.Name)) { IsRequest = true };
        return Value.List(
            operation.Parameters.Select(
                (parameter, index) =>
                    OrNull(() => generator.Make(parameter.Type, generator.ParameterName(operation, index) ?? (index == 0 ? "id" : null), state))
            )
        );
    }

    /// <summary>What those arguments get when no rule answers: for a stream its first reply, and for HTTP the body of the default response.</summary>
    public static Value Reply(ReplyType type, ListValue arguments) =>
        OrNull(() =>
        {
            if (type.Operation is not { Http: { } http } operation)
            {
                return GeneratedReplies.ValueFor(type, arguments);
            }

            if (http.Java is not null)
            {
                return JavaRouteReplies.ExampleFor(operation, arguments, type.Contracts, type.Options);
            }

            var generator = Generator.For(type.Contracts, type.Protocol, type.Options);
            var state = new GenerationState(type.Options, generator.Lexicon, Seeds.Of(operation.Name));
            return ResponseChoice.For(http, null, null, null) switch
            {
                null or { MediaType: null } => Value.Null,
                { Examples: [var first, ..] } => first.Value,
                var response => HttpReplies.Generate(generator, operation, response, generator.FactsOf(operation, arguments.Items), null, state),
            };
        });

    /// <summary>The places where the operation's generated reply is a guess, or is missing.</summary>
    public static IReadOnlyList<Gap> Gaps(ReplyType type)
    {
        var operation = type.Operation!;
        if (operation.Http?.Java is { } route)
        {
            return JavaRouteReplies.GapsOf(route, type.Contracts, type.Options);
        }

        var hasExample = operation.Http is { } http && ResponseChoice.For(http, null, null, null) is { Examples.Count: > 0 };
        var generator = Generator.For(type.Contracts, type.Protocol, type.Options);
        return hasExample ? [] : generator.GapsOf(operation, operation.Result, isSerialized: type.Protocol == Protocol.Dubbo);
    }

    // One type whose least value is too large must not spoil a list of all services.
    private static Value OrNull(Func<Value> make)
    {
        try
        {
            return make();
        }
        catch (LimitExceededException)
        {
            return Value.Null;
        }
    }
}
