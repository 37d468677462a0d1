using System.Buffers;
using System.Buffers.Binary;
using System.IO.Pipelines;
using MockServer.Core;
using MockServer.Registry.Discovery;

namespace MockServer.Registry.Listening;

/// <summary>Frames that begin with a big-endian length: ZooKeeper's, and gRPC's, which has one flag byte before it.</summary>
internal static class Frames
{
    /// <summary>Returns the next frame without its header, or null at the end of the input.</summary>
    public static async Task<byte[]?> ReadAsync(PipeReader input, bool flagged, Limits limits, CancellationToken cancellation = default)
    {
        if (await ReadExactlyAsync(input, flagged ? 5 : 4, cancellation) is not { } header)
        {
            return null;
        }

        if (flagged && header[0] != 0)
        {
            throw new InvalidDataException("Compressed messages are not supported.");
        }

        var length = BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(^4));
        return length > limits.MaxRegistryPacketSize
            ? throw Quota.PacketTooLarge($"A packet of {length} bytes", limits)
            : await ReadExactlyAsync(input, (int)length, cancellation);
    }

    // Memory grows with the bytes that arrive, not with the length that was declared.
    private static async Task<byte[]?> ReadExactlyAsync(PipeReader input, int length, CancellationToken cancellation)
    {
        var collected = new ArrayBufferWriter<byte>();
        while (collected.WrittenCount < length)
        {
            var result = await input.ReadAsync(cancellation);
            var part = result.Buffer.Slice(0, Math.Min(result.Buffer.Length, length - collected.WrittenCount));
            foreach (var segment in part)
            {
                collected.Write(segment.Span);
            }

            input.AdvanceTo(part.End);
            if (result.IsCompleted && collected.WrittenCount < length)
            {
                return null;
            }
        }

        return collected.WrittenSpan.ToArray();
    }
}
