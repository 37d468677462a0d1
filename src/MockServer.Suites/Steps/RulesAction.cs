using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Rules;
using MockServer.Core.Values;
using MockServer.Suites.Reading;
using MockServer.Suites.Running;
using MockServer.Suites.Variables;

namespace MockServer.Suites.Steps;

/// <summary>Puts rules on the mock, until the end of the case or of the file.</summary>
internal sealed class RulesAction(Fillable rules) : IStepAction
{
    public static RulesAction Read(Node node, ReadingContext context)
    {
        var rules = context.Compile(node, leavesOtherBraces: true);
        rules.Check(
            (written, problems) =>
            {
                foreach (var rule in written.OneOrMany)
                {
                    new RuleReader(new RuleSource(), context.Options, problems).Read(rule, 0);
                    if (rule["space"] is { } space)
                    {
                        problems.Error(space, "a suite's rules go to the space of its run; name that with --space");
                    }
                }
            },
            context.Problems
        );
        if (node.Value is ListValue { Items: [] })
        {
            context.Problems.Error(node, "expected one rule or more");
        }

        return new RulesAction(rules);
    }

    public async Task RunAsync(FileRun run, StepLog log, CancellationToken cancellation)
    {
        var filled = rules.Fill(run.Scope);
        var all = filled.OneOrMany().Select(rule => rule as MapValue ?? throw new StepException("a rule must be an object"));
        log.Request = RuleSecrets.Masked(filled);
        log.Title = "set " + Wording.Count(all.Count(), "rule");
        var written = await run.Rules.AddAsync(all);

        log.Reply = written["warnings"] is ListValue { Items.Count: > 0 } warnings ? Value.Map(("warnings", warnings)) : null;
    }
}
