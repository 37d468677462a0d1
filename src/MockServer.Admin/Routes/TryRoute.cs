using System.Diagnostics;
using System.Text;
using MockServer.Admin.Api;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Matching;
using MockServer.Core.Rules;
using MockServer.Core.Spaces;
using MockServer.Core.Steps;
using MockServer.Core.Types;
using MockServer.Core.Values;
using MockServer.Http.Exchanges;
using MockServer.Http.Requests;
using MockServer.Http.Responses;
using MockServer.State;

namespace MockServer.Admin.Routes;

/// <summary>Makes one call for the user: to the mock, to a real provider, or to a rule that is not saved yet.</summary>
internal sealed class TryRoute(Driver driver)
{
    public IEnumerable<ApiRoute> All =>
        [new("POST /api/try", Access.Space, "Make one call, to the mock or to a real provider", TryAsync) { Takes = "Try", Gives = "TryResult" }];

    private Engine Engine => driver.Engine;

    private async Task<EncodedReply?> TryAsync(ApiRequest request)
    {
        var problems = new Problems();
        var node = await request.ReadObjectAsync(problems);
        node.IsObjectOf([.. StepReader.Fields, "rule"], problems);
        var step = StepReader.Read(node, problems);
        var rule = node.Optional("rule") is { } given ? ReadRule(given, problems) : null;
        RefusalException.ThrowIfAny(problems);
        var result = rule is null
            ? await driver.RunAsync(step!, new StepOrigin(request.Space), request.Aborted)
            : await PreviewAsync(step!, rule, request.Space, request.Aborted);
        var answer = result.Answer;
        var contracts = Engine.Snapshot.Contracts;
        if (rule is null && step!.AsksForProvider && answer.Upstream is null)
        {
            problems.Error(node["upstream"]!, StepExecutor.NoProvider);
            RefusalException.ThrowIfAny(problems);
        }

        return ApiReplies.Json(
            Value.Map(
                ("outcome", answer.Outcome.Name()),
                ("rule", Value.Optional(answer.Rule?.Id)),
                ("upstream", Value.Optional(answer.Upstream?.ToString())),
                ("durationMs", NumberValue.Of(Math.Round((decimal)result.Duration.TotalMilliseconds, 3))),
                ("reply", result.Reply),
                ("drift", answer.Upstream is null || result.Reply is null ? null : Misfit.ToValue(Drift.Of(answer.Call, result.Reply, contracts))),
                ("recorded", RecordingOf(answer)),
                ("fault", Value.Optional(answer.Fault?.Name())),
                ("error", Value.Optional(answer.Failure?.Message)),
                ("nearest", Value.List(answer.Nearest.Select(near => near.ToValue())))
            )
        );
    }

    private Rule? ReadRule(Node given, Problems problems)
    {
        // As text, the rule's errors have the lines that its author sees.
        var node = given.Value is TextValue text
            ? DocumentReader.ReadObject(Encoding.UTF8.GetBytes(text.Text), null, Engine.Options.Limits, problems)
            : given;
        var rule = problems.HasErrors ? null : new RuleReader(new RuleSource(), Engine.Options, problems).Read(node, 0);
        problems.AddRange(rule?.FitTo(Engine.Snapshot.Contracts, Engine.Options).Problems ?? []);
        return rule;
    }

    /// <summary>
    /// Asks an engine with its own state, in which only this rule answers, whatever its conditions. Nothing is forwarded or journalled.
    /// </summary>
    private async Task<StepResult> PreviewAsync(StepRequest step, Rule rule, string space, CancellationToken cancellation)
    {
        var always = rule with { Space = Space.Default, When = Conditions.None, Scenario = null, RecordedBy = null, IsEnabled = true };
        var snapshot = Snapshot.Empty with { Contracts = Engine.Snapshot.Contracts };
        var limits = Engine.Options.Limits;
        var watch = Stopwatch.StartNew();
        var engine = new Engine(Engine.OptionsOf(space)) { Snapshot = snapshot.With(always) };
        var answer = await engine.AnswerAsync(StepExecutor.CallOf(step, limits), cancellation);
        var sent = answer is { Call: HttpCall, Reply: { } made } ? EncodedReply.Of(made) : null;
        return StepExecutor.ResultOf(answer, sent, watch.Elapsed, limits);
    }

    /// <summary>A real provider's reply with its Java classes, which a rule needs where no contract gives them.</summary>
    private MapValue? RecordingOf(Answer answer) =>
        answer is { Upstream: not null, Reply: { } real, Call: RpcCall { Protocol: Protocol.Dubbo, Operation: null } }
            ? Recording.ReplyOf(real, Protocol.Dubbo, Engine.Options.Limits)
            : null;
}
