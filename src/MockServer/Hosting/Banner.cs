using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using MockServer.Core;
using MockServer.Core.Generation;
using MockServer.Core.Matching;
using MockServer.Core.Spaces;
using MockServer.Settings;
using MockServer.State;

namespace MockServer.Hosting;

/// <summary>Says where the server is and what it has loaded, and gives one command to try.</summary>
internal static class Banner
{
    private const int MaxNamed = 3;
    private static readonly TimeSpan TimeToCountGaps = TimeSpan.FromMilliseconds(500);

    public static void Print(Daemon daemon, ServerSettings settings, ILogger log)
    {
        var isOneAddress = settings.Listen.Address?.ToString() is not (null or "0.0.0.0" or "::");
        var host = settings.Advertise ?? (isOneAddress ? settings.Listen.ToString() : "localhost");
        var hostInUrl = host.Contains(':') ? $"[{host}]" : host;
        string? Url(string scheme, int? port, string path = "") => port is null ? null : $"{scheme}://{hostInUrl}:{port}{path}";
        int? PortOf(string face) => daemon.Registries.FirstOrDefault(endpoint => endpoint.Face == face)?.Address.Port;
        var ports = daemon.Ports;
        var examplePath = ports.Http is null ? null : ExamplePath(daemon);
        var example = examplePath is null ? Url("http", ports.Admin, "/health") : Url("http", ports.Http, examplePath);
        var registry = Url("zookeeper", PortOf("zookeeper")) ?? Url("nacos", PortOf("nacos"));
        (string Name, string? Text)[] all =
        [
            ("HTTP", Url("http", ports.Http)),
            ("HTTPS", Url("https", ports.Https)),
            ("Dubbo", Url("dubbo", ports.Dubbo)),
            ("gRPC", Url("grpc", ports.Grpc)),
            ("ZooKeeper", Url("zookeeper", PortOf("zookeeper"))),
            ("Nacos", Url("nacos", PortOf("nacos"))),
            ("Eureka", Url("http", PortOf("eureka"), "/eureka/")),
            ("Admin", Url("http", ports.Admin)),
            ("Token", daemon.NewToken is { } token ? $"{token}  (shown only now; if you lose it, set your own with --token)" : null),
            ("Others", Others(settings.Listen)),
            ("Loaded", Loaded(daemon.Keeper.State)),
            ("Gaps", daemon.Keeper.State.Snapshot.Contracts.All.Count == 0 ? null : Gaps(daemon.Keeper.State)),
            ("Files", Files(settings.RulesFolder)),
            ("Paste", registry is null || ports.Dubbo is null ? null : $"dubbo.registry.address={registry}"),
            ("Try", example is null ? null : $"curl {example}"),
        ];
        var lines = all.Where(line => line.Text is not null).ToList();
        if (settings.LogsJson)
        {
            // A warning, so that no log level but `error` hides a token that is shown only once.
            log.Log(
                daemon.NewToken is null ? LogLevel.Information : LogLevel.Warning,
                "MockServer is ready: {@Addresses}",
                lines.ToDictionary(line => line.Name, line => line.Text)
            );
        }
        else
        {
            Console.WriteLine(
                $"\n{string.Concat(lines.Select(line => $"  {line.Name,-10} {Wording.Printable(line.Text!)}\n"))}\nMockServer is ready."
            );
        }
    }

    private static string Others(ListenScope listen)
    {
        if (listen.Address is not { } bound || IPAddress.IsLoopback(bound))
        {
            return "only this machine gets in; --listen 0.0.0.0 lets colleagues in";
        }

        var isEveryAddress = bound.Equals(IPAddress.Any) || bound.Equals(IPAddress.IPv6Any);
        List<IPAddress> addresses = isEveryAddress ? [.. OwnAddresses()] : [bound];
        return addresses.Count == 0 ? "this machine has no IPv4 address on a network" : $"reach these ports at {string.Join(" or ", addresses)}";
    }

    // A card with a gateway is the office network, and the rest are mostly bridges of containers.
    private static IEnumerable<IPAddress> OwnAddresses() =>
        NetworkInterface
            .GetAllNetworkInterfaces()
            .Where(card => card.OperationalStatus != OperationalStatus.Down)
            .Select(card => card.GetIPProperties())
            .OrderBy(card => card.GatewayAddresses.Count == 0)
            .SelectMany(card => card.UnicastAddresses.Select(own => own.Address))
            .Where(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address))
            .Take(MaxNamed);

    private static string Loaded(ServerState state)
    {
        var contracts = state.Snapshot.Contracts.All.Where(contract => !contract.IsLibrary).Select(contract => contract.Name).Distinct().ToList();
        var more = contracts.Count > MaxNamed ? ", ..." : "";
        var names = contracts.Count == 0 ? "" : $" ({string.Join(", ", contracts.Take(MaxNamed))}{more})";
        var broken = state.Files.Values.Count(loaded => loaded.File.Problems.HasErrors || loaded.Refusals.Count > 0);
        var errors = broken == 0 ? "" : $"; the log above names the errors of {Wording.Count(broken, "file")}";
        return $"{Wording.Count(state.Snapshot.RuleCount, "rule")} and {Wording.Count(contracts.Count, "contract")}{names}{errors}";
    }

    private static string? Gaps(ServerState state) =>
        GapReport.Count(state.Snapshot.Contracts, state.Options, TimeToCountGaps) switch
        {
            (0, true) => null,
            (0, false) => "not counted; the console shows what had to be guessed in each method's data",
            var (count, isWhole) => $"{(isWhole ? "" : "at least ")}{count}, where data had to be guessed or left out; the console shows each cure",
        };

    private static string Files(string folder) =>
        Directory.Exists(folder)
            ? $"put jars, OpenAPI documents, .proto files and rules in {folder}"
            : $"make {folder} and put jars, OpenAPI documents, .proto files and rules in it, or run: mockserver init";

    // Only a path that is safe to paste into a shell.
    private static string? ExamplePath(Daemon daemon) =>
        daemon
            .Keeper.State.Snapshot.RulesOf(Space.Default)
            .OldestFirst.Take(100)
            .Where(rule => rule is { IsEnabled: true, When.Count: 0, Target: HttpTarget { Method: "GET" } })
            .Select(rule => "/" + string.Join('/', rule.Target.Route!.Literals.Select(literal => literal ?? "1")))
            .FirstOrDefault(path => path.All(c => char.IsAsciiLetterOrDigit(c) || "/-_.".Contains(c)));
}
