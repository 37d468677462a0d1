using System.CommandLine;
using MockServer.Core;
using MockServer.Core.Values;
using MockServer.Importers;

namespace MockServer.Commands;

/// <summary><c>mockserver push</c>.</summary>
internal static class PushCommand
{
    public static Command Create()
    {
        var files = new Argument<string[]>("file")
        {
            Description = "Rule files and contracts, or a URL such as a service's /v3/api-docs; with --import, other tools' mocks or an export",
            Arity = ArgumentArity.OneOrMore,
        };
        var import = new Option<bool>("--import") { Description = "Import WireMock mappings, a YApi export or a MockServer export" };
        var prefix = new Option<string>("--prefix") { Description = "With --import, a path to put before each YApi path, such as /mock/11" };
        return RemoteServer.Define(
            new Command("push", "Upload rules and contracts to a running server. Exits 1 if any is refused.") { files, import, prefix },
            (parsed, server) => RunAsync(server, parsed.GetValue(files)!, parsed.GetValue(import), parsed.GetValue(prefix))
        );
    }

    private static async Task<int> RunAsync(RemoteServer server, string[] paths, bool isImport, string? prefix)
    {
        var files = new List<(string Path, string Name, byte[] Bytes, string Route)>();
        foreach (var argument in paths)
        {
            var url = FetchedFile.AddressIn(argument);
            var path = url is null ? argument : FetchedFile.Shown(url);
            try
            {
                var (name, bytes) = url is null ? (Path.GetFileName(path), await File.ReadAllBytesAsync(path)) : await FetchedFile.FetchAsync(url);
                files.Add((path, name, bytes, isImport ? "import" : RouteOf(path, name, bytes)));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                var cause = Directory.Exists(path) ? "it is a folder; name the files in it" : error.Message;
                return CommandLine.Fail([$"{path}: {cause}"], ExitCode.Usage);
            }
        }

        // Contracts first, so that the rules are checked against them.
        var exitCode = ExitCode.Success;
        foreach (var (path, name, bytes, route) in files.OrderBy(file => file.Route is "rules" or "entities"))
        {
            using var content = new UploadContent(path, bytes);
            content.Headers.ContentType = Path.GetExtension(name).ToLowerInvariant() switch
            {
                ".json" => new("application/json"),
                ".yaml" or ".yml" => new("application/yaml"),
                _ => null,
            };
            var (isSuccess, body) = await server.SendAsync(HttpMethod.Post, "api/" + route, content, ("name", name), ("prefix", prefix));
            exitCode = Math.Max(exitCode, isSuccess ? Report(server, path, body) : server.Refused(body, path));
        }

        return exitCode;
    }

    private static string RouteOf(string path, string name, byte[] bytes)
    {
        if (FileFormats.IsSeeds(path))
        {
            return "entities";
        }

        return FileFormats.IsContract(name, bytes) ? "contracts" : "rules";
    }

    private static int Report(RemoteServer server, string path, Value result)
    {
        IReadOnlyList<Value> Items(string key) => (result[key] as ListValue)?.Items ?? [];
        if (server.PrintsJson)
        {
            RemoteServer.PrintJson(((MapValue)result).With("file", path));
        }
        else
        {
            var summary = (result["imported"], result["format"]) switch
            {
                ({ } imported, _) => $"imported {imported}, skipped {Items("skipped").Count}",
                (_, { } format) => $"{format.ToText()} contract with {Wording.Count(Items("services").Count, "service")}",
                _ => Wording.Count(Items("items").Count, FileFormats.IsSeeds(path) ? "seed" : "rule"),
            };
            RemoteServer.Print($"{path}: {summary}");
        }

        string Misfit(Value rule) =>
            $"{path}: warning: the rule '{rule["id"]!.ToText()}' no longer fits: {RemoteServer.ProblemsIn(rule["problems"]).First()}";

        CommandLine.Warn(RemoteServer.ProblemsIn(result["warnings"]).Select(warning => (warning with { IsWarning = true }).Describe(path)));
        CommandLine.Warn(Items("misfits").Select(Misfit));
        CommandLine.Warn(Items("skipped").Select(skipped => $"{skipped["source"]!.ToText()}: skipped: {skipped["reason"]!.ToText()}"));
        return Items("skipped").Count > 0 ? ExitCode.Failure : ExitCode.Success;
    }
}
