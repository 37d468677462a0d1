using MockServer.Core.Documents;
using MockServer.Core.Fakes;
using MockServer.Core.Replies;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation;

/// <summary>Spells a value in the media type of its response.</summary>
internal static class HttpBodies
{
    private const string PlainSvg =
        """<svg xmlns="http://www.w3.org/2000/svg" width="64" height="64"><rect width="64" height="64" fill="#4A90D9"/></svg>""";

    // For a schema that says only "string" or "binary".
    private const string PlainCsv = "id,name,amount\r\n1,Aurora,120.50\r\n2,Summit,75.00\r\n";

    public static Reply Encode(Value value, HttpResponse response, TypeCatalog types, bool isExample)
    {
        var mediaType = ConcreteMediaType(value, response);
        var reply = new Reply { Headers = Value.Map(("Content-Type", mediaType)) };
        var essence = mediaType.Split(';')[0].Trim().ToLowerInvariant();
        if (!isExample && SampleFiles.Of(essence) is { } file)
        {
            return reply with { Bytes = file };
        }

        var isLines = essence is "application/x-ndjson" or "application/ndjson" or "application/jsonl" or "application/jsonlines";
        if (value is TextValue text && ResponseChoice.IsJson(essence) && !isLines)
        {
            // An example of JSON is often written as a string that holds it.
            return reply with { Body = isExample && response.Type is not ScalarType && IsJson(text.Text) ? text : text.ToString() };
        }

        var body = essence switch
        {
            _ when isExample && value is TextValue => value,
            _ when isLines => string.Concat(value.OneOrMany().Select(line => $"{line}\n")),
            "image/svg+xml" when value is not MapValue && !isExample => PlainSvg,
            _ when essence.EndsWith("xml", StringComparison.Ordinal) => new XmlBodies(types).Write(value, response.Type),
            "application/x-www-form-urlencoded" when value is MapValue form => string.Join('&', form.Members.Select(FormField)),
            "text/event-stream" => $"data: {value}\n\n",
            "text/csv" or "application/csv" => Csv([.. value.OneOrMany().OfType<MapValue>()]),
            _ => value,
        };
        return reply with { Body = body };
    }

    private static string ConcreteMediaType(Value value, HttpResponse response) =>
        response.MediaType! switch
        {
            var exact when !exact.Contains('*') => exact,
            var range when range.StartsWith("image/", StringComparison.Ordinal) => "image/png",
            _ when response.Type.Facets.Format == "binary" => "application/octet-stream",
            var range when value is TextValue && !range.EndsWith("json", StringComparison.Ordinal) => "text/plain",
            _ => "application/json",
        };

    // RFC 4180
    private static string Csv(List<MapValue> rows)
    {
        static string Cell(string text) => text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
        static string Line(IEnumerable<string> cells) => string.Join(',', cells.Select(Cell)) + "\r\n";

        var columns = rows.SelectMany(row => row.Members).Select(member => member.Name).Distinct().ToList();
        var lines = rows.Select(row => Line(columns.Select(column => row[column] is { } cell and not NullValue ? cell.ToText() : "")));
        return columns.Count == 0 ? PlainCsv : Line(columns) + string.Concat(lines);
    }

    private static string FormField(Member field) => $"{Uri.EscapeDataString(field.Name)}={Uri.EscapeDataString(field.Value.ToText())}";

    private static bool IsJson(string text) => new Node(text).Attempt(() => JsonReader.Read(text), new Problems()) is not null;
}
