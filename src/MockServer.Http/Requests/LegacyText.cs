using System.Text;
using System.Text.Unicode;
using MockServer.Core.Documents;

namespace MockServer.Http.Requests;

/// <summary>Text in a URL or a header, where nothing names a charset: UTF-8, else GBK if it looks like Chinese, else Latin-1.</summary>
internal static class LegacyText
{
    private static readonly Encoding Chinese = TextDecoding.Charset("gbk")!;

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        return (LooksChinese(bytes) ? Chinese : Encoding.Latin1).GetString(bytes);
    }

    public static string OfHeader(string value) => HeaderBytes.HasOtherBytes(value) ? Decode(HeaderBytes.Encoding.GetBytes(value)) : value;

    // Common characters are two high bytes. Latin-1 has its high bytes one at a time, or a pair inside a word, as in "ação".
    private static bool LooksChinese(ReadOnlySpan<byte> bytes)
    {
        var (common, rare, insideWords) = (0, 0, 0);
        for (var at = 0; at < bytes.Length; at++)
        {
            if (bytes[at] < 0x80)
            {
                continue;
            }

            if (++at == bytes.Length || bytes[at] < 0x40)
            {
                return false;
            }

            if (bytes[at] >= 0x80)
            {
                common++;
            }
            else
            {
                rare++;
            }

            if (IsLetterAt(bytes, at - 2) && IsLetterAt(bytes, at + 1))
            {
                insideWords++;
            }
        }

        return common >= rare && common > insideWords;
    }

    private static bool IsLetterAt(ReadOnlySpan<byte> bytes, int at) => at >= 0 && at < bytes.Length && char.IsAsciiLetter((char)bytes[at]);
}
