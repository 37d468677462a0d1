using System.Net.ServerSentEvents;
using System.Text;
using MockServer.Core;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Suites.Checks;

/// <summary>What a step got, as the document that <c>expect</c> and <c>save</c> read.</summary>
internal sealed class ResultDocument(MapValue fields, Limits limits) : Call
{
    public static IReadOnlyList<string> CallKeys { get; } =
    ["status", "headers", "cookies", "body", "text", "base64", "error", "stream", "trailers", "durationMs", "drift"];

    public static IReadOnlyList<string> SqlKeys { get; } = ["rows", "count", "error", "durationMs"];

    public MapValue Fields => fields;

    public override Protocol Protocol => Protocol.Http;

    public override Transport Transport => Transport.Http;

    public override string Method => "";

    public override string Target => "";

    public override XmlBody? Xml => field ??= Parsed(() => XmlBody.Parse(fields["text"]?.ToText() ?? "", limits));

    /// <param name="reply">In a rule's own fields.</param>
    /// <param name="sentText">An HTTP body as it was sent, if that is known.</param>
    public static MapValue FieldsOf(Protocol protocol, MapValue reply, string? sentText, Limits limits)
    {
        var headers = HeadersOf(reply["headers"]);
        var common = reply.With("headers", headers);
        if (protocol != Protocol.Http)
        {
            return reply["body"] is { } result ? common.With("text", result.ToText()) : common;
        }

        var text = sentText ?? reply["body"]?.ToText() ?? "";
        var mediaType = headers["Content-Type"]?.ToText().Split(';')[0].Trim().ToLowerInvariant() ?? "";
        var mayBeJson = mediaType.EndsWith("json", StringComparison.Ordinal) || text.TrimStart() is ['{' or '[', ..];
        var body = reply["body"] is TextValue && mayBeJson ? JsonOrText(text, limits) : reply["body"];
        var own = Value.Map(("cookies", CookiesOf(headers)), ("text", text), ("body", body), ("stream", StreamOf(mediaType, text, limits)));
        return MapValue.Of(common.Members.Concat(own.Members));
    }

    public static IEnumerable<string> SetCookiesOf(Value? headers) => ItemsOf(headers?["Set-Cookie"]).Select(line => line.ToText());

    public override Value? Read(string key) => fields[key];

    private static IReadOnlyList<Value> ItemsOf(Value? value) => value?.OneOrMany() ?? [];

    private static MapValue HeadersOf(Value? headers)
    {
        var lines = ((headers as MapValue)?.Members ?? []).SelectMany(header =>
            ItemsOf(header.Value).Select(line => new Member(header.Name, new LooseText(line.ToText())))
        );
        return MapValue.Grouping(lines, ignoreCase: true);
    }

    private static MapValue CookiesOf(MapValue headers)
    {
        var pairs = SetCookiesOf(headers).Select(line => line.Split(';')[0].Split('=', 2, StringSplitOptions.TrimEntries));
        return MapValue.Of(pairs.Where(pair => pair.Length == 2).Select(pair => new Member(pair[0], new LooseText(pair[1]))));
    }

    private static ListValue? StreamOf(string mediaType, string text, Limits limits)
    {
        if (mediaType == "text/event-stream")
        {
            var events = SseParser.Create(new MemoryStream(Encoding.UTF8.GetBytes(text))).Enumerate();
            return Value.List(events.Select(item => Value.Map(("event", item.EventType), ("body", JsonOrText(item.Data, limits)))));
        }

        var isLines = mediaType is "application/x-ndjson" or "application/ndjson" or "application/jsonl";
        var lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return isLines ? Value.List(lines.Select(line => Value.Map(("body", JsonOrText(line, limits))))) : null;
    }

    private static Value JsonOrText(string text, Limits limits) => Parsed(() => JsonReader.Read(text, limits)) ?? text;

    private static T? Parsed<T>(Func<T> parse)
        where T : class
    {
        try
        {
            return parse();
        }
        catch (DocumentException)
        {
            return null;
        }
    }
}
