using MockServer.Core.Values;
using YamlDotNet.Core;

namespace MockServer.Core.Documents;

/// <summary>Adds to the parser's complaint the slip that most often causes it.</summary>
internal static class YamlErrors
{
    private const string ThisLine = " The line has";

    public static DocumentException Explain(Exception error, SourcePosition position, string yaml)
    {
        var lines = yaml.Split('\n');
        if (error.Message.Contains("tab", StringComparison.Ordinal))
        {
            var tabbed = Array.FindIndex(lines, Math.Min(position.Line, lines.Length) - 1, IsIndentedByTab);
            position = tabbed < 0 ? position : new SourcePosition(tabbed + 1, 1);
        }

        var cause = error is YamlException ? error.Message : "a bracket, quote or escape is not closed or not valid.";
        return new DocumentException($"invalid YAML: {cause}{HintAt(lines, position.Line)}", position);
    }

    private static string HintAt(string[] lines, int lineNumber)
    {
        var here = HintFor(lines.ElementAtOrDefault(lineNumber - 1) ?? "");
        if (here.Length > 0)
        {
            return here;
        }

        // A line that lacks its separator runs on into the next, which is where the error shows.
        var above = HintFor(lines.ElementAtOrDefault(lineNumber - 2) ?? "");
        return above.StartsWith(ThisLine, StringComparison.Ordinal) ? " The line before has" + above[ThisLine.Length..] : "";
    }

    private static bool IsIndentedByTab(string line) => line.TrimStart(' ').StartsWith('\t');

    private static string HintFor(string line) =>
        line switch
        {
            _ when IsIndentedByTab(line) => " Indent with spaces, not tabs.",
            _ when line.Contains(": @") || line.Contains("- @") => " Put quotes around a value that starts with @.",
            _ when line.Contains('{') && line.Contains("]:") => " Inside { }, write args.0 or \"args[0]\" in place of args[0].",
            _ when line.StartsWith("```", StringComparison.Ordinal) => " Remove the ``` lines that were copied with it.",
            _ when line.Contains('\u00a0') || line.Contains('\u3000') => " The line has a no-break or full-width space; type an ordinary one.",
            _ when line.Contains('：') => " The line has a full-width colon (：).",
            _ => "",
        };
}
