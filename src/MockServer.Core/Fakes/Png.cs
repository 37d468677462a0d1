using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace MockServer.Core.Fakes;

internal static class Png
{
    /// <summary>An image of one colour: a palette of one entry, at one bit a pixel.</summary>
    public static byte[] Plain(int width, int height, int rgb)
    {
        var pixels = new MemoryStream();
        using (var zlib = new ZLibStream(pixels, CompressionLevel.Optimal))
        {
            zlib.Write(new byte[(((width + 7) / 8) + 1) * height]);
        }

        return
        [
            0x89, .. "PNG\r\n\u001a\n"u8,
            .. Chunk([.. "IHDR"u8, .. BigEndian((uint)width), .. BigEndian((uint)height), 1, 3, 0, 0, 0]),
            .. Chunk([.. "PLTE"u8, .. BigEndian((uint)rgb)[1..]]),
            .. Chunk([.. "IDAT"u8, .. pixels.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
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
