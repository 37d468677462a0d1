
namespace MockServer.Tests.Harness;

/// <summary>A PostgreSQL cluster of the tests' own, which they may stop and restart. It starts on first use.</summary>
public sealed class Postgres : IAsyncDisposable
{
    private readonly Lazy<Task> _started;
    private readonly TempFolder _folder = new();
    private readonly int _port = Ports.Free();
    private int _databases;

    public Postgres() => _started = new Lazy<Task>(CreateAsync);

    /// <summary>The URL of a new, empty database.</summary>
    public async Task<string> NewDatabaseAsync()
    {
        await _started.Value;
        var name = $"test{Interlocked.Increment(ref _databases)}";
        await SqlAsync(UrlOf("postgres"), $"CREATE DATABASE {name}");
        return UrlOf(name);
    }

    public static Task<string> SqlAsync(string url, string sql) => Outside.RunAsync(Tool("psql"), ["-XAtq", "-v", "ON_ERROR_STOP=1", url], sql);

    public Task StartAsync() => RunAsync("pg_ctl", "start", "-w", "-l", _folder.PathOf("log"), "-o", $"-p {_port} -h 127.0.0.1 -k ''");

    /// <summary>As a crash would: nothing is written on the way down.</summary>
    public Task CrashAsync() => RunAsync("pg_ctl", "stop", "-m", "immediate");

    public async ValueTask DisposeAsync()
    {
        await (File.Exists(_folder.PathOf("cluster/postmaster.pid")) ? CrashAsync() : Task.CompletedTask);
        _folder.Dispose();
    }

    // Debian keeps the server's programs out of PATH.
    private static string Tool(string name) =>
        Directory.Exists("/usr/lib/postgresql") && Directory.GetFiles("/usr/lib/postgresql", "pg_ctl", SearchOption.AllDirectories).Max() is { } found
            ? Path.Combine(Path.GetDirectoryName(found)!, name)
            : Path.Combine(Path.GetDirectoryName(Outside.Program("pg_ctl"))!, name);

    private string UrlOf(string database) => $"postgresql://tester:s3cret@127.0.0.1:{_port}/{database}";

    private async Task CreateAsync()
    {
        Tool("initdb");
        if (Environment.IsPrivilegedProcess)
        {
            await Outside.RunAsync(Outside.Program("chown"), ["postgres", _folder.Path]);
        }

        await RunAsync("initdb", "--username=tester", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync");
        await StartAsync();
    }

    // PostgreSQL refuses to run as root.
    private Task<string> RunAsync(string tool, params string[] arguments) =>
        Environment.IsPrivilegedProcess
            ? Outside.RunAsync(Outside.Program("runuser"), ["-u", "postgres", "--", Tool(tool), "-D", _folder.PathOf("cluster"), .. arguments])
            : Outside.RunAsync(Tool(tool), ["-D", _folder.PathOf("cluster"), .. arguments]);
}
