namespace MockServer.Core.Generation;

/// <summary>Compares names without regard to letter case, <c>_</c> and <c>-</c>.</summary>
internal sealed class LooseNames : IEqualityComparer<string>
{
    public static LooseNames Instance { get; } = new();

    public bool Equals(string? x, string? y) => string.Equals(Plain(x!), Plain(y!), StringComparison.OrdinalIgnoreCase);

    public int GetHashCode(string obj) => Plain(obj).GetHashCode(StringComparison.OrdinalIgnoreCase);

    private static string Plain(string name) => name.Replace("_", "").Replace("-", "");
}
