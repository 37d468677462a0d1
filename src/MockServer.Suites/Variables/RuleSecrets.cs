using MockServer.Core.Calls;
using MockServer.Core.Values;

namespace MockServer.Suites.Variables;

/// <summary>Keeps the credentials that a rule or a <c>verify</c> step spells out of the reports.</summary>
internal static class RuleSecrets
{
    private static readonly char[] PathMarks = ['$', '.', '[', ']', '\'', '"'];

    /// <summary>It goes by names at any depth, since conditions, replies and callbacks all nest in several ways.</summary>
    public static Value Masked(Value value) =>
        value switch
        {
            MapValue map => new MapValue([.. map.Members.Select(Masked)]),
            ListValue list => Value.List(list.Items.Select(Masked)),
            _ => value,
        };

    private static Member Masked(Member member)
    {
        var steps = member.Name.Split(PathMarks, StringSplitOptions.RemoveEmptyEntries);
        var isSecret = steps is ["cookies", ..] || steps.Any(Secrets.IsHeader);
        return new Member(member.Name, isSecret ? Secrets.Mask : Masked(member.Value));
    }
}
