namespace MockServer.Admin;

/// <summary>What only the running command knows: its ports, and who is connected to them.</summary>
public interface IServerFacts
{
    /// <summary>The <c>advertise</c> setting.</summary>
    string? AdvertisedHost { get; }

    /// <summary>The number that the HTTP mock port really got; null if it is off.</summary>
    int? HttpPort { get; }

    /// <summary>The open mock and registry ports by protocol, as consumers reach them.</summary>
    IReadOnlyList<(string Name, int Number)> AdvertisedPorts { get; }

    IEnumerable<ConsumerConnection> Connections { get; }

    /// <summary>The configs that Nacos clients have asked for, and that there still are none of.</summary>
    IEnumerable<WantedConfig> MissingConfigs { get; }
}

/// <param name="File">The file that would supply it; null if no file can have its name.</param>
public sealed record WantedConfig(string DataId, string Group, string Namespace, string? Application, string? File);

/// <param name="Subscriptions">The services that it asked a registry for.</param>
/// <param name="Called">The services that it called.</param>
public sealed record ConsumerConnection(
    string? Application,
    string Address,
    string Protocol,
    IEnumerable<string> Subscriptions,
    IEnumerable<string> Called
);
