using Microsoft.AspNetCore.Http;
using MockServer.Admin.Api;
using MockServer.Core.Answering;
using MockServer.Core.Documents;
using MockServer.Core.Matching;
using MockServer.Core.Rules;
using MockServer.Core.Values;
using MockServer.Http.Responses;
using MockServer.Importers.WireMock;
using MockServer.State;
using MockServer.Storage;

namespace MockServer.Admin.WireMock;

/// <summary>WireMock's stub mappings and resets, as writes of the space's rules. Rules that were not made from stubs are left alone.</summary>
internal sealed class MappingRoutes(StateKeeper keeper, Engine engine, IBodyFiles files)
{
    public IEnumerable<ApiRoute> All =>
        [
            new("GET /__admin/mappings", Access.Space, "List the stubs", List),
            new("POST /__admin/mappings", Access.Space, "Add a stub", AddAsync),
            new("DELETE /__admin/mappings", Access.Space, "Remove every stub that is not a file's", ClearAsync),
            new("GET /__admin/mappings/{id}", Access.Space, "Read a stub", Get),
            new("PUT /__admin/mappings/{id}", Access.Space, "Replace a stub", ReplaceAsync),
            new("DELETE /__admin/mappings/{id}", Access.Space, "Remove a stub", DeleteAsync),
            new("POST /__admin/mappings/remove", Access.Space, "Remove the stub with this id, or else this request", RemoveAsync),
            new("POST /__admin/mappings/import", Access.Space, "Add or replace several stubs", ImportAsync),
            new("POST /__admin/mappings/save", Access.Space, "Make every stub outlast a reset", SaveAsync),
            new("POST /__admin/mappings/find-by-metadata", Access.Space, "The stubs whose metadata matches", FindByMetadataAsync),
            new("POST /__admin/mappings/remove-by-metadata", Access.Space, "Remove the stubs whose metadata matches", RemoveByMetadataAsync),
            new("POST /__admin/mappings/reset", Access.Space, "Return the stubs, scenarios and journal to the start", ResetAsync),
            new("POST /__admin/reset", Access.Space, "Return the stubs, scenarios and journal to the start", ResetAsync),
        ];

    private static RuleSet RulesOf(ServerState state, ApiRequest request) => state.Snapshot.RulesOf(request.Space);

    private static StoredStub Existing(ServerState state, ApiRequest request) =>
        StoredStub.Find(RulesOf(state, request), WireMockJson.IdIn(request)) ?? throw RefusalException.NotFound("stub", request.Path("id"));

    private static Record Deletion(ServerState state, StoredStub stub) => RuleEdits.Delete(state, stub.Rule.Space, stub.Rule.Id);

    private static Guid? OwnId(Value stub) => WireMockReader.IdOf(stub) is { } id ? WireMockJson.ParseId(id) : null;

    private static async Task<Func<StoredStub, bool>> ReadMetadataTestAsync(ApiRequest request)
    {
        var matcher = await WireMockJson.ReadAsync(request);
        var problems = new Problems();
        var test = Operators.Compile(new Node(WireMockJson.Accept(() => WireMockReader.TranslateMatcher(matcher))), problems);
        RefusalException.ThrowIfAny(problems);
        return stub =>
            stub.Original["metadata"] is { } metadata && TimedConditions.Run(request.Limits, () => test(metadata.ToString()), _ => false);
    }

    /// <param name="replaced">The stub whose place it takes.</param>
    private StoredStub Compile(Value given, Guid id, StoredStub? replaced, ApiRequest request)
    {
        var stub = (given as MapValue)?.With("id", id.ToString()).With("uuid", id.ToString());
        if (stub is null || stub["mappings"] is not null)
        {
            throw new RefusalException(RefusalKind.Invalid, "Nothing was changed: expected one stub; several go to /__admin/mappings/import.");
        }

        var translation = WireMockReader.Translate(new Node(stub), "", files, engine.Options).Single();
        if (translation.Rule is null)
        {
            throw new RefusalException(RefusalKind.Invalid, $"Nothing was changed: {translation.WhyNot}");
        }

        var problems = new Problems();
        var named = translation.Rule.With("id", replaced?.Rule.Id ?? StoredStub.IdPrefix + id);
        var rule = new RuleReader(new RuleSource(Space: request.Space), engine.Options, problems).Read(new Node(named), 0);
        RefusalException.ThrowIfAny(problems);
        foreach (var warning in translation.Warnings)
        {
            // The client refuses a reply with a field that it does not know.
            request.Context.Response.Headers.Append("X-Mock-Warning", Core.Wording.Printable(warning));
        }

        return new StoredStub(rule!, stub);
    }

    private async Task<EncodedReply?> WriteOneAsync(int status, Func<ServerState, StoredStub> compile)
    {
        StoredStub? stub = null;
        await keeper.WriteAsync(state =>
        {
            stub = compile(state);
            return RuleEdits.Put(state, [stub.Rule], new Problems());
        });
        return EncodedReply.Json(status, stub!.ToValue());
    }

    private async Task<EncodedReply?> RemoveAllAsync(ApiRequest request, Func<StoredStub, bool> isRemoved)
    {
        await keeper.WriteAsync(state =>
            StoredStub.AllOf(RulesOf(state, request), withFiles: false).Where(isRemoved).Select(stub => Deletion(state, stub))
        );
        return WireMockJson.Done;
    }

    private EncodedReply List(ApiRequest request)
    {
        var all = StoredStub.AllOf(RulesOf(keeper.State, request));
        var page = all.Skip(request.WholeNumber("offset") ?? 0).Take(request.WholeNumber("limit") ?? all.Count);
        return ApiReplies.Json(WireMockJson.Page("mappings", page.Select(stub => stub.ToValue()), all.Count));
    }

    private EncodedReply Get(ApiRequest request) => ApiReplies.Json(Existing(keeper.State, request).ToValue());

    private async Task<EncodedReply?> AddAsync(ApiRequest request)
    {
        var given = await WireMockJson.ReadAsync(request);
        var id = OwnId(given) ?? Guid.NewGuid();
        return await WriteOneAsync(201, state =>
            RulesOf(state, request).Find(StoredStub.IdPrefix + id) is null
                ? Compile(given, id, replaced: null, request)
                : throw new RefusalException(RefusalKind.Invalid, $"Nothing was changed: another stub has the id {id}.")
        );
    }

    private async Task<EncodedReply?> ReplaceAsync(ApiRequest request)
    {
        var given = await WireMockJson.ReadAsync(request);
        return await WriteOneAsync(200, state => Compile(given, WireMockJson.IdIn(request), Existing(state, request), request));
    }

    private async Task<EncodedReply?> DeleteAsync(ApiRequest request)
    {
        await keeper.WriteAsync(state => [Deletion(state, Existing(state, request))]);
        return WireMockJson.Done;
    }

    private async Task<EncodedReply?> RemoveAsync(ApiRequest request)
    {
        var given = await WireMockJson.ReadAsync(request);
        var id = OwnId(given);
        await keeper.WriteAsync(state =>
        {
            var all = StoredStub.AllOf(RulesOf(state, request));
            var found = all.Find(stub => stub.Id == id)
                ?? all.Find(stub => ValueComparison.Equal(stub.Original["request"], given["request"] ?? Value.Null));
            return found is null ? [] : [Deletion(state, found)];
        });
        return WireMockJson.Done;
    }

    private async Task<EncodedReply?> ImportAsync(ApiRequest request)
    {
        var given = await WireMockJson.ReadAsync(request);
        var mappings =
            given["mappings"] as ListValue ?? throw new RefusalException(RefusalKind.Invalid, "Nothing was changed: mappings must be a list.");
        var overwrites = given["importOptions"]?["duplicatePolicy"]?.ToText() != "IGNORE";
        var removesOthers = given["importOptions"]?["deleteAllNotInImport"] == BoolValue.True;

        // Here WireMock takes the first for the newest.
        var stubs = mappings.Items.Reverse().Select(stub => (Given: stub, Id: OwnId(stub) ?? Guid.NewGuid())).ToList();
        if (stubs.GroupBy(stub => stub.Id).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new RefusalException(RefusalKind.Invalid, $"Nothing was changed: two stubs have the id {repeated.Key}.");
        }

        await keeper.WriteAsync(state =>
        {
            var known = StoredStub.AllOf(RulesOf(state, request)).DistinctBy(stub => stub.Id).ToDictionary(stub => stub.Id);
            var written = stubs.Where(stub => overwrites || !known.ContainsKey(stub.Id));
            var rules = written.Select(stub => Compile(stub.Given, stub.Id, known.GetValueOrDefault(stub.Id), request).Rule).ToList();
            var others = known.Values.Where(stub => removesOthers && !stub.IsFromFile).ExceptBy(stubs.Select(stub => stub.Id), stub => stub.Id);
            return [.. RuleEdits.Put(state, rules, new Problems()), .. others.Select(stub => Deletion(state, stub))];
        });
        return WireMockJson.Done;
    }

    private async Task<EncodedReply?> SaveAsync(ApiRequest request)
    {
        await keeper.WriteAsync(state =>
        {
            var passing = StoredStub.AllOf(RulesOf(state, request), withFiles: false).Where(stub => !stub.OutlastsReset);
            var oldestFirst = passing.OrderBy(stub => stub.Rule.Origin.Sequence);
            return RuleEdits.Put(
                state,
                [.. oldestFirst.Select(stub => Compile(stub.Original.With("persistent", true), stub.Id, stub, request).Rule)],
                new Problems()
            );
        });
        return WireMockJson.Done;
    }

    private async Task<EncodedReply?> FindByMetadataAsync(ApiRequest request)
    {
        var found = StoredStub.AllOf(RulesOf(keeper.State, request)).Where(await ReadMetadataTestAsync(request)).ToList();
        return ApiReplies.Json(WireMockJson.Page("mappings", found.Select(stub => stub.ToValue()), found.Count));
    }

    private async Task<EncodedReply?> RemoveByMetadataAsync(ApiRequest request) =>
        await RemoveAllAsync(request, await ReadMetadataTestAsync(request));

    private async Task<EncodedReply?> ClearAsync(ApiRequest request)
    {
        await RemoveAllAsync(request, _ => true);
        await engine.Scenarios.ResetAsync(request.Space);
        return WireMockJson.Done;
    }

    private async Task<EncodedReply?> ResetAsync(ApiRequest request)
    {
        await RemoveAllAsync(request, stub => !stub.OutlastsReset);
        engine.Callbacks.Cancel(request.Space);
        await engine.Scenarios.ResetAsync(request.Space);
        await engine.Journal.ClearAsync(request.Space);
        return WireMockJson.Done;
    }
}
