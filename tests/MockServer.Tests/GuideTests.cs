using System.Text.RegularExpressions;
using MockServer.Settings;

namespace MockServer.Tests;

/// <summary>
/// Follows each guide on the README's server. A YAML block is saved under the name in its first line, and each command of a console block
/// is run by bash and must print the lines below it, in which … stands for any text.
/// </summary>
public partial class GuideTests
{
    private const string Token = "the-token-of-the-guide";

    public static TheoryData<string> Guides =>
        [.. Directory.GetFiles(Repository.PathOf("docs/guides"), "*.md").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Guides))]
    public async Task EveryExample_DoesWhatTheGuideShows(string guide)
    {
        var blocks = BlocksOf(guide);
        var needsToken = blocks.Exists(block => block.Text.Contains("MOCKSERVER_TOKEN"));
        await using var server = new TestServer(needsToken ? ["--token=" + Token] : []);
        CopySamples(server.Folder);
        await server.StartAsync();
        Assert.Contains(blocks, block => block.Kind == "console");
        foreach (var (kind, text) in blocks)
        {
            if (kind == "yaml")
            {
                await SaveAsync(server, text);
            }
            else if (kind == "console")
            {
                await TypeAsync(server, text);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Guides))]
    public void TheChineseGuide_HasTheSameExamples(string guide) => Assert.Equal(BlocksOf(guide), BlocksOf("zh-CN/" + guide));

    [Theory]
    [MemberData(nameof(Guides))]
    public void EveryFlagThatStartsAServer_IsASetting(string guide)
    {
        var flags = ServerFlag().Matches(File.ReadAllText(Repository.PathOf("docs/guides/" + guide))).Select(match => match.Groups[1].Value);
        Assert.Empty(flags.Except(SettingTable.All.Select(setting => setting.Flag)));
    }

    private static List<(string Kind, string Text)> BlocksOf(string guide) => Manual.BlocksOf("guides/" + guide);

    private static void CopySamples(TempFolder folder)
    {
        foreach (var sample in Directory.GetFiles(Repository.PathOf("rules"), "*", SearchOption.AllDirectories))
        {
            var copy = folder.PathOf(Path.GetRelativePath(Repository.Root, sample));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(sample, copy);
        }
    }

    private static async Task SaveAsync(TestServer server, string text)
    {
        var name = text.Split('\n')[0].TrimStart('#', ' ');
        server.Folder.Write(name, text);
        if (name.StartsWith("rules/", StringComparison.Ordinal))
        {
            await Eventually.TrueAsync(
                async () => (await server.AdminAsync("GET /api/rules")).Text.Contains(Path.GetFileName(name)),
                $"{name} is in force"
            );
        }
    }

    private static async Task TypeAsync(TestServer server, string session)
    {
        var setUp = $$"""
            cd '{{server.Folder.PathOf("")}}'
            export MOCKSERVER_URL=http://127.0.0.1:{{server.AdminPort}} {{(server.Token is null ? "" : "MOCKSERVER_TOKEN=" + Token)}}
            mockserver() { '{{Outside.Program("dotnet")}}' '{{ServerProcess.Command}}' "$@"; }
            curl() { '{{Outside.Program("curl")}}' --silent --show-error --noproxy '*' "$@"; }
            """;
        foreach (var exchange in ("\n" + session).Split("\n$ ").Skip(1))
        {
            var lines = exchange.TrimEnd().Split('\n');
            var command = lines[0]
                .Replace("localhost:8888", $"127.0.0.1:{server.HttpPort}")
                .Replace("localhost:8889", $"127.0.0.1:{server.AdminPort}");
            var printed = (await Outside.RunAsync(Outside.Program("bash"), ["-c", $"{setUp}\n{command}"])).Trim();
            var shown = string.Join(".*", string.Join('\n', lines.Skip(1)).Split('…').Select(Regex.Escape));
            Assert.True(Regex.IsMatch(printed, $@"\A{shown}\z", RegexOptions.Singleline), $"$ {exchange}\nprinted\n{printed}");
        }
    }

    [GeneratedRegex(@"(?:`|^mockserver (?:\S+ )?)(--[a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex ServerFlag();
}
