using System.Text;
using MockServer.Core;
using MockServer.Grpc.Protobuf;

namespace MockServer.Grpc.Dialects;

/// <summary>The message in which Triple carries Java values: a request's arguments and their types, or a reply's one result and its type.</summary>
internal sealed record TripleWrapper(string Serialization, List<ReadOnlyMemory<byte>> Values, List<string> Types)
{
    // Also those that we do not read, so that their callers are told what to change.
    private static readonly string[] Serializations =
    [
        "hessian4",
        "hessian2",
        "fastjson2",
        "fastjson",
        "java",
        "compactedjava",
        "nativejava",
        "kryo",
        "fst",
        "fury",
        "gson",
        "jackson",
        "msgpack",
        "protostuff",
    ];

    /// <summary>Null if the message is no wrapper.</summary>
    public static string? SerializationOf(ReadOnlySpan<byte> message) =>
        message is [0x0A, < 16 and var length, .. var rest]
        && rest.Length >= length
        && Encoding.ASCII.GetString(rest[..length]) is var name
        && Serializations.Contains(name)
            ? name
            : null;

    /// <exception cref="FormatException">It is malformed.</exception>
    public static TripleWrapper Read(ReadOnlyMemory<byte> message, Limits limits)
    {
        var wrapper = new TripleWrapper(
            SerializationOf(message.Span) ?? throw new FormatException("found a message that is no Triple wrapper"),
            [],
            []
        );
        for (var cursor = new FieldCursor(message, limits); !cursor.IsAtEnd;)
        {
            var field = cursor.Next();
            if (field.Number == 2)
            {
                wrapper.Values.Add(field.Bytes);
            }
            else if (field.Number == 3)
            {
                wrapper.Types.Add(Encoding.UTF8.GetString(field.Bytes.Span));
            }

            if (Math.Max(wrapper.Values.Count, wrapper.Types.Count) > byte.MaxValue)
            {
                throw new FormatException("found more arguments than a Java method can have");
            }
        }

        return wrapper;
    }

    public byte[] ToBytes(Limits limits)
    {
        var buffer = new FieldBuffer(limits).Text(1, Serialization);
        Values.ForEach(value => buffer.Bytes(2, value.Span));
        Types.ForEach(type => buffer.Text(3, type));
        return buffer.ToArray();
    }
}
