using System.IO.Compression;
using Grpc.Net.Compression;
using MockServer.Core;

namespace MockServer.Grpc.Wire;

/// <summary>Gzip that stops unpacking at the body limit.</summary>
internal sealed class BoundedGzip(Limits limits) : ICompressionProvider
{
    public string EncodingName => "gzip";

    public Stream CreateCompressionStream(Stream stream, CompressionLevel? compressionLevel) =>
        new GZipStream(stream, CompressionLevel.Fastest, leaveOpen: true);

    public Stream CreateDecompressionStream(Stream stream)
    {
        using var gzip = new GZipStream(stream, CompressionMode.Decompress);
        var unpacked = new MemoryStream();
        Span<byte> chunk = stackalloc byte[8192];
        while (gzip.Read(chunk) is var count and > 0)
        {
            unpacked.Write(
                unpacked.Length + count <= limits.MaxBodySize ? chunk[..count] : throw LimitExceededException.Body("The unpacked message", limits)
            );
        }

        unpacked.Position = 0;
        return unpacked;
    }
}
