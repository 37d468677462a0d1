using System.CommandLine;
using MockServer.Core;
using MockServer.Core.Contracts;
using MockServer.Settings;

namespace MockServer.Commands;

/// <summary><c>mockserver diff</c>.</summary>
internal static class DiffCommand
{
    public static Command Create()
    {
        var old = new Argument<string>("old") { Description = "The contract that callers were written for" };
        var current = new Argument<string>("new") { Description = "Its next version" };
        var json = new Option<bool>("--json") { Description = "Print JSON, one change a line" };
        var command = new Command("diff", "Show what changed between two contracts. Exits 1 if a change breaks callers.") { old, current, json };
        var options = new SettingOptions(command, isShown: _ => false);
        command.SetAction(parsed => Run(options.Read(parsed), parsed.GetValue(old)!, parsed.GetValue(current)!, parsed.GetValue(json)));
        return command;
    }

    private static int Run(SettingsReader read, string oldPath, string newPath, bool printsJson)
    {
        var errors = read.Errors;
        var before = LocalFiles.LoadContracts([oldPath], read.Settings, errors);
        var after = LocalFiles.LoadContracts([newPath], read.Settings, errors);
        if (errors.Count > 0)
        {
            return CommandLine.Fail(errors, ExitCode.Usage);
        }

        var changes = ContractChanges.Between(before, after, contract => !contract.IsLibrary);
        foreach (var change in changes)
        {
            var line = $"{(change.IsBreaking ? "breaking" : "safe"),-9} {change.Path}: {change.Change}";
            Console.WriteLine(Wording.Printable(printsJson ? change.ToValue().ToString() : line));
        }

        var breaking = changes.Count(change => change.IsBreaking);
        if (!printsJson)
        {
            Console.WriteLine($"{Wording.Count(changes.Count, "change")}, {breaking} breaking");
        }

        return breaking > 0 ? ExitCode.Failure : ExitCode.Success;
    }
}
