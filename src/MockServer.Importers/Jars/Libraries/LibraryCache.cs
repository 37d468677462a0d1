using System.Buffers.Binary;
using System.IO.Hashing;

namespace MockServer.Importers.Jars.Libraries;

/// <summary>
/// The indexes of the libraries that have been seen, one file each, named by a hash of the library. So a rebuilt application still finds them.
/// It only saves time: a file that is missing, damaged or cannot be written is made again.
/// </summary>
internal sealed class LibraryCache(string folder)
{
    // Some twenty applications, and about 100 MB.
    private const int MaxFiles = 5000;
    private const string Extension = ".index";

    // Another build of the server may index differently, so it gets other names.
    private static readonly long Build = BitConverter.ToInt64(typeof(LibraryCache).Module.ModuleVersionId.ToByteArray());

    private bool _hasMadeRoom;

    public LibraryIndex? Find(byte[] library)
    {
        try
        {
            var path = PathOf(library);
            var stored = File.Exists(path) ? File.ReadAllBytes(path) : [];
            if (!BinaryPrimitives.TryReadUInt64LittleEndian(stored, out var checksum))
            {
                return null;
            }

            var content = stored.AsMemory(sizeof(ulong));
            return checksum == XxHash3.HashToUInt64(content.Span) ? LibraryIndex.FromBytes(content) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Keep(byte[] library, LibraryIndex index)
    {
        var content = index.ToBytes();
        var checksum = new byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64LittleEndian(checksum, XxHash3.HashToUInt64(content));
        try
        {
            MakeRoom();
            File.WriteAllBytes(PathOf(library), [.. checksum, .. content]);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next start reads the library again.
        }
    }

    private string PathOf(byte[] library) => Path.Combine(folder, Convert.ToHexStringLower(XxHash128.Hash(library, Build)) + Extension);

    private void MakeRoom()
    {
        if (_hasMadeRoom)
        {
            return;
        }

        var files = Directory.CreateDirectory(folder).GetFiles("*" + Extension);
        foreach (var old in files.OrderByDescending(file => file.LastWriteTimeUtc).Skip(MaxFiles))
        {
            old.Delete();
        }

        _hasMadeRoom = true;
    }
}
