using System.Security.Cryptography;
using System.Text;
using System.Web;
using MockServer.Core.Documents;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Steps;

/// <summary>Encodes a step's <c>form</c> and <c>parts</c>.</summary>
internal static class StepBodies
{
    private static readonly string[] PartFields = ["name", "filename", "headers", "body", "text", "base64"];

    public static string TypeOf(Value body) => body is TextValue ? "text/plain; charset=utf-8" : "application/json";

    public static (byte[] Bytes, string Type) Form(Node form, Encoding charset, Problems problems)
    {
        var pairs = (form.IsObject(problems) ? form.Children : []).SelectMany(field =>
            field.OneOrMany.Where(item => item.Value is not NullValue).Select(item => (field.Name, Text: item.Value.ToText()))
        );
        var encoded = pairs.Select(pair => $"{HttpUtility.UrlEncode(pair.Name, charset)}={HttpUtility.UrlEncode(pair.Text, charset)}");
        return (Encoding.ASCII.GetBytes(string.Join('&', encoded)), "application/x-www-form-urlencoded");
    }

    /// <summary>Each part has the fields with which a call's <c>parts</c> shows it.</summary>
    public static (byte[] Bytes, string Type) Multipart(Node parts, Problems problems)
    {
        var boundary = "mockserver-" + RandomNumberGenerator.GetHexString(24, lowercase: true);
        var body = new MemoryStream();
        void Write(string text) => body.Write(Encoding.UTF8.GetBytes(text));
        var items = parts.Value is ListValue ? parts.Children : parts.Expected<Node[]>("a list of parts, such as { name: note, text: hi }", problems);
        foreach (var part in (items ?? []).Where(part => StepReader.Known(part)?.IsObjectOf(PartFields, problems) == true))
        {
            var (bytes, type) = ContentOf(part, problems);
            var headers = StepReader.ReadHeaders(part.Optional("headers"), problems);
            var fileName = part.Optional("filename")?.AsText(problems) is { } file ? $"; filename=\"{Quoted(file)}\"" : "";
            var name = (part["name"] ?? part.Holding(Value.Null)).Parse(Quoted, problems);
            Write($"--{boundary}\r\nContent-Disposition: form-data; name=\"{name}\"{fileName}\r\n");
            foreach (var header in (type is null || headers["Content-Type"] is not null ? headers : headers.With("Content-Type", type)).Members)
            {
                Write($"{Wording.Printable(header.Name)}: {header.Value.ToText()}\r\n");
            }

            Write("\r\n");
            body.Write(bytes);
            Write("\r\n");
        }

        Write($"--{boundary}--\r\n");
        return (body.ToArray(), $"multipart/form-data; boundary={boundary}");
    }

    private static (byte[] Bytes, string? Type) ContentOf(Node part, Problems problems)
    {
        if (part.Optional("base64") is { } base64)
        {
            var bytes = base64.Parse(ScalarConversion.ParseBase64, problems);
            return (bytes ?? [], "application/octet-stream");
        }

        var value = (part["text"] ?? part["body"])?.Value ?? "";
        return (Encoding.UTF8.GetBytes(value.ToText()), value is MapValue or ListValue ? TypeOf(value) : null);
    }

    // As browsers do.
    private static string Quoted(string text) => text.Replace("\"", "%22").Replace("\r", "%0D").Replace("\n", "%0A");
}
