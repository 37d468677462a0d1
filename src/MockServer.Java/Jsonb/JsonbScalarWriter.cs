using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using MockServer.Core.Types;
using MockServer.Core.Values;
using MockServer.Java.Forms;
using MockServer.Java.Serializing;

namespace MockServer.Java.Jsonb;

/// <summary>Writes the JSONB values that hold no others.</summary>
internal static class JsonbScalarWriter
{
    public static void Write(ByteWriter bytes, TypedScalar scalar)
    {
        switch (scalar.Kind)
        {
            case ScalarKind.Boolean:
                bytes.Byte(scalar.Value == BoolValue.True ? JsonbTag.True : JsonbTag.False);
                break;
            case { IsJavaNumber: true }:
                WriteNumber(bytes, scalar);
                break;
            case ScalarKind.Char:
                bytes.Byte(JsonbTag.Char);
                Int(bytes, scalar.Value.ToText()[0]);
                break;
            case ScalarKind.Bytes:
                Block(bytes, JsonbTag.Binary, scalar.ToBytes());
                break;
            case ScalarKind.Uuid:
                Block(bytes, JsonbTag.Binary, Guid.Parse(scalar.Value.ToText()).ToByteArray(bigEndian: true));
                break;
            case { IsDateOrTime: true, IsPartOfDate: false }:
                WriteTime(bytes, scalar, scalar.ToMoment());
                break;
            default:
                Text(bytes, scalar.Value.ToText());
                break;
        }
    }

    public static void Int(ByteWriter bytes, int value)
    {
        if (value is >= -16 and <= 47)
        {
            bytes.Byte(value);
        }
        else if (!bytes.TryCompact(value, 0x38, 0x44))
        {
            bytes.Byte(JsonbTag.Int32);
            bytes.Int32(value);
        }
    }

    public static void Text(ByteWriter bytes, string text)
    {
        if (!Ascii.IsValid(text))
        {
            Block(bytes, JsonbTag.Utf16LittleEndian, MemoryMarshal.AsBytes(text.AsSpan()));
        }
        else if (text.Length < JsonbTag.Latin1 - JsonbTag.EmptyString)
        {
            bytes.Byte(JsonbTag.EmptyString + text.Length);
            Encoding.Latin1.GetBytes(text, bytes.Reserve(text.Length));
        }
        else
        {
            Block(bytes, JsonbTag.Latin1, Encoding.Latin1.GetBytes(text));
        }
    }

    private static void Block(ByteWriter bytes, byte tag, ReadOnlySpan<byte> content)
    {
        bytes.Byte(tag);
        Int(bytes, content.Length);
        bytes.Bytes(content);
    }

    private static void Long(ByteWriter bytes, long value)
    {
        if (value is >= -8 and <= 15)
        {
            bytes.Byte(0xe0 + (int)value);
        }
        else if (!bytes.TryCompact(value, 0xd0, 0xc4))
        {
            bytes.Byte(JsonbTag.Int64);
            bytes.Int64(value);
        }
    }

    private static void Big(ByteWriter bytes, BigInteger value) => Block(bytes, JsonbTag.BigInteger, value.ToByteArray(isBigEndian: true));

    private static void WriteNumber(ByteWriter bytes, TypedScalar scalar)
    {
        switch (scalar.Kind)
        {
            case ScalarKind.Byte:
                bytes.Bytes([JsonbTag.Int8, (byte)scalar.ToLong()]);
                break;
            case ScalarKind.Short:
                bytes.Byte(JsonbTag.Int16);
                bytes.Int16((int)scalar.ToLong());
                break;
            case ScalarKind.Int:
                Int(bytes, (int)scalar.ToLong());
                break;
            case ScalarKind.Long:
                Long(bytes, scalar.ToLong());
                break;
            case ScalarKind.Float:
                bytes.Byte(JsonbTag.Float);
                bytes.Int32(BitConverter.SingleToInt32Bits(float.Parse(scalar.Value.ToText())));
                break;
            case ScalarKind.Double:
                bytes.Byte(JsonbTag.Double);
                bytes.Int64(BitConverter.DoubleToInt64Bits(scalar.ToDouble()));
                break;
            case ScalarKind.BigInteger:
                Big(bytes, scalar.ToBigInteger());
                break;
            default:
                var (unscaled, scale) = scalar.ToDecimal();
                bytes.Byte(JsonbTag.Decimal);
                Int(bytes, scale);
                Big(bytes, unscaled);
                break;
        }
    }

    private static void WriteTime(ByteWriter bytes, TypedScalar scalar, Moment at)
    {
        switch (scalar.Kind)
        {
            case ScalarKind.Date or ScalarKind.SqlDate or ScalarKind.Calendar:
                bytes.Byte(JsonbTag.EpochMilliseconds);
                bytes.Int64(at.EpochMillisecond);
                break;

            // fastjson2 writes these two as local times, which would shift in a consumer whose zone is not ours.
            case ScalarKind.Timestamp or ScalarKind.SqlTime:
                Long(bytes, at.EpochMillisecond);
                break;
            case ScalarKind.Instant:
                bytes.Byte(JsonbTag.Instant);
                Long(bytes, at.EpochSecond);
                Int(bytes, at.Nano);
                break;
            case ScalarKind.LocalTime:
                bytes.Byte(JsonbTag.LocalTime);
                Time(bytes, at);
                break;

            // The binary forms have two bytes for the year.
            case var _ when at.Year != (short)at.Year:
                Text(bytes, scalar.Value.ToText());
                break;
            case ScalarKind.LocalDate:
                Date(bytes, JsonbTag.LocalDate, at);
                break;
            case ScalarKind.LocalDateTime:
                Date(bytes, JsonbTag.LocalDateTime, at);
                Time(bytes, at);
                break;
            default:
                Date(bytes, JsonbTag.ZonedDateTime, at.HasDate ? at : new Moment(1970, 1, 1));
                Time(bytes, at);
                Text(bytes, at.Zone ?? Moment.FormatOffset(at.OffsetSeconds ?? 0));
                break;
        }
    }

    private static void Date(ByteWriter bytes, byte tag, Moment at) =>
        bytes.Bytes([tag, (byte)(at.Year >> 8), (byte)at.Year, (byte)at.Month, (byte)at.Day]);

    private static void Time(ByteWriter bytes, Moment at)
    {
        bytes.Bytes([(byte)at.Hour, (byte)at.Minute, (byte)at.Second]);
        Int(bytes, at.Nano);
    }
}
