using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Microsoft.Net.Http.Headers;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Http.Requests;

/// <summary>The body of a request, a part or an upstream's reply. Each reading of it is made once, when it is first asked for.</summary>
public sealed partial class HttpBody
{
    private readonly Limits _limits;
    private readonly MediaTypeHeaderValue? _type;
    private readonly string? _whyNoBytes;
    private (string? Value, string? WhyNot)? _text;
    private (XmlBody? Value, string? WhyNot)? _xml;
    private (Value? Value, ListValue? Parts, string? WhyNot)? _fields;

    /// <exception cref="LimitExceededException">It unpacks past the limit.</exception>
    public HttpBody(ReadOnlyMemory<byte> raw, string? contentType, string? contentEncoding, Limits limits)
    {
        _limits = limits;
        _type = ContentTypes.Parse(contentType);
        (Bytes, _whyNoBytes) = ContentCoding.Unpack(raw, contentEncoding, limits);
    }

    /// <summary>After decompression.</summary>
    public ReadOnlyMemory<byte> Bytes { get; }

    public bool IsUnpacked => _whyNoBytes is null;

    /// <summary>Null if the bytes are not text.</summary>
    public string? Text => (_text ??= ReadText()).Value;

    public string? WhyNoText => (_text ??= ReadText()).WhyNot;

    /// <summary>JSON, or the fields of a form.</summary>
    public Value? Fields => (_fields ??= ReadFields()).Value;

    public ListValue? Parts => (_fields ??= ReadFields()).Parts;

    public string? WhyNoFields => (_fields ??= ReadFields()).WhyNot;

    public XmlBody? Xml => (_xml ??= ReadXml()).Value;

    public string? WhyNoXml => (_xml ??= ReadXml()).WhyNot;

    public bool IsDeclaredJson => ContentTypes.Is(_type, "json");

    public bool IsMultipart => _type?.Type.Equals("multipart", StringComparison.OrdinalIgnoreCase) == true;

    private static bool IsSyntax(DocumentException error) => error.Message.StartsWith("invalid", StringComparison.Ordinal);

    private static string Describe(DocumentException error)
    {
        var message = IsSyntax(error) ? $"the body is {error.Message}" : $"the body is refused: {error.Message}";
        var lacksPlace = error.Position.IsKnown && !error.Message.Contains("Line", StringComparison.Ordinal);
        return lacksPlace ? $"{message} (line {error.Position.Line}, column {error.Position.Column})" : message;
    }

    [GeneratedRegex(@"\A\[[\w\[\].%-]*=")]
    private static partial Regex FormStart();

    private (string?, string?) ReadText()
    {
        if (_whyNoBytes is not null)
        {
            return (null, _whyNoBytes);
        }

        var name = ContentTypes.CharsetOf(Bytes.Span, _type);
        if (TextDecoding.Charset(name)?.Clone() is not Encoding charset)
        {
            return (null, $"the body's charset '{Wording.Shorten(name)}' is unknown");
        }

        // The text parts must stay readable beside a binary file.
        if (IsMultipart)
        {
            return (charset.GetString(Bytes.Span), null);
        }

        try
        {
            charset.DecoderFallback = DecoderFallback.ExceptionFallback;
            return (charset.GetString(Bytes.Span).TrimStart('\uFEFF'), null);
        }
        catch (DecoderFallbackException)
        {
            return (null, $"the body is not valid {name}; if it is text, Content-Type must name its charset");
        }
    }

    private (Value?, ListValue?, string?) ReadFields()
    {
        if (Bytes.IsEmpty || _whyNoBytes is not null)
        {
            return (null, null, _whyNoBytes);
        }

        if (IsMultipart)
        {
            return Multipart.Read(Bytes, HeaderUtilities.RemoveQuotes(_type!.Boundary).ToString(), _limits);
        }

        var isForm = ContentTypes.Is(_type, "x-www-form-urlencoded");
        var largeJson = LargeUtf8Json();
        if (largeJson.IsEmpty && Text is null)
        {
            return (null, null, IsDeclaredJson || isForm ? WhyNoText : null);
        }

        // curl -d calls JSON a form, and fetch calls it plain text.
        if (!largeJson.IsEmpty || IsDeclaredJson || Text.AsSpan().TrimStart() is ['{' or '[', ..])
        {
            try
            {
                return (largeJson.IsEmpty ? JsonReader.Read(Text!, _limits) : LargeJson.Read(largeJson, _limits), null, null);
            }
            catch (DocumentException error) when (!isForm || !FormStart().IsMatch(Text!))
            {
                // Plain text may well start with a bracket, so of that only a limit is worth a word.
                return (null, null, IsDeclaredJson || isForm || !IsSyntax(error) ? Describe(error) : null);
            }
            catch (DocumentException)
            {
                // Spring binds a list from names such as [0].id.
            }
        }

        if (!isForm)
        {
            return (null, null, null);
        }

        var charset = TextDecoding.Charset(ContentTypes.CharsetOf(Bytes.Span, _type))!;
        return (FormFields.Parse(Text, charset, _limits), null, null);
    }

    /// <summary>Empty unless the body is large, and can be read as JSON with no copy as text.</summary>
    private ReadOnlyMemory<byte> LargeUtf8Json()
    {
        if (Bytes.Length < BodyMemory.Large)
        {
            return default;
        }

        Deadline.EndSlice();
        var json = Bytes.Span.StartsWith(Encoding.UTF8.Preamble) ? Bytes[Encoding.UTF8.Preamble.Length..] : Bytes;
        var isUtf8 = TextDecoding.Charset(ContentTypes.CharsetOf(Bytes.Span, _type)) is UTF8Encoding && Utf8.IsValid(json.Span);
        return isUtf8 && json.Span.TrimStart(" \t\r\n"u8) is [(byte)'{' or (byte)'[', ..] ? json : default;
    }

    private (XmlBody?, string?) ReadXml()
    {
        try
        {
            if (Text is null)
            {
                return (null, WhyNoText);
            }

            return Text.Length == 0 ? (null, null) : (XmlBody.Parse(Text, _limits), null);
        }
        catch (DocumentException error)
        {
            return (null, Describe(error));
        }
    }
}
