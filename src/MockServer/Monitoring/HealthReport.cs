using MockServer.Core;
using MockServer.Core.Values;
using MockServer.Editing;
using MockServer.Hosting;

namespace MockServer.Monitoring;

/// <summary>The body of <c>/health</c>. It needs no token, so of uploaded rules it gives only counts.</summary>
internal static class HealthReport
{
    private const int MostErrorsShown = 50;

    public static MapValue Of(Daemon daemon)
    {
        if (daemon.Phase != Phase.Serving)
        {
            return Value.Map(("status", daemon.Phase.Name()));
        }

        var state = daemon.Keeper.State;
        Member[] parts =
        [
            Part("storage", daemon.Store.Trouble is null, daemon.Store.Trouble ?? daemon.Store.Description),
            Part("rules", Wording.Count(state.Snapshot.RuleCount, "rule"), RuleErrors(state)),
            Part(
                "contracts",
                Wording.Count(state.Snapshot.Contracts.All.Count, "contract"),
                state.Uploads.Values.SelectMany(upload => upload.Errors.Select(error => error.Describe(upload.Name)))
            ),
            .. daemon.Ports.Open.Select(port => Part(port.Name, true, $"port {port.Number}")),
            .. daemon.Registries.Host.Health.Select(part => Part(part.Name, part.Ok, part.Detail)),
        ];
        return Value.Map(
            ("status", Word(parts.All(part => part.Value["status"]!.ToText() == Word(true)))),
            ("version", About.Version),
            ("parts", MapValue.Of(parts))
        );
    }

    private static string Word(bool isOk) => isOk ? "ok" : "degraded";

    private static Member Part(string name, bool isOk, string detail) => new(name, Value.Map(("status", Word(isOk)), ("detail", detail)));

    private static Member Part(string name, string detail, IEnumerable<string> errors)
    {
        var shown = Value.List(errors.Take(MostErrorsShown));
        return new Member(
            name,
            Value.Map(("status", Word(shown.Items.Count == 0)), ("detail", detail), ("errors", shown.Items.Count > 0 ? shown : null))
        );
    }

    private static IEnumerable<string> RuleErrors(ServerState state)
    {
        var inFiles = state
            .Files.Values.SelectMany(loaded =>
                loaded.File.Problems.Errors.Concat(loaded.Refusals).Select(problem => problem.Describe(loaded.File.Name))
            )
            .Concat(
                state.Misfits.Where(rule => rule.Origin.File is not null).Select(rule => state.FitOf(rule).Problems[0].Describe(rule.Origin.File!))
            );
        var misfits = state.Misfits.Count(rule => rule.Origin.File is null);
        string?[] ofUploads =
        [
            misfits > 0 ? $"uploaded rules that no longer fit their contract: {misfits}; GET /api/rules shows their problems" : null,
            state.Unloadable.Count > 0
                ? $"stored rules that cannot be loaded under these settings: {state.Unloadable.Count}; the log names them"
                : null,
        ];
        return ofUploads.OfType<string>().Concat(inFiles);
    }
}
