namespace MockServer.WebConsole.Tests;

public sealed class BadInputTests(Chromium chromium)
{
    private const string Markup = "</title></pre><img id=markup src=x><script>document.title=1</script>";

    private static readonly string Contract = $$"""
        openapi: 3.0.0
        info: { title: Notes, version: "1", description: "{{Markup}}" }
        paths:
          /notes:
            get:
              description: "{{Markup}}"
              responses:
                "200":
                  description: ok
                  content:
                    application/json:
                      schema: { type: object, properties: { "{{Markup}}": { type: string, enum: ["{{Markup}}"] } } }
                      example: { id: 1234567890123456789, price: 1.10, note: "{{Markup}} 备注" }
        """;

    [Fact]
    public async Task MarkupInContractsRulesAndCalls_StaysText()
    {
        await using var server = await TestServer.WithAsync(
            $$"""{ id: a, description: "{{Markup}}", http: POST /a, reply: { body: "{{Markup}}" } }"""
        );
        await server.UploadContractAsync("notes.yaml", Contract);
        await server.CallAsync("POST /a", Markup, "Content-Type: text/html");
        await using var tab = await chromium.OpenAsync(server);

        foreach (
            var view in new[]
            {
                "services?target=GET /notes",
                "rules?id=a",
                "calls?id=1",
                "try?call=1",
                "services?service=" + Uri.EscapeDataString(Markup),
            }
        )
        {
            await tab.GoAsync("spaces");
            await tab.ShowsAsync("Bindings");
            await tab.GoAsync(view);
            await tab.ShowsAsync(Markup);
            await Expect(tab.Page.Locator("#markup")).ToHaveCountAsync(0);
        }
    }

    [Fact]
    public async Task TheExportedFile_StandsAlone_KeepsTextAndDigits_AndPrints()
    {
        await using var server = await new TestServer().StartAsync();
        await server.UploadContractAsync("notes.yaml", Contract);
        await server.UploadContractAsync("shop-api.jar", File.ReadAllBytes(Repository.Fixture("shop-api.jar")));
        await using var tab = await chromium.OpenAsync(server, "share");
        await tab.Page.GetByLabel("CatalogService").UncheckAsync();
        await tab.Field("Title").FillAsync(Markup);

        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.PressAsync("Export 3 services"));
        var file = server.Folder.PathOf("shared.html");
        await download.SaveAsAsync(file);
        await server.StopAsync();
        await tab.Page.GotoAsync(new Uri(file).AbsoluteUri);

        await Expect(tab.Page).ToHaveTitleAsync(Markup);
        await tab.ShowsAsync($"\"id\": 1234567890123456789, \"price\": 1.10, \"note\": \"{Markup} 备注\"");
        await Expect(tab.Page.Locator("script, img, link, a:not([href^='#'])")).ToHaveCountAsync(0);
        await Expect(tab.Page.Locator("body")).Not.ToContainTextAsync("CatalogService");
        Assert.Empty(
            await tab.Page.EvaluateAsync<string[]>(
                "[...document.links].map(link => link.hash).filter(hash => !document.getElementById(hash.slice(1)))"
            )
        );
        await tab.Page.PdfAsync(new() { Path = server.Folder.PathOf("shared.pdf") });
        Assert.Contains(
            "Order getOrder(long orderId)",
            await Outside.RunAsync(Outside.Program("pdftotext"), [server.Folder.PathOf("shared.pdf"), "-"])
        );
    }

    [Fact]
    public async Task AFailedRequest_ShowsItsReason_AndKeepsWhatWasTyped()
    {
        await using var server = await new TestServer().StartAsync();
        await using var tab = await chromium.OpenAsync(server);
        await tab.DropAsync("empty.jar", []);
        await tab.ShowsAsync("empty.jar was not added");

        await tab.GoAsync("try");
        await tab.Field("Target").FillAsync("com.acme.Shop/*");
        await tab.TypeAsync("Arguments", "[1,\n oops]");
        await tab.PressAsync("Send");
        await tab.ShowsAsync("This is not JSON. Line 2");
        await tab.TypeAsync("Arguments", "[1.10]");
        await tab.PressAsync("Send");
        await tab.ShowsAsync("a call needs one method, not *");

        await Expect(tab.Field("Arguments")).ToHaveTextAsync("[1.10]");
        await Expect(tab.Field("Target")).ToHaveValueAsync("com.acme.Shop/*");
    }

    [Fact]
    public async Task ThePage_NeedsNoToken_HasAStrictPolicy_AndIsNoPartOfTheApi()
    {
        await using var server = await new TestServer("--token=the-servers-own-token").StartAsync();
        server.Token = null;

        var policy = (await server.AdminAsync("GET /")).Succeeded().Headers["Content-Security-Policy"];
        Assert.StartsWith("default-src 'none'; script-src 'self';", policy);
        Assert.DoesNotContain("unsafe", policy);

        var script = (await server.AdminAsync("GET /console/app/main.js")).Succeeded();
        Assert.Equal(304, (await server.AdminAsync("GET /console/app/main.js", null, $"If-None-Match: {script.Headers["ETag"]}")).Status);
        Assert.Equal("404", (await server.AdminAsync("GET /api/nothing"))["status"]);
        Assert.Equal("404", (await server.AdminAsync("GET /console/package.json"))["status"]);
        Assert.DoesNotContain("/console", (await server.AdminAsync("GET /openapi.json")).Text);
    }
}
