using MockServer.Core.Values;
using MockServer.Suites.Steps;
using MockServer.Suites.Variables;

namespace MockServer.Suites;

/// <summary>One file of cases, with the files that it uses folded in.</summary>
public sealed class Suite
{
    internal Suite(string file) => File = file;

    public string File { get; }

    /// <summary>Files with a lower number run first.</summary>
    public int Order { get; internal init; }

    internal OrderedDictionary<string, Fillable> Vars { get; } = [];

    internal Defaults Defaults { get; } = new();

    internal List<SuiteStep> Setup { get; } = [];

    internal List<Case> Cases { get; } = [];

    internal List<SuiteStep> Teardown { get; } = [];

    /// <summary>The environment variables that it names. It sees no others.</summary>
    internal HashSet<string> EnvironmentNames { get; } = [];
}

/// <param name="Rows">Read anew at each run; null if the case runs once.</param>
internal sealed record Case(Fillable Name, IReadOnlyList<SuiteStep> Steps, IEnumerable<MapValue>? Rows = null)
{
    public IReadOnlyList<string> Tags { get; init; } = [];

    public bool IsEnabled { get; init; } = true;

    public IReadOnlyList<SuiteStep> Teardown { get; init; } = [];
}

internal sealed class Defaults
{
    /// <summary>By the protocol's name.</summary>
    public Dictionary<string, Fillable> Upstreams { get; } = [];

    public Dictionary<string, Fillable> Headers { get; } = new(StringComparer.OrdinalIgnoreCase);

    public Fillable? Database { get; set; }

    /// <summary>Known before the steps are read, which <see cref="Database"/> is not.</summary>
    public bool NamesDatabase { get; set; }
}
