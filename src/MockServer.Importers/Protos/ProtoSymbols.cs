using System.Text;
using Google.Protobuf.Reflection;
using MockServer.Core.Types.Protobuf;

namespace MockServer.Importers.Protos;

/// <summary>The messages and enums of some files, by the names that fields and methods refer to them with.</summary>
internal sealed class ProtoSymbols
{
    public const int HighestFieldNumber = (1 << 29) - 1;

    private readonly IReadOnlyList<FileDescriptorProto> _files;
    private readonly Dictionary<string, DescriptorProto> _messages = [];
    private readonly Dictionary<string, EnumDescriptorProto> _enums = [];
    private readonly Dictionary<string, FieldDescriptorProto> _extensions = [];

    public ProtoSymbols(IReadOnlyList<FileDescriptorProto> files)
    {
        _files = files;
        foreach (var file in files)
        {
            Add(file.Name, file.Package, file.MessageType, file.EnumType, file.Extension);
        }
    }

    /// <summary>By each type's name, the files that define it.</summary>
    public Dictionary<string, List<string>> FilesOf { get; } = [];

    /// <summary>The types that are used and that none of the files defines.</summary>
    public IEnumerable<string> Undefined =>
        _messages
            .Values.SelectMany(message => message.Field)
            .Where(Lacks)
            .Select(member => member.TypeName)
            .Concat(
                _files
                    .SelectMany(file => file.Service)
                    .SelectMany(service => service.Method)
                    .SelectMany(method => new[] { method.InputType, method.OutputType })
                    .Where(name => !_messages.ContainsKey(name))
            )
            .Select(name => name.TrimStart('.'))
            .Distinct();

    /// <summary>What would make a message ambiguous on the wire.</summary>
    public IEnumerable<string> Flaws =>
        _messages.SelectMany(message =>
            message
                .Value.Field.GroupBy(member => member.Number)
                .Where(number => number.Count() > 1 || number.Key is < 1 or > HighestFieldNumber)
                .Select(number => $"{message.Key[1..]}: the field number {number.Key} is {(number.Count() > 1 ? "used twice" : "out of range")}")
        );

    public static string Join(string scope, string name) => scope.Length == 0 || name.Length == 0 ? scope + name : $"{scope}.{name}";

    /// <summary>The full names that a written name may mean, from the innermost scope outwards.</summary>
    public static IEnumerable<string> Meanings(string scope, string name)
    {
        for (var end = name.StartsWith('.') ? 0 : scope.Length; end > 0; end = scope.LastIndexOf('.', end - 1))
        {
            yield return $".{scope[..end]}.{name}";
        }

        yield return "." + name.TrimStart('.');
    }

    public static string CamelCase(string name)
    {
        var camel = new StringBuilder();
        for (var i = 0; i < name.Length; i++)
        {
            if (name[i] != '_')
            {
                var startsWord = i > 0 && name[i - 1] == '_';
                camel.Append(startsWord ? char.ToUpperInvariant(name[i]) : name[i]);
            }
        }

        return camel.ToString();
    }

    public DescriptorProto? Message(string typeName) => _messages.GetValueOrDefault(typeName);

    public FieldDescriptorProto? Extension(string scope, string name) =>
        Meanings(scope, name).Select(_extensions.GetValueOrDefault).FirstOrDefault(found => found is not null);

    public int? NumberOf(string typeName, string constant) =>
        _enums.GetValueOrDefault(typeName)?.Value.FirstOrDefault(value => value.Name == constant)?.Number;

    public bool Lacks(FieldDescriptorProto field)
    {
        var isNamed = field.HasTypeName || ((ProtoEncoding)field.Type).Kind() is null;
        var isEnum = field.Type == FieldDescriptorProto.Types.Type.Enum;
        return isNamed && !(isEnum ? _enums.ContainsKey(field.TypeName) : _messages.ContainsKey(field.TypeName));
    }

    public DescriptorProto? MapEntry(string typeName) => _messages.GetValueOrDefault(typeName) is { Options.MapEntry: true } entry ? entry : null;

    public string? FirstConstant(string typeName) => _enums.GetValueOrDefault(typeName)?.Value.FirstOrDefault()?.Name;

    private void Add(
        string file,
        string scope,
        IEnumerable<DescriptorProto> messages,
        IEnumerable<EnumDescriptorProto> enums,
        IEnumerable<FieldDescriptorProto> extensions
    )
    {
        string Define(string name)
        {
            var full = '.' + Join(scope, name);
            FilesOf.TryAdd(full, []);
            FilesOf[full].Add(file);
            return full;
        }

        foreach (var extension in extensions)
        {
            _extensions['.' + Join(scope, extension.Name)] = extension;
        }

        foreach (var type in enums)
        {
            _enums[Define(type.Name)] = type;
        }

        foreach (var message in messages)
        {
            _messages[Define(message.Name)] = message;
            Add(file, Join(scope, message.Name), message.NestedType, message.EnumType, message.Extension);
        }
    }
}
