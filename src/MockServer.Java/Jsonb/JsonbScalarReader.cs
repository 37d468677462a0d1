using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using MockServer.Core.Types;
using MockServer.Core.Values;
using MockServer.Java.Forms;
using MockServer.Java.Serializing;

namespace MockServer.Java.Jsonb;

/// <summary>Reads the JSONB values that hold no others.</summary>
internal static class JsonbScalarReader
{
    public static TypedScalar Read(ByteReader bytes, byte tag) =>
        tag switch
        {
            _ when JsonbTag.IsString(tag) => TypedScalar.Of(Text(bytes, tag)),
            _ when JsonbTag.IsInt(tag) => Scalars.Int(Integer(bytes, tag)),
            JsonbTag.Int8 => new TypedScalar(ScalarKind.Byte, Integer(bytes, tag)),
            JsonbTag.Int16 => new TypedScalar(ScalarKind.Short, Integer(bytes, tag)),
            >= JsonbTag.Int64 => Scalars.Long(Integer(bytes, tag)),
            JsonbTag.True => Scalars.True,
            JsonbTag.False => Scalars.False,
            JsonbTag.Char => new TypedScalar(ScalarKind.Char, ((char)Int(bytes)).ToString()),
            JsonbTag.Binary => Scalars.Binary(bytes.Take(Int(bytes))),
            JsonbTag.DoubleZero or JsonbTag.DoubleOne => Scalars.Double(tag - JsonbTag.DoubleZero),
            JsonbTag.WholeDouble => Scalars.Double(Long(bytes)),
            JsonbTag.Double => Scalars.Double(BitConverter.Int64BitsToDouble(bytes.Int64())),
            JsonbTag.WholeFloat => Scalars.Float(Long(bytes)),
            JsonbTag.Float => Scalars.Float(BitConverter.Int32BitsToSingle(bytes.Int32())),
            JsonbTag.WholeDecimal => Scalars.Decimal(Long(bytes), 0),
            JsonbTag.Decimal => Scalars.Decimal(scale: Int(bytes), unscaled: Big(bytes, bytes.Byte())),
            JsonbTag.SmallBigInteger or JsonbTag.BigInteger => new TypedScalar(ScalarKind.BigInteger, NumberValue.Of(Big(bytes, tag))),
            JsonbTag.EpochMilliseconds => Scalars.Date(bytes.Int64()),
            JsonbTag.EpochSeconds => Scalars.Date(bytes.Int32() * 1000L),
            JsonbTag.EpochMinutes => Scalars.Date(bytes.Int32() * 60_000L),
            JsonbTag.Instant => Scalars.Instant(Long(bytes), Int(bytes)),
            JsonbTag.LocalDate => Scalars.Time(ScalarKind.LocalDate, Date(bytes)),
            JsonbTag.LocalTime => Scalars.Time(ScalarKind.LocalTime, new Moment(0, 0, 0, bytes.Byte(), bytes.Byte(), bytes.Byte(), Int(bytes))),
            JsonbTag.LocalDateTime => Scalars.Time(ScalarKind.LocalDateTime, DateAndTime(bytes)),
            JsonbTag.ZonedDateTime => InZone(Scalars.Time(ScalarKind.LocalDateTime, DateAndTime(bytes)), Text(bytes)),
            _ => throw bytes.Error($"the unexpected JSONB tag 0x{tag:x2}"),
        };

    public static int Int(ByteReader bytes) => (int)Long(bytes);

    public static string Text(ByteReader bytes) => Text(bytes, bytes.Byte());

    private static long Long(ByteReader bytes) => Integer(bytes, bytes.Byte());

    private static long Integer(ByteReader bytes, byte tag) =>
        tag switch
        {
            <= 0x2f or >= 0xf0 => (sbyte)tag,
            <= 0x3f => ((tag - 0x38) << 8) + bytes.Byte(),
            <= 0x47 => ((tag - 0x44) << 16) + bytes.UInt16(),
            JsonbTag.Int32 or JsonbTag.Int64InFourBytes => bytes.Int32(),
            JsonbTag.Int8 => (sbyte)bytes.Byte(),
            JsonbTag.Int16 => bytes.Int16(),
            JsonbTag.Int64 => bytes.Int64(),
            >= 0xd8 => tag - 0xe0,
            >= 0xc8 => ((tag - 0xd0) << 8) + bytes.Byte(),
            >= 0xc0 => ((tag - 0xc4) << 16) + bytes.UInt16(),
            _ => throw bytes.Error($"the tag 0x{tag:x2} in place of a whole number"),
        };

    private static BigInteger Big(ByteReader bytes, byte tag) =>
        tag switch
        {
            JsonbTag.BigInteger => Scalars.Magnitude(bytes.Take(Int(bytes)), isUnsigned: false),
            JsonbTag.SmallBigInteger => Long(bytes),
            _ => Integer(bytes, tag),
        };

    private static string Text(ByteReader bytes, byte tag)
    {
        if (!JsonbTag.IsString(tag))
        {
            throw bytes.Error($"the tag 0x{tag:x2} in place of a string");
        }

        var text = bytes.Take(tag < JsonbTag.Latin1 ? tag - JsonbTag.EmptyString : Int(bytes));
        return tag switch
        {
            JsonbTag.Utf8 => Encoding.UTF8.GetString(text),
            JsonbTag.Utf16 when text is [0xff, 0xfe, ..] => Encoding.Unicode.GetString(text[2..]),
            JsonbTag.Utf16 when text is [0xfe, 0xff, ..] => Encoding.BigEndianUnicode.GetString(text[2..]),
            JsonbTag.Utf16 or JsonbTag.Utf16BigEndian => Encoding.BigEndianUnicode.GetString(text),
            JsonbTag.Utf16LittleEndian => new string(MemoryMarshal.Cast<byte, char>(text)),
            JsonbTag.Gb18030 => CodePagesEncodingProvider.Instance.GetEncoding("GB18030")!.GetString(text),
            _ => Encoding.Latin1.GetString(text),
        };
    }

    private static Moment Date(ByteReader bytes) => new(bytes.Int16(), bytes.Byte(), bytes.Byte());

    private static Moment DateAndTime(ByteReader bytes) =>
        Date(bytes) with
        {
            Hour = bytes.Byte(),
            Minute = bytes.Byte(),
            Second = bytes.Byte(),
            Nano = Int(bytes),
        };

    /// <summary>The wire has the zone but not its offset. A zone that this machine does not know is taken to be at UTC.</summary>
    private static TypedScalar InZone(TypedScalar local, string zone)
    {
        if (Moment.ParseOffset(zone) is { } offset)
        {
            return Scalars.Time(ScalarKind.OffsetDateTime, local.ToMoment() with { OffsetSeconds = offset });
        }

        var fixedOffset = Moment.ParseOffset(zone.TrimStart("GMTUC".ToCharArray()));
        var inRegion = $"{local.Value.ToText()}[{zone}]";
        if (fixedOffset is null && ScalarConversion.Convert(inRegion, ScalarKind.ZonedDateTime, TimeZoneInfo.Utc) is { } text)
        {
            return new TypedScalar(ScalarKind.ZonedDateTime, text);
        }

        return Scalars.Time(ScalarKind.ZonedDateTime, local.ToMoment() with { OffsetSeconds = fixedOffset ?? 0, Zone = zone });
    }
}
