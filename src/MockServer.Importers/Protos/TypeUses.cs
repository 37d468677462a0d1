extern alias Parser;

using Parser::Google.Protobuf.Reflection;
using FieldType = Parser::Google.Protobuf.Reflection.FieldDescriptorProto.Type;

namespace MockServer.Importers.Protos;

/// <summary>
/// The parser ignores letter case when it looks up a type, and so may take a nested <c>STATUS</c> for <c>Status</c>.
/// This notes each name as it was written, and looks it up again as protoc does.
/// </summary>
internal sealed class TypeUses
{
    private readonly Dictionary<string, FieldType> _declared = [];
    private readonly List<(string Scope, string Name, Action<string, FieldType> Assign)> _uses = [];

    /// <param name="set">Parsed, and not yet processed.</param>
    public TypeUses(FileDescriptorSet set)
    {
        foreach (var file in set.Files)
        {
            var scope = string.IsNullOrEmpty(file.Package) ? "" : "." + file.Package;
            Add(scope, file.MessageTypes, file.EnumTypes);
            foreach (var method in file.Services.SelectMany(service => service.Methods))
            {
                _uses.Add((scope, method.InputType, (name, _) => method.InputType = name));
                _uses.Add((scope, method.OutputType, (name, _) => method.OutputType = name));
            }
        }
    }

    public void Correct()
    {
        foreach (var (scope, name, assign) in _uses)
        {
            var parts = scope.Split('.');
            var innermostFirst = Enumerable.Range(1, parts.Length).Reverse().Select(depth => string.Join('.', parts.Take(depth).Append(name)));
            if (innermostFirst.FirstOrDefault(_declared.ContainsKey) is { } found)
            {
                assign(found, _declared[found]);
            }
        }
    }

    private void Add(string scope, List<DescriptorProto> messages, List<EnumDescriptorProto> enums)
    {
        enums.ForEach(type => _declared[$"{scope}.{type.Name}"] = FieldType.TypeEnum);
        foreach (var message in messages)
        {
            var name = $"{scope}.{message.Name}";
            _declared[name] = FieldType.TypeMessage;
            foreach (var field in message.Fields.Where(field => !string.IsNullOrEmpty(field.TypeName) && field.type != FieldType.TypeGroup))
            {
                _uses.Add((name, field.TypeName, (found, kind) => (field.TypeName, field.type) = (found, kind)));
            }

            Add(name, message.NestedTypes, message.EnumTypes);
        }
    }
}
