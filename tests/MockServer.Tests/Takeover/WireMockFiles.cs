namespace MockServer.Tests.Takeover;

internal static class WireMockFiles
{
    /// <summary>Real WireMock, with its Java client.</summary>
    public static string Jar => Directory.GetFiles(Path.Combine(Outside.NodePackage("wiremock"), "build"), "*.jar").Single();

    /// <summary>A JSON list of stubs, each with the calls to make on it.</summary>
    public static string Cases => File.ReadAllText(Repository.PathOf("tests/MockServer.Tests/Takeover/wiremock-cases.json"));
}
