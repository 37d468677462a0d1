using MockServer.Commands;
using MockServer.Core.Templates;
using MockServer.Core.Values;
using MockServer.Settings;
using MockServer.Suites;
using MockServer.Suites.Reading;
using MockServer.Suites.Running;

namespace MockServer.Tests.Suites;

/// <summary>Runs a suite in this process, against a mock, and keeps what it reports.</summary>
internal sealed class SuiteRun : IReport
{
    private static readonly Dictionary<string, string> Variables = new()
    {
        ["SECRET"] = "hunter2 & \"co\"",
        ["PASTED"] = "hunter3\n",
        ["EMPTY"] = "",
    };

    public List<CaseRecord> Cases { get; } = [];

    public List<string> Problems { get; } = [];

    public RunSummary? Summary { get; private set; }

    public IEnumerable<string> Messages => Cases.SelectMany(one => one.Troubles).SelectMany(step => step.Messages);

    public string Verdicts => string.Join(' ', Cases.Where(one => one.Counts).Select(one => one.Verdict));

    public static async Task<SuiteRun> OfAsync(TestServer mock, string text, string name = "a.suite.yaml", int retries = 0, string? contract = null)
    {
        var run = new SuiteRun();
        var inputs = new SuiteInputs(new ReplySettings(), MapValue.Empty, Variables.GetValueOrDefault);
        var found = new FileProblems();
        var suites = await SuiteFiles.ReadAsync([mock.Folder.Write(name, text)], inputs, found);
        run.Problems.AddRange(found.All.Select(one => one.Problem.Describe(Path.GetFileName(one.File))));
        if (!found.HasErrors)
        {
            using var client = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{mock.AdminPort}/") };
            var contracts = LocalFiles.LoadContracts(contract is null ? [] : [contract], new ServerSettings { Repositories = [] }, run.Problems);
            await using var host = new SuiteHost(inputs.Options, contracts, new RemoteServer(client, null, false));
            await SuiteRunner.RunAsync(suites, host, new RunPlan(inputs, [], retries), [run], CancellationToken.None);
        }

        return run;
    }

    public void AssertPassed(int cases)
    {
        Assert.True(Problems.Count == 0 && !Messages.Any(), string.Join('\n', Problems.Concat(Cases.SelectMany(one => one.TroubleLines))));
        Assert.Equal(cases, Summary!.Tally[Verdict.Passed]);
    }

    public void Add(CaseRecord record) => Cases.Add(record);

    public void Finish(RunSummary summary) => Summary = summary;

    public void Dispose() { }
}
