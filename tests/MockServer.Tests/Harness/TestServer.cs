using System.Net.Sockets;
using System.Text;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using MockServer.Hosting;
using MockServer.Settings;

namespace MockServer.Tests.Harness;

/// <summary>The whole daemon in this process, on free ports, with folders of its own.</summary>
internal sealed class TestServer(params string[] flags) : ServerClient, IAsyncDisposable
{
    private Daemon? _daemon;

    public TempFolder Folder { get; } = new();

    public Daemon Daemon => _daemon!;

    public Network? Network { get; init; }

    public ILoggerFactory Loggers { get; init; } = NullLoggerFactory.Instance;

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public static async Task<TestServer> WithAsync(string rules, params string[] flags)
    {
        var server = await new TestServer(flags).StartAsync();
        await server.UploadAsync(rules);
        return server;
    }

    /// <summary>Also restarts it, on the same folders.</summary>
    public async Task<TestServer> StartAsync(params string[] moreFlags)
    {
        await StopAsync();
        string[] all =
        [
            .. FreePorts,
            "--rules=" + Folder.PathOf("rules"),
            "--data=" + Folder.PathOf("data"),
            "--drain-timeout=1s",
            .. flags,
            .. moreFlags,
        ];
        var given = all.Reverse()
            .Select(flag => flag.Split('=', 2))
            .DistinctBy(flag => flag[0])
            .ToDictionary(flag => SettingTable.All.Single(setting => setting.Flag == flag[0]), flag => flag[1]);
        var read = new SettingsReader(given, new Dictionary<string, string>(), null);
        Assert.Empty(read.Errors);
        read.Settings.Engine = read.Settings.Engine with { Time = Time };
        _daemon = await Startup.RunAsync(read.Settings, Loggers, Network ?? Network.Real);
        (AdminPort, HttpPort, Token) = (_daemon.Ports.Admin!.Value, _daemon.Ports.Http!.Value, read.Settings.Token ?? _daemon.NewToken ?? Token);
        return this;
    }

    /// <summary>Types a command on the Dubbo port, and gives the first line of the answer.</summary>
    public async Task<string?> TelnetAsync(string command)
    {
        using var client = new TcpClient();
        await client.ConnectAsync("127.0.0.1", Daemon.Ports.Dubbo!.Value);
        await client.GetStream().WriteAsync(Encoding.UTF8.GetBytes(command + "\r\n"));
        return await new StreamReader(client.GetStream()).ReadLineAsync();
    }

    public async Task StopAsync()
    {
        await (_daemon?.DisposeAsync() ?? default);
        _daemon = null;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Folder.Dispose();
    }
}
