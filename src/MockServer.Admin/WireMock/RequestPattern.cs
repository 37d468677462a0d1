using MockServer.Admin.Api;
using MockServer.Core;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Rules;
using MockServer.Core.Templates;
using MockServer.Core.Values;
using MockServer.Importers.WireMock;
using MockServer.State;

namespace MockServer.Admin.WireMock;

/// <summary>What WireMock's client looks for among calls.</summary>
/// <param name="Given">The pattern as it was written.</param>
/// <param name="Rule">Its target and conditions.</param>
internal sealed record RequestPattern(Value Given, Rule Rule, Limits Limits)
{
    // As in WireMock, the URL counts most, and then the method.
    private const double UrlWeight = 10;
    private const double MethodWeight = 3;
    private const double OthersWeight = 4;

    private static readonly string[] UrlForms = ["url", "urlPath", "urlPattern", "urlPathPattern", "urlPathTemplate"];

    /// <exception cref="RefusalException">It is no pattern that a rule could have.</exception>
    public static RequestPattern Read(Value given, ReplySettings options)
    {
        var problems = new Problems();
        var translated = WireMockJson.Accept(() => WireMockReader.TranslateRequest(given));
        var rule = new RuleReader(new RuleSource(), options, problems).Read(new Node(translated), 0);
        RefusalException.ThrowIfAny(problems);
        return new RequestPattern(given, rule!, options.Limits);
    }

    public bool Matches(Call call) =>
        TimedConditions.Run(Limits, () => Rule.Target.Matches(call) && Rule.When.HoldFor(new CallView(call, Rule.Target.Route)), _ => false);

    /// <summary>From 0 for a match to 1.</summary>
    public double DistanceTo(Call call) => Matches(call) ? 0 : TimedConditions.Run(Limits, () => DistanceOfMiss(call), _ => 1);

    private double DistanceOfMiss(Call call)
    {
        var view = new CallView(call, Rule.Target.Route);
        var ofUrl = Rule.When.Required.ToLookup(condition => condition.Path.Key is "url" or "path");
        var fitsUrl = Rule.Target.Route!.Matches(call.Segments) && ofUrl[true].All(condition => condition.HoldsFor(view));
        var fitsMethod = Given["method"]?.ToText() is not { } method || method == "ANY" || method == call.Method;
        var others = ofUrl[false].Where(condition => condition.Path.Key != "method").ToList();
        var shareFailed = others.Count == 0 ? 0 : others.Count(condition => !condition.HoldsFor(view)) / (double)others.Count;
        var urlDistance = fitsUrl ? 0 : UrlDistance(call);
        var methodDistance = fitsMethod ? 0 : 1;
        var sum = (UrlWeight * urlDistance) + (MethodWeight * methodDistance) + (OthersWeight * shareFailed);
        return sum / (UrlWeight + MethodWeight + OthersWeight);
    }

    private double UrlDistance(Call call)
    {
        var form = Array.Find(UrlForms, name => Given[name] is not null) ?? "url";
        var expected = Given[form]?.ToText() ?? "";
        var actual = call.Read(form.StartsWith("urlPath", StringComparison.Ordinal) ? "path" : "url")!.ToText();
        return Math.Clamp(Wording.Distance(expected, actual) / (double)Math.Max(1, Math.Max(expected.Length, actual.Length)), 0.01, 1);
    }
}
