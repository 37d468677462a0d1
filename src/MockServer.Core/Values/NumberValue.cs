using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace MockServer.Core.Values;

/// <summary>A number as it was spelled. Comparison is by exact value, never through <see cref="double"/>.</summary>
public sealed partial class NumberValue : Value
{
    // Past this many digits an integer fits no type that is worth the quadratic cost of converting it.
    private const int MaxIntegerDigits = 10_000;

    private readonly long _integer;
    private readonly bool _isPlainInteger;
    private string? _text;

    public NumberValue(long integer)
    {
        _integer = integer;
        _isPlainInteger = true;
    }

    /// <param name="text">A valid JSON number.</param>
    internal NumberValue(string text)
    {
        _text = text;
        _isPlainInteger = long.TryParse(text, NumberStyles.AllowLeadingSign, null, out _integer);
    }

    public string Text => _text ??= _integer.ToString();

    public override string Kind => "a number";

    /// <summary>Whether it was made from an integer, and so has no spelling of its own to keep.</summary>
    internal bool IsUnspelled => _isPlainInteger && _text is null;

    /// <summary>One spelling for each value: 100, 100.0 and 1e2 share it.</summary>
    public string Canonical => TryGetInt64(out var integer) ? integer.ToString() : Exact.Of(Text).ToString();

    /// <summary>Null unless the text is a number in JSON's grammar.</summary>
    public static NumberValue? Parse(string text) => Grammar().IsMatch(text) ? new NumberValue(text) : null;

    public static NumberValue Of(BigInteger integer) => new(integer.ToString());

    public static NumberValue Of(decimal number) => new(number.ToString());

    /// <summary>The shortest digits that give the number back, as Java prints them. JSON has no NaN or infinity, so those are text.</summary>
    public static Value OfFloating<T>(T number)
        where T : IFloatingPointIeee754<T>
    {
        var text = number.ToString("R", CultureInfo.InvariantCulture);
        if (!T.IsFinite(number))
        {
            return text;
        }

        var exponentAt = text.IndexOf('E');
        var mantissa = exponentAt < 0 ? text : text[..exponentAt];
        var exponent = exponentAt < 0 ? "" : "E" + int.Parse(text.AsSpan(exponentAt + 1));
        return new NumberValue(mantissa + (mantissa.Contains('.') ? "" : ".0") + exponent);
    }

    public bool TryGetInt64(out long integer)
    {
        integer = _integer;
        if (_isPlainInteger)
        {
            return true;
        }

        var exact = Exact.Of(Text);
        return exact.IsInteger && exact.Magnitude <= 19 && long.TryParse(exact.IntegerText, out integer);
    }

    public bool TryGetInteger(out BigInteger integer)
    {
        integer = _integer;
        if (_isPlainInteger)
        {
            return true;
        }

        var exact = Exact.Of(Text);
        return exact.IsInteger && exact.Magnitude <= MaxIntegerDigits && BigInteger.TryParse(exact.IntegerText, out integer);
    }

    public double ToDouble() => _isPlainInteger ? _integer : double.Parse(Text, NumberStyles.Float);

    public int Compare(NumberValue other)
    {
        if (_isPlainInteger && other._isPlainInteger)
        {
            return _integer.CompareTo(other._integer);
        }

        var (left, right) = (Exact.Of(Text), Exact.Of(other.Text));
        if (left.Sign != right.Sign)
        {
            return left.Sign.CompareTo(right.Sign);
        }

        var byMagnitude = left.Magnitude.CompareTo(right.Magnitude);
        return left.Sign * (byMagnitude != 0 ? byMagnitude : Math.Sign(string.CompareOrdinal(left.Digits, right.Digits)));
    }

    public override string ToString() => Text;

    [GeneratedRegex(@"\A-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?\z")]
    private static partial Regex Grammar();

    /// <summary>Sign × 0.Digits × 10^Magnitude, with no zero at either end of the digits.</summary>
    private readonly record struct Exact(int Sign, string Digits, long Magnitude)
    {
        public bool IsInteger => Magnitude >= Digits.Length;

        public string IntegerText => Sign == 0 ? "0" : (Sign < 0 ? "-" : "") + Digits.PadRight((int)Magnitude, '0');

        public static Exact Of(string text)
        {
            var exponentAt = text.AsSpan().IndexOfAny('e', 'E');
            var mantissa = (exponentAt < 0 ? text : text[..exponentAt]).TrimStart('-');
            var exponent = 0L;
            if (exponentAt >= 0)
            {
                exponent = (long)Math.Clamp(double.Parse(text.AsSpan(exponentAt + 1), NumberStyles.AllowLeadingSign), -1e15, 1e15);
            }

            var point = mantissa.IndexOf('.');
            var all = mantissa.Replace(".", "");
            var significant = all.TrimStart('0');
            var magnitude = (point < 0 ? all.Length : point) - (all.Length - significant.Length) + exponent;
            return significant.Length == 0 ? new Exact(0, "", 0) : new Exact(text[0] == '-' ? -1 : 1, significant.TrimEnd('0'), magnitude);
        }

        public override string ToString() => $"{(Sign < 0 ? "-" : "")}0.{Digits}e{Magnitude}";
    }
}
