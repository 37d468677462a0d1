using MockServer.Core.Calls;
using MockServer.Core.Contracts;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Generation.Paging;
using MockServer.Core.Paths;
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
        var preferred = Preferences(call.Read("headers")?["prefer"]);
        var status = overlay.Status ?? (preferred.GetValueOrDefault("code") is { } code ? StatusOf(code) : null);
        var exampleName = preferred.GetValueOrDefault("example");
        var response = ResponseChoice.For(operation.Http!, status, exampleName, call.Call.Header("accept"))
            ?? throw Unknown(operation.Http!, status, exampleName);
        status ??= ResponseChoice.StatusOf(response);

        var generator = Generator.For(contracts, Protocol.Http, options);
        var (query, body) = (QueryOf(call), call.Read("body"));
        var sorted = new MapValue([.. query.Members.OrderBy(member => member.Name, StringComparer.Ordinal)]);
        var seed = Seeds.Of($"{operation.Http!.Method} {string.Join('/', call.Call.Segments)}{sorted}{body ?? call.Read("text")}");
        var isDynamic = exampleName is null && string.Equals(preferred.GetValueOrDefault("dynamic"), "true", StringComparison.OrdinalIgnoreCase);
        var state = new GenerationState(options, generator.Lexicon, seed)
        {
            IgnoresExamples = isDynamic,
            FailureStatus = status >= 400 ? status : null,
            LinkToCall = LinkTo(call, operation),
            Page = overlay.Page,
            NewId = overlay.NewId,
        };
        var reply = new Reply();
        if (response.MediaType is not null && status is not (204 or 304))
        {
            // With no schema, an example is all that there is to go by.
            var example = response.Examples.FirstOrDefault(named => exampleName is null || named.Name == exampleName).Value;
            var wantsExample = exampleName is not null || response.Type is AnyType || (!isDynamic && overlay.Template is null);
            var usesExample = example is not null && wantsExample && overlay.Result is null;
            Value Make() =>
                usesExample
                    ? Makers.Adjustments.Merge(example!, overlay.Expand(state))
                    : Generate(generator, operation, response, FactsOf(call, operation), overlay.Expand(state), state);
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

    private static int? StatusOf(string code) =>
        int.TryParse(code, out var status) && status is >= 200 and <= 599
            ? status
            : throw new FailureException(FailureKind.BadRequest, $"Prefer: code={Wording.Shorten(code)} is not a status from 200 to 599");

    private static FailureException Unknown(HttpOperation operation, int? status, string? example)
    {
        var names = operation.Responses.SelectMany(response => response.Examples).Select(named => named.Name);
        return new FailureException(
            FailureKind.BadRequest,
            ResponseChoice.For(operation, status, null, null) is null
                ? "Prefer: " + ResponseChoice.NoSuchStatus(operation, status)
                : $"Prefer: {operation.Method} {operation.Path} has no example '{Wording.Shorten(example!)}'"
                    + $"{(status is null ? "" : $" for {status}")}{Wording.Suggest(example!, names)}"
        );
    }

    private static Dictionary<string, string> Preferences(Value? header)
    {
        var preferences = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var part in (header ?? "").OneOrMany().SelectMany(line => line.ToText().Split(',', ';')))
        {
            if (part.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value])
            {
                preferences.TryAdd(name, value.Trim('"'));
            }
        }

        return preferences;
    }

    public static bool IsChosenBy(CallView call) =>
        Preferences(call.Read("headers")?["prefer"]) is var preferred && (preferred.ContainsKey("code") || preferred.ContainsKey("example"));

    public static CallLink LinkTo(CallView call, Operation operation)
    {
        var origin = call.Call.Header("host") is { } host ? $"{call.Call.Header("x-forwarded-proto") ?? "http"}://{host}" : "http://localhost";
        var path = (call.Read("url")?.ToText() ?? PathTemplate.Escape(call.Call.Segments)).Split('?')[0];
        var names = operation.Parameters.Where(parameter => parameter.Location == "query").Select(parameter => parameter.Name!);
        return new CallLink(origin + path, QueryOf(call), names);
    }

    public static List<Fact> FactsOf(CallView call, Operation operation)
    {
        TypeRef TypeOf(string? name, string location) =>
            operation.Parameters.FirstOrDefault(parameter => parameter.Location == location && (name is null || parameter.Name == name))?.Type
            ?? AnyType.Instance;

        // The last name in a path is the likeliest to be the reply's own id. In /users/{id}/orders, the id is a user's.
        var facts = new List<Fact>();
        var segments = operation.Http!.Path.Split('/');
        foreach (var (name, value) in ((MapValue)call.Read("params")!).Members.Reverse())
        {
            var at = Array.IndexOf(segments, "{id}");
            var isParents = name == "id" && at > 0 && at < segments.Length - 1;
            facts.Add(new Fact(isParents ? Name.Of(segments[at - 1]).Singular.Key + "Id" : name, value, TypeOf(name, "path"), IsArgument: true));
        }

        foreach (var (name, value) in QueryOf(call).Members)
        {
            var type = TypeOf(name, "query");
            var said = type is ListType && value is TextValue text ? Value.List(text.Text.Split(',')) : value;
            facts.Add(new Fact(name, said, type, IsArgument: type is ListType));
        }

        return call.Read("body") is not { } body ? facts : [.. facts, new Fact(null, body, TypeOf(null, "body"), IsArgument: true)];
    }

    private static MapValue QueryOf(CallView call) => call.Read("query") as MapValue ?? MapValue.Empty;
}
