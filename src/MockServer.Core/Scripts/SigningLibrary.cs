using System.Security.Cryptography;
using System.Text;
using Jint;
using Jint.Native;
using Jint.Runtime.Interop;
using MockServer.Core.Documents;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;

namespace MockServer.Core.Scripts;

/// <summary>
/// Gives a script <c>Crypto</c>, <c>Base64</c> and <c>Dates</c>: what it takes to sign a payment's notice. Text is signed as UTF-8.
/// </summary>
internal static class SigningLibrary
{
    // Twice the largest key in use. Signing takes the cube of the size, and cannot be interrupted.
    private const int LongestKeyText = 8000;

    public static void Install(Engine engine, ReplySettings options)
    {
        void Define(string name, params (string Name, Func<Given, JsValue> Run)[] functions)
        {
            var library = new JsObject(engine);
            foreach (var (function, run) in functions)
            {
                library.FastSetDataProperty(function, new ClrFunction(engine, function, (_, given) => run(new Given($"{name}.{function}", given))));
            }

            engine.SetValue(name, library);
        }

        Define(
            "Crypto",
            ("md5", given => Hash("md5", given)),
            ("sha1", given => Hash("sha1", given)),
            ("sha256", given => Hash("sha256", given)),
            ("sha512", given => Hash("sha512", given)),
            ("hmac", given =>
                Spell(CryptographicOperations.HmacData(Algorithm(given.Text(0)), given.Bytes(1), given.Bytes(2)), given.Text(3, "hex"))
            ),
            ("rsaSign", given => Spell(RsaSign(given), given.Text(3, "base64")))
        );
        Define(
            "Base64",
            ("encode", given => Convert.ToBase64String(given.Bytes(0))),
            ("decode", given => Encoding.UTF8.GetString(ScalarConversion.ParseBase64(given.Text(0))))
        );
        Define(
            "Dates",
            ("offset", given => new JsDate(engine, Moved(given.Time(1) ?? options.Time.GetUtcNow(), given.Text(0)))),
            ("format", given =>
                JavaDatePattern.Format(TimeZoneInfo.ConvertTime(given.Time(0) ?? options.Time.GetUtcNow(), options.TimeZone), given.Text(1))
            )
        );
    }

    private static string Hash(string algorithm, Given given) =>
        Spell(CryptographicOperations.HashData(Algorithm(algorithm), given.Bytes(0)), given.Text(1, "hex"));

    private static HashAlgorithmName Algorithm(string name)
    {
        var standard = name.Replace("-", "").ToUpperInvariant();
        var isKnown = standard is "MD5" or "SHA1" or "SHA256" or "SHA384" or "SHA512";
        return isKnown ? new(standard) : throw new FormatException($"'{Wording.Shorten(name)}' is not md5, sha1, sha256, sha384 or sha512");
    }

    private static string Spell(byte[] bytes, string form) =>
        form switch
        {
            "hex" => Convert.ToHexStringLower(bytes),
            "base64" => Convert.ToBase64String(bytes),
            "base64url" => System.Buffers.Text.Base64Url.EncodeToString(bytes),
            _ => throw new FormatException($"'{Wording.Shorten(form)}' is not hex, base64 or base64url"),
        };

    private static byte[] RsaSign(Given given)
    {
        var key = given.Text(1);
        if (key.Length > LongestKeyText)
        {
            throw new FormatException("the RSA key is too long");
        }

        // Payment platforms hand out a key as bare base64, in either of the two standard forms.
        string[] forms = key.Contains("-----", StringComparison.Ordinal) ? [key] : [Pem("PRIVATE KEY", key), Pem("RSA PRIVATE KEY", key)];
        foreach (var pem in forms)
        {
            using var rsa = RSA.Create();
            if (TryImport(rsa, pem))
            {
                return rsa.SignData(given.Bytes(2), Algorithm(given.Text(0)), RSASignaturePadding.Pkcs1);
            }
        }

        throw new FormatException("Crypto.rsaSign needs a private key, as PEM or as base64 of PKCS#8 or PKCS#1");
    }

    private static string Pem(string label, string base64) => $"-----BEGIN {label}-----\n{base64.Trim()}\n-----END {label}-----";

    private static bool TryImport(RSA rsa, string pem)
    {
        try
        {
            rsa.ImportFromPem(pem);
            return rsa.ExportRSAPrivateKey().Length > 0;
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            return false;
        }
    }

    private static DateTimeOffset Moved(DateTimeOffset time, string offset) =>
        offset.StartsWith('-') ? time - Length(offset[1..]) : time + Length(offset.TrimStart('+'));

    // Durations ends at 45 days, which suits a timer and not an expiry date.
    private static TimeSpan Length(string text) =>
        text.EndsWith('d') && ushort.TryParse(text[..^1], out var days) ? TimeSpan.FromDays(days) : Durations.Parse(text);

    private readonly record struct Given(string Function, JsValue[] Values)
    {
        public string Text(int index, string? otherwise = null)
        {
            var value = Values.ElementAtOrDefault(index) ?? JsValue.Undefined;
            if (value.IsUndefined() && otherwise is not null)
            {
                return otherwise;
            }

            var isText = value.IsString() || value.IsNumber() || value.IsBigInt();
            return isText ? value.ToString() : throw new FormatException($"{Function} needs text as its argument {index + 1}");
        }

        public byte[] Bytes(int index) => Encoding.UTF8.GetBytes(Text(index));

        public DateTimeOffset? Time(int index) =>
            Values.ElementAtOrDefault(index) switch
            {
                null or JsUndefined => null,
                JsDate date => new DateTimeOffset(date.ToDateTime(), TimeSpan.Zero),
                _ => throw new FormatException($"{Function} needs a Date as its argument {index + 1}"),
            };
    }
}
