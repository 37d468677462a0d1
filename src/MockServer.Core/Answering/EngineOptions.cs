using MockServer.Core.Spaces;
using MockServer.Core.Templates;

namespace MockServer.Core.Answering;

/// <summary>The settings that shape replies.</summary>
public sealed record EngineOptions
{
    public Limits Limits { get; init; } = Limits.Default;

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    public string Locale { get; init; } = "en";

    public Fallback Fallback { get; init; } = Fallback.Everything;

    /// <summary>By type name, the template that is laid over every generated value of that type.</summary>
    public IReadOnlyDictionary<string, Template> Defaults { get; init; } = new Dictionary<string, Template>();
}
