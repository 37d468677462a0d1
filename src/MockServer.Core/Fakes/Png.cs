using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace MockServer.Core.Fakes;

/// <summary>An image of one colour: a palette of one entry, at one bit a pixel. Its pixels are packed once, for every colour.</summary>
internal sealed class Png(int width, int height)
{
    private readonly byte[] _head =
    [
        0x89,
        .. "PNG\r\n\u001a\n"u8,
        .. Chunk([.. "IHDR"u8, .. BigEndian((uint)width), .. BigEndian((uint)height), 1, 3, 0, 0, 0]),
    ];
    private readonly byte[] _tail = [.. Chunk([.. "IDAT"u8, .. Pack(new byte[(((width + 7) / 8) + 1) * height])]), .. Chunk([.. "IEND"u8])];

    public static byte[] Plain(int width, int height, int rgb) => new Png(width, height).In(rgb);

    public byte[] In(int rgb) => [.. _head, .. Chunk([.. "PLTE"u8, .. BigEndian((uint)rgb).AsSpan(1)]), .. _tail];

    private static byte[] Pack(byte[] pixels)
    {
        var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            zlib.Write(pixels);
        }

        return packed.ToArray();
    }

    private static byte[] Chunk(byte[] typeAndData) =>
        [.. BigEndian((uint)typeAndData.Length - 4), .. typeAndData, .. BigEndian(Crc32.HashToUInt32(typeAndData))];

    private static byte[] BigEndian(uint number)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, number);
        return bytes;
    }
}
