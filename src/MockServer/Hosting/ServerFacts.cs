using MockServer.Admin;
using MockServer.Registry;
using MockServer.Settings;

namespace MockServer.Hosting;

internal sealed class ServerFacts(ServerSettings settings, MockPorts mocks, RegistryHost registries) : IServerFacts
{
    public string? AdvertisedHost => settings.Advertise;

    public int? HttpPort => mocks.Numbers.Http;

    public IReadOnlyList<(string Name, int Number)> AdvertisedPorts =>
        [.. mocks.Numbers.Advertised(settings).Open, .. registries.Endpoints.Select(endpoint => (endpoint.Face, endpoint.Address.Port))];

    public IEnumerable<ConsumerConnection> Connections => registries.Consumers.Select(Subscriber).Concat(mocks.Connections);

    public IEnumerable<WantedConfig> MissingConfigs =>
        registries.MissingConfigs.Select(config => new WantedConfig(config.DataId, config.Group, config.Namespace, config.Application, config.File));

    private static ConsumerConnection Subscriber(RegistryConsumer consumer) =>
        new(consumer.Application, consumer.Address, consumer.Face, consumer.Subscriptions, Called: []);
}
