using System.Buffers.Binary;
using MockServer.Core;
using MockServer.Core.Types.Protobuf;
using WireType = Google.Protobuf.WireFormat.WireType;

namespace MockServer.Grpc.Protobuf;

/// <summary>One field as the wire holds it: a number in <paramref name="Bits"/>, or <paramref name="Bytes"/>.</summary>
internal readonly record struct RawField(int Number, WireType Type, ulong Bits, ReadOnlyMemory<byte> Bytes)
{
    public static WireType TypeOf(ProtoEncoding encoding) =>
        encoding switch
        {
            ProtoEncoding.Double or ProtoEncoding.Fixed64 or ProtoEncoding.SFixed64 => WireType.Fixed64,
            ProtoEncoding.Float or ProtoEncoding.Fixed32 or ProtoEncoding.SFixed32 => WireType.Fixed32,
            ProtoEncoding.String or ProtoEncoding.Bytes or ProtoEncoding.Message => WireType.LengthDelimited,
            ProtoEncoding.Group => WireType.StartGroup,
            _ => WireType.Varint,
        };
}

/// <summary>Walks the fields of a message without copying them. Malformed bytes throw <see cref="FormatException"/>.</summary>
internal struct FieldCursor(ReadOnlyMemory<byte> message, Limits limits)
{
    private ReadOnlyMemory<byte> _rest = message;

    public readonly bool IsAtEnd => _rest.IsEmpty;

    public RawField Next() =>
        Next(0) is { Type: not WireType.EndGroup } field ? field : throw new FormatException("found the end of a group that never began");

    public ulong Bits(WireType type) =>
        type switch
        {
            WireType.Fixed64 => BinaryPrimitives.ReadUInt64LittleEndian(Take(8).Span),
            WireType.Fixed32 => BinaryPrimitives.ReadUInt32LittleEndian(Take(4).Span),
            _ => Varint(),
        };

    private RawField Next(int depth)
    {
        var tag = Varint();
        if (tag is < 8 or > uint.MaxValue)
        {
            throw new FormatException($"found the field number {tag >> 3}");
        }

        var number = (int)(tag >> 3);
        var type = (WireType)(tag & 7);
        return type switch
        {
            WireType.Varint or WireType.Fixed64 or WireType.Fixed32 => new RawField(number, type, Bits(type), default),
            WireType.LengthDelimited => new RawField(number, type, 0, Take(Varint())),
            WireType.StartGroup => new RawField(number, type, 0, Group(number, depth + 1)),
            WireType.EndGroup => new RawField(number, type, 0, default),
            _ => throw new FormatException($"found the wire type {(int)type} in field {number}"),
        };
    }

    private ReadOnlyMemory<byte> Group(int number, int depth)
    {
        var start = depth <= limits.MaxDepth ? _rest : throw LimitExceededException.Depth(limits);
        while (true)
        {
            var length = start.Length - _rest.Length;
            if (Next(depth) is { Type: WireType.EndGroup } end)
            {
                return end.Number == number ? start[..length] : throw new FormatException($"found the end of group {end.Number} in group {number}");
            }
        }
    }

    private ulong Varint()
    {
        var bytes = _rest.Span;
        ulong value = 0;
        for (var i = 0; i < Math.Min(bytes.Length, 10); i++)
        {
            value |= (ulong)(bytes[i] & 0x7F) << (7 * i);
            if (bytes[i] < 0x80)
            {
                _rest = _rest[(i + 1)..];
                return value;
            }
        }

        throw new FormatException("found a number that is cut short or too long");
    }

    private ReadOnlyMemory<byte> Take(ulong length)
    {
        if (length > (ulong)_rest.Length)
        {
            throw new FormatException($"found a field of {length} bytes where {_rest.Length} remain");
        }

        var taken = _rest[..(int)length];
        _rest = _rest[taken.Length..];
        return taken;
    }
}
