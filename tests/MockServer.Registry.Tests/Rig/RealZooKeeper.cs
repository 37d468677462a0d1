using System.Diagnostics;
using System.Net.Sockets;

namespace MockServer.Registry.Tests.Rig;

/// <summary>Debian's ZooKeeper server on loopback, and Java programs that use its client.</summary>
internal sealed class RealZooKeeper : IDisposable
{
    private static readonly string[] Jars =
    [
        "zookeeper",
        "zookeeper-jute",
        "metrics-core",
        "snappy-java",
        "commons-io",
        "slf4j-api",
        "slf4j-nop",
        "guava",
        "curator-client",
        "curator-framework",
        "curator-recipes",
    ];

    private readonly TempFolder _folder = new();
    private Process? _process;

    public int Port { get; } = Ports.Free();

    private static string[] JavaOptions =>
        [
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Dfile.encoding=UTF-8",
            "-Dzookeeper.sasl.client=false",
            "-cp",
            string.Join(Path.PathSeparator, Jars.Select(jar => Outside.File($"/usr/share/java/{jar}.jar"))),
        ];

    public static Task<string> RunClientAsync(string source, params string[] arguments) =>
        Outside.RunAsync(Outside.Program("java"), [.. JavaOptions, Path.Combine(Outside.ClientsFolder, source), .. arguments]);

    /// <summary>Starts it, or starts it again with the data that it had. Returns a session.</summary>
    public async Task<Wire> StartAsync()
    {
        var config = _folder.Write(
            "zoo.cfg",
            $"""
            dataDir={_folder.PathOf("data")}
            clientPort={Port}
            clientPortAddress=127.0.0.1
            tickTime=2000
            forceSync=no
            admin.enableServer=false
            """
        );

        // When containers are deleted depends on the clock, so that is put off past the end of any test.
        _process = Outside.Start(
            Outside.Program("java"),
            [.. JavaOptions, "-Dznode.container.checkIntervalMs=3600000", "org.apache.zookeeper.server.ZooKeeperServerMain", config]
        );
        Wire? wire = null;
        await Eventually.TrueAsync(async () => (wire = await TryConnectAsync()) is not null, "ZooKeeper accepts sessions");
        return wire!;
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Kill();
        _folder.Dispose();
    }

    private async Task<Wire?> TryConnectAsync()
    {
        try
        {
            // A server that is still starting may accept a connection and never answer it.
            return await Wire.OpenSessionAsync(Port).WaitAsync(TimeSpan.FromSeconds(2));
        }
        catch (Exception error) when (error is SocketException or IOException or TimeoutException)
        {
            return null;
        }
    }
}
