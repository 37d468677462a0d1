using System.Security.Cryptography;
using System.Text;
using MockServer.Core.Calls;
using MockServer.Core.Documents;

namespace MockServer.Core.Scenarios;

/// <summary>A rule's <c>scenario</c>.</summary>
/// <param name="From">Null matches in every state.</param>
/// <param name="To">Null leaves the state as it is.</param>
public sealed record ScenarioStep(string Name, string? From, string? To, CallPath? Per)
{
    public const string Start = "start";
    private const int LongestKey = 200;

    public static IReadOnlyList<string> Fields { get; } = ["name", "from", "to", "per"];

    public static ScenarioStep? Read(Node node, PathScope scope, Problems problems)
    {
        if (!node.IsObjectOf(Fields, problems))
        {
            return null;
        }

        string? Word(string field) => node.Optional(field)?.Parse(CheckWord, problems);
        if (node.Optional("name") is null)
        {
            problems.Error(node, "a scenario needs a name");
        }

        return new ScenarioStep(
            Word("name") ?? "",
            Word("from"),
            Word("to"),
            node.Optional("per")?.Parse(path => CallPath.Parse(path, scope), problems)
        );
    }

    /// <summary>
    /// Which of the scenario's copies a call is in. A long or secret value is replaced by its hash, since keys are kept and listed.
    /// </summary>
    public string KeyFor(CallView call)
    {
        var key = Per?.Select(call) is [var first, ..] ? first.ToText() : "";
        return key.Length > LongestKey || !Wording.IsPrintable(key) || (key.Length > 0 && Secrets.MayBeAt(Per!))
            ? "sha256:" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)), 0, 16)
            : key;
    }

    private static string CheckWord(string word) =>
        word.Length is > 0 and <= LongestKey && Wording.IsPrintable(word)
            ? word
            : throw new FormatException($"expected 1 to {LongestKey} printable characters");
}
