extern alias Parser;

using MockServer.Core;
using MockServer.Importers.Archives;

namespace MockServer.Importers.Protos;

/// <summary>Finds the files that a proto contract imports: in itself, among the other contracts and their zips, or built in.</summary>
internal sealed class ProtoSources(IReadOnlyDictionary<string, byte[]> own, IContractFiles others, Limits limits)
{
    public const string Extension = ".proto";

    private Neighbours? _neighbours;

    // Looking at the others makes this contract depend on them, so that waits until an import needs it.
    private Neighbours Others => _neighbours ??= ListOthers();

    public static bool IsProto(string name) => name.EndsWith(Extension, StringComparison.OrdinalIgnoreCase);

    public static bool IsBuiltIn(string path)
    {
        using var stream = OpenBuiltIn(path);
        return stream is not null;
    }

    public static Dictionary<string, byte[]> Unzip(byte[] bytes, Limits limits)
    {
        using var zip = new ZipReader(bytes, limits);
        return zip
            .Entries.Where(entry => IsProto(entry.Name) && !entry.IsResourceFork)
            .DistinctBy(entry => Normalize(entry.Name))
            .ToDictionary(entry => Normalize(entry.Name), zip.Read);
    }

    public static string Normalize(string path)
    {
        var parts = new Stack<string>();
        foreach (var part in path.Split('/', '\\').Where(part => part is not ("" or ".")))
        {
            if (part == "..")
            {
                parts.TryPop(out _);
            }
            else
            {
                parts.Push(part);
            }
        }

        return string.Join('/', parts.Reverse());
    }

    /// <summary>The one name of the file that an import means, however it is spelled; null if there is none, or several.</summary>
    public string? Find(string import, string importer)
    {
        var path = Normalize(import);
        if (path.StartsWith("google/protobuf/", StringComparison.Ordinal) && IsBuiltIn(path))
        {
            return path;
        }

        var folders = importer.Split('/');
        var nearestFirst = Enumerable
            .Range(0, folders.Length)
            .Reverse()
            .Select(depth => Normalize(string.Join('/', folders.Take(depth).Append(import))))
            .Where(name => name != importer)
            .ToList();
        string? Only(Func<string, bool> fits)
        {
            var all = own.Keys.Concat(Others.Files).Concat(Others.InZips.Keys);
            return all.Where(name => name != importer && fits(name) && Exists(name)).Distinct().ToList() is [var only] ? only : null;
        }

        // A built-in file comes before a guess by name alone: a user's own status.proto is not google/rpc/status.proto.
        return (path != importer && own.ContainsKey(path) ? path : null)
            ?? nearestFirst.Find(own.ContainsKey)
            ?? nearestFirst.Find(Exists)
            ?? Only(name => name.EndsWith('/' + path, StringComparison.Ordinal))
            ?? (IsBuiltIn(path) ? path : null)
            ?? Only(name => path.EndsWith('/' + name, StringComparison.Ordinal))
            ?? Only(name => Path.GetFileName(name) == Path.GetFileName(path));
    }

    public byte[]? Read(string name)
    {
        if ((own.GetValueOrDefault(name) ?? ReadNeighbour(name)) is { } bytes)
        {
            return bytes;
        }

        using var builtIn = OpenBuiltIn(name);
        return builtIn is null ? null : new BinaryReader(builtIn).ReadBytes((int)builtIn.Length);
    }

    // Google's common files are ours to embed; its well-known types and google/longrunning ship inside protobuf-net.
    private static Stream? OpenBuiltIn(string path)
    {
        if (!IsProto(path))
        {
            return null;
        }

        var nameInLibrary = "ProtoBuf." + path.Replace('/', '.').Replace('-', '_');
        return typeof(ProtoSources).Assembly.GetManifestResourceStream(path)
            ?? typeof(Parser::ProtoBuf.Reflection.Error).Assembly.GetManifestResourceStream(nameInLibrary);
    }

    private bool Exists(string name) => own.ContainsKey(name) || Others.HasFile(name) || Others.InZips.ContainsKey(name);

    private byte[]? ReadNeighbour(string name) =>
        _neighbours?.HasFile(name) == true ? others.Read(name) : _neighbours?.InZips.GetValueOrDefault(name);

    // The names are not copied: in a folder of thousands of files, each is a contract that comes here.
    private Neighbours ListOthers()
    {
        var files = others.Names;
        var zips = files.Where(name => name.EndsWith(".zip", StringComparison.OrdinalIgnoreCase)).Order(StringComparer.Ordinal);
        return new Neighbours(files, zips.SelectMany(ProtosInZip).DistinctBy(file => file.Key).ToDictionary());
    }

    private Dictionary<string, byte[]> ProtosInZip(string name)
    {
        try
        {
            return others.Read(name) is { } bytes ? Unzip(bytes, limits) : [];
        }
        catch (Exception error) when (error is FormatException or LimitExceededException)
        {
            // That zip is a contract too, and reports its own damage.
            return [];
        }
    }

    private sealed record Neighbours(IReadOnlySet<string> Files, Dictionary<string, byte[]> InZips)
    {
        public bool HasFile(string name) => IsProto(name) && Files.Contains(name);
    }
}
