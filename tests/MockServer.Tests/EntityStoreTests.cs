using MockServer.Core.Values;

namespace MockServer.Tests;

/// <summary>Entities behave alike in memory and in PostgreSQL, where calls go to two replicas in turn.</summary>
public sealed class EntityStoreTests(Postgres postgres) : IClassFixture<Postgres>
{
    private const string Notes = """
        openapi: 3.0.3
        info: { title: Notes, version: "1" }
        x-note: &note { description: "", content: { application/json: { schema: { $ref: "#/components/schemas/Note" } } } }
        x-notes: &notes { description: "", content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Note" } } } } }
        paths:
          /notes: { post: { requestBody: *note, responses: { 201: *note } }, get: { responses: { 200: *notes } } }
          /notes/batch-create: { post: { requestBody: *notes, responses: { 200: *notes } } }
          /notes/count: { get: { responses: { 200: { description: "", content: { application/json: { schema: { type: integer } } } } } } }
          /notes/{id}:
            get: { responses: { 200: *note } }
            patch: { requestBody: *note, responses: { 200: *note } }
            delete: { responses: { 204: { description: "" } } }
        components: { schemas: { Note: { properties: { id: { type: integer, format: int64 }, text: { type: string }, shelf: { type: integer } } } } }
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task SeededSequencesOfCalls_AgreeWithADictionary(bool isShared)
    {
        await using var servers = await StartAsync(isShared, "--remember=only");
        for (var seed = 0; seed < 6; seed++)
        {
            var model = new Model(servers, new Random(seed), $"s{seed % 2}");
            await model.ResetAsync();
            for (var step = 0; step < 80; step++)
            {
                await model.StepAsync();
            }
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task WritesAtOnce_EachGetAnIdOfTheirOwn_AndLoseNoField(bool isShared)
    {
        await using var servers = await StartAsync(isShared, "--remember=only");
        var created = await Task.WhenAll(Enumerable.Range(0, 40).Select(_ => servers.Next.CallAsync("POST /todos", "{}")));
        Assert.Equal(40, created.Select(reply => reply["id"]).Distinct().Count());

        await Task.WhenAll(Enumerable.Range(0, 40).Select(index => servers.Next.CallAsync("PATCH /todos/1001", $$"""{"f{{index}}": 1}""")));
        Assert.Equal(41, ((MapValue)(await servers.Next.CallAsync("GET /todos/1001")).Json).Members.Count);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task PastTheLimit_WhatWasShownGoes_ThenAWriteIsRefusedByName_AndNothingWrittenIsLost(bool isShared)
    {
        await using var servers = await StartAsync(isShared, "--remember=true", "--max-entities-size=20KiB");
        var shown = await servers.Next.CallAsync("GET /notes?size=20&text=shown", null, "X-Mock-Space: other");
        Task<Response> GetShownAsync() => servers.Next.CallAsync($"GET /notes/{shown["[0].id"]}", null, "X-Mock-Space: other");
        Assert.Equal(("shown", "shown"), ((await GetShownAsync())["text"], (await GetShownAsync())["text"]));

        var replies = new List<Response>();
        while (replies.Count < 100 && replies is not [.., { Status: not 201 }])
        {
            replies.Add(await servers.Next.CallAsync("POST /notes", """{"text": "kept"}"""));
        }

        Assert.InRange(replies.Count, 25, 35);
        Assert.Contains("max-entities-size", replies[^1]["detail"]);
        Assert.Equal(replies.Count - 1, (await servers.Next.AdminAsync("GET /api/entities")).Items.Count);
        Assert.All([await GetShownAsync(), await GetShownAsync()], reply => Assert.NotEqual("shown", reply.Succeeded()["text"]));

        // A batch that fits only in part writes nothing.
        for (var index = 0; index < 6; index++)
        {
            (await servers.Next.CallAsync($"DELETE /notes/{replies[index]["id"]}")).Succeeded();
        }

        Assert.Equal(503, (await servers.Next.CallAsync("POST /notes/batch-create", "[{}, {}, {}, {}, {}, {}]")).Status);
        Assert.Equal(replies.Count - 7, (await servers.Next.AdminAsync("GET /api/entities")).Items.Count);
        (await servers.Next.CallAsync("POST /notes", """{"text": "kept"}""")).Succeeded();
    }

    [Fact]
    public async Task InPostgres_EntitiesOutlastARestart_WithIdsThatNoTextColumnHolds()
    {
        await using var server = await TestServer.WithAsync(EntityApiTests.Todos, "--database=" + await postgres.NewDatabaseAsync());
        var body = $$"""{"id":"\u0000{{new string('x', 9000)}}","text":"\ud83d"}""";
        (await server.CallAsync("POST /todos", body)).Succeeded();
        await server.StartAsync();
        Assert.Equal($"[{body}]", await server.TextAsync("GET /todos"));
    }

    private async Task<Servers> StartAsync(bool isShared, params string[] flags)
    {
        string[] all = isShared ? [.. flags, "--database=" + await postgres.NewDatabaseAsync()] : flags;
        var servers = new List<TestServer>();
        for (var index = 0; index < (isShared ? 2 : 1); index++)
        {
            var server = new TestServer(all);
            server.Folder.Write("rules/notes.yaml", Notes);
            server.Folder.Write("rules/todos.yaml", EntityApiTests.Todos);
            servers.Add(await server.StartAsync());
        }

        return new Servers(servers);
    }

    private sealed class Servers(List<TestServer> all) : IAsyncDisposable
    {
        private int _turn;

        public TestServer Next => all[Interlocked.Increment(ref _turn) % all.Count];

        public async ValueTask DisposeAsync()
        {
            foreach (var server in all)
            {
                await server.DisposeAsync();
            }
        }
    }

    /// <summary>The same notes in a plain dictionary, oldest first.</summary>
    private sealed class Model(Servers servers, Random random, string space)
    {
        private readonly OrderedDictionary<string, (string Text, int Shelf)> _notes = [];
        private readonly List<string> _everUsed = ["404"];

        public async Task ResetAsync()
        {
            (await servers.Next.AdminAsync("DELETE /api/entities?space=" + space)).Succeeded();
            _notes.Clear();
        }

        public Task StepAsync()
        {
            var id = _everUsed[random.Next(_everUsed.Count)];
            return random.Next(40) switch
            {
                0 => ResetAsync(),
                < 12 => CreateAsync(),
                < 18 => ExpectAsync($"GET /notes/{id}", null, id),
                < 26 => UpdateAsync(id),
                < 31 => DeleteAsync(id),
                _ => ListAsync(random.Next(3), random.Next(1, 3)),
            };
        }

        private Task<Response> CallAsync(string line, string? body = null) => servers.Next.CallAsync(line, body, "X-Mock-Space: " + space);

        private string JsonOf(string id) => $$"""{"id":{{id}},"text":"{{_notes[id].Text}}","shelf":{{_notes[id].Shelf}}}""";

        private async Task ExpectAsync(string line, string? body, string id)
        {
            var reply = await CallAsync(line, body);
            Assert.Equal(_notes.ContainsKey(id) ? JsonOf(id) : "404", reply.Status == 404 ? "404" : reply.Text);
        }

        private async Task CreateAsync()
        {
            var (text, shelf) = ($"t{random.Next()}", random.Next(3));
            var ownId = random.Next(4) == 0 ? $"\"id\": {random.NextInt64(long.MaxValue / 2, long.MaxValue)}, " : "";
            var reply = await CallAsync("POST /notes", $$"""{ {{ownId}} "text": "{{text}}", "shelf": {{shelf}} }""");
            var id = reply["id"]!;
            Assert.DoesNotContain(id, _everUsed);
            _everUsed.Add(id);
            _notes[id] = (text, shelf);
            Assert.Equal(JsonOf(id), reply.Text);
        }

        private Task UpdateAsync(string id)
        {
            var shelf = random.Next(3);
            if (_notes.TryGetValue(id, out var note))
            {
                _notes[id] = note with { Shelf = shelf };
            }

            return ExpectAsync($"PATCH /notes/{id}", $$"""{"shelf": {{shelf}}}""", id);
        }

        private async Task DeleteAsync(string id) => Assert.Equal(_notes.Remove(id) ? 204 : 404, (await CallAsync($"DELETE /notes/{id}")).Status);

        private async Task ListAsync(int shelf, int page)
        {
            var matching = _notes.Keys.Reverse().Where(id => _notes[id].Shelf == shelf).ToList();
            var expected = $"[{string.Join(',', matching.Skip((page - 1) * 2).Take(2).Select(JsonOf))}]";
            Assert.Equal(expected, (await CallAsync($"GET /notes?shelf={shelf}&page={page}&size=2")).Text);
            Assert.Equal($"{matching.Count}", (await CallAsync($"GET /notes/count?shelf={shelf}")).Text);
        }
    }
}
