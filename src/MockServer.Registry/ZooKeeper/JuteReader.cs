using System.Buffers.Binary;
using System.Text;

namespace MockServer.Registry.ZooKeeper;

/// <summary>Reads ZooKeeper's serialization. Anything malformed is an <see cref="InvalidDataException"/>.</summary>
internal sealed class JuteReader(byte[] packet)
{
    private int _position;

    public bool Bool() => Take(1)[0] != 0;

    public int Int() => BinaryPrimitives.ReadInt32BigEndian(Take(4));

    public long Long() => BinaryPrimitives.ReadInt64BigEndian(Take(8));

    public byte[]? Buffer() => Int() is var length and not -1 ? Take(length).ToArray() : null;

    public string String() => Encoding.UTF8.GetString(Buffer() ?? []);

    public List<string> Strings()
    {
        List<string> items = [];
        for (var left = Int(); left > 0; left--)
        {
            items.Add(String());
        }

        return items;
    }

    /// <summary>An access list as its bytes, or null when it is empty. It is stored and never enforced.</summary>
    public byte[]? Acl()
    {
        var start = _position;
        var count = Int();
        for (var index = 0; index < count; index++)
        {
            _ = (Int(), Buffer(), Buffer());
        }

        return count > 0 ? packet[start.._position] : null;
    }

    public Stat Stat() => new(Long(), Long(), Long(), Long(), Int(), Int(), Int(), Long(), Int(), Int(), Long());

    private ReadOnlySpan<byte> Take(int length)
    {
        if (length < 0 || length > packet.Length - _position)
        {
            throw new InvalidDataException($"A field of {length} bytes at offset {_position} does not fit a packet of {packet.Length}.");
        }

        _position += length;
        return packet.AsSpan(_position - length, length);
    }
}
