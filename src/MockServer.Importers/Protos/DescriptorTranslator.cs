using Google.Protobuf.Reflection;
using MockServer.Core.Types;
using MockServer.Core.Types.Protobuf;
using MockServer.Core.Values;
using Label = Google.Protobuf.Reflection.FieldDescriptorProto.Types.Label;

namespace MockServer.Importers.Protos;

/// <summary>Reads one file's descriptor into the type model.</summary>
internal sealed class DescriptorTranslator(FileDescriptorProto file, ProtoSymbols symbols, IReadOnlyDictionary<string, string> comments)
{
    private static readonly AnyType Json = new() { IsJson = true };

    // A descriptor set keeps comments by the path of field numbers and indexes that leads to their subject.
    private readonly ILookup<string, string> _commentsByPath = (file.SourceCodeInfo?.Location ?? []).ToLookup(
        place => string.Join('.', place.Path),
        place => (place.HasLeadingComments ? place.LeadingComments : place.TrailingComments).Trim()
    );

    public IEnumerable<TypeDefinition> Translate() =>
        file
            .MessageType.SelectMany((message, i) => Message(message, file.Package, $"{FileDescriptorProto.MessageTypeFieldNumber}.{i}"))
            .Concat(file.EnumType.Select((type, i) => Enum(type, file.Package, $"{FileDescriptorProto.EnumTypeFieldNumber}.{i}")))
            .Concat(file.Service.Select((service, i) => Service(service, $"{FileDescriptorProto.ServiceFieldNumber}.{i}")));

    private static TypeRef? JsonFormOf(string name, IReadOnlyList<Field> fields)
    {
        const string Package = "google.protobuf.";
        if (!name.StartsWith(Package, StringComparison.Ordinal))
        {
            return null;
        }

        var wrapped = fields is [{ Name: "value", Type: ScalarType only }] ? only : null;
        return name[Package.Length..] switch
        {
            "Timestamp" => new ScalarType(ScalarKind.Instant),
            "Duration" => new ScalarType(ScalarKind.ProtoDuration),
            "FieldMask" => new ScalarType(ScalarKind.FieldMask),
            "Struct" => new MapType(new ScalarType(ScalarKind.String), Json),
            "ListValue" => new ListType(Json),
            "Value" => Json,
            _ when wrapped is not null && name.EndsWith("Value", StringComparison.Ordinal) => new ScalarType(wrapped.Kind),
            _ => null,
        };
    }

    private static ProtoEncoding EncodingOf(FieldDescriptorProto field) => (ProtoEncoding)field.Type;

    private static TypeRef TypeOf(FieldDescriptorProto field) =>
        EncodingOf(field).Kind() is { } kind ? new ScalarType(kind) : new NamedType(field.TypeName.TrimStart('.'));

    private string? Comment(string name, string path) =>
        comments.GetValueOrDefault(name) ?? _commentsByPath[path].FirstOrDefault(text => text.Length > 0);

    private IEnumerable<TypeDefinition> Message(DescriptorProto message, string scope, string path)
    {
        if (message.Options?.MapEntry == true)
        {
            return [];
        }

        var name = ProtoSymbols.Join(scope, message.Name);
        List<Field> fields =
        [
            .. message.Field.Select(
                (field, i) => Field(field, message, Comment($"{name}.{field.Name}", $"{path}.{DescriptorProto.FieldFieldNumber}.{i}"))
            ),
        ];
        var own = new TypeDefinition(name)
        {
            Description = Comment(name, path),
            Fields = fields,
            AliasOf = JsonFormOf(name, fields),
        };
        var messages = message.NestedType.SelectMany((nested, i) => Message(nested, name, $"{path}.{DescriptorProto.NestedTypeFieldNumber}.{i}"));
        var enums = message.EnumType.Select((type, i) => Enum(type, name, $"{path}.{DescriptorProto.EnumTypeFieldNumber}.{i}"));
        return [own, .. messages, .. enums];
    }

    private Field Field(FieldDescriptorProto field, DescriptorProto owner, string? comment)
    {
        var features = file.Options?.Features?.Clone() ?? new FeatureSet();
        features.MergeFrom(field.Options?.Features);
        var isProto2 = file.Syntax is "" or "proto2";
        var isDelimited = EncodingOf(field) == ProtoEncoding.Message && features.MessageEncoding == FeatureSet.Types.MessageEncoding.Delimited;
        var type = TypeOf(field);
        var proto = new ProtoField(field.Number, isDelimited ? ProtoEncoding.Group : EncodingOf(field));
        if (symbols.MapEntry(field.TypeName) is { Field: [var key, var item] })
        {
            type = new MapType(TypeOf(key), TypeOf(item));
            proto = proto with { Encoding = EncodingOf(item), KeyEncoding = EncodingOf(key), Zero = MapValue.Empty };
        }
        else if (field.Label == Label.Repeated)
        {
            var packs = field.Options is { HasPacked: true } options
                ? options.Packed
                : !isProto2 && features.RepeatedFieldEncoding != FeatureSet.Types.RepeatedFieldEncoding.Expanded;
            type = new ListType(type);
            proto = proto with { IsPacked = packs && proto.Encoding.CanBePacked(), Zero = ListValue.Empty };
        }
        else if (
            !field.HasOneofIndex
            && !field.Proto3Optional
            && (file.Syntax == "proto3" || features.FieldPresence == FeatureSet.Types.FieldPresence.Implicit)
        )
        {
            proto = proto with { Zero = ZeroOf(field) };
        }

        var isRequired = field.Label == Label.Required || features.FieldPresence == FeatureSet.Types.FieldPresence.LegacyRequired;
        var facets = comment is null && !isRequired ? Facets.None : new Facets { Description = comment, IsRequired = isRequired };
        var name = field.JsonName.Length > 0 ? field.JsonName : ProtoSymbols.CamelCase(field.Name);
        return new Field(name, type with { Facets = facets })
        {
            Alias = name == field.Name ? null : field.Name,
            OneOf = field.HasOneofIndex && !field.Proto3Optional ? owner.OneofDecl.ElementAtOrDefault(field.OneofIndex)?.Name : null,
            Proto = proto,
        };
    }

    private Value? ZeroOf(FieldDescriptorProto field) =>
        EncodingOf(field).Kind() switch
        {
            null => Value.Optional(symbols.FirstConstant(field.TypeName)),
            ScalarKind.Boolean => BoolValue.False,
            ScalarKind.String or ScalarKind.Bytes => "",
            { } number => ScalarConversion.Convert(0, number, TimeZoneInfo.Utc),
        };

    private TypeDefinition Enum(EnumDescriptorProto type, string scope, string path) =>
        new(ProtoSymbols.Join(scope, type.Name))
        {
            Description = Comment(ProtoSymbols.Join(scope, type.Name), path),
            Constants = [.. type.Value.Select(constant => new EnumConstant(constant.Name, constant.Number))],
            IsNumbered = true,
        };

    private TypeDefinition Service(ServiceDescriptorProto service, string path)
    {
        var name = ProtoSymbols.Join(file.Package, service.Name);
        var operations = service.Method.Select(
            (method, i) =>
                new Operation(
                    method.Name,
                    [new Parameter(null, new NamedType(method.InputType.TrimStart('.')))],
                    new NamedType(method.OutputType.TrimStart('.'))
                )
                {
                    Description = Comment($"{name}.{method.Name}", $"{path}.{ServiceDescriptorProto.MethodFieldNumber}.{i}"),
                    StreamsRequests = method.ClientStreaming,
                    StreamsReplies = method.ServerStreaming,
                }
        );
        return new TypeDefinition(name)
        {
            Description = Comment(name, path),
            IsService = true,
            IsAbstract = true,
            Operations = [.. operations],
        };
    }
}
