using System.Text;

namespace MockServer.Tests.Spring;

/// <summary>The sample Spring API, compiled once. Its jar holds only its own classes, as a real API jar does.</summary>
public sealed class WebApi : IDisposable
{
    private readonly TempFolder _folder = new();

    public static string Jackson => string.Join(Path.PathSeparator, JacksonJars.Select(name => Outside.File($"/usr/share/java/jackson-{name}.jar")));

    public string Classes => _folder.PathOf("classes");

    private static string[] JacksonJars => ["annotations", "core", "databind"];

    private Lazy<Task<List<(string Name, byte[] Bytes)>>> Compiled { get; } = new(() => Javac.CompileFixtureAsync("web-api-src.txt", Jackson));

    /// <param name="package">Which classes it holds, such as <c>store/model</c>.</param>
    public async Task<byte[]> JarAsync(string package = "store/", params (string Name, string Text)[] more)
    {
        var own = (await Compiled.Value).Where(file => file.Name.StartsWith(package, StringComparison.Ordinal));
        return Zips.Of(own.Concat(more.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text)))));
    }

    /// <summary>Writes classes into a folder, as a compiler would.</summary>
    internal async Task WriteClassesAsync(TempFolder folder, string under, string package = "")
    {
        foreach (var (name, bytes) in (await Compiled.Value).Where(file => file.Name.StartsWith(package, StringComparison.Ordinal)))
        {
            folder.Write($"{under}/{name}", bytes);
        }
    }

    /// <summary>What real Jackson writes after it has read each reply as its method's result.</summary>
    internal async Task<string[]> ReadWithJacksonAsync(IEnumerable<(string Class, string Method, string Json)> replies)
    {
        await WriteClassesAsync(_folder, "classes");
        var lines = string.Concat(replies.Select(reply => $"{reply.Class}\t{reply.Method}\t{reply.Json}\n"));
        string[] arguments = ["-cp", Classes + Path.PathSeparator + Jackson, Path.Combine(Outside.ClientsFolder, "ReadReplies.java")];
        return (await Outside.RunAsync(Outside.Program("java"), arguments, lines)).Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    internal async Task<TestServer> ServeAsync(params string[] flags)
    {
        var server = new TestServer(["--timezone=UTC", .. flags]);
        server.Folder.Write("rules/store.jar", await JarAsync(more: ("application.yml", "spring:\n  application:\n    name: coupons\n")));
        return await server.StartAsync();
    }

    public void Dispose() => _folder.Dispose();
}

[CollectionDefinition(nameof(WebApi))]
public sealed class SharedWebApi : ICollectionFixture<WebApi>;
