using System.Diagnostics;

namespace MockServer.Tests.Harness;

/// <summary>A MariaDB server of the test's own, with an empty database.</summary>
internal sealed class MariaDb : IDisposable
{
    private readonly TempFolder _folder = new();
    private Process? _process;

    public int Port { get; } = Ports.Free();

    public string Url => $"mysql://tester:p%40ss-w0rd@127.0.0.1:{Port}/shop";

    public async Task StartAsync()
    {
        string[] common = ["--no-defaults", "--datadir=" + _folder.PathOf("data"), "--innodb-log-file-size=4M", "--user=" + Environment.UserName];
        await Outside.RunAsync(Outside.Program("mariadb-install-db"), [.. common, "--skip-test-db"]);
        var setup = _folder.Write(
            "setup.sql",
            "CREATE DATABASE shop CHARACTER SET utf8mb4;\nGRANT ALL ON shop.* TO tester IDENTIFIED BY 'p@ss-w0rd';\n"
        );
        var log = _folder.PathOf("log.err");
        string[] own =
        [
            $"--port={Port}",
            "--bind-address=127.0.0.1",
            "--socket=" + _folder.PathOf("socket"),
            "--init-file=" + setup,
            "--log-error=" + log,
        ];
        _process = Outside.Start(Outside.File("/usr/sbin/mariadbd"), [.. common, .. own]);
        await Eventually.TrueAsync(() => File.Exists(log) && File.ReadAllText(log).Contains("ready for connections"), "MariaDB is ready");
    }

    public void Dispose()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _folder.Dispose();
    }
}
