using System.Buffers;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Extensions.Primitives;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Replies;
using MockServer.Core.Values;
using MockServer.Http.Requests;

namespace MockServer.Http.Responses;

/// <summary>An HTTP response, ready to send.</summary>
public sealed class EncodedReply(int status, KeyValuePair<string, StringValues>[] headers, ReadOnlyMemory<byte> body)
{
    public const string JsonType = "application/json; charset=utf-8";
    private static readonly object Form = new();
    private static readonly FileExtensionContentTypeProvider FileTypes = new();

    // They describe one connection, and Kestrel sets them for ours.
    private static readonly HashSet<string> Framing = new(["Transfer-Encoding", "Keep-Alive"], StringComparer.OrdinalIgnoreCase);

    public int Status => status;

    public KeyValuePair<string, StringValues>[] Headers => headers;

    public ReadOnlyMemory<byte> Body => body;

    /// <summary>Of a stream, where each piece of the body ends, and the wait before it.</summary>
    public IReadOnlyList<(int End, TimeSpan Delay)>? Pieces { get; private init; }

    private bool MayHaveBody => status is not (204 or 205 or 304);

    /// <summary>Encodes the reply, or gives the bytes that it was given before.</summary>
    public static EncodedReply Of(Reply reply) => reply.Prepare(Form, static (reply, _) => Encode(reply));

    public static EncodedReply Json(int status, Value value, string contentType = JsonType) =>
        new(status, [new("Content-Type", contentType)], JsonWriter.ToBytes(value));

    /// <summary>Sets the status and headers, and returns what is left to write.</summary>
    public ReadOnlyMemory<byte> Start(HttpContext context)
    {
        var response = context.Response;
        response.StatusCode = status;
        foreach (var (name, value) in headers)
        {
            response.Headers[name] = value;
        }

        // With no body on the wire, a length that the rule gives describes the body that a GET would have.
        var isHead = HttpMethods.IsHead(context.Request.Method);
        response.ContentLength = status switch
        {
            204 => null,
            205 => 0,
            304 => response.ContentLength,
            _ when Pieces is not null => null,
            _ when isHead => response.ContentLength ?? body.Length,
            _ => body.Length,
        };
        return MayHaveBody && !isHead ? body : default;
    }

    public async ValueTask SendAsync(HttpContext context)
    {
        if (Start(context) is { IsEmpty: false } bytes)
        {
            await context.Response.BodyWriter.WriteAsync(bytes);
        }
    }

    /// <summary>The response in a rule's own fields, unpacked and decoded: for the journal, and for recording.</summary>
    /// <param name="keepsBytes">The body takes the most readable form that a rule would send as the same bytes, which may be signed.</param>
    public MapValue ToDocument(Limits limits, bool keepsBytes = false)
    {
        var all = FormFields.OfHeaders(headers);
        var content = new HttpBody(MayHaveBody ? body : default, all["Content-Type"]?.ToText(), all["Content-Encoding"]?.ToText(), limits);
        var kept = all.Members.Where(header =>
            header.Name.ToLowerInvariant() switch
            {
                "content-length" => body.IsEmpty,
                "content-encoding" => !content.IsUnpacked,
                "date" or "connection" => false,
                _ => !Framing.Contains(header.Name),
            }
        );
        var keptHeaders = new MapValue([.. kept]);
        bool Serves(Value form) =>
            !keepsBytes || Encode(new Reply { Headers = keptHeaders, Body = form }).Body.Span.SequenceEqual(content.Bytes.Span);
        (string, Value?) shown = content switch
        {
            { Bytes.IsEmpty: true } => ("body", null),
            { IsDeclaredJson: true, Fields: not (null or TextValue) and var json } when Serves(json) => ("body", json),
            { Text: { } text } when !text.Contains('\0') && Serves(text) => ("body", text),
            _ => ("base64", Convert.ToBase64String(content.Bytes.Span)),
        };
        return Value.Map(("status", status), ("headers", keptHeaders), shown);
    }

    private static EncodedReply Encode(Reply reply)
    {
        if (reply.Headers.Members.Count == 0 && reply.Body is not (null or TextValue))
        {
            return Json(reply.Status ?? 200, reply.Body);
        }

        var headers = new Dictionary<string, StringValues>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, value) in reply.Headers.Members.Where(header => !Framing.Contains(header.Name) && header.Value is not NullValue))
        {
            headers[HeaderText(name)] = value.OneOrMany().Select(item => HeaderText(item.ToText())).ToArray();
        }

        if (reply.Stream is { } stream)
        {
            return EncodeStream(reply.Status ?? 200, headers, stream);
        }

        if (reply.FileName is not null && reply.Status is null or 200)
        {
            headers.TryAdd("Accept-Ranges", "bytes");
        }

        var bytes = reply.Bytes ?? [];
        if (reply.Bytes is not null)
        {
            headers.TryAdd("Content-Type", FileTypes.TryGetContentType(reply.FileName ?? "", out var type) ? type : "application/octet-stream");
        }
        else if (reply.Body is { } value)
        {
            headers.TryAdd("Content-Type", value is TextValue ? "text/plain; charset=utf-8" : JsonType);
            var text = value.ToText();
            bytes = EncodingOf(headers["Content-Type"].ToString(), text).GetBytes(text);
        }

        if (headers.TryGetValue("Content-Length", out var length) && !(long.TryParse(length, out var declared) && declared >= 0))
        {
            headers.Remove("Content-Length");
        }

        return new EncodedReply(reply.Status ?? 200, [.. headers], bytes);
    }

    private static Encoding EncodingOf(string contentType, string text)
    {
        var inHeader = contentType.Contains("charset", StringComparison.OrdinalIgnoreCase) ? ContentTypes.Parse(contentType)?.Charset.Value : null;
        var charset = inHeader ?? ContentTypes.DeclaredInXml(text);
        return (charset is null ? null : TextDecoding.Charset(charset)) ?? Encoding.UTF8;
    }

    private static EncodedReply EncodeStream(
        int status,
        Dictionary<string, StringValues> headers,
        IReadOnlyList<(Reply Reply, TimeSpan Delay)> stream
    )
    {
        headers.Remove("Content-Length");
        headers.TryAdd("Content-Type", StreamedBody.EventsType);
        headers.TryAdd("Cache-Control", "no-cache");
        var body = new ArrayBufferWriter<byte>();
        var pieces = new List<(int, TimeSpan)>();
        foreach (var (item, delay) in stream)
        {
            body.Write(StreamedBody.Encode(item, headers["Content-Type"].ToString()));
            pieces.Add((body.WrittenCount, delay));
        }

        return new EncodedReply(status, [.. headers], body.WrittenMemory) { Pieces = pieces };
    }

    // A template may copy a caller's line break into a header.
    private static string HeaderText(string text)
    {
        static string Escaped(char c) => char.IsControl(c) && c != '\t' ? Uri.EscapeDataString(c.ToString()) : c.ToString();
        return text.Any(char.IsControl) ? string.Concat(text.Select(Escaped)) : text;
    }
}
