using System.Buffers.Binary;
using System.Text.Json;
using Google.Protobuf;
using MockServer.Registry.Discovery;

namespace MockServer.Registry.Nacos;

/// <summary>The one protobuf message of Nacos's gRPC API: the name of a Java class, and its JSON.</summary>
internal sealed record NacosPayload(string Type, JsonElement Body, string? Application)
{
    private const int MetadataField = 2;
    private const int BodyField = 3;
    private const int TypeField = 3;
    private const int HeadersField = 7;
    private const int KeyField = 1;
    private const int ValueField = 2;

    public static NacosPayload Read(byte[] message)
    {
        try
        {
            var payload = Fields(ByteString.CopyFrom(message));
            var metadata = Fields(payload[MetadataField].LastOrDefault());
            var body = LenientJson.TryParse(Fields(payload[BodyField].LastOrDefault())[ValueField].LastOrDefault(ByteString.Empty).Span);
            var application = metadata[HeadersField].Select(Fields).FirstOrDefault(header => Text(header, KeyField) == "app");
            if (Text(metadata, TypeField) is not { Length: > 0 } type || body.ValueKind != JsonValueKind.Object)
            {
                throw new InvalidDataException("A payload needs a type, and a JSON object as its body.");
            }

            return new NacosPayload(type, body, application is null ? null : Text(application, ValueField));
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new InvalidDataException($"The payload is not protobuf: {error.Message}");
        }
    }

    /// <summary>A whole gRPC frame.</summary>
    public static byte[] Write(string type, object body, params (string Name, string Value)[] headers)
    {
        var entries = headers.SelectMany(header => Field(HeadersField, [.. Field(KeyField, header.Name), .. Field(ValueField, header.Value)]));
        byte[] metadata = [.. Field(TypeField, type), .. entries];
        var json = Field(ValueField, JsonSerializer.SerializeToUtf8Bytes(body));
        byte[] frame = [0, 0, 0, 0, 0, .. Field(MetadataField, metadata), .. Field(BodyField, json)];
        BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(1), frame.Length - 5);
        return frame;
    }

    private static string? Text(ILookup<int, ByteString> fields, int number) => fields[number].LastOrDefault()?.ToStringUtf8();

    private static ILookup<int, ByteString> Fields(ByteString? message)
    {
        List<(int Number, ByteString Value)> fields = [];
        using var input = (message ?? ByteString.Empty).CreateCodedInput();
        while (input.ReadTag() is var tag and not 0)
        {
            if (WireFormat.GetTagWireType(tag) == WireFormat.WireType.LengthDelimited)
            {
                fields.Add((WireFormat.GetTagFieldNumber(tag), input.ReadBytes()));
            }
            else
            {
                input.SkipLastField();
            }
        }

        return fields.ToLookup(field => field.Number, field => field.Value);
    }

    private static byte[] Field(int number, string value) => Field(number, System.Text.Encoding.UTF8.GetBytes(value));

    private static byte[] Field(int number, byte[] value)
    {
        var bytes = new byte[CodedOutputStream.ComputeTagSize(number) + CodedOutputStream.ComputeLengthSize(value.Length) + value.Length];
        using var output = new CodedOutputStream(bytes);
        output.WriteTag(number, WireFormat.WireType.LengthDelimited);
        output.WriteBytes(UnsafeByteOperations.UnsafeWrap(value));
        return bytes;
    }
}
