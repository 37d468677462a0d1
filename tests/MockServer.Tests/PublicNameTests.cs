using System.Text.RegularExpressions;
using MockServer.Core;
using MockServer.Core.Calls;
using MockServer.Core.Values;
using MockServer.Settings;

namespace MockServer.Tests;

/// <summary>A program written against a release keeps working. A line may be added to <c>public-names.txt</c>, and never removed.</summary>
public partial class PublicNameTests
{
    [Fact]
    public async Task EveryPinnedName_StillExists_AndEveryNameIsPinned()
    {
        await using var server = await new TestServer().StartAsync();
        var api = (await server.AdminAsync("GET /openapi.json")).Json;
        var names = new SortedSet<string>(StringComparer.Ordinal);
        names.UnionWith(SettingTable.All.Select(setting => $"setting {setting.Flag} {setting.Variable} {setting.Key} {setting.Default}".TrimEnd()));
        names.UnionWith(
            Members(api["paths"]).SelectMany(path => Members(path.Value).Select(verb => $"route {verb.Name.ToUpperInvariant()} {path.Name}"))
        );
        names.UnionWith(Members(api["components"]!["parameters"]).Select(parameter => $"parameter {parameter.Name}"));
        names.UnionWith(
            Members(api["components"]!["schemas"]).SelectMany(schema => Fields(schema.Value, schema.Name)).Select(field => $"field {field}")
        );
        names.UnionWith(Enum.GetValues<Protocol>().SelectMany(protocol => Call.KeysOf(protocol).Select(key => $"call {protocol.Name()} {key}")));
        names.UnionWith(Series().Matches((await server.AdminAsync("GET /metrics")).Text).Select(series => $"metric {series.Value}"));
        names.UnionWith(
            Commands
                .CommandLine.Create()
                .Subcommands.SelectMany(command =>
                    command.Options.Where(option => !option.Hidden).Select(option => $"command {command.Name} {option.Name}")
                )
        );

        var pinned = await File.ReadAllLinesAsync(Repository.Fixture("public-names.txt"));
        Assert.Empty(pinned.Except(names));
        Assert.True(names.IsSubsetOf(pinned), $"Add these lines to public-names.txt:\n{string.Join('\n', names.Except(pinned))}");
    }

    private static IReadOnlyList<Member> Members(Value? value) => (value as MapValue)?.Members ?? [];

    private static IEnumerable<string> Fields(Value? schema, string path) =>
        schema is null
            ? []
            : Members(schema["properties"])
                .SelectMany(property => Fields(property.Value, $"{path}.{property.Name}").Append($"{path}.{property.Name}"))
                .Concat(Fields(schema["items"], path))
                .Concat(((schema["anyOf"] as ListValue)?.Items ?? []).SelectMany(branch => Fields(branch, path)));

    [GeneratedRegex(@"^mockserver_(?!\w+_bucket)\S+", RegexOptions.Multiline)]
    private static partial Regex Series();
}
