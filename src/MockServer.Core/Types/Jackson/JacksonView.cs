using System.Collections.Concurrent;

namespace MockServer.Core.Types.Jackson;

/// <summary>Java classes as Jackson sees them. It lives as long as its catalog, and keeps what it has worked out.</summary>
public sealed class JacksonView(TypeCatalog types, JsonStyle style)
{
    private readonly ConcurrentDictionary<string, JsonClass> _classes = new();

    public TypeCatalog Types => types;

    public JsonStyle Style => style;

    public JacksonDates Dates { get; } = new(style);

    /// <summary>Null if no contract defines the class.</summary>
    public JsonClass? ClassOf(string name) =>
        types.Find(name) is null ? null : _classes.GetOrAdd(name, static (name, view) => new JsonClass(name, view), this);
}
