using Google.Protobuf;
using Google.Protobuf.Reflection;
using MockServer.Core;
using MockServer.Core.Contracts;

namespace MockServer.Grpc.Standard;

/// <summary>The proto files of all contracts, by what they declare. A look-up gives a file and all that it imports, or null.</summary>
internal sealed class DescriptorIndex
{
    private static readonly ServiceDescriptor[] Standard =
    [
        global::Grpc.Health.V1.Health.Descriptor,
        global::Grpc.Reflection.V1.ServerReflection.Descriptor,
        global::Grpc.Reflection.V1Alpha.ServerReflection.Descriptor,
    ];

    private readonly Dictionary<string, FileDescriptorProto> _byName = [];
    private readonly Dictionary<string, string> _fileOfSymbol = [];
    private readonly Dictionary<(string Type, int Number), string> _fileOfExtension = [];

    public DescriptorIndex(ContractSet contracts)
    {
        var files = Standard
            .Select(service => service.File.ToProto())
            .Concat(contracts.All.SelectMany(contract => contract.ProtoFiles).Distinct().Select(FileDescriptorProto.Parser.ParseFrom));
        foreach (var file in files)
        {
            _byName[file.Name] = file;
            var scope = file.Package.Length == 0 ? "" : file.Package + ".";
            Add(
                file.Name,
                scope,
                file.Service.SelectMany(service => service.Method.Select(method => $"{service.Name}.{method.Name}").Append(service.Name))
            );
            Add(file.Name, scope, file.MessageType, file.EnumType, file.Extension);
        }

        Services = [.. contracts.TypesOf(Protocol.Grpc).Services.Select(service => service.Name).Union(Standard.Select(service => service.FullName))];
    }

    public IReadOnlyList<string> Services { get; }

    public IEnumerable<ByteString>? FileOfSymbol(string symbol) => FileNamed(_fileOfSymbol.GetValueOrDefault(symbol.TrimStart('.')));

    public IEnumerable<ByteString>? FileOfExtension(string type, int number) => FileNamed(_fileOfExtension.GetValueOrDefault((type, number)));

    public IEnumerable<int> ExtensionsOf(string type) => _fileOfExtension.Keys.Where(key => key.Type == type).Select(key => key.Number);

    public IEnumerable<ByteString>? FileNamed(string? name)
    {
        if (name is null || !_byName.TryGetValue(name, out var first))
        {
            return null;
        }

        var (files, seen) = (new List<FileDescriptorProto> { first }, new HashSet<string> { name });
        for (var i = 0; i < files.Count; i++)
        {
            files.AddRange(files[i].Dependency.Where(seen.Add).Select(_byName.GetValueOrDefault).OfType<FileDescriptorProto>());
        }

        return files.Select(file => file.ToByteString());
    }

    private void Add(
        string file,
        string scope,
        IEnumerable<DescriptorProto> messages,
        IEnumerable<EnumDescriptorProto> enums,
        IList<FieldDescriptorProto> extensions
    )
    {
        Add(
            file,
            scope,
            enums.SelectMany(type => type.Value.Select(constant => constant.Name).Append(type.Name)).Concat(extensions.Select(field => field.Name))
        );
        foreach (var extension in extensions)
        {
            _fileOfExtension[(extension.Extendee.TrimStart('.'), extension.Number)] = file;
        }

        foreach (var message in messages)
        {
            Add(file, scope, message.Field.Select(field => $"{message.Name}.{field.Name}").Append(message.Name));
            Add(file, $"{scope}{message.Name}.", message.NestedType, message.EnumType, message.Extension);
        }
    }

    private void Add(string file, string scope, IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            _fileOfSymbol[scope + name] = file;
        }
    }
}
