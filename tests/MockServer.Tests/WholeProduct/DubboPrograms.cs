
namespace MockServer.Tests.WholeProduct;

/// <summary>Our consumer and provider in <c>tests/clients/dubbo</c>, compiled against the Dubbo that <c>DUBBO_CLASSPATH</c> names.</summary>
public sealed class DubboPrograms : IDisposable
{
    private const string Variable = "DUBBO_CLASSPATH";
    private static readonly string? DubboClassPath = Environment.GetEnvironmentVariable(Variable);

    private readonly TempFolder _folder = new();
    private readonly Lazy<Task> _compiled;

    public DubboPrograms() => _compiled = new Lazy<Task>(CompileAsync);

    private string ClassPath => _folder.PathOf("classes") + Path.PathSeparator + DubboClassPath;

    /// <summary>Skips the test unless this Dubbo has the class, such as the client of a registry.</summary>
    internal static async Task RequireAsync(string className, string what) =>
        Assert.SkipUnless(await HasClassAsync(className), $"The Dubbo of {Variable} has no {what}.");

    internal static Task RequireTripleAsync() => RequireAsync("org.apache.dubbo.rpc.protocol.tri.TripleProtocol", "Triple");

    internal static async Task<bool> HasClassAsync(string className)
    {
        Assert.SkipWhen(string.IsNullOrEmpty(DubboClassPath), $"Set {Variable} to Dubbo's jars to run real consumers.");
        using var javap = Outside.Start(Outside.Program("javap"), ["-cp", DubboClassPath, className]);
        await javap.StandardOutput.ReadToEndAsync();
        await javap.WaitForExitAsync();
        return javap.ExitCode == 0;
    }

    /// <summary>Skips the test unless the programs can use this registry.</summary>
    internal async Task PrepareAsync(string face)
    {
        await _compiled.Value;
        if (face == "nacos")
        {
            await RequireAsync("com.alibaba.nacos.api.NacosFactory", "Nacos client");
        }
    }

    /// <summary>Dubbo's default timeout of a second is too short for a first call on a busy machine.</summary>
    internal Task<JavaProgram> StartConsumerAsync(string registry, params string[] settings) =>
        StartConsumerWithNoTimeoutAsync(registry, ["timeout=20000", .. settings]);

    /// <summary>It waits as long as its provider's URL says.</summary>
    internal Task<JavaProgram> StartConsumerWithNoTimeoutAsync(string registry, params string[] settings) =>
        JavaProgram.StartAsync(ClassPath, "demo.Consumer", ["registry=" + registry, .. settings]);

    internal Task<JavaProgram> StartProviderAsync(string registry, params string[] settings) =>
        JavaProgram.StartAsync(ClassPath, "demo.Provider", ["registry=" + registry, $"port={Ports.Free()}", .. settings]);

    public void Dispose() => _folder.Dispose();

    private async Task CompileAsync()
    {
        // Before 2.7, the same classes were in Alibaba's package.
        var package = await HasClassAsync("org.apache.dubbo.config.ReferenceConfig") ? "org.apache.dubbo" : "com.alibaba.dubbo";
        List<string> sources = [];
        foreach (var file in Directory.GetFiles(Path.Combine(Outside.ClientsFolder, "dubbo", "demo")))
        {
            var source = await File.ReadAllTextAsync(file);
            sources.Add(_folder.Write(Path.GetFileName(file), source.Replace("org.apache.dubbo", package)));
        }

        await Outside.RunAsync(Outside.Program("javac"), ["-proc:none", "-cp", ClassPath, "-d", _folder.PathOf("classes"), .. sources]);
    }
}
