using System.Net;
using MockServer.Core;
using MockServer.Core.Templates;
using MockServer.Hosting;
using MockServer.Http.Responses;
using MockServer.State.Libraries;
using Serilog.Events;

namespace MockServer.Settings;

/// <summary>The value of every setting. <see cref="SettingTable"/> says what each one means.</summary>
internal sealed class ServerSettings
{
    public PortSetting HttpPort { get; set; } = new(8888);

    public PortSetting HttpsPort { get; set; } = new(null);

    public PortSetting DubboPort { get; set; } = new(20888);

    public PortSetting GrpcPort { get; set; } = new(20889);

    public PortSetting AdminPort { get; set; } = new(8889);

    public PortSetting ZooKeeperPort { get; set; } = new(2181);

    public PortSetting NacosPort { get; set; } = new(8848);

    public PortSetting EurekaPort { get; set; } = new(8761);

    public string? Certificate { get; set; }

    public string? CertificatePassword { get; set; }

    public CorsPolicy Cors { get; set; } = new(["local"]);

    public ListenScope Listen { get; set; } = ListenScope.Local;

    public string? Advertise { get; set; }

    public int? AdvertiseHttpPort { get; set; }

    public int? AdvertiseDubboPort { get; set; }

    public int? AdvertiseGrpcPort { get; set; }

    public IReadOnlyList<string> HttpServices { get; set; } = [];

    /// <summary>Null is off.</summary>
    public PortRange? ServicePorts { get; set; } = new(8900, 8949);

    public IReadOnlyList<string> DubboServices { get; set; } = [];

    /// <summary>Null is <c>./config/nacos</c>, which need not exist.</summary>
    public string? NacosConfigs { get; set; }

    public IPEndPoint? Multicast { get; set; }

    public string? Token { get; set; }

    /// <summary>Null is <c>./rules</c>, which need not exist.</summary>
    public string? Rules { get; set; }

    /// <summary>What the command line names, to serve beside the rules folder.</summary>
    public IReadOnlyList<string> Paths { get; set; } = [];

    public IReadOnlyList<string> ClassPath { get; set; } = [];

    /// <summary>Null leaves it to <see cref="Listen"/>.</summary>
    public IReadOnlyList<string>? Repositories { get; set; }

    public string Data { get; set; } = "data";

    public string? Database { get; set; }

    public string? UpstreamRegistry { get; set; }

    public string? Announce { get; set; }

    /// <summary>Null leaves it to <see cref="Listen"/>.</summary>
    public AllowedUpstreams? AllowUpstream { get; set; }

    public bool IsTemporary { get; set; }

    public bool MiApi { get; set; }

    public bool WireMock { get; set; }

    public bool LogsJson { get; set; }

    public LogEventLevel LogLevel { get; set; } = LogEventLevel.Information;

    public ReplySettings Engine { get; set; } = new() { TimeZone = TimeZoneInfo.Local };

    public Limits Limits => Engine.Limits;

    public string RulesFolder => Path.GetFullPath(Rules ?? "rules");

    /// <summary>Gives each port that the user did not name a free number, or for a registry closes it.</summary>
    public void UseFreePorts()
    {
        static PortSetting UnlessNamed(PortSetting port, int? number) => port.IsNamed ? port : new PortSetting(number);
        HttpPort = UnlessNamed(HttpPort, 0);
        AdminPort = UnlessNamed(AdminPort, 0);
        DubboPort = UnlessNamed(DubboPort, 0);
        GrpcPort = UnlessNamed(GrpcPort, 0);
        ZooKeeperPort = UnlessNamed(ZooKeeperPort, null);
        NacosPort = UnlessNamed(NacosPort, null);
        EurekaPort = UnlessNamed(EurekaPort, null);
    }

    /// <summary>On a shared server an uploaded jar could otherwise show its owner the classes of any jar in this user's home.</summary>
    public LocalRepositories LocalRepositories()
    {
        if (Repositories is not null || !Listen.IsLocal)
        {
            return new LocalRepositories([.. (Repositories ?? []).Select(Path.GetFullPath)]);
        }

        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        return State.Libraries.LocalRepositories.InHome(home, Environment.GetEnvironmentVariable("GRADLE_USER_HOME"));
    }
}

/// <param name="Number">Null is off; 0 picks a free port.</param>
/// <param name="IsNamed">Whether the user chose it.</param>
internal sealed record PortSetting(int? Number, bool IsNamed = false);
