namespace MockServer.Testing;

/// <summary>Compiles Java as Maven does by default: with debug information, and without parameter names.</summary>
internal static class Javac
{
    /// <summary>Compiles a fixture that holds several files, each after a line <c>== path</c>.</summary>
    public static Task<List<(string Name, byte[] Bytes)>> CompileFixtureAsync(string name, string classPath = "")
    {
        var files = ("\n" + File.ReadAllText(Repository.Fixture(name))).Split("\n== ", StringSplitOptions.RemoveEmptyEntries);
        return CompileAsync(files.Select(file => file.Split('\n', 2)).Select(parts => (parts[0], parts[1])), classPath);
    }

    public static async Task<List<(string Name, byte[] Bytes)>> CompileAsync(IEnumerable<(string Path, string Source)> files, string classPath = "")
    {
        using var folder = new TempFolder();
        var sources = files.Select(file => folder.Write("src/" + file.Path, file.Source)).ToList();
        var output = folder.PathOf("classes");
        await Outside.RunAsync(Outside.Program("javac"), ["-g", "-encoding", "UTF-8", "-cp", classPath, "-d", output, .. sources]);
        var classes = Directory.EnumerateFiles(output, "*.class", SearchOption.AllDirectories).Order(StringComparer.Ordinal);
        return [.. classes.Select(path => (Path.GetRelativePath(output, path).Replace('\\', '/'), File.ReadAllBytes(path)))];
    }
}
