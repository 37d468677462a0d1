using System.Security.Cryptography;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Matching;
using MockServer.Core.Replies;
using MockServer.Core.Scenarios;
using MockServer.Core.Spaces;
using MockServer.Core.Steps;
using MockServer.Core.Templates;
using MockServer.Core.Values;

namespace MockServer.Core.Rules;

/// <summary>Where a batch of rules comes from.</summary>
/// <param name="File">Relative to the rules folder; null for an upload.</param>
/// <param name="Space">The space that the request names, which a rule may not contradict; null lets each rule choose.</param>
/// <param name="ReadFile">
/// Gives the bytes of a reply's <c>file</c>, or throws <see cref="FormatException"/>; null where files are not allowed.
/// </param>
public sealed record RuleSource(string? File = null, string? Space = null, Func<string, byte[]>? ReadFile = null);

/// <summary>Validates and compiles the rules of a file or upload, and reports every problem in them.</summary>
public sealed class RuleReader(RuleSource source, ReplySettings options, Problems problems)
{
    private const int LongestId = 200;

    // What the API adds when it shows a rule; a write ignores them, so that a rule can be read, changed and sent back.
    private static readonly string[] ShownFields = ["source", "problems", "shadowedBy"];

    // Rules told apart by their arguments share one target.
    private Target? _lastTarget;

    public static IReadOnlyList<string> Fields { get; } =
    [
        "id",
        "description",
        "enabled",
        "priority",
        "rank",
        "space",
        "http",
        "dubbo",
        "grpc",
        "when",
        "namespaces",
        "scenario",
        "then",
        "recordedBy",
        "reply",
        "replies",
        "stub",
        "$schema",
        .. ShownFields,
    ];

    /// <summary>The rules that have no error. Each has its position in the input as its sequence.</summary>
    public IReadOnlyList<Rule> Read(IEnumerable<Node> documents)
    {
        var rules = new List<Rule>();
        var firstUse = new Dictionary<(string Space, string Id), Node>();
        foreach (var (index, node) in documents.SelectMany(document => document.OneOrMany).Index())
        {
            if (Read(node, index) is not { } rule)
            {
                continue;
            }

            if (firstUse.TryAdd((rule.Space, rule.Id), node))
            {
                rules.Add(rule);
            }
            else
            {
                problems.Error(node["id"] ?? node, $"the id '{rule.Id}' is also used on line {firstUse[(rule.Space, rule.Id)].Position.Line}");
            }
        }

        return rules;
    }

    public Rule? Read(Node node, long sequence)
    {
        var errorsBefore = problems.ErrorCount;
        if (!node.IsObjectOf(Fields, problems))
        {
            return null;
        }

        var id = node.Optional("id")?.Parse(CheckId, problems)
            ?? (source.File is { } file ? $"{file}:{sequence + 1}" : RandomNumberGenerator.GetHexString(12, lowercase: true));
        var space = node.Optional("space")?.Parse(CheckSpace, problems) ?? source.Space ?? Space.Default;
        var priority = node.Optional("priority")?.AsInt(int.MinValue, int.MaxValue, problems) ?? 0;
        var rank = node.Optional("rank")?.Parse(EnumNames.Parse<Rank>, problems) ?? Rank.Specific;
        var isEnabled = node.Optional("enabled")?.AsBool(problems) ?? true;
        node.Optional("description")?.AsText(problems);
        if (FindTarget(node) is not var (targetNode, protocol))
        {
            return null;
        }

        var target = ReadTarget(targetNode, protocol);
        var scope = new PathScope(protocol, target is null ? null : target.Route?.Names ?? [], ReadNamespaces(node.Optional("namespaces")));
        var when = Conditions.Read(node.Optional("when"), scope, problems);
        var scenario = node.Optional("scenario") is { } step ? ScenarioStep.Read(step, scope, problems) : null;
        var replies = ReadReplies(node, new ReplyReader(scope, source.ReadFile, options, problems));
        var callbacks = Callback.ReadAll(node.Optional("then"), scope, options, problems);
        var recordedBy = node.Optional("recordedBy")?.AsText(problems);
        if (target is null || problems.ErrorCount > errorsBefore)
        {
            return null;
        }

        var json = JsonWriter.ToBytes(new MapValue([new Member("id", id), .. ((MapValue)node.Value).Without(["id", .. ShownFields]).Members]));
        return new Rule(id, space, new RuleOrigin(source.File, sequence), json, target, when, replies)
        {
            Priority = priority,
            Rank = rank,
            IsEnabled = isEnabled,
            Scenario = scenario,
            Callbacks = callbacks,
            RecordedBy = recordedBy,
            TargetNode = targetNode.Holding(Value.Null),
        };
    }

    private static string CheckId(string id) =>
        id.Length is > 0 and <= LongestId && Wording.IsPrintable(id) && id is not ("." or "..")
            ? id
            : throw new FormatException($"an id must have 1 to {LongestId} printable characters");

    private string CheckSpace(string name) =>
        source.Space is null || source.Space == name
            ? Space.CheckName(name)
            : throw new FormatException($"the rule names another space than the request, which is for '{source.Space}'");

    private (Node Node, Protocol Protocol)? FindTarget(Node rule)
    {
        var targets = Enum.GetValues<Protocol>()
            .Select(protocol => (Node: rule[protocol.Name()]!, protocol))
            .Where(target => target.Node is not null)
            .ToList();
        if (targets is [var only])
        {
            return only;
        }

        problems.Error(targets.Count == 0 ? rule : targets[1].Node, "a rule needs exactly one target: http, dubbo or grpc");
        return null;
    }

    private Target? ReadTarget(Node node, Protocol protocol)
    {
        if (_lastTarget?.Protocol != protocol || _lastTarget.Text != node.Value.ToText())
        {
            _lastTarget = node.Parse(text => Target.Parse(protocol, text), problems);
        }

        if (_lastTarget?.Route?.Literals.FirstOrDefault(segment => segment is "*" or "**" or [':', _, ..]) is { } literal)
        {
            problems.Warn(
                node,
                $"'{Wording.Shorten(literal)}' matches only that very text; write {{name}} for one segment, or {{*rest}} for the rest"
            );
        }

        return _lastTarget;
    }

    private Dictionary<string, string>? ReadNamespaces(Node? node) =>
        node?.IsObject(problems) == true ? node.Children.ToDictionary(prefix => prefix.Name, prefix => prefix.AsText(problems) ?? "") : null;

    private ReplyPlan[] ReadReplies(Node rule, ReplyReader reader)
    {
        if (rule.Optional("replies") is not { } several)
        {
            return [reader.Read(rule.Optional("reply") ?? new Node(MapValue.Empty))];
        }

        if (rule["reply"] is not null)
        {
            problems.Error(several, "give reply or replies, not both");
        }

        return several.Value is ListValue { Items.Count: > 0 }
            ? [.. several.Children.Select(reader.Read)]
            : several.Expected<ReplyPlan[]>("a list of one or more replies", problems) ?? [];
    }
}
