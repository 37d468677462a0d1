using System.IO.Compression;
using MockServer.Core;

namespace MockServer.Http.Requests;

internal static class ContentCoding
{
    private const int MaxCodings = 3;

    /// <summary>Undoes <c>Content-Encoding</c>. If it cannot, gives the bytes as they are, and the reason.</summary>
    /// <exception cref="LimitExceededException">They unpack past the limit.</exception>
    public static (ReadOnlyMemory<byte> Bytes, string? WhyNot) Unpack(ReadOnlyMemory<byte> raw, string? header, Limits limits)
    {
        if (raw.IsEmpty || string.IsNullOrEmpty(header))
        {
            return (raw, null);
        }

        var bytes = raw;
        foreach (var (index, coding) in header.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries).Reverse().Index())
        {
            using var unpacker = index < MaxCodings ? UnpackerOf(coding, bytes) : null;
            if (unpacker is null)
            {
                return (raw, $"the body's Content-Encoding '{Wording.Shorten(header)}' is not gzip, deflate or br");
            }

            try
            {
                bytes = ReadAll(unpacker, limits);
            }
            catch (Exception error) when (error is InvalidDataException or InvalidOperationException or IOException)
            {
                return (raw, $"the body is not valid {coding}");
            }
        }

        return (bytes, null);
    }

    private static Stream? UnpackerOf(string coding, ReadOnlyMemory<byte> bytes)
    {
        var packed = new MemoryStream(bytes.ToArray());
        return coding switch
        {
            // Some Java clients put the charset here, and real servers ignore it.
            "identity" or "utf-8" or "" => packed,
            "gzip" or "x-gzip" => new GZipStream(packed, CompressionMode.Decompress),

            // The standard means zlib by "deflate", but some clients send the bare stream.
            "deflate" when bytes.Span is [var first, ..] && (first & 0x0F) == 8 => new ZLibStream(packed, CompressionMode.Decompress),
            "deflate" => new DeflateStream(packed, CompressionMode.Decompress),
            "br" => new BrotliStream(packed, CompressionMode.Decompress),
            _ => null,
        };
    }

    private static ReadOnlyMemory<byte> ReadAll(Stream stream, Limits limits)
    {
        var all = new MemoryStream();
        Span<byte> piece = stackalloc byte[8192];
        while (stream.Read(piece) is var count and > 0)
        {
            if (all.Length + count > limits.MaxBodySize)
            {
                throw LimitExceededException.Body("The unpacked body", limits);
            }

            all.Write(piece[..count]);
        }

        return all.GetBuffer().AsMemory(0, (int)all.Length);
    }
}
