using MockServer.Core.Types;
using MockServer.Importers.Archives;
using MockServer.Importers.Jars.Bytecode;
using MockServer.Importers.Jars.Libraries;
using MockServer.Importers.Maven;

namespace MockServer.Importers.Jars;

/// <summary>Reads the classes of a jar, and of the jars inside it. Nothing in it is run.</summary>
internal sealed class JarReader(ContractFile jar)
{
    // One tool that writes strange code writes it in every class.
    private const int MaxCodeWarnings = 5;

    private readonly HashSet<string> _names = [];
    private readonly HashSet<string> _ownOrganizations = [];
    private readonly List<(string Place, ClassFile File)> _classes = [];
    private readonly List<TypeDefinition> _libraryTypes = [];
    private readonly List<UnreadType> _unreadTypes = [];
    private readonly LibraryCache? _cache = jar.CacheFolder is null ? null : new LibraryCache(jar.CacheFolder);
    private bool _hasClass;
    private int _codeWarnings;

    public static bool Recognizes(string name, byte[] bytes) =>
        ZipReader.IsZip(bytes) || Path.GetExtension(name).ToLowerInvariant() is ".jar" or ".war" or ".zip";

    public static Contract? Read(ContractFile jar) => new JarReader(jar).Read();

    private Contract? Read()
    {
        using var zip = new ZipReader(jar.Bytes, jar.Limits);
        var properties = JarResources.SpringProperties(zip, jar.Limits);
        var references = new ReferenceReader(properties, jar);
        Collect(zip, ClassesIn(zip), isNested: false, references);
        if (!_hasClass && !jar.Problems.HasErrors)
        {
            var isSources = zip.Entries.Any(entry => entry.HasExtension(".java"));
            jar.Problems.Error($"the archive holds no class file{(isSources ? "; it is a sources jar, so use the compiled one" : "")}");
        }

        var files = _classes.ConvertAll(entry => entry.File);
        var implementations = files
            .Where(file => !file.Self.IsAny(Access.Interface) && IsImplementation(file))
            .SelectMany(file => file.Supertypes.Skip(1).Select(name => (Name: name, File: file)))
            .ToLookup(pair => pair.Name, pair => pair.File);
        var types = _classes
            .Select(entry => Attempt(entry.Place, new ClassTranslator(entry.File, [.. implementations[entry.File.Name].Take(2)]).Translate))
            .OfType<TypeDefinition>()
            .Select(type => type with { MayHaveRoutes = true })
            .Concat(_libraryTypes)
            .Concat(UnreadServicesOf(files))
            .ToList();
        if (jar.Problems.HasErrors)
        {
            return null;
        }

        var services = ServiceFinder.Find(files, types);
        var listed = types.Select(type => services.Contains(type.Name) ? type with { IsService = true } : type);
        return new Contract(jar.Name, "jar", TypeSystem.Java, [.. listed])
        {
            UnreadTypes = _unreadTypes,
            Poms = JarResources.Poms(zip),
            SpringProperties = properties,
        };
    }

    // Of two classes with one name the first counts, so a jar's own come before its versioned ones and its libraries'.
    private void Collect(ZipReader zip, IEnumerable<(int Entry, ClassFile File)> classes, bool isNested, ReferenceReader references)
    {
        var hasClasses = false;
        foreach (var (entry, file) in classes)
        {
            hasClasses = true;
            Add(zip.PlaceOf(zip.Entries[entry]), file with { IsNested = isNested }, references);
        }

        foreach (var entry in JarsIn(zip))
        {
            // A zip of jars has no classes of its own, and then none of them is a mere library.
            if (isNested || hasClasses)
            {
                CollectLibrary(zip, entry, references);
            }
            else
            {
                using var nested = zip.OpenNested(entry, zip.Read(entry));
                Collect(nested, ClassesIn(nested), isNested: false, references);
            }
        }
    }

    /// <summary>Leaves a library packed, unless it may be part of the application.</summary>
    private void CollectLibrary(ZipReader outer, ZipEntry entry, ReferenceReader references)
    {
        var bytes = outer.Read(entry);
        if (_cache?.Find(bytes) is { } known && TryLeavePacked(bytes, known))
        {
            return;
        }

        using var zip = outer.OpenNested(entry, bytes);
        var classes = ClassesIn(zip).ToList();
        if (!jar.Problems.HasErrors && !JarsIn(zip).Any() && !classes.Exists(found => IsMarked(found.File)))
        {
            var index = LibraryIndex.Of(classes);
            if (TryLeavePacked(bytes, index))
            {
                _cache?.Keep(bytes, index);
                return;
            }
        }

        Collect(zip, classes, isNested: true, references);
    }

    private bool TryLeavePacked(byte[] bytes, LibraryIndex index)
    {
        if (_ownOrganizations.Overlaps(index.Organizations))
        {
            return false;
        }

        var library = new UnreadLibrary(bytes, jar.Limits);
        _unreadTypes.AddRange(index.Classes.Where(known => _names.Add(known.Name)).Select(library.TypeOf));
        return true;
    }

    /// <summary>Lazily, each with its place among the zip's entries.</summary>
    private IEnumerable<(int Entry, ClassFile File)> ClassesIn(ZipReader zip)
    {
        var isBoot = zip.Entries.Any(entry => entry.Name.StartsWith("BOOT-INF/", StringComparison.Ordinal));
        var entries = zip
            .Entries.Index()
            .Where(entry => entry.Item.HasExtension(".class") && !entry.Item.IsResourceFork)
            .Where(entry => !(isBoot && entry.Item.Name.StartsWith("org/springframework/boot/loader/", StringComparison.Ordinal)))
            .OrderBy(entry => entry.Item.Name.StartsWith("META-INF/", StringComparison.Ordinal));
        foreach (var (index, entry) in entries)
        {
            var bytes = zip.Read(entry);
            if (Attempt(zip.PlaceOf(entry), () => ClassFileReader.Read(bytes)) is { } file)
            {
                yield return (index, file);
            }
        }
    }

    /// <summary>The interfaces of another organization that the application provides or consumes.</summary>
    private IEnumerable<TypeDefinition> UnreadServicesOf(List<ClassFile> files)
    {
        var names = files.SelectMany(ServiceFinder.MarkedForDubbo).ToHashSet();
        return _unreadTypes.Where(type => names.Contains(type.Name)).Select(type => type.Read()).OfType<TypeDefinition>();
    }

    private void Add(string place, ClassFile file, ReferenceReader references)
    {
        _hasClass = true;
        if (!file.IsNameable || !_names.Add(file.Name))
        {
            return;
        }

        if (!file.IsNested)
        {
            _ownOrganizations.Add(file.Organization);
        }

        var referenced = references.In(file, place);
        var isLibrary = !IsMarked(file) && !_ownOrganizations.Contains(file.Organization);
        var code = ClassCodeReader.Read(file, isLibrary, warning => WarnOfCode(place, warning));
        file = file with { Code = referenced.Count == 0 ? code : code with { References = referenced }, Unread = null };

        // Most of a Boot jar is libraries, whose declarations would fill the memory if they all waited for the end.
        if (!isLibrary)
        {
            _classes.Add((place, file));
        }
        else if (Attempt(place, new ClassTranslator(file, []).Translate) is { } type)
        {
            _libraryTypes.Add(type);
        }
    }

    private void WarnOfCode(string place, string warning)
    {
        if (++_codeWarnings <= MaxCodeWarnings)
        {
            jar.Problems.Warn($"{place}: {warning}");
        }
    }

    private T? Attempt<T>(string place, Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (FormatException error)
        {
            jar.Problems.Error($"{place} is not a valid class file: {error.Message}");
            return null;
        }
    }

    private static bool IsImplementation(ClassFile file) => file.Self.Annotations.Count > 0 || file.Name.EndsWith("Impl", StringComparison.Ordinal);

    private static bool IsMarked(ClassFile file) => ReferenceReader.HasAny(file) || ServiceFinder.IsProvider(file) || BeanReader.IsFeignClient(file);

    /// <summary>Of several versions of one jar, the highest comes first.</summary>
    private static IEnumerable<ZipEntry> JarsIn(ZipReader zip) =>
        zip
            .Entries.Where(entry => entry.HasExtension(".jar") && !entry.IsResourceFork)
            .GroupBy(entry => Versions.OfFile(entry.Name)?.Name ?? entry.Name)
            .SelectMany(same => same.OrderByDescending(entry => Versions.OfFile(entry.Name)?.Version ?? "", Versions.LowestFirst));
}
