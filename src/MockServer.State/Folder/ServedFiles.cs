using MockServer.Core.Templates;

namespace MockServer.State.Folder;

/// <summary>The rules folder, the paths that the command was given, and the class path, as one source.</summary>
public sealed class ServedFiles : IFileSource
{
    private readonly List<IFileSource> _sources;

    /// <param name="rulesFolder">Null for none.</param>
    public ServedFiles(string? rulesFolder, IReadOnlyList<string> paths, IReadOnlyList<string> classPath, ReplySettings options)
    {
        _sources = rulesFolder is null ? [] : [new RulesFolder(new FolderPlace(rulesFolder), options)];

        // What the rules folder holds is served already, and its rules would clash with themselves.
        var others = paths.DistinctBy(Path.GetFullPath).Where(path => rulesFolder is null || !IsServedBy(rulesFolder, path)).ToList();
        _sources.AddRange(others.Select(path => SourceOf(path, isLibrary: false, options)));
        _sources.AddRange(
            classPath.ExceptBy(others.Select(Path.GetFullPath), Path.GetFullPath).Select(path => SourceOf(path, isLibrary: true, options))
        );
        Description = string.Join(", ", others.Prepend(rulesFolder).OfType<string>());
    }

    /// <summary>For the log.</summary>
    public string Description { get; }

    /// <inheritdoc cref="ClassFolder.IsOne"/>
    public static bool IsClassFolder(string path) => ClassFolder.IsOne(path);

    public Dictionary<string, FileStamp> Scan()
    {
        var stamps = new Dictionary<string, FileStamp>();
        foreach (var (index, source) in _sources.Index())
        {
            foreach (var (name, stamp) in source.Scan())
            {
                stamps[$"{index}:{name}"] = stamp;
            }
        }

        return stamps;
    }

    public IReadOnlyList<FolderFile> Read(Dictionary<string, FileStamp> stamps)
    {
        var bySource = stamps.Select(stamp => (Parts: stamp.Key.Split(':', 2), Stamp: stamp.Value)).ToLookup(entry => int.Parse(entry.Parts[0]));
        var files = _sources.SelectMany((source, index) => source.Read(bySource[index].ToDictionary(entry => entry.Parts[1], entry => entry.Stamp)));
        return [.. files.DistinctBy(file => file.Name).OrderBy(file => file.Name, StringComparer.Ordinal)];
    }

    private static bool IsServedBy(string rulesFolder, string path)
    {
        var relative = Path.GetRelativePath(rulesFolder, path).Replace('\\', '/');
        var isInside = !Path.IsPathRooted(relative) && !relative.Split('/').Any(RulesFolder.IsHidden);
        return relative == "." || (isInside && !ClassFolder.IsOne(path));
    }

    private static IFileSource SourceOf(string path, bool isLibrary, ReplySettings options)
    {
        // A name in the rules folder never starts with a dot or a slash, so these cannot clash with one.
        var name = Path.TrimEndingDirectorySeparator(path).Replace('\\', '/');
        name = name.StartsWith('.') || Path.IsPathRooted(path) ? name : "./" + name;
        var fullPath = Path.GetFullPath(path);
        if (ClassFolder.IsOne(fullPath))
        {
            return new ClassFolder(fullPath, name, isLibrary, options.Limits);
        }

        var place = Directory.Exists(fullPath)
            ? new FolderPlace(fullPath) { Prefix = name + "/" }
            : new FolderPlace(Path.GetDirectoryName(fullPath)!)
            {
                Prefix = name[..(name.LastIndexOf('/') + 1)],
                OnlyFile = Path.GetFileName(fullPath),
            };
        return new RulesFolder(place with { IsLibrary = isLibrary }, options);
    }
}
