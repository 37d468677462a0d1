using System.Buffers;
using System.Text;

namespace MockServer.Http;

/// <summary>
/// UTF-8 that loses nothing, since a header's bytes are opaque (RFC 9110, 5.5) and a proxy must pass them on unchanged.
/// A byte that is not UTF-8 is read as a private-use character, U+F700 plus the byte, and written as that byte again.
/// </summary>
public sealed class HeaderBytes : Encoding
{
    private const int Offset = 0xF700;
    private const char FirstEscape = '\uF780';
    private const char LastEscape = '\uF7FF';

    public static Encoding Encoding { get; } = new HeaderBytes();

    /// <summary>Whether a header that was read had bytes that are not UTF-8.</summary>
    public static bool HasOtherBytes(ReadOnlySpan<char> text) => text.ContainsAnyInRange(FirstEscape, LastEscape);

    public override int GetByteCount(char[] chars, int index, int count) => GetByteCount(chars.AsSpan(index, count));

    public override int GetByteCount(ReadOnlySpan<char> chars) => HasOtherBytes(chars) ? Encode(chars).Length : UTF8.GetByteCount(chars);

    public override int GetBytes(char[] chars, int charIndex, int charCount, byte[] bytes, int byteIndex) =>
        GetBytes(chars.AsSpan(charIndex, charCount), bytes.AsSpan(byteIndex));

    public override int GetBytes(ReadOnlySpan<char> chars, Span<byte> bytes)
    {
        if (!HasOtherBytes(chars))
        {
            return UTF8.GetBytes(chars, bytes);
        }

        var encoded = Encode(chars);
        encoded.CopyTo(bytes);
        return encoded.Length;
    }

    public override int GetCharCount(byte[] bytes, int index, int count) => Decode(bytes.AsSpan(index, count)).Length;

    public override int GetChars(byte[] bytes, int byteIndex, int byteCount, char[] chars, int charIndex)
    {
        var text = Decode(bytes.AsSpan(byteIndex, byteCount));
        text.CopyTo(chars.AsSpan(charIndex));
        return text.Length;
    }

    public override int GetMaxByteCount(int charCount) => UTF8.GetMaxByteCount(charCount);

    public override int GetMaxCharCount(int byteCount) => byteCount;

    private static ReadOnlySpan<byte> Encode(ReadOnlySpan<char> text)
    {
        var bytes = new ArrayBufferWriter<byte>();
        while (text.IndexOfAnyInRange(FirstEscape, LastEscape) is var at and >= 0)
        {
            UTF8.GetBytes(text[..at], bytes);
            bytes.Write([(byte)(text[at] - Offset)]);
            text = text[(at + 1)..];
        }

        UTF8.GetBytes(text, bytes);
        return bytes.WrittenSpan;
    }

    private static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (Ascii.IsValid(bytes))
        {
            return ASCII.GetString(bytes);
        }

        var text = new StringBuilder();
        while (!bytes.IsEmpty)
        {
            var isText = Rune.DecodeFromUtf8(bytes, out var rune, out var length) == OperationStatus.Done;
            if (isText && rune.Value is < FirstEscape or > LastEscape)
            {
                text.Append(rune.ToString());
                bytes = bytes[length..];
            }
            else
            {
                text.Append((char)(Offset + bytes[0]));
                bytes = bytes[1..];
            }
        }

        return text.ToString();
    }
}
