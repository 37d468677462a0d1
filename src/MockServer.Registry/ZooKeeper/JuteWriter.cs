using System.Buffers;
using System.Buffers.Binary;
using System.Text;

namespace MockServer.Registry.ZooKeeper;

/// <summary>Writes ZooKeeper's serialization.</summary>
internal sealed class JuteWriter
{
    private readonly ArrayBufferWriter<byte> _bytes = new();

    /// <summary>The access list that lets anyone do anything.</summary>
    public static byte[] OpenAcl { get; } = new JuteWriter().Int(1).Int(31).String("world").String("anyone").Written.ToArray();

    public ReadOnlySpan<byte> Written => _bytes.WrittenSpan;

    public JuteWriter Raw(ReadOnlySpan<byte> value)
    {
        _bytes.Write(value);
        return this;
    }

    public JuteWriter Bool(bool value) => Raw([value ? (byte)1 : (byte)0]);

    public JuteWriter Int(int value)
    {
        BinaryPrimitives.WriteInt32BigEndian(_bytes.GetSpan(4), value);
        _bytes.Advance(4);
        return this;
    }

    public JuteWriter Long(long value) => Int((int)(value >> 32)).Int((int)value);

    public JuteWriter Buffer(byte[]? value) => value is null ? Int(-1) : Int(value.Length).Raw(value);

    public JuteWriter String(string value) => Buffer(Encoding.UTF8.GetBytes(value));

    public JuteWriter Strings(IReadOnlyCollection<string> values) => values.Aggregate(Int(values.Count), (writer, value) => writer.String(value));

    public JuteWriter Stat(Stat stat) =>
        Long(stat.Czxid)
            .Long(stat.Mzxid)
            .Long(stat.Ctime)
            .Long(stat.Mtime)
            .Int(stat.Version)
            .Int(stat.Cversion)
            .Int(stat.Aversion)
            .Long(stat.Owner)
            .Int(stat.DataLength)
            .Int(stat.Children)
            .Long(stat.Pzxid);

    /// <summary>What was written, after its length.</summary>
    public byte[] ToPacket()
    {
        var packet = new byte[4 + _bytes.WrittenCount];
        BinaryPrimitives.WriteInt32BigEndian(packet, _bytes.WrittenCount);
        Written.CopyTo(packet.AsSpan(4));
        return packet;
    }
}
