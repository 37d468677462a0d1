using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Importers.WireMock;

/// <summary>Translates WireMock's stub mappings into rules.</summary>
public static class WireMockReader
{
    private const string BodyFolder = "__files";
    private const int DefaultPriority = 5;

    private static readonly string[] Fields =
    [
        "id",
        "uuid",
        "name",
        "request",
        "response",
        "priority",
        "scenarioName",
        "requiredScenarioState",
        "newScenarioState",
        "persistent",
        "metadata",
        "insertionIndex",
        "$schema",
    ];

    public static bool Recognizes(IReadOnlyList<Node> documents) =>
        documents is [var root]
        && (root.Value["mappings"] is ListValue || MappingsOf(root).Any(stub => stub["request"] is not null && stub["http"] is null));

    public static bool IsBodyFile(string path) => path.Split('/').SkipLast(1).Contains(BodyFolder);

    /// <summary>The stubs of a file, oldest first.</summary>
    /// <param name="file">Its path, with forward slashes.</param>
    /// <param name="readFile">Gives the bytes at such a path, or throws <see cref="FormatException"/>.</param>
    public static IEnumerable<Translation> Translate(Node root, string file, Func<string, byte[]> readFile) =>
        MappingsOf(root).Select(stub => Translation.Attempt(stub, () => Translate(stub.Value, name => readFile(BodyPath(file, name)))));

    private static IEnumerable<Node> MappingsOf(Node root) => (root["mappings"] ?? root) is { Value: ListValue } list ? list.Children : [root];

    private static string BodyPath(string file, string name)
    {
        var parts = name.Split('/', '\\').Where(part => part is not ("" or ".")).ToList();
        var folders = file.Split('/')[..^1];
        var home = Array.LastIndexOf(folders, "mappings") is var at and >= 0 ? folders[..at] : folders;
        return parts.Contains("..")
            ? throw new FormatException($"the body file '{Wording.Shorten(name)}' is outside {BodyFolder}")
            : string.Join('/', [.. home, BodyFolder, .. parts]);
    }

    private static (MapValue, string) Translate(Value given, Func<string, byte[]> readBodyFile)
    {
        var stub = Stub.Only(given, "the mapping", Fields);
        var request = new StubRequest(stub["request"]);
        var priority = DefaultPriority - (long)Stub.Integer(stub["priority"] ?? DefaultPriority, "priority");
        var scenario = stub["scenarioName"] is { } name
            ? Value.Map(("name", name), ("from", State(stub["requiredScenarioState"])), ("to", State(stub["newScenarioState"])))
            : null;
        var rule = Value.Map(
            ("description", stub["name"]),
            ("http", request.Target),
            ("priority", priority),
            ("rank", "newest"),
            ("when", request.When.Members.Count > 0 ? request.When : null),
            ("scenario", scenario),
            ("reply", StubResponse.Translate(stub["response"], readBodyFile))
        );

        // Of two stubs that match alike only the newer ever answers, so they may share an id.
        var identity = $"{request.Target}{request.When}{priority}{scenario?.Without("to")}";
        return (rule, (stub["id"] ?? stub["uuid"])?.ToText() ?? "wiremock:" + Translation.Digest(identity));
    }

    private static Value? State(Value? state) =>
        state?.ToText() switch
        {
            "Started" => "start",
            "start" => "start (WireMock)",
            _ => state,
        };
}
