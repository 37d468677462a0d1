using Google.Protobuf.Reflection;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;
using MockServer.Importers.Protos.Syntax;

namespace MockServer.Importers.Protos;

/// <summary>Turns .proto files, with all that they import, into descriptors.</summary>
/// <param name="contractName">A problem in any other file names that file.</param>
internal sealed class ProtoCompiler(ProtoSources sources, string contractName, Limits limits, Problems problems)
{
    private static readonly FileDescriptorProto OptionTypes = DescriptorReflection.Descriptor.ToProto();

    private readonly Queue<string> _pending = [];
    private readonly HashSet<string> _seen = [];
    private readonly HashSet<string> _missing = [];
    private readonly OrderedDictionary<string, ParsedProto> _files = [];

    /// <summary>By the full name of a message, field, enum, service or method.</summary>
    public Dictionary<string, string> Comments { get; } = [];

    public bool LacksImports { get; private set; }

    /// <summary>Empty if there are errors. A type that a missing import may define keeps its name as it is written.</summary>
    public IReadOnlyList<FileDescriptorProto> Compile(IEnumerable<string> names)
    {
        var roots = names.ToHashSet();
        roots.ToList().ForEach(Enqueue);
        while (_pending.TryDequeue(out var name))
        {
            Load(name, isRoot: roots.Contains(name));
        }

        if (problems.HasErrors)
        {
            return [];
        }

        List<FileDescriptorProto> descriptors = [.. _files.Values.Select(file => file.Descriptor)];
        var symbols = new ProtoSymbols([OptionTypes, .. descriptors]);
        foreach (var (name, file) in _files)
        {
            Link(name, file, symbols);
        }

        foreach (var (name, file) in _files)
        {
            ApplyOptions(name, file, symbols, isRoot: roots.Contains(name));
        }

        return problems.HasErrors ? [] : descriptors;
    }

    // Clients of reflection take a descriptor's name for a relative path.
    public static string DescriptorName(string name) => name.Replace("..", "__").Replace('"', '_').Replace(':', '_').TrimStart('/');

    private void Enqueue(string name)
    {
        if (_seen.Add(name))
        {
            _pending.Enqueue(name);
        }
    }

    private void Load(string name, bool isRoot)
    {
        try
        {
            var bytes = sources.Read(name) ?? throw new DocumentException("the file cannot be read");
            var file = ProtoParser.Parse(TextDecoding.Decode(bytes, problems).ReplaceLineEndings("\n"), limits);
            file.Descriptor.Name = DescriptorName(name);
            _files[file.Descriptor.Name] = file;
            file.Imports.ForEach(import => Follow(import, name, file.Descriptor, isRoot));
            foreach (var (symbol, comment) in file.Declared.Where(declared => declared.Value is not null))
            {
                Comments[ProtoSymbols.Join(file.Descriptor.Package, symbol)] = comment!;
            }
        }
        catch (DocumentException error)
        {
            Add(name, error.Position, error.Message);
        }
    }

    /// <summary>The import is spelled as the file that was found, so that one file is never read under two names.</summary>
    private void Follow(ProtoImport import, string importer, FileDescriptorProto descriptor, bool isRoot)
    {
        if (sources.Find(import.Path, importer) is not { } found)
        {
            // Any other importer is a contract of its own, and says it there.
            LacksImports = true;
            if (isRoot && _missing.Add(import.Path))
            {
                var message = $"the import '{Wording.Shorten(import.Path)}' is missing, or several files have that name; add it under that path";
                Add(importer, import.Position, message, isWarning: true);
            }

            return;
        }

        Enqueue(found);
        if (!descriptor.Dependency.Contains(DescriptorName(found)))
        {
            if (import.IsPublic)
            {
                descriptor.PublicDependency.Add(descriptor.Dependency.Count);
            }

            descriptor.Dependency.Add(DescriptorName(found));
        }
    }

    /// <summary>The file, its imports, and what those pass on with <c>import public</c>.</summary>
    private HashSet<string> VisibleFrom(FileDescriptorProto file)
    {
        HashSet<string> visible = [file.Name];
        var pending = new Queue<string>(file.Dependency);
        while (pending.TryDequeue(out var name))
        {
            var imported = _files[name].Descriptor;
            foreach (var index in visible.Add(name) ? imported.PublicDependency : [])
            {
                pending.Enqueue(imported.Dependency[index]);
            }
        }

        return visible;
    }

    private void Link(string name, ParsedProto file, ProtoSymbols symbols)
    {
        var visible = VisibleFrom(file.Descriptor);
        foreach (var use in file.Uses)
        {
            var known = ProtoSymbols
                .Meanings(ProtoSymbols.Join(file.Descriptor.Package, use.Scope), use.Name)
                .Where(symbols.FilesOf.ContainsKey)
                .ToList();
            var found = known.Find(type => symbols.FilesOf[type].Exists(visible.Contains));

            // protoc would ask for the import, which the reader of a flat upload may have resolved to another copy.
            if (found is null && known is [var unimported, ..] && symbols.FilesOf[unimported].Find(_files.ContainsKey) is { } home)
            {
                found = unimported;
                visible.Add(home);
                file.Descriptor.Dependency.Add(home);
            }

            use.Assign(found ?? use.Name.TrimStart('.'), found is not null && symbols.Message(found) is null);
            if (found is null && !LacksImports)
            {
                Add(name, use.Position, $"no file defines the type '{Wording.Shorten(use.Name)}'");
            }
        }
    }

    private void ApplyOptions(string name, ParsedProto file, ProtoSymbols symbols, bool isRoot)
    {
        foreach (var (scope, option, target) in file.Options)
        {
            try
            {
                new OptionEncoder(symbols, ProtoSymbols.Join(file.Descriptor.Package, scope)).Apply(option, target);
            }
            catch (FormatException error) when (isRoot && !(LacksImports && option.IsExtension))
            {
                Add(name, option.Position, $"the option is passed over: {error.Message}", isWarning: true);
            }
            catch (FormatException)
            {
                // Its import has been named already, or its file reports it. A custom option changes nothing on the wire.
            }
        }
    }

    private void Add(string file, SourcePosition position, string message, bool isWarning = false)
    {
        if (DescriptorName(file) == DescriptorName(contractName))
        {
            problems.Add(new Problem("", position, message, isWarning));
            return;
        }

        var place = position.IsKnown ? $"{file}:{position.Line}:{position.Column}" : file;
        problems.Add(new Problem(place, default, message, isWarning));
    }
}
