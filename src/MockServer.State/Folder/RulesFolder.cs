using MockServer.Core.Documents;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Importers;

namespace MockServer.State.Folder;

/// <summary>Tells one version of a file from another without reading it. The real path changes when a link is swapped.</summary>
public readonly record struct FileStamp(string RealPath, long Length, DateTime Modified);

/// <summary>A folder to serve, or one file of it.</summary>
internal sealed record FolderPlace(string Root)
{
    /// <summary>What goes before each file's name, to tell it from those of the rules folder.</summary>
    public string Prefix { get; init; } = "";

    public string? OnlyFile { get; init; }

    /// <summary>Only its jars count, and they supply types and no services.</summary>
    public bool IsLibrary { get; init; }
}

/// <summary>Finds and reads the files of a folder. A file is read again only when it, or one that it refers to, has changed.</summary>
internal sealed class RulesFolder(FolderPlace place, ReplySettings options) : IFileSource
{
    private Dictionary<string, FolderFile> _files = [];
    private List<string> _listedContracts = [];

    public static bool IsHidden(string name) => name is ['.' or '_', ..];

    /// <summary>The stamp of every file that matters, by its path from the root with forward slashes.</summary>
    public Dictionary<string, FileStamp> Scan()
    {
        var stamps = new Dictionary<string, FileStamp>();
        if (place.OnlyFile is null)
        {
            _listedContracts = ContractOrder.Read(place.Root);
            Walk(place.Root, "", stamps, []);
        }

        var referred = _files
            .Values.SelectMany(file => file.References.Keys)
            .Concat(_listedContracts)
            .Append(place.OnlyFile ?? ContractOrder.FileName);
        foreach (var name in referred.Distinct())
        {
            if (!stamps.ContainsKey(name) && FolderPaths.StampOf(Path.Combine(place.Root, name)) is { } stamp)
            {
                stamps[name] = stamp;
            }
        }

        return stamps;
    }

    /// <summary>The rule files and contracts, in order of path. An unchanged file is the same instance as last time.</summary>
    public IReadOnlyList<FolderFile> Read(Dictionary<string, FileStamp> stamps)
    {
        var names = stamps.Keys.Where(IsCandidate).Order(StringComparer.Ordinal).ToList();
        var neighbours = names.ToHashSet();
        var hasOtherNames = !neighbours.SetEquals(_files.Keys);
        FolderFile Current(string name)
        {
            var known = _files.GetValueOrDefault(name);
            var precedence = _listedContracts.IndexOf(name) + 1;
            var isCurrent =
                known?.Stamp == stamps[name]
                && known.Precedence == precedence
                && !(known.ListsFolder && hasOtherNames)
                && known.References.All(reference => reference.Value == (stamps.TryGetValue(reference.Key, out var stamp) ? stamp : null));
            if (isCurrent && !known!.IsUnread)
            {
                return known;
            }

            var read = new FolderFileReader(place, name, neighbours, options).Read(stamps[name], known, precedence);
            return isCurrent && read.IsUnread ? known! : read;
        }

        _files = names.ToDictionary(name => name, Current);

        var closedFolders = stamps.Where(stamp => stamp.Key.EndsWith('/')).Select(stamp => Closed(stamp.Key, stamp.Value));
        return [.. WithoutParts([.. names.Select(name => _files[name])]), .. closedFolders];
    }

    /// <summary>Leaves out the files that are only parts of others, and marks those that look like parts which nothing uses.</summary>
    private IEnumerable<FolderFile> WithoutParts(List<FolderFile> files)
    {
        var referrers = files
            .SelectMany(file => file.References.Keys.Select(name => (Name: place.Prefix + name, File: file)))
            .ToLookup(pair => pair.Name, pair => pair.File);

        // A contract that another imports is a contract in its own right too; a reply's body or a loose schema is not.
        bool IsPart(FolderFile file) => referrers[file.Name].Any(referrer => referrer != file && (!referrer.IsContract || !file.IsContract));
        var splitDocuments = files.Where(file => file is { Contract.TypeSystem: TypeSystem.JsonSchema, References.Count: > 0 });
        var homes = splitDocuments.Select(file => file.Name[..(file.Name.LastIndexOf('/') + 1)]).ToList();
        bool IsUnusedPart(FolderFile file) => file.HasNoRuleField && homes.Exists(home => file.Name.StartsWith(home, StringComparison.Ordinal));
        return files.Where(file => !IsPart(file)).Select(file => IsUnusedPart(file) ? file.AsUnusedPart : file);
    }

    private FolderFile Closed(string name, FileStamp stamp)
    {
        var problems = new Problems();
        problems.Error($"the folder cannot be read, so changes in it are not seen: {stamp.RealPath}");
        return new FolderFile(place.Prefix + name, stamp) { Problems = problems, References = new Dictionary<string, FileStamp?>() };
    }

    private bool IsCandidate(string path)
    {
        if (place.OnlyFile is { } only)
        {
            return path == only;
        }

        var isWanted = place.IsLibrary ? path.EndsWith(".jar", StringComparison.OrdinalIgnoreCase) : FileFormats.MayHoldMocks(path);
        return (isWanted || _listedContracts.Contains(path)) && !path.Split('/').Any(IsHidden);
    }

    private void Walk(string folder, string prefix, Dictionary<string, FileStamp> stamps, HashSet<string> visited)
    {
        try
        {
            // A link may lead back to a folder above it.
            if (!visited.Add(FolderPaths.RealPath(folder)))
            {
                return;
            }

            var entries = new DirectoryInfo(folder).GetFileSystemInfos().Where(entry => !IsHidden(entry.Name));
            foreach (var entry in entries.OrderBy(entry => entry.Name, StringComparer.Ordinal))
            {
                if (entry is DirectoryInfo)
                {
                    Walk(entry.FullName, $"{prefix}{entry.Name}/", stamps, visited);
                }
                else if (IsCandidate(entry.Name) && FolderPaths.StampOf(entry.FullName) is { } stamp)
                {
                    stamps[prefix + entry.Name] = stamp;
                }
            }
        }
        catch (DirectoryNotFoundException)
        {
            // A folder that is gone holds no rules, and the next scan looks again.
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Its stamp is the cause, and what was read from it stays.
            stamps[prefix.Length > 0 ? prefix : "./"] = new FileStamp(error.Message, 0, default);
            foreach (var (name, file) in _files.Where(file => file.Key.StartsWith(prefix, StringComparison.Ordinal)))
            {
                stamps[name] = file.Stamp;
            }
        }
    }
}
