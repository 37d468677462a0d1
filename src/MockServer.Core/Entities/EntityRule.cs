using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Templates;
using MockServer.Core.Values;

namespace MockServer.Core.Entities;

/// <summary>What a rule's <c>entity</c> asks for, compiled.</summary>
internal sealed record EntityRule(EntityAction Action, Node TypeNode, Template? Id, Template? Set, Template? Where, Value WhereAsWritten)
{
    private const int MaxTypeNameLength = 200;

    private static readonly string[] Fields = ["do", "type", "id", "set", "where"];

    // The fields that each action takes beside do and type, and those of them that it needs.
    private static readonly Dictionary<string, (string[] Takes, string[] Needs)> Actions = new()
    {
        ["create"] = (["id", "set"], []),
        ["get"] = (["id"], ["id"]),
        ["list"] = (["where"], []),
        ["update"] = (["id", "set"], ["id", "set"]),
        ["delete"] = (["id"], ["id"]),
    };

    public string TypeName => TypeNode.Value.ToText();

    /// <summary>Null if it has an error.</summary>
    public static EntityRule? Read(Node node, Func<Node, Template> compile, Problems problems)
    {
        var errorsBefore = problems.ErrorCount;
        if (!node.IsObjectOf(Fields, problems))
        {
            return null;
        }

        var action = node.Optional("do")?.Parse(CheckAction, problems);
        node.Optional("type")?.Parse(CheckTypeName, problems);
        var (takes, needs) = Actions.GetValueOrDefault(action ?? "", (Fields, []));
        foreach (var missing in needs.Prepend("type").Prepend("do").Where(name => node.Optional(name) is null))
        {
            problems.Error(node, $"it needs {missing}, as in {{ do: update, type: Order, id: \"{{{{ params.id }}}}\", set: {{ status: PAID }} }}");
        }

        foreach (var extra in node.Children.Where(member => member.Name is "id" or "set" or "where" && !takes.Contains(member.Name)))
        {
            problems.Error(extra, $"do: {action} takes no {extra.Name}");
        }

        Template? Compile(string name) => node.Optional(name) is { } given ? compile(given) : null;
        var (id, set, where) = (Compile("id"), Compile("set"), Compile("where"));
        var whereAsWritten = node["where"]?.Value ?? Value.Null;
        id?.CheckSamples(sample => Require(sample, EntityChecks.IsId(sample.Value), EntityChecks.IdExpectation, problems), problems);
        set?.CheckSamples(sample => Require(sample, sample.Value is MapValue, "an object", problems), problems);
        where?.CheckSamples(sample => EntityConditions.Compile(sample, whereAsWritten, problems), problems);
        return problems.ErrorCount > errorsBefore
            ? null
            : new EntityRule(EnumNames.Parse<EntityAction>(action!), node["type"]!.Detached(), id, set, where, whereAsWritten);
    }

    /// <exception cref="FormatException">It cannot name a type.</exception>
    public static string CheckTypeName(string name) =>
        name.Length <= MaxTypeNameLength && EntityKinds.Of(name).Length > 0 && !name.Any(char.IsControl) && !name.Contains("{{")
            ? name
            : throw new FormatException($"expected the name of a type, such as Order or todo, of up to {MaxTypeNameLength} characters");

    /// <exception cref="FailureException">The call does not have what the rule takes from it.</exception>
    public EntityRequest Expand(CallView call, ReplySettings options)
    {
        var problems = new Problems();
        var id = Id is null ? null : new Node(Id.Expand(call, options), "entity.id");
        var set = Set is null ? null : new Node(Set.Expand(call, options), "entity.set");
        var where = Where is null ? null : new Node(Where.Expand(call, options), "entity.where");
        if (id is not null && !(Action == EntityAction.Create && id.Value is NullValue))
        {
            Require(id, EntityChecks.IsId(id.Value), EntityChecks.IdExpectation, problems);
        }

        if (set is not null)
        {
            Require(set, set.Value is MapValue, "an object", problems);
        }

        var matches = where is null ? _ => true : EntityConditions.Compile(where, WhereAsWritten, problems);
        if (problems.HasErrors)
        {
            var cause = call.Call.WhyUnreadable("body") is { } why ? $" ({why})" : "";
            throw Unmet(problems, cause);
        }

        return new EntityRequest(Action, id?.Value is NullValue ? null : id?.Value, set?.Value as MapValue, matches);
    }

    public static FailureException Unmet(Problems problems, string cause = "") =>
        new(FailureKind.BadRequest, $"The call does not give what the rule needs: {problems.Errors[0]}{cause}");

    private static string CheckAction(string word) =>
        Actions.ContainsKey(word)
            ? word
            : throw new FormatException($"'{Wording.Shorten(word)}' is not one of {string.Join(", ", Actions.Keys)}");

    private static void Require(Node node, bool holds, string what, Problems problems)
    {
        if (!holds && !Template.IsUnknownYet(node.Value))
        {
            node.Expected<bool>(what, problems);
        }
    }
}

/// <summary>A rule's <c>entity</c> with the values of one call.</summary>
internal sealed record EntityRequest(EntityAction Action, Value? Id, MapValue? Set, Func<Entity, bool> Matches);
