using System.Buffers;
using System.Buffers.Binary;
using MockServer.Core;

namespace MockServer.Java.Serializing;

/// <summary>Big-endian writes into a pooled buffer that stops at the body limit.</summary>
/// <param name="headerSize">Bytes left at the front for the caller to fill; they do not count against the limit.</param>
internal sealed class ByteWriter(Limits limits, int headerSize) : IDisposable
{
    private readonly long _maxLength = (long)limits.MaxBodySize + headerSize;
    private byte[] _bytes = ArrayPool<byte>.Shared.Rent(4096);

    public int Length { get; private set; } = headerSize;

    public void Byte(int value) => Reserve(1)[0] = (byte)value;

    public void Int16(int value) => BinaryPrimitives.WriteInt16BigEndian(Reserve(2), (short)value);

    public void Int32(int value) => BinaryPrimitives.WriteInt32BigEndian(Reserve(4), value);

    public void Int64(long value) => BinaryPrimitives.WriteInt64BigEndian(Reserve(8), value);

    public void Bytes(ReadOnlySpan<byte> bytes) => bytes.CopyTo(Reserve(bytes.Length));

    public void PatchInt32(int at, int value) => BinaryPrimitives.WriteInt32BigEndian(_bytes.AsSpan(at), value);

    /// <summary>
    /// Writes a small number as both formats do: its high bits added to the tag for zero, then one or two more bytes.
    /// False if it needs more than 19 bits.
    /// </summary>
    public bool TryCompact(long value, int zeroOfTwoBytes, int zeroOfThreeBytes)
    {
        switch (value)
        {
            case >= -0x800 and <= 0x7ff:
                Int16((zeroOfTwoBytes << 8) + (int)value);
                return true;
            case >= -0x40000 and <= 0x3ffff:
                Byte(zeroOfThreeBytes + (int)(value >> 16));
                Int16((int)value);
                return true;
            default:
                return false;
        }
    }

    public Span<byte> Reserve(int count)
    {
        if ((long)Length + count > _maxLength)
        {
            throw LimitExceededException.Body("The encoded value", limits);
        }

        if (Length + count > _bytes.Length)
        {
            var larger = ArrayPool<byte>.Shared.Rent((int)Math.Min(_maxLength, 2L * (Length + count)));
            _bytes.AsSpan(0, Length).CopyTo(larger);
            ArrayPool<byte>.Shared.Return(_bytes);
            _bytes = larger;
        }

        Length += count;
        return _bytes.AsSpan(Length - count, count);
    }

    public byte[] ToArray() => _bytes[..Length];

    public void Dispose() => ArrayPool<byte>.Shared.Return(_bytes);
}
