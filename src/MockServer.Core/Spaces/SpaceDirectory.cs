using System.Collections.Immutable;
using System.Net;
using MockServer.Core.Calls;

namespace MockServer.Core.Spaces;

/// <summary>The spaces that have a record, by name, by token and by binding.</summary>
public sealed class SpaceDirectory
{
    private static readonly BindingKind[] Kinds = Enum.GetValues<BindingKind>();
    private readonly ImmutableDictionary<string, Space> _byName;
    private readonly ImmutableDictionary<string, string> _byTokenHash;
    private readonly ImmutableDictionary<Binding, string> _byBinding;

    private SpaceDirectory(
        ImmutableDictionary<string, Space> byName,
        ImmutableDictionary<string, string> byTokenHash,
        ImmutableDictionary<Binding, string> byBinding
    )
    {
        _byName = byName;
        _byTokenHash = byTokenHash;
        _byBinding = byBinding;
    }

    public static SpaceDirectory Empty { get; } = new([], [], []);

    public IEnumerable<Space> All => _byName.Values;

    /// <summary>A binding spelled the way that calls are compared with it.</summary>
    /// <exception cref="FormatException">It can match no call.</exception>
    public static Binding Normalize(BindingKind kind, string value) =>
        new(
            kind,
            kind switch
            {
                _ when value.Length is 0 or > 255 => throw new FormatException("a binding must have 1 to 255 characters"),
                BindingKind.Host => HostName(value),
                BindingKind.Address => IPAddress.TryParse(value, out var address)
                    ? AddressText(address)
                    : throw new FormatException($"'{value}' is not an IP address"),
                _ => value,
            }
        );

    public Space? Find(string name) => _byName.GetValueOrDefault(name);

    public string? OwnerOfToken(string tokenHash) => _byTokenHash.GetValueOrDefault(tokenHash);

    public string? OwnerOf(Binding binding) => _byBinding.GetValueOrDefault(binding);

    public SpaceDirectory With(Space space)
    {
        var others = Without(space.Name);
        return new SpaceDirectory(
            others._byName.Add(space.Name, space),
            space.TokenHash is null ? others._byTokenHash : others._byTokenHash.SetItem(space.TokenHash, space.Name),
            others._byBinding.SetItems(space.Bindings.Select(binding => KeyValuePair.Create(binding, space.Name)))
        );
    }

    public SpaceDirectory Without(string name) =>
        Find(name) is { } space
            ? new SpaceDirectory(
                _byName.Remove(name),
                _byTokenHash.Remove(space.TokenHash ?? ""),
                _byBinding.RemoveRange(space.Bindings.Where(binding => OwnerOf(binding) == name))
            )
            : this;

    /// <summary>The space that a call names, or else is bound to.</summary>
    public string SpaceOf(Call call)
    {
        if (call.Header(Space.Header) is { Length: > 0 } named)
        {
            return named;
        }

        if (!_byBinding.IsEmpty)
        {
            foreach (var kind in Kinds)
            {
                if (ValueOf(kind, call) is { } value && OwnerOf(new Binding(kind, value)) is { } bound)
                {
                    return bound;
                }
            }
        }

        return Space.Default;
    }

    private static string? ValueOf(BindingKind kind, Call call) =>
        kind switch
        {
            BindingKind.Tag => call.Header("dubbo.tag"),
            BindingKind.Host => call.Header("host") is { } host ? HostName(host) : null,
            BindingKind.Application => call.Header("remote.application") ?? call.Header("tri-consumer-appname") ?? call.Header("application"),
            _ => call.Source is { } source ? AddressText(source) : null,
        };

    private static string HostName(string host) =>
        (host.LastIndexOf(':') is var colon && colon > host.LastIndexOf(']') ? host[..colon] : host).ToLowerInvariant();

    private static string AddressText(IPAddress address) => address.Unmapped().ToString();
}
