using System.Buffers.Binary;
using System.Text;
using Google.Protobuf;
using MockServer.Core;
using WireType = Google.Protobuf.WireFormat.WireType;

namespace MockServer.Grpc.Protobuf;

/// <summary>Writes the fields of a message, and stops at the body limit.</summary>
internal sealed class FieldBuffer(Limits limits)
{
    private byte[] _bytes = new byte[256];
    private int _length;

    public FieldBuffer Tag(int number, WireType type) => Bits(WireFormat.MakeTag(number, type), WireType.Varint);

    public FieldBuffer Bits(ulong bits, WireType type)
    {
        if (type == WireType.Fixed64)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(Reserve(8), bits);
        }
        else if (type == WireType.Fixed32)
        {
            BinaryPrimitives.WriteUInt32LittleEndian(Reserve(4), (uint)bits);
        }
        else
        {
            PutVarint(Reserve(CodedOutputStream.ComputeRawVarint64Size(bits)), bits);
        }

        return this;
    }

    public FieldBuffer Bytes(int number, ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Delimited(number, bytes.Length));
        return this;
    }

    public FieldBuffer Text(int number, string text)
    {
        Encoding.UTF8.GetBytes(text, Delimited(number, Encoding.UTF8.GetByteCount(text)));
        return this;
    }

    /// <summary>Starts a field whose length is not known yet; pass the result to <see cref="Close"/>.</summary>
    public int Open(int number) => Tag(number, WireType.LengthDelimited)._length;

    public void Close(int start)
    {
        var length = _length - start;
        var prefix = Reserve(CodedOutputStream.ComputeLengthSize(length)).Length;
        _bytes.AsSpan(start, length).CopyTo(_bytes.AsSpan(start + prefix));
        PutVarint(_bytes.AsSpan(start, prefix), (ulong)length);
    }

    public byte[] ToArray() => _bytes[.._length];

    private static void PutVarint(Span<byte> place, ulong value)
    {
        for (var i = 0; i < place.Length; i++, value >>= 7)
        {
            place[i] = (byte)(i < place.Length - 1 ? value | 0x80 : value);
        }
    }

    private Span<byte> Delimited(int number, int length) =>
        Tag(number, WireType.LengthDelimited).Bits((ulong)length, WireType.Varint).Reserve(length);

    private Span<byte> Reserve(int count)
    {
        if ((long)_length + count > limits.MaxBodySize)
        {
            throw LimitExceededException.Body("The encoded message", limits);
        }

        if (_length + count > _bytes.Length)
        {
            Array.Resize(ref _bytes, (int)Math.Min(limits.MaxBodySize, 2L * (_length + count)));
        }

        _length += count;
        return _bytes.AsSpan(_length - count, count);
    }
}
