using MockServer.Admin.Api;
using MockServer.Core;
using MockServer.Core.Contracts;
using MockServer.Core.Documents;
using MockServer.Core.Types;
using MockServer.Core.Values;
using MockServer.Http.Responses;
using MockServer.State;
using MockServer.Storage;

namespace MockServer.Admin.Routes;

internal sealed class ContractRoutes(StateKeeper keeper)
{
    private const int MaxMisfitsShown = 200;
    private const int MaxChangesShown = 1000;

    public IEnumerable<ApiRoute> All =>
        [
            new(
                "POST /api/contracts",
                Access.Server,
                "Add or replace a contract: a jar, OpenAPI, .proto, descriptor set or Dubbo service definition",
                AddAsync
            )
            {
                Takes = "application/octet-stream",
                Gives = "Contract",
                Parameters = ["name"],
            },
            new("GET /api/contracts", Access.Space, "List the contracts", List) { Gives = "ContractList", Parameters = ApiReplies.Paging },
            new("DELETE /api/contracts", Access.Server, "Remove the uploaded contract of that name, or all of them", request =>
                DeleteAsync(request.Query("name"))
            )
            {
                Parameters = ["name"],
            },
            new("GET /api/contracts/{*name}", Access.Space, "Describe one contract", request => Get(request.Path("name"))) { Gives = "Contract" },
            new("DELETE /api/contracts/{*name}", Access.Server, "Remove an uploaded contract", request => DeleteAsync(request.Path("name"))),
        ];

    private static IEnumerable<string> ServicesOf(Contract contract, ContractSet contracts)
    {
        var routes = contracts.ServedOver(Protocol.Http).Where(served => served.Name == contract.Name).SelectMany(served => served.Types);
        return contract.Types.Concat(routes).Where(type => type.IsService).Select(type => type.Name).Distinct();
    }

    private static string SourceOf(Contract contract, ServerState state)
    {
        if (ReferenceEquals(state.Uploads.GetValueOrDefault(contract.Name)?.Contract, contract))
        {
            return "upload";
        }

        if (ReferenceEquals(state.Files.GetValueOrDefault(contract.Name)?.File.Contract, contract))
        {
            return contract.IsLibrary ? "classpath" : "file";
        }

        return contract.IsLibrary ? "repository" : "provider";
    }

    private static MapValue Show(Contract contract, ServerState state) =>
        Value.Map(
            ("name", contract.Name),
            ("format", contract.Format),
            ("source", SourceOf(contract, state)),
            ("services", Value.List(ServicesOf(contract, state.Snapshot.Contracts))),
            ("types", contract.Types.Count + contract.UnreadTypes.Count),
            ("warnings", ApiReplies.Problems(state.Snapshot.Contracts.WarningsOf(contract)))
        );

    private static MapValue ShowBroken(UploadedContract upload) =>
        Value.Map(("name", upload.Name), ("source", "upload"), ("services", ListValue.Empty), ("types", 0), ("warnings", ListValue.Empty))
            .With("problems", ApiReplies.Problems(upload.Errors));

    /// <summary>Every contract, with the stored ones that cannot be loaded. Each is shown only if it is on the page.</summary>
    private static IEnumerable<(string Name, Func<MapValue> Show)> Listed(ServerState state)
    {
        var loaded = state.Snapshot.Contracts.All.Select(contract => (contract.Name, Show: new Func<MapValue>(() => Show(contract, state))));
        var broken = state.Uploads.Values.Where(upload => upload.Contract is null);
        return loaded.Concat(broken.Select(upload => (upload.Name, Show: new Func<MapValue>(() => ShowBroken(upload)))));
    }

    /// <summary>What an upload has done to the contracts that import it.</summary>
    private static IEnumerable<Problem> WarningsForOthers(ServerState before, ServerState after, string uploaded)
    {
        foreach (var other in after.ContractsBrokenSince(before))
        {
            yield return new Problem("", default, $"{other.Name} no longer loads, and is not served: {other.Errors[0]}", IsWarning: true);
        }

        foreach (var other in after.Uploads.Values.Where(other => other.Name != uploaded && other.Contract is not null))
        {
            var known = before.Uploads.GetValueOrDefault(other.Name)?.Contract?.Warnings ?? other.Contract!.Warnings;
            if (other.Contract!.Warnings.Except(known).FirstOrDefault() is { } added)
            {
                yield return new Problem("", default, $"{other.Name}, which imports this, now has a warning: {added}", IsWarning: true);
            }
        }
    }

    private async Task<EncodedReply?> AddAsync(ApiRequest request)
    {
        var name = request.Query("name", UploadedContract.CheckName)
            ?? throw new RefusalException(RefusalKind.Invalid, "Name the file, as in POST /api/contracts?name=shop-api.jar.");
        var bytes = await request.ReadBytesAsync();
        if (bytes.AsSpan().Trim(" \t\r\n"u8).IsEmpty)
        {
            throw new RefusalException(RefusalKind.Invalid, "Nothing was changed: the file is empty. With curl, send it as --data-binary @FILE.");
        }

        var before = keeper.State;
        var state = await keeper.WriteAsync(
            _ => [new Record(RecordKind.Contract, "", name, 0, bytes)],
            approve: next =>
            {
                var problems = new Problems();
                problems.AddRange(next.Uploads[name].Errors);
                RefusalException.ThrowIfAny(problems);
            }
        );
        var misfits = state
            .Misfits.OrderBy(rule => rule.Id, StringComparer.Ordinal)
            .Take(MaxMisfitsShown)
            .Select(rule => Value.Map(("id", rule.Id), ("space", rule.Space), ("problems", ApiReplies.Problems(state.FitOf(rule).Problems))));
        var contract = state.Uploads[name].Contract!;
        var warnings = ApiReplies.Problems(WarningsForOthers(before, state, name).Concat(state.Snapshot.Contracts.WarningsOf(contract)));
        var isReplacement = before.Snapshot.Contracts.All.Any(old => old.Name == name);
        var changes = isReplacement ? ContractChanges.Between(before.Snapshot.Contracts, state.Snapshot.Contracts, one => one.Name == name) : [];
        var shown = Show(contract, state).With("warnings", warnings).With("misfits", Value.List(misfits));
        return ApiReplies.Json(shown.With("changes", Value.List(changes.Take(MaxChangesShown).Select(change => change.ToValue()))));
    }

    private EncodedReply List(ApiRequest request)
    {
        var contracts = Listed(keeper.State).Index().Where(contract => request.Query("name") is not { } name || contract.Item.Name == name);
        return ApiReplies.SortedPage(request, contracts, contract => $"{contract.Item.Name} {contract.Index}", contract => contract.Item.Show());
    }

    private EncodedReply Get(string name)
    {
        var show = Listed(keeper.State).LastOrDefault(contract => contract.Name == name).Show ?? throw RefusalException.NotFound("contract", name);
        return ApiReplies.Json(show());
    }

    private async Task<EncodedReply?> DeleteAsync(string? name)
    {
        await keeper.WriteAsync(state => NamesToDelete(state, name).Select(gone => new Record(RecordKind.Contract, "", gone, 0, null)));
        return ApiReplies.NoContent;
    }

    private static IEnumerable<string> NamesToDelete(ServerState state, string? name)
    {
        if (name is null)
        {
            return state.Uploads.Keys;
        }

        if (state.Uploads.ContainsKey(name))
        {
            return [name];
        }

        if (state.Files.GetValueOrDefault(name)?.File.IsContract == true)
        {
            var message = $"Nothing was changed: {Wording.Shorten(name)} is in the rules folder, and can be removed only there.";
            throw new RefusalException(RefusalKind.Conflict, message);
        }

        throw RefusalException.NotFound("uploaded contract", name);
    }
}
