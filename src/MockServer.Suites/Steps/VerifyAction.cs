using MockServer.Core.Answering;
using MockServer.Core.Documents;
using MockServer.Core.Values;
using MockServer.Suites.Reading;
using MockServer.Suites.Running;
using MockServer.Suites.Variables;

namespace MockServer.Suites.Steps;

/// <summary>Counts the calls that the mock has got since the case began.</summary>
internal sealed class VerifyAction(Fillable verify) : IStepAction
{
    /// <param name="wait">The step's own, which the mock carries out.</param>
    public static VerifyAction Read(Node node, Node? wait, ReadingContext context)
    {
        var isObject = node.IsObjectOf(Verification.Fields, context.Problems);
        var verify = context.Compile(isObject && wait is not null ? node.WithMember("wait", wait.Value) : node);
        if (isObject)
        {
            verify.Check((written, problems) => Verification.Read(written, context.Options, problems), context.Problems);
        }

        return new VerifyAction(verify);
    }

    public async Task RunAsync(FileRun run, StepLog log, CancellationToken cancellation)
    {
        var asked = (MapValue)verify.Fill(run.Scope);
        log.Request = RuleSecrets.Masked(asked);
        log.Title = $"verify {(asked["http"] ?? asked["dubbo"] ?? asked["grpc"])?.ToText()}";
        var verdict = await run.Host.AskMockAsync(HttpMethod.Post, "api/calls/verify", asked.With("after", await run.JournalMark));
        log.Reply = verdict;
        if (verdict["ok"] != BoolValue.True)
        {
            log.Failures.Add(verdict["message"]?.ToText() ?? $"it was called {verdict["count"]} times");
        }
        else if (verdict["warning"] is { } doubt && asked["times"] is not null)
        {
            log.Failures.Add($"the count cannot be trusted: {doubt.ToText()}");
        }
    }
}
