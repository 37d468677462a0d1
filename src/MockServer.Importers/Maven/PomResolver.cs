using System.Text.RegularExpressions;
using MockServer.Core;

namespace MockServer.Importers.Maven;

/// <summary>Works out what a jar depends on, from its pom and those of its parents, imports and dependencies.</summary>
/// <param name="findPom">The bytes of an artifact's pom; null if it is not at hand.</param>
/// <param name="warn">Told of each pom that cannot be used.</param>
public sealed partial class PomResolver(Func<Artifact, byte[]?> findPom, Action<string> warn)
{
    // A large Spring Cloud application has some 400 dependencies, and its poms nest about ten deep.
    private const int MaxDependencies = 2000;
    private const int MaxNesting = 32;
    private const int MaxPropertyLength = 500;

    private readonly Dictionary<Artifact, Pom?> _poms = [];
    private readonly Dictionary<Artifact, EffectivePom?> _effective = [];
    private int _nesting;

    /// <summary>The dependencies one level at a time, nearest first, so that a caller who has found enough reads no more poms.</summary>
    /// <param name="place">What to call the pom in a warning.</param>
    public IEnumerable<IReadOnlyList<Artifact>> DependenciesOf(byte[] pom, string place)
    {
        if (Parse(pom, place) is not { } own)
        {
            yield break;
        }

        var root = Resolve(own);
        HashSet<string> seen = [own.Self.Key];
        var level = root.Dependencies.Where(artifact => seen.Add(artifact.Key)).ToList();
        while (level.Count > 0 && seen.Count <= MaxDependencies)
        {
            yield return level;

            // As in Maven, the nearest version wins, and the root's managed versions overrule those further down.
            level =
            [
                .. level
                    .SelectMany(artifact => Effective(artifact)?.Dependencies ?? [])
                    .Where(artifact => seen.Add(artifact.Key))
                    .Select(artifact =>
                        artifact with
                        {
                            Version = root.Managed.GetValueOrDefault(artifact.Key)?.Artifact.Version ?? artifact.Version,
                        }
                    ),
            ];
        }
    }

    /// <summary>Null if the text names a property that is unknown, or that never ends.</summary>
    private static string? Fill(string? text, Dictionary<string, string> properties)
    {
        for (var round = 0; round < MaxNesting && text is { Length: <= MaxPropertyLength }; round++)
        {
            var reference = PropertyReference().Match(text);
            if (!reference.Success)
            {
                return text;
            }

            text = properties.TryGetValue(reference.Groups[1].Value, out var value) ? text.Replace(reference.Value, value) : null;
        }

        return null;
    }

    private static Artifact Fill(Artifact artifact, Dictionary<string, string> properties) =>
        new(
            Fill(artifact.Group, properties) ?? "",
            Fill(artifact.Name, properties) ?? "",
            Fill(artifact.Version, properties),
            Fill(artifact.Classifier, properties)
        );

    /// <param name="lineage">A pom and then its parents.</param>
    private static Dictionary<string, string> PropertiesOf(List<Pom> lineage)
    {
        var properties = new Dictionary<string, string>();
        foreach (var (name, value) in lineage.SelectMany(pom => pom.Properties))
        {
            properties.TryAdd(name, value);
        }

        (string Prefix, Artifact? Artifact)[] builtIn =
        [
            ("project.", lineage[0].Self),
            ("pom.", lineage[0].Self),
            ("project.parent.", lineage[0].Parent),
            ("parent.", lineage[0].Parent),
        ];
        foreach (var (prefix, artifact) in builtIn)
        {
            if (artifact is { Version: { } version })
            {
                properties[prefix + "groupId"] = artifact.Group;
                properties[prefix + "artifactId"] = artifact.Name;
                properties[prefix + "version"] = version;
            }
        }

        return properties;
    }

    private EffectivePom Resolve(Pom pom)
    {
        var lineage = LineageOf(pom);
        var properties = PropertiesOf(lineage);
        List<Dependency> Filled(IEnumerable<Dependency> written) =>
            [.. written.Select(dependency => dependency with { Artifact = Fill(dependency.Artifact, properties) })];

        var declared = Filled(lineage.SelectMany(ancestor => ancestor.Managed)).ToLookup(dependency => dependency.Scope == "import");
        var imported = declared[true].SelectMany(import => Effective(import.Artifact)?.Managed.Values.AsEnumerable() ?? []);
        var managed = declared[false]
            .Concat(imported)
            .DistinctBy(dependency => dependency.Artifact.Key)
            .ToDictionary(dependency => dependency.Artifact.Key);

        // Provided and optional dependencies stay, since a jar's classes were compiled against them.
        var dependencies = new List<Artifact>();
        foreach (var (artifact, scope) in Filled(lineage.SelectMany(ancestor => ancestor.Dependencies)))
        {
            var defaults = managed.GetValueOrDefault(artifact.Key);
            if ((scope ?? defaults?.Scope) is not ("test" or "system") && artifact.IsSafe)
            {
                dependencies.Add(artifact with { Version = artifact.Version ?? defaults?.Artifact.Version });
            }
        }

        return new EffectivePom(managed, dependencies);
    }

    private List<Pom> LineageOf(Pom pom)
    {
        List<Pom> lineage = [pom];
        while (lineage[^1].Parent is { } written && Load(Fill(written, PropertiesOf(lineage))) is { } parent)
        {
            if (lineage.Count > MaxNesting || lineage.Exists(known => known.Self == parent.Self))
            {
                warn($"the parents of {Wording.Shorten(pom.Self.ToString())} go round in a circle");
                break;
            }

            lineage.Add(parent);
        }

        return lineage;
    }

    private EffectivePom? Effective(Artifact artifact)
    {
        // The null stands while it is being worked out, which ends a circle of imports.
        if (_nesting < MaxNesting && _effective.TryAdd(artifact, null) && Load(artifact) is { } pom)
        {
            _nesting++;
            _effective[artifact] = Resolve(pom);
            _nesting--;
        }

        return _effective.GetValueOrDefault(artifact);
    }

    private Pom? Load(Artifact artifact)
    {
        if (!_poms.TryGetValue(artifact, out var pom))
        {
            var bytes = artifact.IsSafe ? findPom(artifact) : null;
            _poms[artifact] = pom = bytes is null ? null : Parse(bytes, $"the pom of {artifact}");
        }

        return pom;
    }

    private Pom? Parse(byte[] bytes, string place)
    {
        try
        {
            return Pom.Read(bytes);
        }
        catch (FormatException error)
        {
            warn($"{place} cannot be read, so its dependencies are not looked up: {error.Message}");
            return null;
        }
    }

    [GeneratedRegex(@"\$\{([^${}]+)\}")]
    private static partial Regex PropertyReference();

    private sealed record EffectivePom(Dictionary<string, Dependency> Managed, List<Artifact> Dependencies);
}
