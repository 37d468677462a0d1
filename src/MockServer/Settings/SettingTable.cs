using System.ComponentModel;
using System.Reflection;
using System.Text.Json;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Fakes;
using MockServer.Core.Spaces;
using MockServer.Core.Types.Jackson;
using MockServer.Hosting;
using MockServer.Http.Responses;
using Serilog.Events;
using static MockServer.Settings.SettingValues;

namespace MockServer.Settings;

/// <summary>A flag (<c>--http-port</c>), a variable (<c>MOCKSERVER_HTTP_PORT</c>) and a key of the config file (<c>httpPort</c>).</summary>
/// <param name="Apply">Throws <see cref="FormatException"/> for a value that it cannot take.</param>
internal sealed record Setting(string Name, string Default, string Help, Action<ServerSettings, string> Apply)
{
    public const string VariablePrefix = "MOCKSERVER_";

    public bool IsLimit { get; init; }

    public string Flag => "--" + Name;

    public string Variable => VariablePrefix + Name.Replace('-', '_').ToUpperInvariant();

    public string Key => string.Concat(Name.Split('-').Select((word, index) => index == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..]));
}

internal static class SettingTable
{
    public static IReadOnlyList<Setting> All { get; } =
    [
        new("http-port", "8888", "HTTP mocks. Any port may be off, or 0 for a free one", (to, text) => to.HttpPort = Port(text)),
        new("https-port", "off", "The HTTP mocks over TLS", (to, text) => to.HttpsPort = Port(text)),
        new("dubbo-port", "20888", "Dubbo mocks", (to, text) => to.DubboPort = Port(text)),
        new("grpc-port", "20889", "gRPC and Triple mocks", (to, text) => to.GrpcPort = Port(text)),
        new("admin-port", "8889", "The console, the management API, /health and /metrics", (to, text) => to.AdminPort = Port(text)),
        new("zookeeper-port", "2181", "The ZooKeeper registry", (to, text) => to.ZooKeeperPort = Port(text)),
        new("nacos-port", "8848", "The Nacos registry; its gRPC port is 1000 higher", (to, text) => to.NacosPort = Port(text)),
        new("eureka-port", "8761", "The Eureka registry", (to, text) => to.EurekaPort = Port(text)),
        new("listen", "local", "local lets only this machine in; or an address such as 0.0.0.0", (to, text) => to.Listen = Listen(text)),
        new("token", "", "The management API's bearer token; beyond local, one is made if none is given", (to, text) => to.Token = Token(text)),
        new("rules", "./rules", "The folder of rule files and contracts, which is watched", (to, text) => to.Rules = text),
        new("classpath", "", "Jars and folders that supply types, and offer no services", (to, text) =>
            to.ClassPath = ExistingPaths(text)
        ),
        new("repositories", "", "Folders in which a jar's dependencies are looked up, or off; under local, Maven's and Gradle's", (to, text) =>
            to.Repositories = text is "off" or "false" ? [] : ExistingPaths(text)
        ),
        new("data", "./data", "The folder that keeps uploads", (to, text) => to.Data = text),
        new("database", "", "A postgresql:// URL, in place of the data folder, for replicas", (to, text) => to.Database = text),
        new(
            "temporary",
            "false",
            "For tests: free ports, no registries unless named, nothing stored; the first line is the ports as JSON",
            (to, text) => to.IsTemporary = Flag(text)
        ),
        new("certificate", "", "A PEM or PFX file for https-port; else a self-signed one is made and kept", (to, text) => to.Certificate = text),
        new("certificate-password", "", "The password of that file", (to, text) => to.CertificatePassword = text),
        new("cors", "local", "Origins whose pages may call the HTTP mocks: local, a list, * or off", (to, text) =>
            to.Cors = new CorsPolicy(List(text))
        ),
        new("advertise", "", "The host that registries hand out; else the address that the client reached", (to, text) => to.Advertise = Host(text)),
        new("advertise-http-port", "", "The HTTP port that registries hand out, behind a port mapping", (to, text) =>
            to.AdvertiseHttpPort = Number(text, 1, 65535)
        ),
        new("advertise-dubbo-port", "", "The same for Dubbo", (to, text) => to.AdvertiseDubboPort = Number(text, 1, 65535)),
        new("advertise-grpc-port", "", "The same for Triple", (to, text) => to.AdvertiseGrpcPort = Number(text, 1, 65535)),
        new("http-services", "", "Service names that registries always resolve to the HTTP port; * is any that has no real instance", (to, text) =>
            to.HttpServices = List(text)
        ),
        new("service-ports", "8900-8949", "Opened only for Spring services whose routes clash, one for each", (to, text) =>
            to.ServicePorts = Ports(text)
        ),
        new("dubbo-services", "", "Each interface:version:group to offer to consumers that never reveal theirs", (to, text) =>
            to.DubboServices = List(text)
        ),
        new("nacos-configs", "./config/nacos", "The folder whose files are served as Nacos configs, which is watched", (to, text) =>
            to.NacosConfigs = text
        ),
        new("multicast", "off", "An address and port on which to answer as Dubbo's multicast registry", (to, text) => to.Multicast = Multicast(text)),
        new("upstream-registry", "", "The team's zookeeper://, nacos:// or eureka:// registry, whose providers stay real", (to, text) =>
            to.UpstreamRegistry = text
        ),
        new("announce", "", "A real registry in which to offer the mocks, tagged dubbo.tag=mock", (to, text) => to.Announce = text),
        new("allow-upstream", "", "Hosts and CIDRs that may be forwarded to; under local any, else the upstream registry's providers", (to, text) =>
            to.AllowUpstream = new AllowedUpstreams(List(text))
        ),
        new("fallback", "proxy,generate", "What may answer when no rule does; none is strict", (to, text) =>
            to.Engine = to.Engine with { Fallback = Fallback.Parse(text) }
        ),
        new("remember", "false", "true reads back what calls save; only also makes all other entities not found", (to, text) =>
            to.Engine = to.Engine with { Remember = EnumNames.Parse<Remember>(text.ToLowerInvariant()) }
        ),
        new("timezone", "", "For @now, and for dates with no offset; else the machine's", (to, text) =>
            to.Engine = to.Engine with { TimeZone = Zone(text) }
        ),
        new("locale", "en", "Of generated data, such as zh_CN", (to, text) => to.Engine = to.Engine with { Locale = Fakers.CheckLocale(text) }),
        new("json-naming", "camel", "How Java's properties are named over HTTP where no annotation says: camel or snake", (to, text) =>
            to.Engine = to.Engine with { JsonStyle = to.Engine.JsonStyle with { Naming = Naming(text) } }
        ),
        new("json-dates", "iso", "The same for dates: iso, millis, or a pattern such as yyyy-MM-dd HH:mm:ss", (to, text) =>
            to.Engine = to.Engine with { JsonStyle = to.Engine.JsonStyle with { Dates = JsonStyle.CheckDates(text) } }
        ),
        new("miapi", "false", "Serve MiApi's routes on the HTTP port", (to, text) => to.MiApi = Flag(text)),
        new("wiremock", "false", "Serve WireMock's /__admin on the HTTP port too", (to, text) => to.WireMock = Flag(text)),
        new("wiremock-templating", "false", "WireMock's global templating, for stubs loaded while it is on", (to, text) =>
            to.Engine = to.Engine with { TemplatesEveryStub = Flag(text) }
        ),
        new("log-format", "text", "text or json", (to, text) => to.LogsJson = OneOf(text, ("text", false), ("json", true))),
        new("log-level", "info", "debug (a line for each call), info, warning or error", (to, text) =>
            to.LogLevel = OneOf(
                text,
                ("debug", LogEventLevel.Debug),
                ("info", LogEventLevel.Information),
                ("warning", LogEventLevel.Warning),
                ("error", LogEventLevel.Error)
            )
        ),
        .. typeof(Limits).GetProperties(BindingFlags.Public | BindingFlags.Instance).Select(OfLimit),
    ];

    private static Setting OfLimit(PropertyInfo limit)
    {
        var isSize = limit.Name.EndsWith("Size", StringComparison.Ordinal) || limit.Name.EndsWith("Memory", StringComparison.Ordinal);
        var followsMemory = limit.IsDefined(typeof(DefaultValueAttribute));
        var shown = limit.GetValue(Limits.Default) switch
        {
            _ when followsMemory => Limits.FromMemory,
            TimeSpan time => Durations.Format(time),
            int bytes when isSize => $"{bytes / MiB}MiB",
            var count => $"{count}",
        };
        object Parse(string text)
        {
            if (followsMemory && text == Limits.FromMemory)
            {
                return limit.GetValue(Limits.Default)!;
            }

            if (limit.PropertyType == typeof(TimeSpan))
            {
                return Time(text);
            }

            if (isSize)
            {
                return Size(text);
            }

            return limit.Name == nameof(Limits.MaxDepth) ? Number(text, 8, Limits.DeepestAllowed) : Number(text, 1, int.MaxValue);
        }

        return new Setting(
            JsonNamingPolicy.KebabCaseLower.ConvertName(limit.Name),
            shown,
            limit.GetCustomAttribute<DescriptionAttribute>()!.Description,
            (to, text) =>
            {
                var changed = to.Limits with { };
                limit.SetValue(changed, Parse(text));
                to.Engine = to.Engine with { Limits = changed };
            }
        )
        {
            IsLimit = true,
        };
    }
}
