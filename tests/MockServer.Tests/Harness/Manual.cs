using System.Text.RegularExpressions;

namespace MockServer.Tests.Harness;

/// <summary>Reads the examples of the manual. A page is a path inside <c>docs</c>, or a full path.</summary>
internal static partial class Manual
{
    public static List<(string Kind, string Text)> BlocksOf(string page)
    {
        var text = File.ReadAllText(Path.Combine(Repository.PathOf("docs"), page));
        return [.. Block().Matches(text).Select(block => (block.Groups[1].Value, block.Groups[2].Value))];
    }

    public static List<string> BlocksOf(string page, string kind) =>
        [.. BlocksOf(page).Where(block => block.Kind == kind).Select(block => block.Text)];

    [GeneratedRegex(@"```(\w+)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
