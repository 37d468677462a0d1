using MockServer.Core.Templates;

namespace MockServer.Core.Tests;

public class SlowWorkTests
{
    private static readonly ReplySettings Hasty = new() { Limits = new Limits { ConditionTimeout = TimeSpan.FromMilliseconds(50) } };
    private static readonly ReplySettings Patient = new() { Limits = new Limits { ConditionTimeout = TimeSpan.FromMinutes(1) } };

    public static TheoryData<string, string> SlowConditions =>
        new()
        {
            { "text: { matches: '(?=a)(a+)+b' }", "letters" },
            { "'xpath:count(//i[not(@id = preceding-sibling::i/@id)])': 1", "xml" },
            { "'body[?count($..id) == 0]': { exists: true }", "json" },
        };

    [Theory]
    [MemberData(nameof(SlowConditions))]
    public async Task ASlowCondition_FailsAtTheLimit(string condition, string body)
    {
        var engine = Rig.Serving($"{{ id: slow, http: POST /x, when: {{ {condition} }} }}", Hasty);

        var answer = engine.AnswerAsync(Rig.Http("POST /x", BodyOf(body))).AsTask();

        Assert.Contains("in the rule 'slow', is past the limit condition-timeout (50ms)", (await answer).Failure!.Message);
    }

    [Fact]
    public async Task ASlowPathOfATemplate_FailsAtTheLimit()
    {
        var engine = Rig.Serving("{ http: POST /x, reply: { template: '{{ xpath:count(//i[@id = preceding-sibling::i/@id]) }}' } }", Hasty);

        Assert.Contains("condition-timeout", await engine.ResultAsync(Rig.Http("POST /x", BodyOf("xml"))));
    }

    [Theory]
    [InlineData("(a+)+b|a*", true)]
    [InlineData("(a+)+b", false)]
    [InlineData("(?!b)a+", true)]
    [InlineData(@"(a{30})\1", true)]
    public async Task APattern_GivesItsAnswer_AlsoIfItBacktracks(string pattern, bool holds)
    {
        var engine = Rig.Serving($"{{ http: POST /x, when: {{ text: {{ matches: '{pattern}' }} }} }}", Patient);

        var answer = await engine.AnswerAsync(Rig.Http("POST /x", BodyOf("letters")));

        Assert.Equal(holds ? null : FailureKind.Miss, answer.Failure?.Kind);
    }

    [Fact]
    public async Task Workers_KeepThreadsForOtherSpaces_AndSkipTheWorkOfCallersWhoLeft()
    {
        var workers = new Workers("tests", _ => 1);
        using var release = new ManualResetEventSlim();
        using var left = new CancellationTokenSource();
        var ran = false;
        Task<bool> RunAsync(string space, Func<bool> work, CancellationToken gone = default) =>
            workers.RunAsync(new WorkOrder(space, Limits.Default, gone), TimeSpan.FromMinutes(1), work);
        var busy = RunAsync("ada", () => release.Wait(TimeSpan.FromMinutes(1)));
        var abandoned = RunAsync("ada", () => ran = true, left.Token);
        var last = RunAsync("ada", () => true);

        Assert.True(await RunAsync("bob", () => !busy.IsCompleted));
        await left.CancelAsync();
        release.Set();

        Assert.True(await last);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => abandoned);
        Assert.False(ran);
    }

    private static string BodyOf(string kind) =>
        kind switch
        {
            "letters" => new string('a', 60),
            "xml" => $"<r>{string.Concat(Enumerable.Range(0, 30_000).Select(n => $"<i id='{n}'/>"))}</r>",
            _ => $"[{string.Join(',', Enumerable.Range(0, 20_000).Select(n => $"{{\"id\":{n}}}"))}]",
        };
}
