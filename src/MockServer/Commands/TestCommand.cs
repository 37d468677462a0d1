using System.CommandLine;
using MockServer.Suites;
using MockServer.Suites.Reading;
using MockServer.Suites.Reports;
using MockServer.Suites.Running;

namespace MockServer.Commands;

/// <summary><c>mockserver test</c>.</summary>
internal static class TestCommand
{
    private static readonly Argument<string[]> Paths = new("path")
    {
        Description = "Suites, and folders to search for *.suite.yaml [default: this folder]",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private static readonly Option<string[]> Tags = new("--tag") { Description = "Run only the cases with this tag; may be repeated" };
    private static readonly Option<int> Retries = new("--retries") { Description = "How many more times to run a case that goes wrong" };
    private static readonly Option<string[]> Contracts = new("--contract") { Description = "A jar, OpenAPI or .proto file that replies must fit" };
    private static readonly Option<string> JUnit = new("--junit") { Description = "Write JUnit XML to this file", HelpName = "file" };
    private static readonly Option<string> Html = new("--html") { Description = "Write an HTML report to this file", HelpName = "file" };

    public static Command Create()
    {
        var command = new Command("test", "Run suites. Exits 1 unless every case passes.") { Paths, Tags, Retries, Contracts, JUnit, Html };
        SuiteVariables.AddTo(command);
        return RemoteServer.Define(command, RunAsync);
    }

    private static async Task<int> RunAsync(ParseResult parsed, RemoteServer mock)
    {
        var read = SettingOptions.ReadWithoutFlags();
        var options = read.Settings.Engine;
        var errors = read.Errors;
        var paths = parsed.GetValue(Paths) is { Length: > 0 } given ? given : ["."];
        errors.AddRange(paths.Where(path => !Path.Exists(path)).Select(path => $"{path}: there is no such file or folder"));
        if (parsed.GetValue(Retries) < 0)
        {
            errors.Add("--retries: expected 0 or more");
        }

        var inputs = new SuiteInputs(options, SuiteVariables.Read(parsed, options, errors), Environment.GetEnvironmentVariable);
        var contracts = LocalFiles.LoadContracts(parsed.GetValue(Contracts) ?? [], read.Settings, errors);
        if (errors.Count > 0)
        {
            return CommandLine.Fail(errors, ExitCode.Usage);
        }

        var found = new FileProblems();
        var suites = await SuiteFiles.ReadAsync(paths.SelectMany(SuiteFiles.Under), inputs, found);
        CommandLine.Warn(found.All.Select(one => one.Problem.Describe(one.File)));
        if (found.HasErrors || suites.Count == 0)
        {
            var why = found.HasErrors ? "No step was run." : $"There is no suite in {string.Join(", ", paths)}. A suite's name ends in .suite.yaml.";
            return CommandLine.Fail([why], ExitCode.Failure);
        }

        await using var host = new SuiteHost(options, contracts, mock);
        var plan = new RunPlan(inputs, parsed.GetValue(Tags) ?? [], parsed.GetValue(Retries));
        var reports = new List<IReport>();
        try
        {
            OpenReports(parsed, mock.PrintsJson, reports);
            return await RunUntilInterruptedAsync(suites, host, plan, reports);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return CommandLine.Fail([$"A report cannot be written: {error.Message}"], ExitCode.Usage);
        }
        finally
        {
            reports.ForEach(report => report.Dispose());
        }
    }

    // Before the run, so that a path which cannot be written does not waste it.
    private static void OpenReports(ParseResult parsed, bool printsJson, List<IReport> reports)
    {
        static FileStream Create(string path)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            return File.Create(path);
        }

        var hasColour = !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("NO_COLOR") is null;
        reports.Add(printsJson ? new JsonLinesReport(Console.Out) : new TerminalReport(Console.Out, hasColour));
        if (parsed.GetValue(JUnit) is { Length: > 0 } junit)
        {
            reports.Add(new JUnitReport(Create(junit)));
        }

        if (parsed.GetValue(Html) is { Length: > 0 } html)
        {
            reports.Add(new HtmlReport(Create(html)));
        }
    }

    private static async Task<int> RunUntilInterruptedAsync(List<Suite> suites, SuiteHost host, RunPlan plan, List<IReport> reports)
    {
        using var interruption = new Interruption();
        var tally = await SuiteRunner.RunAsync(suites, host, plan, reports, interruption.Token);
        if (host.MissedTheMock && tally.HasTrouble)
        {
            return ExitCode.Unreachable;
        }

        if (tally.Run == 0)
        {
            var tagged = plan.Tags.Count > 0 ? $" with the tag {string.Join(" or ", plan.Tags)}" : "";
            return CommandLine.Fail([$"No case was run: there is no enabled case{tagged}."], ExitCode.Failure);
        }

        return tally.HasTrouble || interruption.Token.IsCancellationRequested ? ExitCode.Failure : ExitCode.Success;
    }
}
