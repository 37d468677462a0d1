using System.Collections.Concurrent;
using System.Text;
using Microsoft.Extensions.Logging;
using MockServer.Core;
using MockServer.Core.Calls;
using MockServer.Core.Forwarding;
using MockServer.Editing;
using MockServer.Registry;
using MockServer.Settings;
using MockServer.Storage;

namespace MockServer.Hosting;

/// <summary>Joins the registries to the rest: tells them what is mocked, and takes in what they learn from consumers and real providers.</summary>
internal sealed class RegistryLink
{
    private readonly StateKeeper _keeper;
    private readonly ILogger _log;
    private readonly ConcurrentDictionary<string, string> _newDefinitions = new();
    private readonly ConcurrentDictionary<string, Record> _unstored = new();

    public RegistryLink(ServerSettings settings, OpenPorts ports, StateKeeper keeper, Chores chores, ILoggerFactory loggers)
    {
        _keeper = keeper;
        _log = loggers.CreateLogger<RegistryLink>();
        var readDefinitions = chores.OnDemand("read the service definitions of real providers", ReadDefinitionsAsync);
        var storeServices = chores.OnDemand("store the services that consumers asked for", StoreServicesAsync);
        void Store(string service, byte[]? content)
        {
            _unstored[service] = new Record(RecordKind.Service, "", Tokens.Hash(service), 0, content);
            storeServices();
        }

        var advertised = ports.Advertised(settings);
        static RegistryPort? PortOf(PortSetting port) => port.Number is { } number ? new RegistryPort(number, port.IsNamed) : null;
        Host = new RegistryHost(
            new RegistryOptions
            {
                ZooKeeperPort = PortOf(settings.ZooKeeperPort),
                NacosPort = PortOf(settings.NacosPort),
                EurekaPort = PortOf(settings.EurekaPort),
                Listen = settings.Listen,
                Advertise = settings.Advertise,
                AdvertisedHttpPort = advertised.Http,
                AdvertisedDubboPort = advertised.Dubbo,
                AdvertisedGrpcPort = advertised.Grpc,
                HttpServices = settings.HttpServices,
                UpstreamRegistry = settings.UpstreamRegistry,
                Announce = settings.Announce,
                Limits = settings.Limits,
                Remembered = [.. keeper.State.Kept.Where(kept => kept.Key.Kind == RecordKind.Service).Select(kept => Encoding.UTF8.GetString(kept.Value))],
                OnRemembered = service => Store(service, Encoding.UTF8.GetBytes(service)),
                OnForgotten = service => Store(service, null),
                OnServiceDefinition = (service, json) =>
                {
                    _newDefinitions[service] = json;
                    readDefinitions();
                },
            },
            loggers,
            settings.Engine.Time);
        if (settings.Advertise is null && Environment.GetEnvironmentVariable("DOTNET_RUNNING_IN_CONTAINER") == "true")
        {
            _log.LogWarning("advertise is not set, so the registries hand out this container's own address. Consumers outside its network need MOCKSERVER_ADVERTISE");
        }

        keeper.Changed += TellMocked;
        TellMocked(null, keeper.State);
    }

    public RegistryHost Host { get; }

    /// <summary>A real provider for the call, of the caller's own protocol if there is one.</summary>
    public Upstream? FindProvider(RpcCall call)
    {
        var usable = Host.FindProviders(call.Service, call.Version, call.Group)
            .Where(provider => provider.Protocol == "tri" || (provider.Protocol == "dubbo" && call.Protocol == Protocol.Dubbo)).ToList();
        var native = usable.FindAll(provider => provider.Protocol == (call.Transport is Transport.Dubbo or Transport.Http ? "dubbo" : "tri"));
        var choices = native.Count > 0 ? native : usable;
        return choices.Count > 0 && choices[Random.Shared.Next(choices.Count)] is var chosen ? new Upstream(chosen.Protocol, chosen.Host, chosen.Port) : null;
    }

    /// <summary>Stores what is still waiting. If that fails, it waits for the next time.</summary>
    public async Task StoreServicesAsync()
    {
        var waiting = _unstored.ToArray().ToList();
        await (waiting.Count > 0 ? _keeper.WriteAsync(_ => waiting.Select(service => service.Value)) : Task.CompletedTask);
        waiting.ForEach(stored => _unstored.TryRemove(stored));
    }

    private void TellMocked(ServerState? before, ServerState after)
    {
        static HashSet<string> WithRules(ServerState state) => [.. state.Snapshot.RulesBySpace.Values.SelectMany(rules => rules.DubboServices.Keys)];
        var withRules = WithRules(after);
        if (before?.Snapshot.Contracts == after.Snapshot.Contracts && withRules.SetEquals(WithRules(before)))
        {
            return;
        }

        // What real providers publish must not count, or every service of the team would be announced as a mock.
        var own = after.Snapshot.Contracts.All.Where(contract => contract.Protocol == Protocol.Dubbo).SelectMany(contract => contract.Types);
        Host.SetMocked(withRules, own.Where(type => type is { IsService: true, IsBorrowed: false }).Select(type => type.Name).ToHashSet());
    }

    private Task<ServerState> ReadDefinitionsAsync() => _keeper.ChangeLocallyAsync(state =>
    {
        foreach (var service in _newDefinitions.Keys)
        {
            _newDefinitions.TryRemove(service, out var json);
            var read = new UploadedContract($"{service}.json", 0, Encoding.UTF8.GetBytes(json!)).ReadAmong(new ServerState(state.Options));
            if (read.Contract is { Protocol: Protocol.Dubbo } contract)
            {
                // A jar knows the type arguments that a definition has lost, so it always wins.
                state = state with { Published = state.Published.SetItem(service, contract with { Types = [.. contract.Types.Select(type => type with { IsBorrowed = true })] }) };
            }
            else
            {
                _log.LogWarning("The published definition of {Service} is skipped: {Cause}", Wording.Printable(service), Wording.Printable(string.Join("; ", read.Errors)));
            }
        }

        return state.WithContractsRebuilt();
    });
}
