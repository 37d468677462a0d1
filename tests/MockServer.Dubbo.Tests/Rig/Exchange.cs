using MockServer.Core.Documents;
using MockServer.Core.Values;
using MockServer.Dubbo.Wire;

namespace MockServer.Dubbo.Tests.Rig;

/// <summary>One recorded call between a real consumer and a real provider.</summary>
internal sealed record Exchange(string File, Value Line)
{
    public static IReadOnlyList<Exchange> All { get; } =
    [
        .. Directory
            .GetFiles(Repository.Fixture("dubbo"), "*.jsonl")
            .Order()
            .SelectMany(path =>
                System.IO.File.ReadLines(path).Select(line => new Exchange(Path.GetFileNameWithoutExtension(path), JsonReader.Read(line)))
            ),
    ];

    public string Case => Line["case"]!.ToText();

    public Frame Request => new(Convert.FromHexString(Line["requestHex"]!.ToText()));

    public Frame? Response => Line["responseHex"] is TextValue { Text.Length: > 0 } hex ? new Frame(Convert.FromHexString(hex.Text)) : null;

    public static Exchange Of(string name, string file = "3.3.1-hessian2") => All.Single(exchange => exchange.File == file && exchange.Case == name);

    public static IEnumerable<Exchange> Calls(string file) => All.Where(exchange => exchange.File == file && exchange.Case != "heartbeat");
}
