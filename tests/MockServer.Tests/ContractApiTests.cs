using System.IO.Compression;

namespace MockServer.Tests;

public class ContractApiTests
{
    private const string GetOrder = "POST /com.acme.shop.OrderService/getOrder";
    private static readonly byte[] Jar = File.ReadAllBytes(Repository.Fixture("shop-api.jar"));

    [Fact]
    public async Task AnUploadedJar_OutlastsRefusedUploadsAndARestart()
    {
        await using var server = await new TestServer().StartAsync();
        Assert.Equal("jar", (await server.UploadContractAsync("shop-api.jar", Jar))["format"]);
        var before = await server.CallAsync(GetOrder, "[42]");
        Assert.Equal("42", before["id"]);

        var cut = await server.AdminAsync("POST /api/contracts?name=shop-api.jar", Jar[..5000]);
        Assert.Equal((400, 400), (cut.Status, (await server.AdminAsync("POST /api/contracts?name=../a.jar", Jar)).Status));
        await server.StartAsync();
        Assert.Equal(before.Text, await server.TextAsync(GetOrder, "[42]"));
    }

    [Fact]
    public async Task EveryExampleOfTheServices_IsACallThatWorks()
    {
        await using var server = await new TestServer().StartAsync();
        await server.UploadContractAsync("shop-api.jar", Jar);
        await server.StartAsync();

        var methods = (await server.AdminAsync("GET /api/services"))
            .Items.SelectMany(service => ((Core.Values.ListValue)service["methods"]!).Items)
            .ToList();
        Assert.Equal(50, methods.Count);
        foreach (var example in methods.Select(method => method["example"]!))
        {
            Assert.Equal("generated", (await server.AdminAsync("POST /api/try", example["call"]!.ToString()))["outcome"]);
        }
    }

    [Fact]
    public async Task ADeletedJar_NoLongerAnswers()
    {
        await using var server = await new TestServer().StartAsync();
        await server.UploadContractAsync("shop-api.jar", Jar);
        await server.StartAsync();
        (await server.CallAsync(GetOrder, "[42]")).Succeeded();

        await server.AdminAsync("DELETE /api/contracts?name=shop-api.jar");
        Assert.Equal(404, (await server.CallAsync(GetOrder, "[42]")).Status);
    }

    [Fact]
    public async Task RulesThatNoLongerFit_AreReportedAndKept()
    {
        await using var server = await TestServer.WithAsync(
            "{ id: r, dubbo: com.acme.shop.OrderService/getOrder, reply: { body: { orderNumber: x } } }"
        );
        Assert.Equal("r", (await server.UploadContractAsync("shop-api.jar", Jar))["misfits[0].id"]);
        await server.StartAsync();

        Assert.Contains("did you mean 'orderNo'", (await server.AdminAsync("GET /api/rules/r"))["problems[0].message"]);
        Assert.Equal("degraded", (await server.AdminAsync("GET /health"))["status"]);
        await server.CallAsync(GetOrder, "[1]");
        Assert.Contains("does not fit the contract", (await server.AdminAsync("GET /api/calls"))["items[0].nearest[0].reasons[0]"]);

        await server.AdminAsync("DELETE /api/contracts");
        Assert.Equal(("x", "ok"), ((await server.CallAsync(GetOrder, "[1]"))["orderNumber"], (await server.AdminAsync("GET /health"))["status"]));
    }

    [Fact]
    public async Task AnExport_WorksAsAnImportAndAsARulesFolder()
    {
        await using var source = await TestServer.WithAsync(
            "{ space: red, dubbo: com.acme.shop.OrderService/getOrder, reply: { body: { total: 1.10 } } }"
        );
        await source.UploadContractAsync("lib/shop-api.jar", Jar);
        var zip = (await source.AdminAsync("GET /api/export?space=red")).Bytes;

        await using var imported = await new TestServer().StartAsync();
        await imported.AdminAsync("POST /api/import?name=export.zip", zip);
        Assert.Equal("""{"imported":2,"skipped":[],"warnings":[]}""", (await imported.AdminAsync("POST /api/import?name=export.zip", zip)).Text);
        Assert.Equal("1", (await imported.AdminAsync("GET /api/rules"))["total"]);

        await using var unpacked = new TestServer();
        await ZipFile.ExtractToDirectoryAsync(new MemoryStream(zip), unpacked.Folder.PathOf("rules"));
        foreach (var server in new[] { imported, await unpacked.StartAsync() })
        {
            Assert.Equal("""{"total":1.10}""", await server.TextAsync(GetOrder, "[1]"));
            Assert.Equal("lib/shop-api.jar", (await server.AdminAsync("GET /api/contracts"))["items[0].name"]);
        }
    }

    [Fact]
    public async Task Try_PreviewsARuleWithoutSavingIt()
    {
        await using var server = await new TestServer().StartAsync();
        var tried = await server.AdminAsync(
            "POST /api/try",
            """
            http: GET /u/7?q=中
            rule: "{ http: 'GET /u/{id}', when: { params.id: 8 }, reply: { delay: 1h, template: ['{{ params.id }}', '{{ query.q }}'] } }"
            """
        );
        Assert.Equal("""["7","中"]""", tried["reply.body"]);
        Assert.Equal(("0", "0"), ((await server.AdminAsync("GET /api/rules"))["total"], (await server.AdminAsync("GET /api/calls"))["total"]));
    }
}
