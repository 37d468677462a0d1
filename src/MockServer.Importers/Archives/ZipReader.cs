using System.IO.Compression;
using System.IO.Hashing;
using MockServer.Core;

namespace MockServer.Importers.Archives;

/// <summary>
/// Reads a zip from memory. It checks each entry's checksum, and counts what is really unpacked against the limit, in nested zips too.
/// </summary>
public sealed class ZipReader : IDisposable
{
    private const int DeepestNesting = 4;
    private readonly ZipArchive _archive;
    private readonly Limits _limits;
    private readonly ZipReader _outermost;
    private readonly string _prefix;
    private readonly int _depth;
    private readonly int _size;
    private long _unpacked;

    /// <exception cref="FormatException">It is cut, corrupt or no zip.</exception>
    public ZipReader(byte[] bytes, Limits limits)
        : this(bytes, limits, null, "") { }

    private ZipReader(byte[] bytes, Limits limits, ZipReader? outer, string place)
    {
        _limits = limits;
        _size = bytes.Length;
        _outermost = outer?._outermost ?? this;
        _depth = outer is null ? 0 : outer._depth + 1;
        _prefix = outer is null ? "" : place + "!/";
        try
        {
            _archive = Open(bytes);
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw new FormatException($"{(outer is null ? "the file" : place)} is cut short, corrupt or not a zip: {error.Message}");
        }

        Entries = [.. _archive.Entries.Where(entry => entry.FullName is not ("" or [.., '/' or '\\'])).Select(entry => new ZipEntry(entry))];
    }

    /// <summary>The files, without the folders.</summary>
    public IReadOnlyList<ZipEntry> Entries { get; }

    private static ReadOnlySpan<byte> EntryMark => "PK\u0003\u0004"u8;

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes.StartsWith(EntryMark) || bytes.StartsWith("PK\u0005\u0006"u8);

    /// <summary>An entry's name for a message, with the zips that it is nested in.</summary>
    public string PlaceOf(ZipEntry entry) => _prefix + Wording.Printable(entry.Name);

    /// <exception cref="FormatException">The entry is corrupt.</exception>
    /// <exception cref="LimitExceededException">Too much has been unpacked.</exception>
    public byte[] Read(ZipEntry entry)
    {
        // A buffer of the right size spares the copies of a large nested jar. The declared size is trusted only up to that of the zip.
        var content = new MemoryStream((int)Math.Clamp(entry.Source.Length, 0, _size));
        Span<byte> chunk = stackalloc byte[8192];
        try
        {
            // The declared length may lie, so it can only bring the refusal forward.
            CheckRoom(entry.Source.Length, entry);
            using var stream = entry.Source.Open();
            while (stream.Read(chunk) is var count and > 0)
            {
                CheckRoom(count, entry);
                _outermost._unpacked += count;
                content.Write(chunk[..count]);
            }
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw new FormatException($"{PlaceOf(entry)} cannot be unpacked: {error.Message}");
        }

        var bytes = content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
        return Crc32.HashToUInt32(bytes) == entry.Source.Crc32
            ? bytes
            : throw new FormatException($"{PlaceOf(entry)} is {(entry.Source.IsEncrypted ? "encrypted" : "corrupt: its checksum does not match")}");
    }

    /// <summary>A zip inside this one, which shares its limit.</summary>
    /// <param name="content">What <see cref="Read"/> gave for the entry.</param>
    public ZipReader OpenNested(ZipEntry entry, byte[] content) =>
        _depth < DeepestNesting
            ? new ZipReader(content, _limits, this, PlaceOf(entry))
            : throw new FormatException($"{PlaceOf(entry)} is nested in more than {DeepestNesting} zips");

    public void Dispose() => _archive.Dispose();

    private static bool IsDamage(Exception error) => error is InvalidDataException or IOException or NotSupportedException or ArgumentException;

    // An executable jar starts with a shell script, and its offsets may count from either end of that.
    private static ZipArchive Open(byte[] bytes)
    {
        try
        {
            return OpenAt(bytes, 0);
        }
        catch (InvalidDataException) when (bytes.AsSpan().IndexOf(EntryMark) is var start and > 0)
        {
            return OpenAt(bytes, start);
        }
    }

    private static ZipArchive OpenAt(byte[] bytes, int start)
    {
        var archive = new ZipArchive(new MemoryStream(bytes, start, bytes.Length - start, writable: false));
        _ = archive.Entries;
        return archive;
    }

    private void CheckRoom(long more, ZipEntry entry)
    {
        if (more > _limits.MaxUnpackedSize - _outermost._unpacked)
        {
            throw LimitExceededException.Unpacked($"With {PlaceOf(entry)}, the unpacked size", _limits);
        }
    }
}

public sealed class ZipEntry
{
    internal ZipEntry(ZipArchiveEntry source)
    {
        Source = source;
        Name = source.FullName.Replace('\\', '/');
    }

    /// <summary>With forward slashes. It is what the zip says, so it may hold <c>..</c>: never make a path on disk from it.</summary>
    public string Name { get; }

    /// <summary>What macOS adds beside each file that it zips.</summary>
    public bool IsResourceFork =>
        Name.StartsWith("__MACOSX/", StringComparison.Ordinal) || Path.GetFileName(Name).StartsWith("._", StringComparison.Ordinal);

    internal ZipArchiveEntry Source { get; }

    public bool HasExtension(string extension) => Name.EndsWith(extension, StringComparison.OrdinalIgnoreCase);
}
