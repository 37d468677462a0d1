using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace MockServer.Tests.Harness;

/// <summary>The real <c>mockserver</c> command, as a process.</summary>
internal sealed class ServerProcess : ServerClient, IDisposable
{
    public static readonly string Command = Repository.PathOf(
        $"src/MockServer/bin/{new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name}/net10.0/mockserver.dll"
    );

    private readonly StringBuilder _output = new();

    private ServerProcess(Process process) => Process = process;

    public Process Process { get; }

    public string Output
    {
        get
        {
            lock (_output)
            {
                return _output.ToString();
            }
        }
    }

    public static ServerProcess Launch(string folder, params string[] arguments) => Launch(folder, arguments, null);

    public static ServerProcess Launch(string folder, string[] arguments, IReadOnlyDictionary<string, string>? variables)
    {
        var server = new ServerProcess(Outside.Start(Outside.Program("dotnet"), [Command, .. arguments], folder, variables));
        server.Process.OutputDataReceived += server.Append;
        server.Process.ErrorDataReceived += server.Append;
        server.Process.BeginOutputReadLine();
        server.Process.BeginErrorReadLine();
        return server;
    }

    public static Task<ServerProcess> ServeAsync(string folder, params string[] flags) => ServeAsync(folder, null, flags);

    public static async Task<ServerProcess> ServeAsync(string folder, IReadOnlyDictionary<string, string>? variables, params string[] flags)
    {
        var lastOfEach = FreePorts.Concat(flags).Reverse().DistinctBy(flag => flag.Split('=')[0]).Reverse();
        var server = Launch(folder, [.. lastOfEach], variables);
        await Eventually.TrueAsync(() => server.Output.Contains("is ready.") || server.Process.HasExited, "the server is ready");
        Assert.False(server.Process.HasExited, server.Output);
        (server.HttpPort, server.AdminPort) = (server.Port("http"), server.Port("admin"));
        return server;
    }

    public static Task<ServerProcess> ServeInHeapAsync(string folder, int mebibytes, params string[] flags) =>
        ServeAsync(folder, new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = $"{mebibytes * 1024L * 1024:x}" }, flags);

    public static async Task<(int ExitCode, string Output)> RunAsync(string folder, params string[] arguments)
    {
        using var run = Launch(folder, arguments);
        return (await run.ExitCodeAsync(), run.Output);
    }

    /// <summary>The port that it printed at its start, such as that of <c>dubbo</c> or <c>nacos</c>.</summary>
    public int Port(string face)
    {
        var printed = Regex.Match(Output, $@"^  {face} +\w+://[^:]+:(\d+)", RegexOptions.Multiline | RegexOptions.IgnoreCase);
        return int.Parse(printed.Groups[1].Value);
    }

    public Task SendSigtermAsync() => Outside.RunAsync(Outside.Program("sh"), ["-c", $"kill -TERM {Process.Id}"]);

    public async Task<int> ExitCodeAsync()
    {
        await Process.WaitForExitAsync().WaitAsync(TimeSpan.FromSeconds(90));
        return Process.ExitCode;
    }

    public void Kill()
    {
        Process.Kill();
        Process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        Process.Dispose();
    }

    private void Append(object sender, DataReceivedEventArgs line)
    {
        lock (_output)
        {
            _output.Append(line.Data).Append('\n');
        }
    }
}
