using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Matching;
using MockServer.Core.Values;
using MySqlConnector;

namespace MockServer.Tests.Suites;

public sealed class TestCommandTests(Postgres postgres) : IClassFixture<Postgres>
{
    private const string ReadJUnit = """
        import sys, junitparser
        for suite in junitparser.JUnitXml.fromfile(sys.argv[1]):
            print(suite.tests, suite.failures, suite.errors, suite.skipped)
            for case in suite:
                print(ascii(case.name), *[type(result).__name__ for result in case.result])
        """;

    [Fact]
    public async Task OneSuite_LogsIn_MocksDubbo_OrdersEachRowOfAWorkbook_AndChecksBothDatabases()
    {
        using var mariaDb = new MariaDb();
        await mariaDb.StartAsync();
        var ledger = await postgres.NewDatabaseAsync();
        await using var mock = await new TestServer().StartAsync();
        await using var shop = await SmallServer.StartAsync(context => ServeShopAsync(context, mock.HttpPort, mariaDb.Port, ledger));
        await RowsTests.WriteWorkbookAsync(
            mock.Folder.PathOf("orders.xlsx"),
            "for row in [['sku', 'quantity'], ['绿茶', 1], [\"x'); drop table orders; --\", 30]]: sheet.append(row)"
        );
        mock.Folder.Write("_login.yaml", """
            defaults:
              upstream: { http: "{{ env.SHOP_URL }}" }
              database: "{{ env.SHOP_DB }}"
            setup:
              - { http: POST /login, form: { password: "{{ env.SHOP_PASSWORD }}" } }
              - sql: create table orders (id bigint primary key, sku text, total decimal(10, 2), paid tinyint(1), at datetime(3))
              - { sql: "create table ledger (id bigint, quantity int, total numeric, tags jsonb, at timestamp)", database: "{{ env.LEDGER }}" }
            """);
        mock.Folder.Write("orders.suite.yaml", """
            use: _login.yaml
            cases:
              - name: an order of {{ row.quantity }}
                each: orders.xlsx
                steps:
                  - rules: [{ dubbo: com.acme.StockService/reserve, reply: { body: true } }]
                  - http: POST /orders
                    body: { sku: "{{ row.sku }}", quantity: "{{ row.quantity }}" }
                    expect: { status: 201, body.id: { type: integer } }
                    save: { id: body.id }
                  - verify: { dubbo: com.acme.StockService/reserve, when: { args.0: "{{ row.sku }}" }, times: 1 }
                  - sql: select * from orders where id = ? and sku = ? and sku <> '?'
                    args: ["{{ vars.id }}", "{{ row.sku }}"]
                    expect:
                      rows: [{ id: "{{ vars.id }}", sku: "{{ row.sku }}", total: 9.90, paid: 1, at: "2031-02-03 04:05:06.5" }]
                  - sql: select * from ledger where id = ? and tags ?? 'new' and at > ?
                    args: ["{{ vars.id }}", 2031-01-01]
                    database: "{{ env.LEDGER }}"
                    expect:
                      { count: 1, rows.0.quantity: "{{ row.quantity }}", rows.0.total: 9.9, rows.0.tags: [new], rows.0.at: "2031-02-03 04:05:06" }
            teardown:
              - { sql: delete from orders, expect: { count: 2 } }
              - { sql: select * from nowhere, expect: { error.code: 42S02 } }
            """);
        var variables = new Dictionary<string, string>
        {
            ["SHOP_URL"] = shop.Url,
            ["SHOP_DB"] = mariaDb.Url,
            ["SHOP_PASSWORD"] = "open sesame",
            ["LEDGER"] = ledger,
        };

        using var run = ServerProcess.Launch(
            mock.Folder.Path,
            ["test", "--url", $"127.0.0.1:{mock.AdminPort}", "--junit", "out/a.xml", "--html", "a.html"],
            variables
        );

        Assert.True(await run.ExitCodeAsync() == 0, run.Output);
        Assert.Equal("2 0 0 0\n'an order of 1'\n'an order of 30'", await ReadJUnitAsync(mock.Folder.PathOf("out/a.xml")));
        Assert.DoesNotMatch("sesame|w0rd|s3cret", File.ReadAllText(mock.Folder.PathOf("a.html")));
    }

    [Fact]
    public async Task TextFromAReply_StaysText_InTheTerminalAndBothReports()
    {
        await using var mock = await TestServer.WithAsync("""
            - { http: GET /odd, reply: { body: { text: "<script>]]>\e[2J\0\uFFFF" } } }
            - { http: GET /flaky, replies: [{ status: 500 }, { status: 200 }] }
            """);
        mock.Folder.Write("a.suite.yaml", """
            cases:
              - { name: "<b>\e[1m", steps: [{ http: GET /odd, expect: { body.text: x } }] }
              - { name: flaky, steps: [{ http: GET /flaky }] }
              - { name: later, enabled: false, steps: [{ http: GET /odd }] }
            """);

        var (exitCode, output) = await ServerProcess.RunAsync(
            mock.Folder.Path,
            ["test", "--url", $"127.0.0.1:{mock.AdminPort}", "--retries", "1", "--junit", "a.xml", "--html", "a.html"]
        );

        Assert.Equal(1, exitCode);
        Assert.Contains("1 passed (1 on a retry), 1 failed, 0 errors, 1 skipped", output);
        Assert.DoesNotContain('\e', output);
        Assert.Equal("3 1 0 1\n'<b>\\\\u001b[1m' Failure\n'flaky'\n'later' Skipped", await ReadJUnitAsync(mock.Folder.PathOf("a.xml")));
        Assert.Contains("<flakyFailure", File.ReadAllText(mock.Folder.PathOf("a.xml")));
        var page = File.ReadAllText(mock.Folder.PathOf("a.html"));
        Assert.Contains("&lt;script&gt;", page);
        Assert.DoesNotContain("<script", page);
    }

    [Theory]
    [InlineData("test a.suite.yaml --tag P1 --var who=ada", 0, "1 passed")]
    [InlineData("test a.suite.yaml --tag P9 --var who=ada", 1, "No case was run")]
    [InlineData("test a.suite.yaml", 1, "a.suite.yaml:2:")]
    [InlineData("test b.suite.yaml", 2, "no such file")]
    [InlineData("test --var who=ada --url 127.0.0.1:CLOSED", 3, "No MockServer answers")]
    [InlineData("check . --var who=ada", 0, "0 rules, 0 contracts, 1 suite, 0 errors")]
    [InlineData("check .", 1, "vars.who is not in vars")]
    public async Task TheExitCode_SaysWhatHappened(string command, int exitCode, string text)
    {
        using var folder = new TempFolder();
        folder.Write("a.suite.yaml", """
            cases:
              - { tags: P1, steps: [{ script: return 'ada', expect: { body: "{{ vars.who }}" } }] }
              - { steps: [{ http: GET /a }] }
            """);
        var run = await ServerProcess.RunAsync(folder.Path, command.Replace("CLOSED", $"{Ports.Free()}").Split(' '));
        Assert.Contains(text, run.Output);
        Assert.Equal(exitCode, run.ExitCode);
    }

    [Fact]
    public async Task TheManualsSuite_FitsTheSchema_AndChecks()
    {
        using var folder = new TempFolder();
        var text = Manual.BlocksOf("suites.md", "yaml")[0];
        folder.Write("orders.suite.yaml", text);
        folder.Write("_login.yaml", "setup: [{ http: POST /login, save: { token: body.token } }]");
        folder.Write("quantities.csv", "quantity\n1\n");
        var run = await ServerProcess.RunAsync(folder.Path, "check", "orders.suite.yaml");
        Assert.Contains("1 suite, 0 errors, 0 warnings", run.Output);

        var problems = new Problems();
        var schema = JsonReader.Read(File.ReadAllText(Repository.PathOf("docs/suite.schema.json")));
        var fits = Operators.Compile(new Node(Value.Map(("jsonSchema", schema))), problems);
        Assert.Empty(problems.All);
        Assert.True(fits(YamlReader.Read(text, Limits.Default)[0].Value));
        Assert.False(fits(YamlReader.Read(text.Replace("wait:", "wiat:"), Limits.Default)[0].Value));
    }

    [Fact]
    public async Task TheManualsJUnitExtension_RunsItsExample()
    {
        using var folder = new TempFolder();
        var example = Manual.BlocksOf("junit.md", "java")[0];
        Outside.File("/usr/share/java/junit-platform-console.jar");
        string[] libraries = ["junit-jupiter*", "junit-platform*", "opentest4j*", "apiguardian*", "picocli.jar"];
        var classPath = string.Join(':', libraries.SelectMany(name => Directory.GetFiles("/usr/share/java", name)).Append(folder.Path));
        string[] sources = [folder.Write("StockTest.java", example), Repository.PathOf("docs/MockServerExtension.java")];
        await Outside.RunAsync(Outside.Program("javac"), ["--release", "8", "-proc:none", "-cp", classPath, "-d", folder.Path, .. sources]);
        var program = folder.Write(
            "mockserver",
            $"#!/bin/sh\ncd '{folder.Path}'\nexec '{Outside.Program("dotnet")}' '{ServerProcess.Command}' \"$@\"\n"
        );
        await Outside.RunAsync(Outside.Program("chmod"), ["+x", program]);

        var output = await Outside.RunAsync(
            Outside.Program("java"),
            ["-cp", classPath, "-Dmockserver=" + program, "org.junit.platform.console.ConsoleLauncher", "--select-class", "StockTest"]
        );

        Assert.Contains("1 tests successful", output);
        Assert.False(Directory.Exists(folder.PathOf("data")));
    }

    private static async Task<string> ReadJUnitAsync(string path) =>
        (await Outside.RunAsync(Outside.File("/usr/bin/python3"), ["-c", ReadJUnit, path])).Trim();

    private static async Task ServeShopAsync(HttpContext context, int stockPort, int mariaDbPort, string ledger)
    {
        if (context.Request.Path == "/login")
        {
            context.Response.Cookies.Append("session", context.Request.Form["password"] == "open sesame" ? "in" : "out");
            return;
        }

        var order = (await JsonNode.ParseAsync(context.Request.Body))!;
        var (sku, quantity) = (order["sku"]!.GetValue<string>(), order["quantity"]!.GetValue<int>());
        var reserved = await ServerClient.SendAsync(stockPort, "POST /com.acme.StockService/reserve", new JsonArray(sku, quantity).ToJsonString());
        if (context.Request.Cookies["session"] != "in" || reserved.Text != "true")
        {
            context.Response.StatusCode = 403;
            return;
        }

        var id = 1_900_000_000_000_000_001 + quantity;
        await using var orders = new MySqlConnection($"Server=127.0.0.1;Port={mariaDbPort};User=tester;Password=p@ss-w0rd;Database=shop");
        await orders.OpenAsync();
        await using var insert = new MySqlCommand($"insert into orders values ({id}, @sku, 9.9, true, '2031-02-03 04:05:06.5')", orders);
        insert.Parameters.AddWithValue("sku", sku);
        await insert.ExecuteNonQueryAsync();
        await Postgres.SqlAsync(ledger, $"insert into ledger values ({id}, {quantity}, 9.90, '[\"new\"]', '2031-02-03 04:05:06')");
        context.Response.StatusCode = 201;
        await context.Response.WriteAsJsonAsync(new { id });
    }
}
