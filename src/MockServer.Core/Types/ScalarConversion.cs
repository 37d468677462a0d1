using System.Buffers.Text;
using System.Globalization;
using System.Numerics;
using MockServer.Core.Values;

namespace MockServer.Core.Types;

/// <summary>Checks that a plain value can be a scalar of some kind, and gives it that kind's one spelling.</summary>
public static class ScalarConversion
{
    private const long MaxProtoSeconds = 315_576_000_000;

    /// <summary>Null if the value does not fit. Text that spells a number or boolean counts as one, and the other way round.</summary>
    public static Value? Convert(Value value, ScalarKind kind, TimeZoneInfo zone)
    {
        if (value is MapValue or ListValue or NullValue)
        {
            return kind == ScalarKind.Bytes && value is ListValue list ? BytesOf(list) : null;
        }

        if (RangeOf(kind) is var (least, most))
        {
            return ToInteger(value, kind, least, most);
        }

        var text = value.ToText();
        return kind switch
        {
            ScalarKind.Boolean => text switch
            {
                "true" => BoolValue.True,
                "false" => BoolValue.False,
                _ => null,
            },
            ScalarKind.Float or ScalarKind.Double when value is NumberValue && IsShortestAlready(text) => value,
            ScalarKind.Float => ToFloating<float>(text),
            ScalarKind.Double => ToFloating<double>(text),
            ScalarKind.BigDecimal => AsNumber(value) is { } number && HasJavaExponent(number.Text) ? number : null,
            ScalarKind.BigInteger => AsNumber(value) is { } number && number.TryGetInteger(out var integer) ? NumberValue.Of(integer) : null,
            ScalarKind.Char => text.Length == 1 ? new TextValue(text) : null,
            ScalarKind.Bytes => Value.Optional(DecodeBase64(text) is { } bytes ? System.Convert.ToBase64String(bytes) : null),
            ScalarKind.Uuid => Value.Optional(Guid.TryParse(text, out var uuid) ? uuid.ToString() : null),
            ScalarKind.Duration => Value.Optional(JavaDuration.Parse(text)?.ToString()),
            ScalarKind.Period => Value.Optional(JavaPeriod.Parse(text)?.ToString()),
            ScalarKind.ProtoDuration => Value.Optional(ToProtoDuration(text)),
            ScalarKind.ZoneOffset => Value.Optional(Moment.ParseOffset(text) is { } seconds ? Moment.FormatOffset(seconds) : null),
            { IsDateOrTime: true } => Value.Optional(TimeConversion.Convert(value, kind, zone)),
            _ => value is TextValue ? value : new TextValue(text),
        };
    }

    /// <summary>What a value of the kind looks like, to follow "expected".</summary>
    public static string Expectation(ScalarKind kind) =>
        kind switch
        {
            _ when RangeOf(kind) is var (least, most) => $"a whole number from {least} to {most}",
            ScalarKind.Boolean => "true or false",
            ScalarKind.Float => "a number that fits a float",
            ScalarKind.Double or ScalarKind.BigDecimal => "a number",
            ScalarKind.BigInteger => "a whole number",
            ScalarKind.Char => "one character",
            ScalarKind.Bytes => "base64 text",
            ScalarKind.Uuid => "a UUID",
            ScalarKind.Duration => "a duration such as PT15M or 90s",
            ScalarKind.ProtoDuration => "a duration such as 1.5s",
            ScalarKind.Period => "a period such as P1M10D",
            ScalarKind.ZoneOffset => "an offset such as +08:00",
            ScalarKind.Year => "a year",
            ScalarKind.YearMonth => "a month such as 2031-02",
            ScalarKind.MonthDay => "a day of the year such as --02-03",
            ScalarKind.LocalDate => "a date such as 2031-02-03",
            ScalarKind.LocalTime or ScalarKind.OffsetTime or ScalarKind.SqlTime => "a time such as 04:05:06",
            { IsDateOrTime: true } => "a date and time such as 2031-02-03 04:05:06, or epoch milliseconds",
            _ => "text",
        };

    /// <summary>The least and greatest value of a kind of integer; null for other kinds.</summary>
    public static (Int128 Least, Int128 Most)? RangeOf(ScalarKind kind) =>
        kind switch
        {
            ScalarKind.Byte => (sbyte.MinValue, sbyte.MaxValue),
            ScalarKind.Short => (short.MinValue, short.MaxValue),
            ScalarKind.Int => (int.MinValue, int.MaxValue),
            ScalarKind.Long or ScalarKind.ProtoInt64 => (long.MinValue, long.MaxValue),
            ScalarKind.UInt32 => (0, uint.MaxValue),
            ScalarKind.ProtoUInt64 => (0, ulong.MaxValue),
            _ => null,
        };

    /// <exception cref="FormatException">It is not base64.</exception>
    public static byte[] ParseBase64(string text) => DecodeBase64(text) ?? throw new FormatException("expected base64 text");

    /// <summary>Takes either alphabet, with or without padding. Null if the text is not base64.</summary>
    public static byte[]? DecodeBase64(string text)
    {
        if (Base64.IsValid(text))
        {
            return System.Convert.FromBase64String(text);
        }

        var urlSafe = text.Replace('+', '-').Replace('/', '_');
        return Base64Url.IsValid(urlSafe) ? Base64Url.DecodeFromChars(urlSafe) : null;
    }

    private static NumberValue? AsNumber(Value value) => value as NumberValue ?? NumberValue.Parse(value.ToText());

    private static bool HasJavaExponent(string number)
    {
        var at = number.AsSpan().IndexOfAny('e', 'E');
        return at < 0 || number.Length - at <= 10;
    }

    private static Value? ToInteger(Value value, ScalarKind kind, Int128 least, Int128 most)
    {
        // Nearly every integer is already spelled right, and needs no BigInteger.
        if (value is NumberValue given && kind is not (ScalarKind.ProtoInt64 or ScalarKind.ProtoUInt64) && given.TryGetInt64(out var small))
        {
            if (small < least || small > most)
            {
                return null;
            }

            return given.IsUnspelled ? given : new NumberValue(small);
        }

        if (AsNumber(value) is not { } number || !number.TryGetInteger(out var integer) || integer < least || integer > most)
        {
            return null;
        }

        return kind is ScalarKind.ProtoInt64 or ScalarKind.ProtoUInt64 ? new LooseText(integer.ToString()) : new NumberValue((long)integer);
    }

    // A float keeps any six digits, so a number like 12.75 would be parsed and printed only to come out the same.
    private static bool IsShortestAlready(string number) =>
        number is { Length: <= 7 } and [.., not '0'] && number.Contains('.') && !number.AsSpan().ContainsAny('e', 'E') && !number.Contains("0.000");

    private static Value? ToFloating<T>(string text)
        where T : IFloatingPointIeee754<T>
    {
        if (text is "NaN" or "Infinity" or "-Infinity")
        {
            return text;
        }

        if (NumberValue.Parse(text) is null)
        {
            return null;
        }

        var number = T.Parse(text, NumberStyles.Float, null);
        return T.IsFinite(number) ? NumberValue.OfFloating(number) : null;
    }

    private static string? ToProtoDuration(string text)
    {
        if (JavaDuration.Parse(text) is not { } duration || Math.Abs(duration.TotalSeconds) > MaxProtoSeconds)
        {
            return null;
        }

        var digits = Moment.FractionDigits(duration.Nano);
        return duration.TotalSeconds.ToString("F" + digits) + "s";
    }

    private static TextValue? BytesOf(ListValue list)
    {
        var bytes = new byte[list.Items.Count];
        for (var i = 0; i < bytes.Length; i++)
        {
            if (list.Items[i] is not NumberValue number || !number.TryGetInt64(out var integer) || integer is < sbyte.MinValue or > byte.MaxValue)
            {
                return null;
            }

            bytes[i] = (byte)integer;
        }

        return new TextValue(System.Convert.ToBase64String(bytes));
    }
}
