using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace MockServer.Testing;

/// <summary>Programs that are not ours. A test that needs a missing one is skipped, or fails under CI.</summary>
internal static class Outside
{
    public static string ClientsFolder => Repository.PathOf("tests/clients");

    public static string Program(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(System.IO.File.Exists)
        ?? Missing(name);

    public static string File(string path) => Path.Exists(path) ? path : Missing(path);

    /// <summary>The folder of a package that <c>npm ci</c> installs in <c>tests/clients</c>.</summary>
    public static string NodePackage(string name) => File(Path.Combine(ClientsFolder, "node_modules", name));

    /// <summary>Runs a script of <c>tests/clients</c> and returns its standard output.</summary>
    public static Task<string> NodeAsync(string script, IEnumerable<string> arguments, string input = "")
    {
        NodePackage(".package-lock.json");
        return RunAsync(Program("node"), [Path.Combine(ClientsFolder, script), .. arguments], input);
    }

    /// <summary>Runs a program to its end and returns its standard output; a non-zero exit fails the test.</summary>
    public static async Task<string> RunAsync(string program, IEnumerable<string> arguments, string input = "")
    {
        using var process = Start(program, arguments);
        try
        {
            var output = process.StandardOutput.ReadToEndAsync();
            var errors = process.StandardError.ReadToEndAsync();
            await process.StandardInput.WriteAsync(input);
            process.StandardInput.Close();
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
            Assert.True(process.ExitCode == 0, $"{program} exited with {process.ExitCode}:\n{await errors}\n{await output}");
            return await output;
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    public static Process Start(
        string program,
        IEnumerable<string> arguments,
        string? folder = null,
        IReadOnlyDictionary<string, string>? variables = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            WorkingDirectory = folder ?? "",
        };
        foreach (var (name, value) in variables ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    [DoesNotReturn]
    private static string Missing(string what)
    {
        var message = $"This test needs {what}, which .ci/run installs.";
        Assert.SkipWhen(string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI")), message);
        throw new InvalidOperationException(message);
    }
}
