using MockServer.Core;
using MockServer.Core.Types;
using MockServer.Core.Types.Protobuf;
using WireType = Google.Protobuf.WireFormat.WireType;

namespace MockServer.Grpc.Protobuf;

/// <summary>Encodes a value that has been bound to a protobuf message, in the order of its field numbers.</summary>
internal sealed class MessageWriter
{
    private readonly TypeCatalog _types;
    private readonly Limits _limits;
    private readonly FieldBuffer _buffer;
    private int _depth;

    private MessageWriter(TypeCatalog types, Limits limits) => (_types, _limits, _buffer) = (types, limits, new FieldBuffer(limits));

    /// <exception cref="LimitExceededException">It is too deep or too large.</exception>
    public static byte[] Write(Typed value, TypeRef type, TypeCatalog types, Limits limits)
    {
        var writer = new MessageWriter(types, limits);
        writer.WriteMessage(value, type);
        return writer._buffer.ToArray();
    }

    private void WriteMessage(Typed value, TypeRef type)
    {
        if (++_depth > _limits.MaxDepth)
        {
            throw LimitExceededException.Depth(_limits);
        }

        var definition = _types.DefinitionOf(type);
        var message = definition.AliasOf is null ? value as TypedObject : WellKnownTypes.Unfold(value, definition);
        if (message is { ClassName: ProtoJson.Any } && message["@type"] is TypedScalar url)
        {
            WriteAny(url, message["value"]!);
        }
        else if (message is not null)
        {
            var shape = _types.ShapeOf(new NamedType(definition.Name))!;
            var given = message.Fields.Select(member =>
                (Field: shape.Find(member.Name) ?? throw new FormatException($"{type} has no field '{member.Name}'"), member.Value)
            );
            foreach (var (field, member) in given.OrderBy(member => member.Field.Proto!.Number))
            {
                WriteField(field.Type, field.Proto!, member);
            }
        }

        _depth--;
    }

    private void WriteAny(TypedScalar url, Typed packed)
    {
        // Clients look for the name after a slash.
        var text = url.Value.ToText();
        _buffer.Text(1, text.Contains('/') ? text : "type.googleapis.com/" + text);
        var type = _types.PackedTypeOf(url);
        WriteValue(2, type ?? (TypeRef)AnyType.Instance, type is null ? ProtoEncoding.Bytes : ProtoEncoding.Message, packed);
    }

    private void WriteField(TypeRef type, ProtoField proto, Typed value)
    {
        switch (type, value)
        {
            case (MapType map, TypedMap given):
                foreach (var (key, item) in given.Entries)
                {
                    var entry = _buffer.Open(proto.Number);
                    WriteValue(1, map.Key, proto.KeyEncoding, key);
                    WriteValue(2, map.Item, proto.Encoding, item);
                    _buffer.Close(entry);
                }

                break;
            case (ListType list, TypedList { Items.Count: > 0 } given) when proto.IsPacked:
                var packed = _buffer.Open(proto.Number);
                given.Items.ForEach(item => _buffer.Bits(BitsOf(item, list.Item, proto.Encoding), RawField.TypeOf(proto.Encoding)));
                _buffer.Close(packed);
                break;
            case (ListType list, TypedList given):
                given.Items.ForEach(item => WriteValue(proto.Number, list.Item, proto.Encoding, item));
                break;
            case (_, not TypedNull) or (NamedType { Name: ProtoJson.JsonValue }, _):
                WriteValue(proto.Number, type, proto.Encoding, value, skipsZero: proto.Zero is not null);
                break;
        }
    }

    /// <summary>Null, as an item of a list or map, is the zero of its type.</summary>
    private void WriteValue(int number, TypeRef type, ProtoEncoding encoding, Typed value, bool skipsZero = false)
    {
        switch (encoding)
        {
            case ProtoEncoding.Message:
                var start = _buffer.Open(number);
                WriteMessage(value, type);
                _buffer.Close(start);
                break;
            case ProtoEncoding.Group:
                _buffer.Tag(number, WireType.StartGroup);
                WriteMessage(value, type);
                _buffer.Tag(number, WireType.EndGroup);
                break;
            case ProtoEncoding.String or ProtoEncoding.Bytes:
                WriteText(number, encoding, (value as TypedScalar)?.Value.ToText() ?? "", skipsZero);
                break;
            default:
                var bits = BitsOf(value, type, encoding);
                if (bits != 0 || !skipsZero)
                {
                    _buffer.Tag(number, RawField.TypeOf(encoding)).Bits(bits, RawField.TypeOf(encoding));
                }

                break;
        }
    }

    private void WriteText(int number, ProtoEncoding encoding, string text, bool skipsZero)
    {
        if (text.Length == 0 && skipsZero)
        {
            return;
        }

        if (encoding == ProtoEncoding.String)
        {
            _buffer.Text(number, text);
        }
        else
        {
            _buffer.Bytes(number, Convert.FromBase64String(text));
        }
    }

    private ulong BitsOf(Typed value, TypeRef type, ProtoEncoding encoding) =>
        value switch
        {
            TypedScalar scalar => ProtoNumbers.ToBits(scalar.Value, encoding),
            TypedEnum given => (ulong)(
                _types.DefinitionOf(type).Constants?.FirstOrDefault(constant => constant.Name == given.Name)?.Number ?? int.Parse(given.Name)
            ),
            _ => 0,
        };
}
