using MockServer.Core.Documents;
using MockServer.Core.Matching;
using MockServer.Core.Rules;
using MockServer.Core.Templates;
using MockServer.Core.Values;

namespace MockServer.Core.Answering;

/// <summary>A question of how often something was called, as the API and a suite's <c>verify</c> step both ask it.</summary>
/// <param name="Pattern">The target and the conditions of the calls that count.</param>
/// <param name="IsRight">Tests their number.</param>
/// <param name="Expected">That test, for a message.</param>
public sealed record Verification(Rule Pattern, ValueTest IsRight, string Expected, TimeSpan Wait)
{
    private static readonly string[] PatternFields = ["http", "dubbo", "grpc", "when", "namespaces"];
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(10);

    public static IReadOnlyList<string> Fields { get; } = [.. PatternFields, "times", "wait"];

    /// <summary>Null if the pattern has errors. The caller checks for unknown fields, since it may have more.</summary>
    public static Verification? Read(Node node, ReplySettings options, Problems problems)
    {
        var pattern = new RuleReader(new RuleSource(), options, problems).Read(node.Keeping(PatternFields), 0);
        var times = node.Optional("times");
        var isRight = ReadTimes(times, problems);
        var wait = node.Optional("wait")?.Parse(ParseWait, problems) ?? default;
        return pattern is null ? null : new Verification(pattern, isRight, times?.Value.ToExcerpt() ?? "at least 1", wait);
    }

    private static ValueTest ReadTimes(Node? times, Problems problems) =>
        times?.Value switch
        {
            null => count => count is NumberValue { Text: not "0" },
            NumberValue or MapValue => Operators.Compile(times, problems),
            _ => times.Expected<ValueTest>("a number, or bounds such as { gte: 1, lte: 3 }", problems)!,
        };

    private static TimeSpan ParseWait(string text)
    {
        var wait = Durations.Parse(text);
        return wait <= LongestWait ? wait : throw new FormatException("the longest wait is 10m");
    }
}
