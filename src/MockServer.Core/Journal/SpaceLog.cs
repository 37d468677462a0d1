using System.Runtime.InteropServices;

namespace MockServer.Core.Journal;

/// <summary>
/// One space's entries, packed into blocks that are reused. An array for each call would outlive the young generation,
/// and then the garbage collector costs more than the call itself. Not thread-safe.
/// </summary>
/// <param name="spare">Emptied blocks, which all spaces share.</param>
internal sealed class SpaceLog(Stack<byte[]> spare)
{
    private const int HeaderSize = sizeof(long) + sizeof(int);
    private const int BlockSize = 64 * 1024;
    private const int MaxSpareBlocks = 16;
    private readonly LinkedList<Block> _blocks = [];

    public int Count { get; private set; }

    public long Bytes { get; private set; }

    public long Dropped { get; private set; }

    /// <returns>The bytes that it takes.</returns>
    public int Add(long id, ReadOnlySpan<byte> entry)
    {
        var size = HeaderSize + entry.Length;
        if (_blocks.Last?.Value is not { } block || block.End + size > block.Bytes.Length)
        {
            _blocks.AddLast(block = new Block(Allocate(size), id));
        }

        var place = block.Bytes.AsSpan(block.End);
        MemoryMarshal.Write(place, id);
        MemoryMarshal.Write(place[sizeof(long)..], entry.Length);
        entry.CopyTo(place[HeaderSize..]);
        block.End += size;
        block.LastId = id;
        Count++;
        Bytes += size;
        return size;
    }

    /// <returns>The bytes that it took.</returns>
    public int DropOldest()
    {
        var block = _blocks.First!.Value;
        var size = HeaderSize + block.EntryAt(block.Start).Bytes.Length;
        block.Start += size;
        Count--;
        Bytes -= size;
        Dropped++;
        if (block.Start == block.End)
        {
            _blocks.RemoveFirst();
            if (block.Bytes.Length == BlockSize && spare.Count < MaxSpareBlocks)
            {
                spare.Push(block.Bytes);
            }
        }

        return size;
    }

    /// <summary>Copies of the entries whose ids lie strictly between the bounds.</summary>
    public IEnumerable<StoredEntry> Read(long after, long before, bool newestFirst)
    {
        for (var node = newestFirst ? _blocks.Last : _blocks.First; node is not null; node = newestFirst ? node.Previous : node.Next)
        {
            if (node.Value.LastId > after && node.Value.FirstId < before)
            {
                var entries = node.Value.Entries().Where(entry => entry.Id > after && entry.Id < before);
                foreach (var (id, bytes) in newestFirst ? entries.Reverse() : entries)
                {
                    yield return new StoredEntry(id, bytes.ToArray());
                }
            }
        }
    }

    // A block is in proportion to what the space holds, and a large entry has its own, so that little room goes unused.
    private byte[] Allocate(int size)
    {
        if (size > BlockSize / 8)
        {
            return new byte[size];
        }

        if (Bytes < 4 * BlockSize)
        {
            return new byte[Math.Max(size, Bytes / 4)];
        }

        return spare.TryPop(out var block) ? block : new byte[BlockSize];
    }

    private sealed class Block(byte[] bytes, long firstId)
    {
        public byte[] Bytes => bytes;

        public long FirstId => firstId;

        public long LastId { get; set; }

        public int Start { get; set; }

        public int End { get; set; }

        public (long Id, ReadOnlyMemory<byte> Bytes) EntryAt(int offset) =>
            (
                MemoryMarshal.Read<long>(bytes.AsSpan(offset)),
                bytes.AsMemory(offset + HeaderSize, MemoryMarshal.Read<int>(bytes.AsSpan(offset + sizeof(long))))
            );

        public IEnumerable<(long Id, ReadOnlyMemory<byte> Bytes)> Entries()
        {
            for (var offset = Start; offset < End; offset += HeaderSize + EntryAt(offset).Bytes.Length)
            {
                yield return EntryAt(offset);
            }
        }
    }
}
