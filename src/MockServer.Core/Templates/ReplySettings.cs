using MockServer.Core.Spaces;
using MockServer.Core.Types.Jackson;

namespace MockServer.Core.Templates;

/// <summary>The settings that shape replies.</summary>
public sealed record ReplySettings
{
    public Limits Limits { get; init; } = Limits.Default;

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    public string Locale { get; init; } = "en";

    public JsonStyle JsonStyle { get; init; } = JsonStyle.Default;

    /// <summary>Whether a WireMock stub is a template without naming its transformer.</summary>
    public bool TemplatesEveryStub { get; init; }

    public Fallback Fallback { get; init; } = Fallback.Everything;

    public Remember Remember { get; init; }

    /// <summary>By type name, the template that is laid over every generated value of that type.</summary>
    public IReadOnlyDictionary<string, Template> Defaults { get; init; } = new Dictionary<string, Template>();

    /// <summary>Where to keep what makes the next start quicker; null for a server with no data folder.</summary>
    public string? CacheFolder { get; init; }
}
