using MockServer.Core.Values;

namespace MockServer.Tests.Mistakes;

/// <summary>The real command in a small heap. After each mistake it must still take a colleague's rule and answer with it.</summary>
public sealed class MemoryCapTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task PatternsByTheThousand_LoadAndGenerate()
    {
        using var server = await ServeAsync(192);
        var rules = Enumerable
            .Range(0, 5000)
            .Select(n => $$"""{"http":"GET /p","when":{"query.q":{"matches":"shelf/[a-z]+/{{n}}"} },"reply":{"body":{{n}} } }""");

        await server.UploadAsync($"[{string.Join(',', rules)}]");
        await server.UploadAsync("""{ http: GET /mail, reply: { template: { "mail|regexp": "^.+@.{1,64}$" } } }""");

        Assert.Equal("17", await server.TextAsync("GET /p?q=shelf/tea/17"));
        Assert.Contains("@", (await server.CallAsync("GET /mail"))["mail"]);
    }

    [Fact]
    public async Task LargeBodiesAtOnce_AreAnsweredOrRefusedByName()
    {
        using var server = await ServeAsync(256, "--condition-timeout=1m");
        await server.UploadAsync("{ http: POST /x, when: { 'body.items[*].id': 7 }, reply: { body: found } }");
        var body = $$"""{"items":[{{Repeat("""{"id":12345,"sku":"TEA-001","quantity":2,"price":7.5},""", 280_000)}}{"id":7}]}""";

        var answers = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => server.TextAsync("POST /x", body)));

        Assert.Contains("found", answers);
        Assert.All(answers, answer => Assert.True(answer == "found" || answer.Contains("max-body-memory"), answer));
        await AssertServesAsync(server);
    }

    [Fact]
    public async Task WhatWasAccepted_LoadsAgain_AndWithLessMemoryIsNamedExportedAndDeleted()
    {
        var accepted = 0;
        using (var first = await ServeAsync(384))
        {
            Response last;
            while ((last = await first.AdminAsync("POST /api/rules", Large($"r{accepted}"))).Status == 200)
            {
                accepted++;
            }

            Assert.Equal((413, true), (last.Status, last.Text.Contains("max-stored-size")));
        }

        using (var again = await ServeAsync(384))
        {
            Assert.Equal($"{accepted}", (await again.AdminAsync("GET /api/rules?limit=0"))["total"]);
        }

        using var small = await ServeAsync(128);
        var listed = await small.AdminAsync("GET /api/rules?limit=0");
        Assert.Equal(accepted, int.Parse(listed["total"]!) + ((ListValue)listed.Json["unloadable"]!).Items.Count);
        Assert.Contains("memory", listed["unloadable[0].reason"]);
        using var export = new System.IO.Compression.ZipArchive(new MemoryStream((await small.AdminAsync("GET /api/export")).Bytes));
        Assert.Equal(accepted, export.Entries.Count(entry => entry.Length > 2_000_000));
        (await small.AdminAsync("DELETE /api/rules")).Succeeded();
        Assert.Equal("ok", (await small.AdminAsync("GET /health"))["status"]);
    }

    [Fact]
    public async Task AFileTooLargeForTheMemory_IsNamed_AndTheFolderIsStillWatched()
    {
        using var server = await ServeAsync(192);
        var rule = $$"""{"http":"GET /big","reply":{"body":[{{Repeat("""{"id":1,"sku":"TEA-001","quantity":2},""", 350_000)}}1]} }""";

        File.Move(_folder.Write("big.json", rule), _folder.Write("rules/big.json", "[]"), overwrite: true);
        await Eventually.TrueAsync(() => server.Output.Contains("give it more, or split it"), "the file is named");
        _folder.Write("rules/small.yaml", "{ http: GET /small, reply: { body: small } }");

        await server.AnswersAsync("GET /small", "small");
        Assert.Equal(413, (await server.AdminAsync("POST /api/rules", rule)).Status);
    }

    [Fact]
    public async Task GreedyScriptsOfManySpaces_FailByName()
    {
        using var server = await ServeAsync(384, "--script-timeout=1m");
        await server.UploadAsync("""{ http: GET /x, reply: { script: "const all = []; for (;;) all.push('x'.repeat(1e5) + all.length)" } }""");

        var answers = await Task.WhenAll(Enumerable.Range(0, 16).Select(space => server.TextAsync("GET /x", null, $"X-Mock-Space: s{space}")));

        Assert.All(answers, answer => Assert.Contains("max-script-size", answer));
        Assert.DoesNotContain("OutOfMemory", server.Output);
        await AssertServesAsync(server);
    }

    public void Dispose() => _folder.Dispose();

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Large(string id) => $$"""{"id":"{{id}}","http":"GET /{{id}}","reply":{"body":"{{new string('x', 2_000_000)}}"} }""";

    private static async Task AssertServesAsync(ServerProcess server)
    {
        await server.UploadAsync("{ http: GET /colleague, reply: { body: fine } }");
        Assert.Equal("fine", await server.TextAsync("GET /colleague"));
    }

    private Task<ServerProcess> ServeAsync(int mebibytes, params string[] flags) => ServerProcess.ServeInHeapAsync(_folder.Path, mebibytes, flags);
}
