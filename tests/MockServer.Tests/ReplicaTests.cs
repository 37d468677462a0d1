namespace MockServer.Tests;

/// <summary>Two real server processes on one PostgreSQL.</summary>
public sealed class ReplicaTests(Postgres postgres) : IClassFixture<Postgres>
{
    [Fact]
    public async Task Replicas_ShareEverything_AndOutliveEachOtherAndTheDatabase()
    {
        using var folder = new TempFolder();
        var database = "--database=" + await postgres.NewDatabaseAsync();
        using var first = await ServerProcess.ServeAsync(folder.Path, database);
        using var second = await ServerProcess.ServeAsync(folder.Path, database);
        ServerProcess Either(int number) => number % 2 == 0 ? first : second;

        await Task.WhenAll(
            Enumerable.Range(0, 20).Select(number => Either(number).UploadAsync($"{{ http: GET /r/{number}, reply: {{ body: r{number} }} }}"))
        );
        await first.UploadAsync(SharedServerTests.TwoSteps + "\n- { http: GET /last, reply: { body: last } }");
        await second.AnswersAsync("GET /last", "last");
        Assert.Equal("23", (await second.AdminAsync("GET /api/rules"))["total"]);

        var steps = await Task.WhenAll(Enumerable.Range(0, 400).Select(number => Either(number).TextAsync("GET /step")));
        Assert.Equal("A" + new string('B', 399), string.Concat(steps.Order()));
        Assert.Equal("400", (await first.AdminAsync("POST /api/calls/verify", "http: GET /step"))["count"]);

        await postgres.CrashAsync();
        await Eventually.TrueAsync(async () => (await second.AdminAsync("GET /health"))["parts.storage.status"] == "degraded", "the outage is seen");
        Assert.Equal("r3", await second.TextAsync("GET /r/3"));
        Assert.Equal(
            (503, 503),
            ((await second.CallAsync("GET /step")).Status, (await second.AdminAsync("POST /api/rules", "http: GET /lost")).Status)
        );
        Assert.DoesNotContain("s3cret", second.Output + (await second.AdminAsync("GET /health")).Text);

        await postgres.StartAsync();
        await Eventually.TrueAsync(
            async () => (await first.AdminAsync("POST /api/rules", "{ id: back, http: GET /back, reply: { body: back } }")).Status == 200,
            "writes work again"
        );
        first.Kill();
        await second.AnswersAsync("GET /back", "back");
        await second.AnswersAsync("GET /step", "B");
        Assert.Equal("24", (await second.AdminAsync("GET /api/rules"))["total"]);
        Assert.Equal("1", (await second.AdminAsync("POST /api/calls/verify", "http: GET /r/3"))["count"]);
    }
}
