using System.Buffers;
using System.Buffers.Binary;

namespace MockServer.Dubbo.Wire;

/// <summary>Joins the pieces of a stream into frames. It holds only bytes that have arrived, and passes over a body that is too large.</summary>
internal sealed class FrameAssembler(int maxBodySize)
{
    private ArrayBufferWriter<byte>? _partial;
    private int _toSkip;

    public bool IsBetweenFrames => _partial is null && _toSkip == 0;

    /// <summary>Takes bytes from the front of <paramref name="input"/>; false once they are used up.</summary>
    /// <exception cref="FormatException">The stream is not Dubbo, or has lost its place.</exception>
    public bool TryRead(ref ReadOnlySpan<byte> input, out Frame frame)
    {
        frame = default;
        var skipped = Math.Min(_toSkip, input.Length);
        _toSkip -= skipped;
        input = input[skipped..];
        if (_partial is null && input.Length >= Frame.HeaderSize && KeptSize(input) is var size && size <= input.Length)
        {
            frame = Complete(input[..size]);
            input = input[size..];
            return true;
        }

        if (input.IsEmpty || !Fill(ref input, Frame.HeaderSize) || !Fill(ref input, KeptSize(_partial!.WrittenSpan)))
        {
            return false;
        }

        frame = Complete(_partial.WrittenSpan);
        _partial = null;
        return true;
    }

    private static int BodySize(ReadOnlySpan<byte> header) =>
        BinaryPrimitives.ReadUInt16BigEndian(header) == Frame.Magic
        && BinaryPrimitives.ReadInt32BigEndian(header[Frame.LengthOffset..]) is >= 0 and var size
            ? size
            : throw new FormatException("found bytes that are not the header of a Dubbo frame");

    private int KeptSize(ReadOnlySpan<byte> header) => Frame.HeaderSize + (BodySize(header) is var size && size <= maxBodySize ? size : 0);

    private Frame Complete(ReadOnlySpan<byte> kept)
    {
        _toSkip = BodySize(kept) - (kept.Length - Frame.HeaderSize);
        return new Frame(kept.ToArray());
    }

    private bool Fill(ref ReadOnlySpan<byte> input, int size)
    {
        _partial ??= new ArrayBufferWriter<byte>();
        var count = Math.Clamp(size - _partial.WrittenCount, 0, input.Length);
        _partial.Write(input[..count]);
        input = input[count..];
        return _partial.WrittenCount >= size;
    }
}
