namespace MockServer.Registry.Discovery;

/// <summary>A consumer's wish for a service, and whether it insists on Triple.</summary>
internal sealed record Ask(ServiceKey Key, bool Triple = false)
{
    private const string TriplePrefix = "tri://";

    public static Ask Of(ServiceKey key, string? protocols) => new(key, protocols?.Split(',').Contains("tri") ?? false);

    public static Ask? Parse(string text)
    {
        var triple = text.StartsWith(TriplePrefix, StringComparison.Ordinal);
        return ServiceKey.Parse(triple ? text[TriplePrefix.Length..] : text) is { } key ? new Ask(key, triple) : null;
    }

    public override string ToString() => Triple ? TriplePrefix + Key : Key.ToString();
}
