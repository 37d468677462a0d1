using System.IO.Compression;
using System.Text;
using MockServer.Storage;

namespace MockServer.Tests.Mistakes;

public class DataFolderTests
{
    private const string Kept = "{ id: kept, http: GET /kept, reply: { body: marker } }";

    [Fact]
    public async Task AfterAStop_TheMainFileAloneHoldsEverything()
    {
        await using var server = await TestServer.WithAsync(Kept);
        await server.StopAsync();
        File.Delete(server.Folder.PathOf("data/mockserver-log.db"));

        Assert.Equal("marker", await (await server.StartAsync()).TextAsync("GET /kept"));
    }

    [Theory]
    [InlineData(0, "mockserver.db is empty")]
    [InlineData(10_000, "mockserver.db is cut short")]
    [InlineData(8192, "is damaged")]
    public async Task ADamagedFile_IsNamed_AndNotWrittenOver(int length, string cause)
    {
        await using var server = await TestServer.WithAsync(Kept);
        await server.StopAsync();
        var file = server.Folder.PathOf("data/mockserver.db");
        var damaged = File.ReadAllBytes(file)[..length];
        File.WriteAllBytes(file, damaged);

        Assert.Contains(cause, (await Assert.ThrowsAsync<StoreException>(() => server.StartAsync())).Message);
        Assert.Equal(damaged, File.ReadAllBytes(file));
    }

    [Fact]
    public async Task ALogThatWasRemovedAfterAKill_IsNamed()
    {
        using var folder = new TempFolder();
        using (var first = await ServerProcess.ServeAsync(folder.Path))
        {
            await first.UploadAsync(Kept);
        }

        File.Delete(folder.PathOf("data/mockserver-log.db"));
        var (exitCode, output) = await ServerProcess.RunAsync(folder.Path, ServerClient.FreePorts);

        Assert.Equal((1, true), (exitCode, output.Contains("has lost its last 1 of 1 changes")));
    }

    [Fact]
    public async Task ADamagedRecord_IsNamed_AndTheOthersLoad()
    {
        await using var server = await TestServer.WithAsync($"[{Kept}, {{ http: GET /other, reply: {{ body: other }} }}]");
        await server.StopAsync();
        var file = server.Folder.PathOf("data/mockserver.db");
        File.WriteAllBytes(file, Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(File.ReadAllBytes(file)).Replace("\"marker\"", "\0marker\"")));

        await server.StartAsync();

        Assert.Equal("other", await server.TextAsync("GET /other"));
        Assert.StartsWith("it is damaged", (await server.AdminAsync("GET /api/rules"))["unloadable[0].reason"]);
        Assert.Equal("degraded", (await server.AdminAsync("GET /health"))["status"]);
        Assert.Equal(204, (await server.AdminAsync("DELETE /api/rules/kept")).Status);
    }

    [Fact]
    public async Task AFailedSync_IsA503_AndChangesNothing()
    {
        using var folder = new TempFolder();
        using var server = await ServerProcess.ServeAsync(folder.Path);
        await server.UploadAsync(Kept);
        string[] failSyncs = ["-f", "-o", "/dev/null", "-e", "trace=fsync", "-e", "inject=fsync:error=ENOSPC", "-p", $"{server.Process.Id}"];
        using var tracer = Outside.Start(Outside.Program("strace"), failSyncs);
        var attached = await tracer.StandardError.ReadLineAsync();
        Assert.SkipUnless(attached?.Contains("attached") == true, $"strace may not attach here: {attached}");

        var refused = await server.AdminAsync("POST /api/rules", "{ id: lost, http: GET /lost }");
        tracer.Kill();
        await tracer.WaitForExitAsync();
        await server.UploadAsync("{ id: later, http: GET /later }");

        Assert.Equal((503, true), (refused.Status, refused.Text.Contains("could not be synced")));
        Assert.Equal(["kept", "later"], (await server.AdminAsync("GET /api/rules")).Items.Select(rule => rule["id"]!.ToText()));
    }

    [Fact]
    public async Task AnUploadThatBreaksAnImporter_SaysSo_AndARestartServesTheSame()
    {
        await using var server = await new TestServer().StartAsync();
        await server.UploadContractAsync("common.proto", """syntax = "proto3"; package c; message M { string name = 1; }""");
        await server.UploadContractAsync("shop.proto", """syntax = "proto3"; import "common.proto"; service Shop { rpc Get (c.M) returns (c.M); }""");

        var renamed = await server.UploadContractAsync("common.proto", """syntax = "proto3"; package c; message Renamed { string name = 1; }""");
        var before = await server.TextAsync("POST /Shop/Get", "{}");

        Assert.Contains("shop.proto", renamed["warnings[0].message"]);
        Assert.Equal(before, await (await server.StartAsync()).TextAsync("POST /Shop/Get", "{}"));
    }

    [Fact]
    public async Task AStoredContractThatCannotLoad_IsListedWithItsProblems()
    {
        await using var server = await new TestServer().StartAsync();
        await server.UploadContractAsync("deep.json", Document("/o", "[[[[1]]]]"));

        await server.StartAsync("--max-depth=8");

        Assert.Contains("max-depth", (await server.AdminAsync("GET /api/contracts"))["items[0].problems[0].message"]);
    }

    [Fact]
    public async Task AnExport_AnswersTheSameAsARulesFolder_AndAsAnImport()
    {
        await using var server = await new TestServer().StartAsync();
        await server.UploadContractAsync("z-old.json", Document("/o", "1"));
        await server.UploadContractAsync("a-new.json", Document("/o", "2"));
        await server.UploadContractAsync("shop", Document("/shop", "3"));
        var export = (await server.AdminAsync("GET /api/export")).Bytes;
        await using var fromFolder = new TestServer();
        await using var fromImport = await new TestServer().StartAsync();

        ZipFile.ExtractToDirectory(new MemoryStream(export), fromFolder.Folder.PathOf("rules"));
        await fromFolder.StartAsync();
        Assert.Equal("[]", (await fromImport.AdminAsync("POST /api/import", export))["skipped"]);

        foreach (var copy in new[] { fromFolder, fromImport })
        {
            Assert.Equal(("2", "3"), (await copy.TextAsync("GET /o"), await copy.TextAsync("GET /shop")));
        }
    }

    [Theory]
    [InlineData("POST /api/contracts?name=shop.proto", "", "the file is empty")]
    [InlineData("POST /api/rules", """{"id": "a\ud83d", "http": "GET /x"}""", "printable")]
    public async Task WhatCannotBeStored_IsRefusedAsBadInput(string line, string body, string cause)
    {
        await using var server = await new TestServer().StartAsync();

        var refused = await server.AdminAsync(line, body);

        Assert.Equal((400, true), (refused.Status, refused.Text.Contains(cause)));
    }

    [Fact]
    public async Task AFileThatWasLocked_IsReadOnceItIsFree()
    {
        await using var server = new TestServer();
        var file = server.Folder.Write("rules/a.yaml", Kept);
        using (File.Open(file, FileMode.Open, FileAccess.ReadWrite, FileShare.None))
        {
            await server.StartAsync();
            Assert.Contains("cannot be read", (await server.AdminAsync("GET /health")).Text);
        }

        await server.AnswersAsync("GET /kept", "marker");
    }

    [Fact]
    public async Task ARulesFolderThatCannotBeRead_IsReported()
    {
        await using var server = new TestServer();
        Directory.CreateSymbolicLink(server.Folder.PathOf("rules"), server.Folder.PathOf("rules"));

        await server.StartAsync();

        Assert.Contains("the folder cannot be read", (await server.AdminAsync("GET /health")).Text);
    }

    private static string Document(string path, string example) =>
        $$"""
            { "openapi": "3.0.0", "info": { "title": "t", "version": "1" }, "paths": { "{{path}}": { "get": { "responses": {
              "200": { "description": "d", "content": { "application/json": { "example": {{example}} } } } } } } } }
            """;
}
