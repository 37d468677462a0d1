using MockServer.Core.Calls;
using MockServer.Core.Contracts;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Replies;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation;

/// <summary>Answers an OpenAPI operation with an example, or else with generated data. The <c>Prefer</c> header chooses.</summary>
internal static class HttpReplies
{
    public static Reply For(CallView call, Operation operation, ContractSet contracts, ReplySettings options, Overlay overlay)
    {
        var http = operation.Http!;
        var preferred = new PreferHeader(call);
        var status = overlay.Status ?? preferred.Status();
        var response = ResponseChoice.For(http, status, preferred.Example, call.Call.Header("accept")) ?? throw preferred.Unmet(http, status);
        status ??= ResponseChoice.StatusOf(response);

        var generator = Generator.For(contracts, Protocol.Http, options);
        var state = new GenerationState(options, generator.Lexicon, SeedOf(call, http))
        {
            IgnoresExamples = preferred.IsDynamic,
            FailureStatus = status >= 400 ? status : null,
            LinkToCall = HttpFacts.LinkTo(call, operation),
            Page = overlay.Page,
            NewId = overlay.NewId,
        };
        var reply = new Reply();
        if (response.MediaType is not null && status is not (204 or 304))
        {
            // With no schema, an example is all that there is to go by.
            var example = response.Examples.FirstOrDefault(named => preferred.Example is null || named.Name == preferred.Example).Value;
            var wantsExample = preferred.Example is not null || response.Type is AnyType || (!preferred.IsDynamic && overlay.Template is null);
            var usesExample = example is not null && wantsExample && overlay.Result is null;
            Value Make() =>
                usesExample
                    ? Makers.Adjustments.Merge(example!, overlay.Expand(state))
                    : Generate(generator, operation, response, HttpFacts.Of(call, operation), overlay.Expand(state), state);
            var value = overlay.Result ?? overlay.Revised(Make());
            reply = HttpBodies.Encode(value, response, contracts.TypesOf(Protocol.Http), isExample: ReferenceEquals(value, example));
            reply = usesExample || status >= 400 ? reply : reply with { Gaps = generator.GapsOf(operation, response.Type) };
        }

        return reply with
        {
            Status = status,
            Headers = MapValue.Of(reply.Headers.Members.Concat(HttpHeaders.Of(response, generator, state))),
        };
    }

    public static Value Generate(
        Generator generator,
        Operation operation,
        HttpResponse response,
        IReadOnlyList<Fact> facts,
        Value? imposed,
        GenerationState state
    ) =>
        response.Type is AnyType { Facets: { Example: null, Choices: null } } && ResponseChoice.IsJson(response.MediaType)
            ? imposed ?? MapValue.Empty
            : generator.Reply(operation, response.Type, facts, imposed, state);

    // The same whatever the order of the query.
    private static ulong SeedOf(CallView call, HttpOperation operation)
    {
        var query = new MapValue([.. HttpFacts.QueryOf(call).Members.OrderBy(member => member.Name, StringComparer.Ordinal)]);
        return Seeds.Of($"{operation.Method} {string.Join('/', call.Call.Segments)}{query}{call.Read("body") ?? call.Read("text")}");
    }
}
