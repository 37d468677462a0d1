using MockServer.Core;
using MockServer.Core.Types;
using MockServer.Java.Hessian;
using MockServer.Java.Jsonb;

namespace MockServer.Java.Serializing;

/// <summary>One of Dubbo's ways to turn Java values into bytes. Triple wraps the same bytes, a value at a time.</summary>
public sealed class Serialization
{
    private readonly Func<ByteReader, Limits, ValueReader> _newReader;
    private readonly Func<ByteWriter, Limits, ValueWriter> _newWriter;

    private Serialization(int id, string name, Func<ByteReader, Limits, ValueReader> newReader, Func<ByteWriter, Limits, ValueWriter> newWriter)
    {
        (Id, Name, _newReader, _newWriter) = (id, name, newReader, newWriter);
    }

    public static Serialization Hessian2 { get; } =
        new(2, "hessian2", (bytes, limits) => new HessianReader(bytes, limits), (bytes, limits) => new HessianWriter(bytes, limits));

    public static Serialization Fastjson2 { get; } =
        new(23, "fastjson2", (bytes, limits) => new JsonbReader(bytes, limits), (bytes, limits) => new JsonbWriter(bytes, limits));

    /// <summary>Its number in a frame's header.</summary>
    public int Id { get; }

    public string Name { get; }

    /// <summary>
    /// Whether values leave out what their declared types imply, so that they need <see cref="Forms.DeclaredForm"/> even with no contract.
    /// </summary>
    public bool LeansOnDeclaredTypes => this == Fastjson2;

    public static Serialization? Find(int id)
    {
        if (id == Hessian2.Id)
        {
            return Hessian2;
        }

        return id == Fastjson2.Id ? Fastjson2 : null;
    }

    /// <summary>Triple calls Hessian 2 <c>hessian4</c>.</summary>
    public static Serialization? Find(string name) =>
        name switch
        {
            "hessian2" or "hessian4" => Hessian2,
            "fastjson2" => Fastjson2,
            _ => null,
        };

    /// <summary>What to tell a consumer that uses another serialization.</summary>
    public static string Unsupported(string which) =>
        $"MockServer does not read the serialization {which}. "
        + "Set serialization=hessian2 and prefer.serialization=hessian2 (or fastjson2) on the consumer's URL";

    /// <exception cref="FormatException">The bytes are no value.</exception>
    /// <exception cref="LimitExceededException">The value is too deep or has too many parts.</exception>
    public Typed Read(ReadOnlyMemory<byte> bytes, Limits limits) => Reader(bytes, limits).Read();

    /// <exception cref="LimitExceededException">The value is too deep or too large.</exception>
    public byte[] Write(Typed value, Limits limits) => WriteAll([value], limits);

    public ValueReader Reader(ReadOnlyMemory<byte> bytes, Limits limits) => _newReader(new ByteReader(bytes), limits);

    public byte[] WriteAll(ReadOnlySpan<Typed> values, Limits limits, int headerSize = 0)
    {
        using var bytes = new ByteWriter(limits, headerSize);
        var writer = _newWriter(bytes, limits);
        foreach (var value in values)
        {
            writer.Write(value);
        }

        return bytes.ToArray();
    }
}
