using System.Text.RegularExpressions;
using MockServer.Settings;

namespace MockServer.Tests;

/// <summary>Keeps the manual true.</summary>
public partial class ManualTests
{
    private static readonly string[] Pages =
    [
        .. Directory.GetFiles(Repository.Root, "README*.md"),
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories),
    ];

    [Fact]
    public async Task EveryExampleRule_IsAcceptedByTheReadmesServer()
    {
        await using var server = await new TestServer("--rules=" + Repository.PathOf("rules")).StartAsync();
        var examples = Pages
            .SelectMany(page => Manual.BlocksOf(page, "yaml"))
            .Where(text => Target().IsMatch(text) && !text.Contains("\ncases:"))
            .ToList();
        Assert.InRange(examples.Count, 8, 100);
        foreach (var example in examples)
        {
            var uploaded = await server.AdminAsync("POST /api/rules?space=examples", example);
            Assert.True(uploaded.Status == 200, $"{example}\n{uploaded.Text}");
        }
    }

    [Fact]
    public async Task TheExamplesOfTheRulesPages_AnswerAsTheySay()
    {
        await using var server = await new TestServer().StartAsync();
        string[] pages = ["rules.md", "templates.md", "sharing.md"];
        foreach (var example in pages.SelectMany(page => Manual.BlocksOf(page, "yaml")))
        {
            await server.UploadAsync(example);
        }

        Assert.Equal("Ada", (await server.CallAsync("GET /users/7", null, "X-Env: dev"))["name"]);
        Assert.Equal("101", (await server.CallAsync("POST /com.example.demo.UserService/getUser", "[101]"))["id"]);
        Assert.Equal(202, (await server.CallAsync("POST /orders?tag=gift&tag=rush", """{"items":[{"quantity":11}]}""", "Cookie: tier=gold")).Status);
        Assert.Equal("Order 1002 of tea", (await server.CallAsync("GET /shops/tea/orders"))["orders[1].note"]);
        Assert.Equal("600", (await server.CallAsync("POST /cart/total", """{"items":[{"cents":200,"quantity":3}]}"""))["total"]);
        await server.CallAsync("POST /pay", null, "X-User: a");
        Assert.Equal(
            ("PAID", "CREATED"),
            ((await server.CallAsync("GET /order", null, "X-User: a"))["status"], (await server.CallAsync("GET /order", null, "X-User: b"))["status"])
        );
    }

    [Fact]
    public async Task TheReadmesFirstCall_GivesWhatItShows()
    {
        await using var server = await new TestServer("--rules=" + Repository.PathOf("rules")).StartAsync();
        var reply = await server.TextAsync("POST /com.example.demo.UserService/getUser", "[42]");
        Assert.All(Directory.GetFiles(Repository.Root, "README*.md"), readme => Assert.Contains(reply, File.ReadAllText(readme)));
    }

    [Fact]
    public void EverySetting_IsListedWithItsDefault()
    {
        Assert.All(SettingTable.All, setting =>
            Assert.Contains(
                $"| `{setting.Name}` | {(setting.Default.Length > 0 ? $"`{setting.Default}` " : "")}|",
                File.ReadAllText(Repository.PathOf(setting.IsLimit ? "docs/limits.md" : "docs/settings.md"))
            )
        );
    }

    [Fact]
    public void EveryLink_LeadsSomewhere()
    {
        Assert.All(Pages, page =>
            Assert.All(LocalLink().Matches(File.ReadAllText(page)), link =>
                Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)), $"{page} links to {link.Groups[1].Value}")
            )
        );
    }

    [Fact]
    public void EveryLinkToAHeading_FindsIt() =>
        Assert.All(Pages, page =>
            Assert.All(HeadingLink().Matches(File.ReadAllText(page)), link =>
            {
                var linked = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
                Assert.True(AnchorsOf(linked).Contains(link.Groups[2].Value), $"{page} links to {link.Value}");
            })
        );

    [Fact]
    public void TheConfigFilesExamples_AreValidSettings()
    {
        using var folder = new TempFolder();
        var uncommented = File.ReadLines(Repository.PathOf("config/mockserver.yaml"))
            .SkipWhile(line => line.Length > 0)
            .Select(line => line.StartsWith("# ", StringComparison.Ordinal) ? line[2..] : line);
        var read = new SettingsReader(
            new Dictionary<Setting, string>(),
            new Dictionary<string, string>(),
            folder.Write("c.yaml", string.Join('\n', uncommented))
        );
        Assert.Empty(read.Errors);
        Assert.Equal(["order-service", "user-service"], read.Settings.HttpServices);
    }

    private static IEnumerable<string> AnchorsOf(string page) =>
        File.ReadLines(page)
            .Where(line => line.StartsWith('#'))
            .Select(line => string.Concat(line.TrimStart('#', ' ').Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-')))
            .Select(heading => heading.Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#([^)]+)")]
    private static partial Regex HeadingLink();

    [GeneratedRegex("^[- {]*(http|dubbo|grpc): ", RegexOptions.Multiline)]
    private static partial Regex Target();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)")]
    private static partial Regex LocalLink();
}
