using System.Text;
using System.Text.RegularExpressions;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Types;
using MockServer.Importers.Archives;

namespace MockServer.Importers.Protos;

/// <summary>Reads .proto source, a zip of it, or a descriptor set.</summary>
internal static partial class ProtoReader
{
    private const int LongestSniff = 8192;

    private static readonly string[] SetExtensions = [".pb", ".desc", ".protoset", ".binpb"];

    // What a rule may name although no file imports it: error details, the content of an Any, and the health service.
    private static readonly string[] AlwaysKnown =
    [
        "google/rpc/status.proto",
        "google/rpc/error_details.proto",
        "google/protobuf/timestamp.proto",
        "google/protobuf/struct.proto",
        "google/protobuf/wrappers.proto",
        "google/protobuf/field_mask.proto",
        "google/protobuf/empty.proto",
        "grpc/health/v1/health.proto",
    ];

    private static readonly Lazy<Contract> Standard = new(() =>
    {
        var builtIn = new ProtoSources(new Dictionary<string, byte[]>(), IContractFiles.None, Limits.Default);
        var compiler = new ProtoCompiler(builtIn, "", Limits.Default, new Problems());
        return Translate("", compiler.Compile(AlwaysKnown), _ => false, compiler.Comments);
    });

    public static bool RecognizesSource(string name, byte[] bytes)
    {
        if (ZipReader.IsZip(bytes))
        {
            return HoldsOnlyProtos(bytes);
        }

        var start = bytes.AsSpan(0, Math.Min(bytes.Length, LongestSniff));
        return ProtoSources.IsProto(name) || (!Path.HasExtension(name) && SyntaxLine().IsMatch(Encoding.UTF8.GetString(start)));
    }

    /// <summary>A set starts with its first file, and that with its name.</summary>
    public static bool RecognizesDescriptorSet(string name, byte[] bytes) =>
        SetExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)
        || (bytes is [0x0A, >= 0x80, ..] && bytes.AsSpan(0, Math.Min(bytes.Length, 256)).IndexOf(".proto\u0012"u8) > 0);

    public static Contract? ReadSource(ContractFile file)
    {
        var own = ZipReader.IsZip(file.Bytes) ? ProtoSources.Unzip(file.Bytes, file.Limits) : new() { [file.Name] = file.Bytes };
        var compiler = new ProtoCompiler(new ProtoSources(own, file.Files, file.Limits), file.Name, file.Limits, file.Problems);
        var ownNames = own.Keys.Select(ProtoCompiler.DescriptorName).ToHashSet();

        // A zip often carries protobuf's own source tree, which is built in.
        var roots = own.Keys.Where(name => own.Count == 1 || !$"/{name}".Contains("/google/protobuf/", StringComparison.Ordinal));
        return Finish(file, compiler.Compile(roots), ownNames.Contains, compiler.Comments, compiler.LacksImports);
    }

    public static Contract? ReadDescriptorSet(ContractFile file)
    {
        var own = ParseSet(file.Bytes);
        var ownNames = own.Select(descriptor => descriptor.Name).ToHashSet();
        var sources = new ProtoSources(new Dictionary<string, byte[]>(), file.Files, file.Limits);
        var (imported, lacksImports) = (new List<string>(), false);
        foreach (var descriptor in own)
        {
            foreach (var (index, import) in descriptor.Dependency.Index().Where(import => !ownNames.Contains(import.Item)).ToList())
            {
                if (sources.Find(import, descriptor.Name) is { } found)
                {
                    imported.Add(found);
                    descriptor.Dependency[index] = ProtoCompiler.DescriptorName(found);
                }
                else
                {
                    lacksImports = true;
                    file.Problems.Warn($"the import '{Wording.Shorten(import)}' is missing; add it, or run protoc with --include_imports");
                }
            }
        }

        var compiler = new ProtoCompiler(sources, file.Name, file.Limits, file.Problems);
        List<FileDescriptorProto> all = [.. own.Concat(compiler.Compile(imported)).DistinctBy(descriptor => descriptor.Name)];
        return Finish(file, all, ownNames.Contains, compiler.Comments, lacksImports || compiler.LacksImports);
    }

    [GeneratedRegex("""^\W?\s*(syntax\s*=\s*["']proto[23]|edition\s*=\s*["']20)""", RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex SyntaxLine();

    private static List<FileDescriptorProto> ParseSet(byte[] bytes)
    {
        try
        {
            var files = FileDescriptorSet.Parser.ParseFrom(bytes).File;
            return files.Count > 0 && files.All(file => file.HasName) ? [.. files] : throw new FormatException("the descriptor set has no files");
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new FormatException($"the file is cut short or no descriptor set (protoc --descriptor_set_out): {error.Message}");
        }
    }

    private static bool HoldsOnlyProtos(byte[] bytes)
    {
        try
        {
            using var zip = new ZipReader(bytes, Limits.Default);
            return zip.Entries.Any(entry => ProtoSources.IsProto(entry.Name))
                && !zip.Entries.Any(entry => entry.HasExtension(".class") || entry.HasExtension(".jar"));
        }
        catch (FormatException)
        {
            // The jar reader takes every other zip, and says what is wrong with it.
            return false;
        }
    }

    private static Contract? Finish(
        ContractFile file,
        IReadOnlyList<FileDescriptorProto> descriptors,
        Func<string, bool> isOwn,
        Dictionary<string, string> comments,
        bool lacksImports
    )
    {
        var symbols = new ProtoSymbols(descriptors);
        symbols.Flaws.ToList().ForEach(file.Problems.Error);
        var undefined = string.Join(", ", symbols.Undefined.Take(10));
        if (undefined.Length > 0 && !lacksImports)
        {
            file.Problems.Error($"no file defines {undefined}");
        }

        if (file.Problems.HasErrors)
        {
            return null;
        }

        var missing = new MissingImports(symbols);
        descriptors.ToList().ForEach(missing.CutFrom);
        var standard = Standard.Value;
        var contract = Translate(file.Name, descriptors, isOwn, comments);
        var types = contract.Types.Select(type => missing.Losses.TryGetValue(type.Name, out var lost) ? type with { Losses = lost } : type).ToList();
        if (types.Exists(type => type is { IsBorrowed: false, Losses.Count: > 0 }))
        {
            file.Problems.Warn($"no file defines {undefined}, so the fields that need them are left out until the imports arrive");
        }

        return contract with
        {
            Types = [.. types.Concat(standard.Types).DistinctBy(type => type.Name)],
            ProtoFiles = [.. standard.ProtoFiles, .. contract.ProtoFiles],
        };
    }

    private static Contract Translate(
        string name,
        IReadOnlyList<FileDescriptorProto> descriptors,
        Func<string, bool> isOwn,
        Dictionary<string, string> comments
    )
    {
        var symbols = new ProtoSymbols(descriptors);

        // Many sets and zips carry their own copy of Google's files, and none of those copies overrides another.
        bool IsBorrowed(FileDescriptorProto file) => !isOwn(file.Name) || (file.Service.Count == 0 && ProtoSources.IsBuiltIn(file.Name));
        IEnumerable<TypeDefinition> TypesOf(FileDescriptorProto file)
        {
            var declared = new DescriptorTranslator(file, symbols, comments).Translate();
            return IsBorrowed(file) ? declared.Select(type => type with { IsBorrowed = true, IsService = false }) : declared;
        }

        var types = descriptors.OrderBy(IsBorrowed).SelectMany(TypesOf);
        return new Contract(name, "proto", TypeSystem.Protobuf, [.. types]) { ProtoFiles = [.. descriptors.Select(file => file.ToByteArray())] };
    }
}
