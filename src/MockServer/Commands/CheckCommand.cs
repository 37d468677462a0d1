using System.CommandLine;
using MockServer.Core;
using MockServer.Core.Generation;
using MockServer.Importers;
using MockServer.Settings;
using MockServer.State.Folder;
using MockServer.Suites.Reading;

namespace MockServer.Commands;

/// <summary><c>mockserver check</c>: loads a rules folder as the server would, and says what is wrong.</summary>
internal static class CheckCommand
{
    public static Command Create()
    {
        var folder = new Argument<string?>("folder")
        {
            Description = "The rules folder, or one file in it [default: the rules setting]",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command("check", "Validate rules, contracts and suites without serving. Exits 1 if any has an error.") { folder };
        var options = new SettingOptions(command, isShown: _ => false);
        SuiteVariables.AddTo(command);
        command.SetAction((parsed, _) => RunAsync(options.Read(parsed), parsed.GetValue(folder), parsed));
        return command;
    }

    private static async Task<int> RunAsync(SettingsReader read, string? path, ParseResult parsed)
    {
        var settings = read.Settings;
        var inputs = new SuiteInputs(settings.Engine, SuiteVariables.Read(parsed, settings.Engine, read.Errors), Environment: null);
        if (read.Errors.Count > 0)
        {
            return CommandLine.Fail(read.Errors, ExitCode.Usage);
        }

        path ??= settings.Rules ?? "rules";
        if (!Path.Exists(path))
        {
            return CommandLine.Fail([$"{path}: there is no such folder"], ExitCode.Usage);
        }

        var (root, onlyFile) = File.Exists(path) ? (Path.GetDirectoryName(path) ?? "", Path.GetFileName(path)) : (path, null);
        var folder = Path.GetFullPath(root.Length > 0 ? root : ".");

        // Classes are one contract, which takes the folder's own name.
        var state = ServedFiles.IsClassFolder(path) ? LocalFiles.LoadState(null, [path], settings) : LocalFiles.LoadState(folder, [], settings);
        var problems = state.FileProblems().Where(found => onlyFile is null || found.File == onlyFile).ToList();
        foreach (var (file, problem) in problems)
        {
            Console.WriteLine(Wording.Printable(problem.Describe(file.StartsWith('.') ? file : Path.Combine(root, file))));
        }

        var ofSuites = new FileProblems();
        var suites = await SuiteFiles.ReadAsync(SuiteFiles.Under(path).Where(FileFormats.IsSuite), inputs, ofSuites);
        foreach (var (file, problem) in ofSuites.All)
        {
            Console.WriteLine(Wording.Printable(problem.Describe(file)));
            problems.Add((file, problem));
        }

        var ofDefaults = onlyFile is null ? DefaultsFit.Check(state.Snapshot.Contracts, settings.Engine) : [];
        var ofContracts = ofDefaults.Concat(GapReport.Of(state.Snapshot.Contracts, settings.Engine, onlyFile)).ToList();
        foreach (var problem in ofContracts)
        {
            Console.WriteLine(Wording.Printable($"warning: {problem}"));
        }

        var errors = problems.Count(found => !found.Problem.IsWarning);
        var rules = state.Snapshot.AllRules.Count(rule => onlyFile is null || rule.Origin.File == onlyFile);
        var contracts = state.Snapshot.Contracts.All.Count(contract => onlyFile is null || contract.Name == onlyFile);
        var suiteCount = suites.Count > 0 ? $"{Wording.Count(suites.Count, "suite")}, " : "";
        Console.WriteLine(
            $"{Wording.Count(rules, "rule")}, {Wording.Count(contracts, "contract")}, {suiteCount}{Wording.Count(errors, "error")}, "
                + Wording.Count(problems.Count - errors + ofContracts.Count, "warning")
        );
        return errors > 0 ? ExitCode.Failure : ExitCode.Success;
    }
}
