using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using MockServer.Core;
using MockServer.Core.Types;
using MockServer.Core.Types.Protobuf;
using WireType = Google.Protobuf.WireFormat.WireType;

namespace MockServer.Grpc.Protobuf;

/// <summary>Decodes protobuf messages by their contract. The limits count for all that one instance reads.</summary>
internal sealed class MessageReader(TypeCatalog types, Limits limits)
{
    private static readonly ConditionalWeakTable<TypeDefinition, Dictionary<int, int>> PositionsByNumber = [];

    private int _depth;
    private long _values;

    /// <exception cref="FormatException">The bytes are no such message.</exception>
    /// <exception cref="LimitExceededException">It is too deep or has too many parts.</exception>
    public Typed Read(ReadOnlyMemory<byte> bytes, TypeRef type)
    {
        var definition = types.DefinitionOf(type);
        if (++_depth > limits.MaxDepth)
        {
            throw LimitExceededException.Depth(limits);
        }

        var message = ReadFields(bytes, definition);
        var result = definition switch
        {
            { AliasOf: not null } => WellKnownTypes.Fold(message, definition),
            { Name: ProtoJson.Any } => Unpack(message),
            _ => message,
        };
        _depth--;
        return result;
    }

    private static ReadOnlyMemory<byte> Join(List<ReadOnlyMemory<byte>> parts)
    {
        if (parts is [var only])
        {
            return only;
        }

        var joined = new ArrayBufferWriter<byte>();
        parts.ForEach(part => joined.Write(part.Span));
        return joined.WrittenMemory;
    }

    // Of a oneof's fields, the last on the wire wins.
    private static void ClearOneOf(string oneOf, IReadOnlyList<Field> fields, object?[] slots)
    {
        for (var i = 0; i < slots.Length; i++)
        {
            if (fields[i].OneOf == oneOf)
            {
                slots[i] = null;
            }
        }
    }

    private TypedObject ReadFields(ReadOnlyMemory<byte> bytes, TypeDefinition type)
    {
        var fields = type.Fields;
        var positions = PositionsByNumber.GetValue(type, static type =>
            type.Fields.Index().ToDictionary(field => field.Item.Proto!.Number, field => field.Index)
        );

        // A field that was not sent costs memory too, because rules see its zero.
        Count(fields.Count / 4);
        var slots = new object?[fields.Count];
        for (var cursor = new FieldCursor(bytes, limits); !cursor.IsAtEnd;)
        {
            var raw = cursor.Next();
            if (positions.TryGetValue(raw.Number, out var position) && Merge(slots[position], raw, fields[position]) is { } merged)
            {
                if (slots[position] is null && fields[position].OneOf is { } oneOf)
                {
                    ClearOneOf(oneOf, fields, slots);
                }

                slots[position] = merged;
            }
        }

        var message = new TypedObject(type.Name);
        for (var i = 0; i < slots.Length; i++)
        {
            if (slots[i] is { } slot)
            {
                message.Fields.Add((fields[i].Name, slot as Typed ?? Read(Join((List<ReadOnlyMemory<byte>>)slot), fields[i].Type)));
            }
        }

        return message;
    }

    /// <summary>What a field holds after one more occurrence. A message stays bytes for now, since it may come in parts.</summary>
    /// <returns>Null for the wrong wire type, which protobuf takes for an unknown field.</returns>
    private object? Merge(object? earlier, RawField raw, Field field)
    {
        Count(1);
        var encoding = field.Proto!.Encoding;
        var fits = raw.Type == RawField.TypeOf(encoding);
        switch (field.Type)
        {
            case MapType type when raw.Type == WireType.LengthDelimited:
                var map = earlier as TypedMap ?? new TypedMap(null);
                map.Entries.Add(ReadEntry(raw.Bytes, type, field.Proto));
                return map;
            case ListType type when fits || (raw.Type == WireType.LengthDelimited && encoding.CanBePacked()):
                var list = earlier as TypedList ?? new TypedList(null);
                list.Items.AddRange(fits ? [ReadValue(raw, type.Item, encoding)] : ReadPacked(raw.Bytes, type.Item, encoding));
                return list;
            case NamedType when fits && encoding != ProtoEncoding.Enum:
                var parts = earlier as List<ReadOnlyMemory<byte>> ?? [];
                parts.Add(raw.Bytes);
                return parts;
            default:
                return fits && field.Type is not MapType ? ReadValue(raw, field.Type, encoding) : null;
        }
    }

    private IEnumerable<Typed> ReadPacked(ReadOnlyMemory<byte> bytes, TypeRef type, ProtoEncoding encoding)
    {
        for (var cursor = new FieldCursor(bytes, limits); !cursor.IsAtEnd; Count(1))
        {
            yield return ReadValue(default(RawField) with { Bits = cursor.Bits(RawField.TypeOf(encoding)) }, type, encoding);
        }
    }

    private (Typed Key, Typed Value) ReadEntry(ReadOnlyMemory<byte> bytes, MapType type, ProtoField proto)
    {
        var key = default(RawField);
        var item = default(RawField);
        for (var cursor = new FieldCursor(bytes, limits); !cursor.IsAtEnd;)
        {
            var raw = cursor.Next();
            key = raw.Number == 1 ? raw : key;
            item = raw.Number == 2 ? raw : item;
        }

        return (ReadValue(key, type.Key, proto.KeyEncoding), ReadValue(item, type.Item, proto.Encoding));
    }

    private Typed ReadValue(RawField raw, TypeRef type, ProtoEncoding encoding) =>
        encoding switch
        {
            ProtoEncoding.Message or ProtoEncoding.Group => Read(raw.Bytes, type),
            ProtoEncoding.Enum => ReadEnum((int)raw.Bits, types.DefinitionOf(type)),
            ProtoEncoding.Bytes => new TypedScalar(ScalarKind.Bytes, Convert.ToBase64String(raw.Bytes.Span)),
            ProtoEncoding.String => Utf8.IsValid(raw.Bytes.Span)
                ? TypedScalar.Of(Encoding.UTF8.GetString(raw.Bytes.Span))
                : throw new FormatException($"found text that is not UTF-8 in field {raw.Number}"),
            _ => new TypedScalar(encoding.Kind()!.Value, ProtoNumbers.FromBits(raw.Bits, encoding)),
        };

    private static TypedEnum ReadEnum(int number, TypeDefinition type) =>
        new(type.Name, type.Constants?.FirstOrDefault(constant => constant.Number == number)?.Name ?? number.ToString());

    /// <summary>A message that no contract defines stays base64.</summary>
    private TypedObject Unpack(TypedObject any)
    {
        if (any["typeUrl"] is not TypedScalar url)
        {
            return new TypedObject(ProtoJson.Any);
        }

        var packed = any["value"] as TypedScalar ?? new TypedScalar(ScalarKind.Bytes, "");
        var value = types.PackedTypeOf(url) is { } type ? Read(Convert.FromBase64String(packed.Value.ToText()), type) : packed;
        return new TypedObject(ProtoJson.Any) { Fields = [("@type", url), ("value", value)] };
    }

    private void Count(int values)
    {
        if ((_values += values) > limits.MaxExpandedValues)
        {
            throw new LimitExceededException("The number of values in one request", "max-expanded-values", limits.MaxExpandedValues);
        }
    }
}
