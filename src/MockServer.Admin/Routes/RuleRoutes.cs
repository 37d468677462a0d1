using System.Text;
using MockServer.Admin.Api;
using MockServer.Core.Documents;
using MockServer.Core.Rules;
using MockServer.Core.Values;
using MockServer.Http.Responses;
using MockServer.Importers;
using MockServer.State;

namespace MockServer.Admin.Routes;

internal sealed class RuleRoutes(StateKeeper keeper)
{
    private const int MaxUnloadableShown = 1000;

    public IEnumerable<ApiRoute> All =>
        [
            new("POST /api/rules", Access.Space, "Add or replace one rule or many", AddAsync) { Takes = "Rules", Gives = "WrittenRules" },
            new("GET /api/rules", Access.Space, "List the space's rules, oldest first", List)
            {
                Gives = "RuleList",
                Parameters = ["q", .. ApiReplies.Paging],
            },
            new("DELETE /api/rules", Access.Space, "Remove the space's uploaded rules", DeleteAllAsync),
            new("GET /api/rules/{*id}", Access.Space, "Read a rule and its ETag; as YAML if Accept asks for it", Get) { Gives = "Rule" },
            new("PUT /api/rules/{*id}", Access.Space, "Add or replace a rule", PutAsync)
            {
                Takes = "Rule",
                Gives = "Rule",
                Parameters = ["If-Match"],
            },
            new("DELETE /api/rules/{*id}", Access.Space, "Remove an uploaded rule", DeleteAsync) { Parameters = ["If-Match"] },
        ];

    private static MapValue Show(Rule rule, ServerState state)
    {
        var problems = state.FitOf(rule).Problems.Where(problem => !problem.IsWarning).ToList();
        var shown = Value.Map(("source", rule.Origin.File ?? "upload"), ("problems", problems.Count > 0 ? ApiReplies.Problems(problems) : null));
        return new MapValue([.. rule.ToValue().Members, .. shown.Members]);
    }

    // Not for the answer to an upload, which may hold 100,000 rules.
    private static MapValue ShowWithShadow(Rule rule, ServerState state) =>
        Shadows.Over(rule, state.Snapshot.RulesOf(rule.Space), state.Snapshot.Contracts, state.Options) is { } winner
            ? Show(rule, state).With("shadowedBy", winner.Id)
            : Show(rule, state);

    // Text whose ordinal order is the order of age, and which needs no escaping in a URL.
    private static string CursorOf(Rule rule) =>
        rule.Origin.File is { } file
            ? $"f{Convert.ToHexString(Encoding.BigEndianUnicode.GetBytes(file))}-{rule.Origin.Sequence:x16}"
            : $"u{rule.Origin.Sequence:x16}";

    private static Rule Find(ServerState state, ApiRequest request) =>
        state.Snapshot.RulesOf(request.Space).Find(request.Path("id")) ?? throw RefusalException.NotFound("rule", request.Path("id"));

    private static void CheckPreconditions(ServerState state, ApiRequest request)
    {
        var current = state.Snapshot.RulesOf(request.Space).Find(request.Path("id"));
        var headers = request.Context.Request.Headers;
        var failsIfMatch = headers.IfMatch.Count > 0 && !HasETag(current, headers.IfMatch.ToString());
        if (failsIfMatch || HasETag(current, headers.IfNoneMatch.ToString()))
        {
            throw new RefusalException(
                RefusalKind.Stale,
                $"Nothing was changed: the rule has been {(current is null ? "deleted" : "written")} by someone else since you read it."
            );
        }
    }

    private static bool HasETag(Rule? rule, string tags) =>
        rule is not null && tags.Split(',').Select(tag => tag.Trim().Replace("W/", "").Trim('"')).Any(tag => tag == "*" || tag == rule.ETag);

    private static bool Mentions(Rule rule, string wanted) =>
        $"{Encoding.UTF8.GetString(rule.Json)} {rule.Origin.File}".Contains(wanted, StringComparison.OrdinalIgnoreCase);

    private static EncodedReply One(Rule rule, ServerState state, ApiRequest request)
    {
        request.Context.Response.Headers.ETag = $"\"{rule.ETag}\"";
        return request.Accepts("yaml") ? ApiReplies.Yaml(rule.ToValue()) : ApiReplies.Json(ShowWithShadow(rule, state));
    }

    private IReadOnlyList<Rule> Read(ApiRequest request, string? space, IReadOnlyList<Node> documents, Problems problems)
    {
        var nodes = documents.SelectMany(document => document.OneOrMany);
        if (request.TokenSpace is { } own && nodes.Any(node => node.Optional("space")?.Value.ToText() is { } named && named != own))
        {
            throw AccessCheck.OutsideSpace(own);
        }

        if (documents.Count == 0 && !problems.HasErrors)
        {
            problems.Error("the request holds no rule; send JSON or YAML, with curl as --data-binary @rules.yaml");
        }

        return new RuleReader(new RuleSource(Space: space), keeper.State.Options, problems).Read(documents);
    }

    // Apart from the write, so that the parsed upload is gone before the rules are compiled again from their records.
    private async Task<IReadOnlyList<Rule>> ReadUploadAsync(ApiRequest request, Problems problems)
    {
        var documents = await request.ReadDocumentsAsync(problems);
        if (OtherFormats.AdviceForRules(documents) is { } advice)
        {
            throw new RefusalException(RefusalKind.Invalid, $"Nothing was changed: {advice}.");
        }

        return Read(request, request.NamedSpace, documents, problems);
    }

    private async Task<EncodedReply?> AddAsync(ApiRequest request)
    {
        var problems = new Problems();
        var rules = await ReadUploadAsync(request, problems);
        var state = await keeper.WriteAsync(state => RuleEdits.Put(state, rules, problems));
        problems.AddRange(rules.SelectMany(rule => state.FitOf(rule).Problems));
        var items = ListValue.Lazily(rules, rule => Show(rule, state));
        return ApiReplies.Json(Value.Map(("items", items), ("warnings", ApiReplies.Problems(problems.Warnings))));
    }

    private EncodedReply List(ApiRequest request)
    {
        var state = keeper.State;
        var rules = state.Snapshot.RulesOf(request.Space).OldestFirst;
        if (request.Query("q") is { } wanted)
        {
            rules = [.. rules.Where(rule => Mentions(rule, wanted))];
        }

        var page = ApiReplies.PageOf(request, rules, CursorOf, rule => ShowWithShadow(rule, state));
        var unloadable = state
            .UnloadableRules(request.Space)
            .Take(MaxUnloadableShown)
            .Select(rule => Value.Map(("id", rule.Id), ("reason", rule.Reason)));
        return ApiReplies.Json(Value.List(unloadable) is { Items.Count: > 0 } named ? page.With("unloadable", named) : page);
    }

    private EncodedReply Get(ApiRequest request)
    {
        var state = keeper.State;
        return One(Find(state, request), state, request);
    }

    private async Task<EncodedReply?> PutAsync(ApiRequest request)
    {
        var (problems, id) = (new Problems(), request.Path("id"));
        var node = await request.ReadObjectAsync(problems);
        if (node.Optional("id") is { } given && given.Value.ToText() != id)
        {
            problems.Error(given, $"the id differs from the one in the URL, '{id}'");
        }

        var rules = Read(request, request.Space, [node.WithMember("id", id)], problems);
        var state = await keeper.WriteAsync(state =>
        {
            CheckPreconditions(state, request);
            return RuleEdits.Put(state, rules, problems);
        });
        return One(Find(state, request), state, request);
    }

    private async Task<EncodedReply?> DeleteAsync(ApiRequest request)
    {
        await keeper.WriteAsync(state =>
        {
            CheckPreconditions(state, request);
            return [RuleEdits.Delete(state, request.Space, request.Path("id"))];
        });
        return ApiReplies.NoContent;
    }

    private async Task<EncodedReply?> DeleteAllAsync(ApiRequest request)
    {
        await keeper.WriteAsync(state => RuleEdits.DeleteAll(state, request.Space));
        return ApiReplies.NoContent;
    }
}
