using System.Text;
using MockServer.Java.Serializing;

namespace MockServer.Java.Hessian;

/// <summary>The characters of one chunk of a string: counted in UTF-16 units, and each unit, even a surrogate, encoded by itself.</summary>
internal static class HessianText
{
    public static string Read(ByteReader bytes, int length) =>
        Ascii.IsValid(bytes.Rest[..bytes.Fitting(length)]) ? Encoding.Latin1.GetString(bytes.Take(length)) : string.Create(length, bytes, Decode);

    public static void Write(ByteWriter bytes, ReadOnlySpan<char> text)
    {
        if (Ascii.IsValid(text))
        {
            Encoding.Latin1.GetBytes(text, bytes.Reserve(text.Length));
            return;
        }

        foreach (int unit in text)
        {
            if (unit < 0x80)
            {
                bytes.Byte(unit);
            }
            else if (unit < 0x800)
            {
                bytes.Int16(0xc080 | (unit >> 6 << 8) | (unit & 0x3f));
            }
            else
            {
                bytes.Byte(0xe0 | (unit >> 12));
                bytes.Int16(0x8080 | (((unit >> 6) & 0x3f) << 8) | (unit & 0x3f));
            }
        }
    }

    private static void Decode(Span<char> text, ByteReader bytes)
    {
        int Next() => bytes.Byte() & 0x3f;
        for (var at = 0; at < text.Length;)
        {
            int lead = bytes.Byte();
            var code = lead switch
            {
                < 0x80 => lead,
                >= 0xc0 and < 0xe0 => ((lead & 0x1f) << 6) | Next(),
                >= 0xe0 and < 0xf0 => ((lead & 0x0f) << 12) | (Next() << 6) | Next(),

                // Java never writes four bytes, but clients in other languages do.
                >= 0xf0 and < 0xf8 => ((lead & 0x07) << 18) | (Next() << 12) | (Next() << 6) | Next(),
                _ => -1,
            };
            if (code is >= 0 and <= char.MaxValue)
            {
                text[at++] = (char)code;
            }
            else if (Rune.TryCreate(code, out var rune) && rune.TryEncodeToUtf16(text[at..], out var units))
            {
                at += units;
            }
            else
            {
                throw bytes.Error("text that is not UTF-8");
            }
        }
    }
}
