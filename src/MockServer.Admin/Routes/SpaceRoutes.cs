using MockServer.Admin.Api;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Documents;
using MockServer.Core.Spaces;
using MockServer.Core.Values;
using MockServer.Http.Responses;
using MockServer.State;
using MockServer.Storage;

namespace MockServer.Admin.Routes;

internal sealed class SpaceRoutes(StateKeeper keeper, Engine engine, SpaceCleaner cleaner, OwnAddresses ownAddresses)
{
    public IEnumerable<ApiRoute> All =>
        [
            new("POST /api/spaces", Access.Server, "Make a space and its token, which is shown only now", CreateAsync)
            {
                Takes = "Space",
                Gives = "Space",
                Status = 201,
            },
            new("GET /api/spaces", Access.Space, "List the spaces; a space's token sees only its own", List)
            {
                Gives = "SpaceList",
                Parameters = ApiReplies.Paging,
            },
            new("GET /api/spaces/{name}", Access.Space, "Read a space", Get) { Gives = "Space" },
            new("PUT /api/spaces/{name}", Access.Space, "Set a space's bindings, fallback, remember, locale and time to live", PutAsync)
            {
                Takes = "Space",
                Gives = "Space",
            },
            new("DELETE /api/spaces/{name}", Access.Space, "Remove a space with its rules, state, journal and token", DeleteAsync),
            new("POST /api/reset", Access.Space, "Remove the space's uploaded rules, scenarios, entities, journal and waiting callbacks", ResetAsync),
        ];

    private static MapValue Show(ServerState state, string name)
    {
        var space = state.Snapshot.Spaces.Find(name) ?? new Space(name);
        return SpaceDocuments.Show(space).With("hasToken", space.TokenHash is not null).With("rules", state.Snapshot.RulesOf(name).Count);
    }

    private static string NameIn(ApiRequest request)
    {
        var name = request.Path("name");
        if (request.TokenSpace is { } own && own != name)
        {
            throw AccessCheck.OutsideSpace(own);
        }

        return Space.IsName(name) ? name : throw new RefusalException(RefusalKind.Invalid, Space.WhyNoName(name));
    }

    private IEnumerable<string> Names(ServerState state) =>
        state
            .Snapshot.RulesBySpace.Keys.Union(state.Snapshot.Spaces.All.Select(space => space.Name))
            .Union(engine.Activity.Names)
            .Union(state.Unloadable.Keys.Select(record => record.Kind == RecordKind.Space ? record.Name : record.Space).Where(Space.IsName))
            .Union([Space.Default]);

    private string Existing(ApiRequest request)
    {
        var name = NameIn(request);
        return Names(keeper.State).Contains(name) ? name : throw RefusalException.NotFound("space", name);
    }

    private Record[] Write(ServerState state, Space current, Node settings, Problems found)
    {
        var problems = new Problems();
        problems.AddRange(found.Errors);
        var space = SpaceDocuments.Read(current, settings, engine.Options.Time.GetUtcNow(), problems);
        if (space is { Name: Space.Default, ExpiresAt: not null })
        {
            problems.Error(settings["ttl"]!, "the default space cannot expire");
        }

        RefusalException.ThrowIfAny(problems);
        RuleEdits.CheckRoomFor(state, [space.Name]);

        foreach (var binding in space.Bindings)
        {
            // The holder is not named, since a space's token may learn nothing of the others.
            if (state.Snapshot.Spaces.OwnerOf(binding) is { } owner && owner != space.Name)
            {
                var message = $"Nothing was changed: another space is bound to the {binding.Kind.Name()} '{binding.Value}'.";
                throw new RefusalException(RefusalKind.Conflict, message);
            }
        }

        return [SpaceDocuments.ToRecord(space)];
    }

    private async Task<EncodedReply?> CreateAsync(ApiRequest request)
    {
        var (problems, token) = (new Problems(), Tokens.Make());
        var node = await request.ReadObjectAsync(problems);
        var name = (node.Optional("name") ?? node.Holding("")).Parse(Space.CheckName, problems);
        RefusalException.ThrowIfAny(problems);
        var state = await keeper.WriteAsync(state =>
        {
            if (name == Space.Default || state.Snapshot.Spaces.Find(name!)?.TokenHash is not null)
            {
                throw new RefusalException(RefusalKind.Conflict, $"Nothing was changed: the space '{name}' already exists.");
            }

            return Write(state, new Space(name!) { TokenHash = Tokens.Hash(token) }, node, problems);
        });
        return ApiReplies.Json(Show(state, name!).With("token", token), 201);
    }

    private EncodedReply List(ApiRequest request)
    {
        var state = keeper.State;
        return ApiReplies.SortedPage(request, request.TokenSpace is { } own ? [own] : Names(state), name => name, name => Show(state, name));
    }

    private EncodedReply Get(ApiRequest request) => ApiReplies.Json(Show(keeper.State, Existing(request)));

    private async Task<EncodedReply?> PutAsync(ApiRequest request)
    {
        var (name, problems) = (NameIn(request), new Problems());
        var node = await request.ReadObjectAsync(problems);
        if (node.Optional("name") is { } given && given.Value.ToText() != name)
        {
            problems.Error(given, "a space cannot be renamed");
        }

        var held = keeper.State.Snapshot.Spaces.Find(name)?.Bindings ?? [];
        var state = await keeper.WriteAsync(
            state => Write(state, state.Snapshot.Spaces.Find(name) ?? new Space(name), node, problems),
            approve: next => CheckAdded(next.Snapshot.Spaces.Find(name)!.Bindings.Except(held), request)
        );
        return ApiReplies.Json(Show(state, name));
    }

    private void CheckAdded(IEnumerable<Binding> bindings, ApiRequest request)
    {
        foreach (var binding in bindings)
        {
            if (request.TokenSpace is not null && ownAddresses.Includes(binding, request.Context.Request))
            {
                throw new RefusalException(
                    RefusalKind.Forbidden,
                    $"Nothing was changed: '{binding.Value}' is this server's own {binding.Kind.Name()}, so the space would get colleagues' calls. "
                        + "Bind a name of your own, or use the server's token."
                );
            }
        }
    }

    private async Task<EncodedReply?> DeleteAsync(ApiRequest request)
    {
        var name = Existing(request);
        if (name == Space.Default)
        {
            throw new RefusalException(RefusalKind.Conflict, "The default space cannot be removed.");
        }

        await cleaner.DeleteAsync(name);
        return ApiReplies.NoContent;
    }

    private async Task<EncodedReply?> ResetAsync(ApiRequest request)
    {
        await cleaner.ResetAsync(request.Space);
        return ApiReplies.NoContent;
    }
}
