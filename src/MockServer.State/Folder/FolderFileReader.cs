using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Rules;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Importers;
using MockServer.Importers.WireMock;

namespace MockServer.State.Folder;

/// <summary>Reads one file as a contract or as rules, and notes the other files that it asks for.</summary>
internal sealed class FolderFileReader(FolderPlace place, string name, IReadOnlySet<string> neighbours, ReplySettings options)
    : IContractFiles,
        IBodyFiles
{
    private readonly Dictionary<string, FileStamp?> _references = [];
    private bool _listsFolder;
    private bool _hasNoRuleField;
    private bool _isUnread;

    private string ShownName => place.Prefix + name;

    IReadOnlySet<string> IContractFiles.Names
    {
        get
        {
            _listsFolder = true;
            return neighbours;
        }
    }

    public FolderFile Read(FileStamp stamp, FolderFile? previous, int precedence)
    {
        var problems = new Problems();
        IReadOnlyList<Rule> rules = [];
        Contract? contract = null;
        IReadOnlyList<Node>? seeds = FileFormats.IsSeeds(name) ? [] : null;
        var isContract = FileFormats.HasContractExtension(name);
        if (OtherFormats.AdviceByName(name) is { } advice)
        {
            problems.Warn(advice);
            return new FolderFile(ShownName, stamp) { Problems = problems, References = _references };
        }

        try
        {
            var bytes = Load(stamp, FileFormats.IsJar(name));
            if (LoadingCost.WhyTooLarge(bytes) is { } why)
            {
                throw new FormatException(why);
            }

            var detected = FileFormats.Detect(name, bytes, options.Limits, problems);
            switch (detected.Kind)
            {
                case FileKind.Contract:
                    isContract = true;
                    contract = ReadContract(bytes, problems);
                    break;
                case FileKind.WireMockStubs:
                    rules = ReadStubs(detected.Documents[0], problems);
                    break;
                case FileKind.Seeds:
                    seeds = detected.Documents;
                    break;
                case FileKind.YApiExport:
                    throw new FormatException("this is a YApi export; load it with mockserver push --import");
                default:
                    rules = ReadRules(detected.Documents, problems);
                    break;
            }
        }
        catch (FormatException error)
        {
            problems.Error(error.Message);
        }
        catch (Exception error)
        {
            // Whatever is wrong with one file, the others load.
            problems.Error(Failure.Of(error).Message);
        }

        // The last good version stays in force, and so its bodies must not be taken for rule files.
        var lastGood = problems.HasErrors ? previous : null;
        foreach (var reference in lastGood?.References.Keys ?? [])
        {
            _references.TryAdd(reference, FolderPaths.StampOf(Path.Combine(place.Root, reference)));
        }

        return new FolderFile(ShownName, stamp)
        {
            IsContract = isContract || lastGood?.IsContract == true,
            Rules = rules,
            Seeds = seeds,
            Contract = problems.HasErrors ? previous?.Contract : contract,
            Problems = problems,
            References = _references,
            ListsFolder = _listsFolder,
            IsUnread = _isUnread,
            HasNoRuleField = _hasNoRuleField,
            Precedence = precedence,
        };
    }

    byte[]? IContractFiles.Read(string name)
    {
        try
        {
            return ReadReference(name, name);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    public byte[]? Read(string path)
    {
        var stamp = _references[path] = FolderPaths.StampOf(Path.Combine(place.Root, path));
        return stamp is null ? null : ReadReference(path, path);
    }

    public IEnumerable<string> Under(string folder)
    {
        // A folder's own stamp changes when a file comes or goes.
        var stamp = _references[folder + "/."] = FolderPaths.StampOf(Path.Combine(place.Root, folder + "/."));
        if (stamp is not { } found || !FolderPaths.IsInside(FolderPaths.RealPath(place.Root), found.RealPath))
        {
            return [];
        }

        var entries = new DirectoryInfo(found.RealPath).GetFileSystemInfos("*", new EnumerationOptions());
        var inner = entries.Where(entry => entry is DirectoryInfo { LinkTarget: null }).SelectMany(entry => Under($"{folder}/{entry.Name}"));
        return [.. entries.OfType<FileInfo>().Select(file => $"{folder}/{file.Name}"), .. inner];
    }

    private static bool HasRuleField(Node node) =>
        node.Children.Any(member => member.Name is "http" or "dubbo" or "grpc" or "when" or "reply" or "replies");

    private IReadOnlyList<Rule> ReadRules(IReadOnlyList<Node> documents, Problems problems)
    {
        var folder = Path.GetDirectoryName(name) ?? "";
        var source = new RuleSource(ShownName, ReadFile: file => ReadReference(Path.Combine(folder, file), file));
        _hasNoRuleField = documents.Count > 0 && !documents.SelectMany(document => document.OneOrMany).Any(HasRuleField);
        return new RuleReader(source, options, problems).Read(documents);
    }

    private Contract? ReadContract(byte[] bytes, Problems problems)
    {
        if (ContractReader.Read(name, bytes, this, options.Limits, problems, options.CacheFolder) is not { } contract)
        {
            return null;
        }

        var named = contract with { Name = ShownName };
        return place.IsLibrary ? named.AsLibrary() : named;
    }

    // A stub that cannot be translated is only a warning, so that it does not take the rest of its file with it.
    private List<Rule> ReadStubs(Node document, Problems problems)
    {
        var rules = new List<Rule>();
        foreach (var (index, stub) in WireMockReader.Translate(document, name, this, options).Index())
        {
            var found = new Problems();
            if (
                stub.Rule is not null
                && new RuleReader(new RuleSource(ShownName), options, found).Read(stub.Source.Holding(stub.Rule), index) is { } rule
            )
            {
                rules.Add(rule);
                problems.AddRange(stub.Warnings.Select(warning => new Problem(stub.Source.Path, stub.Source.Position, warning, IsWarning: true)));
            }
            else
            {
                problems.Warn(stub.Source, $"the stub is skipped: {stub.WhyNot ?? string.Join("; ", found.Errors)}");
            }
        }

        return rules;
    }

    private byte[] ReadReference(string fromRoot, string asWritten)
    {
        var outside = new FormatException($"'{Wording.Shorten(asWritten)}' is outside the rules folder");
        var path = fromRoot.Contains('\0') ? throw outside : Path.GetFullPath(fromRoot.Replace('\\', '/'), place.Root);
        if (!FolderPaths.IsInside(place.Root, path))
        {
            throw outside;
        }

        var stamp = FolderPaths.StampOf(path);
        _references[Path.GetRelativePath(place.Root, path).Replace('\\', '/')] = stamp;
        if (stamp is not { } found)
        {
            throw new FormatException($"there is no file '{Wording.Shorten(asWritten)}'; the path is relative to this file");
        }

        return FolderPaths.IsInside(FolderPaths.RealPath(place.Root), found.RealPath) ? Load(found, isJar: false) : throw outside;
    }

    private byte[] Load(FileStamp file, bool isJar)
    {
        // A Spring Boot jar holds all of its libraries, and is often larger than an upload may be.
        if (isJar && file.Length > options.Limits.MaxUnpackedSize)
        {
            throw new FormatException(LimitExceededException.Unpacked("The jar", options.Limits).Message);
        }

        if (!isJar && file.Length > options.Limits.MaxUploadSize)
        {
            throw new FormatException(LimitExceededException.Upload("The file", options.Limits).Message);
        }

        try
        {
            // A pipe or a device has no length, and reading it would never end.
            return file.Length == 0 ? [] : File.ReadAllBytes(file.RealPath);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _isUnread = true;
            throw new FormatException($"the file cannot be read: {error.Message}");
        }
    }
}
