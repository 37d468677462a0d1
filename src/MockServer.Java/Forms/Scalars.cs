using System.Globalization;
using System.Numerics;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Java.Forms;

/// <summary>Between a scalar's one spelling and the numbers that the wire holds.</summary>
public static class Scalars
{
    // About 10,000 digits; printing a number takes more than linear time.
    private const int LongestMagnitude = 4200;

    // Instant.MAX.
    private const long FarthestSecond = 31_556_889_864_403_199;

    public static TypedScalar True { get; } = new(ScalarKind.Boolean, true);

    public static TypedScalar False { get; } = new(ScalarKind.Boolean, false);

    public static TypedScalar Int(long number) => new(ScalarKind.Int, number);

    public static TypedScalar Long(long number) => new(ScalarKind.Long, number);

    public static TypedScalar Double(double number) => new(ScalarKind.Double, NumberValue.OfFloating(number));

    public static TypedScalar Float(float number) => new(ScalarKind.Float, NumberValue.OfFloating(number));

    public static TypedScalar Binary(ReadOnlySpan<byte> bytes) => new(ScalarKind.Bytes, Convert.ToBase64String(bytes));

    public static Typed Text(string? text) => text is null ? Typed.Null : TypedScalar.Of(text);

    public static TypedScalar Date(long milliseconds) => Time(ScalarKind.Date, Moment.OfEpochMillisecond(milliseconds));

    public static TypedScalar Instant(long seconds, int nano) =>
        seconds is >= -FarthestSecond - (1970 * 366 * 86_400L * 2) and <= FarthestSecond
            ? Time(ScalarKind.Instant, Moment.OfEpochSecond(seconds, nano))
            : throw new FormatException("found an Instant outside Java's range");

    public static TypedScalar Time(ScalarKind kind, Moment moment) =>
        moment.IsValid && (moment.HasDate || kind is ScalarKind.LocalTime or ScalarKind.OffsetTime)
            ? new TypedScalar(kind, kind == ScalarKind.Year ? moment.Year.ToString() : moment.Format(kind))
            : throw new FormatException($"found a {kind} that does not exist");

    /// <summary>A scalar from text that Java printed.</summary>
    public static TypedScalar Parse(ScalarKind kind, string text) =>
        new(
            kind,
            ScalarConversion.Convert(text, kind, TimeZoneInfo.Utc)
                ?? throw new FormatException($"found a {kind} that is not {ScalarConversion.Expectation(kind)}")
        );

    public static BigInteger Magnitude(ReadOnlySpan<byte> bigEndian, bool isUnsigned) =>
        bigEndian.Length <= LongestMagnitude
            ? new BigInteger(bigEndian, isUnsigned, isBigEndian: true)
            : throw new FormatException("found a number of more than 10,000 digits");

    /// <summary>Spelled as Java's <c>BigDecimal.toString</c> does, which keeps the scale.</summary>
    public static TypedScalar Decimal(BigInteger unscaled, int scale)
    {
        var digits = BigInteger.Abs(unscaled).ToString();
        var exponent = digits.Length - 1L - scale;
        var text = digits;
        if (scale > 0 && exponent >= -6)
        {
            text = digits.PadLeft(scale + 1, '0').Insert(Math.Max(1, digits.Length - scale), ".");
        }
        else if (scale != 0)
        {
            var mantissa = digits.Length > 1 ? digits.Insert(1, ".") : digits;
            text = $"{mantissa}E{exponent:+0;-0}";
        }

        return Parse(ScalarKind.BigDecimal, unscaled.Sign < 0 ? "-" + text : text);
    }

    public static (BigInteger Unscaled, int Scale) ToDecimal(this TypedScalar scalar)
    {
        var parts = scalar.Value.ToText().Split('e', 'E');
        var point = parts[0].IndexOf('.');
        var scale = (point < 0 ? 0 : parts[0].Length - point - 1) - (parts.Length > 1 ? int.Parse(parts[1]) : 0);
        return (BigInteger.Parse(parts[0].Replace(".", "")), scale);
    }

    public static BigInteger ToBigInteger(this TypedScalar scalar) => BigInteger.Parse(scalar.Value.ToText());

    public static long ToLong(this TypedScalar scalar) =>
        scalar.Value is NumberValue number && number.TryGetInt64(out var integer) ? integer : long.Parse(scalar.Value.ToText());

    public static double ToDouble(this TypedScalar scalar) => double.Parse(scalar.Value.ToText(), NumberStyles.Float);

    public static byte[] ToBytes(this TypedScalar scalar) => Convert.FromBase64String(scalar.Value.ToText());

    public static Moment ToMoment(this TypedScalar scalar)
    {
        var text = scalar.Value.ToText();
        return scalar.Kind switch
        {
            ScalarKind.Year => new Moment(int.Parse(text), 1, 1),
            ScalarKind.YearMonth => Moment.Parse(text + "-01"),
            ScalarKind.MonthDay => Moment.Parse("2000" + text[1..]),
            _ => Moment.Parse(text),
        } ?? throw new FormatException($"found {scalar.Value.ToExcerpt()}, which is no {scalar.Kind}");
    }

    /// <summary>The text of a string; null for any other value.</summary>
    public static string? AsText(this Typed? value) => value is TypedScalar { Kind: ScalarKind.String } text ? text.Value.ToText() : null;

    /// <summary>A whole number of any width; null for any other value.</summary>
    public static long? AsInteger(this Typed? value) =>
        value is TypedScalar { Kind.IsJavaInteger: true } number ? number.ToLong() : null;

    /// <summary>A <c>Year</c>, <c>YearMonth</c> or <c>MonthDay</c> from its fields, which both formats name alike.</summary>
    public static TypedScalar CalendarPart(ScalarKind kind, Func<string, Typed?> field) =>
        Time(
            kind,
            new Moment(
                kind == ScalarKind.MonthDay ? 2000 : (int)(field("year").AsInteger() ?? 0),
                (int)(field("month").AsInteger() ?? 1),
                (int)(field("day").AsInteger() ?? 1)
            )
        );

    public static List<(string Name, Typed Value)> CalendarFields(this TypedScalar scalar) =>
        (scalar.Kind, scalar.ToMoment()) switch
        {
            (ScalarKind.Year, var moment) => [("year", Int(moment.Year))],
            (ScalarKind.YearMonth, var moment) => [("month", Int(moment.Month)), ("year", Int(moment.Year))],
            (_, var moment) => [("day", Int(moment.Day)), ("month", Int(moment.Month))],
        };
}
