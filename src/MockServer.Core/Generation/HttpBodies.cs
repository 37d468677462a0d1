using System.Xml;
using System.Xml.Linq;
using MockServer.Core.Contracts;
using MockServer.Core.Documents;
using MockServer.Core.Fakes;
using MockServer.Core.Replies;
using MockServer.Core.Values;

namespace MockServer.Core.Generation;

/// <summary>Spells a value in the media type of its response.</summary>
internal static class HttpBodies
{
    public static Reply Encode(Value value, HttpResponse response, bool isExample)
    {
        var mediaType = response.MediaType!;
        var isBinary = response.Type.Facets.Format == "binary";
        if (mediaType.Contains('*'))
        {
            mediaType = mediaType.StartsWith("image/", StringComparison.Ordinal) ? "image/png"
                : isBinary ? "application/octet-stream"
                : value is TextValue && !mediaType.EndsWith("json", StringComparison.Ordinal) ? "text/plain" : "application/json";
        }

        var reply = new Reply { Headers = Value.Map(("Content-Type", mediaType)) };
        var essence = mediaType.Split(';')[0].Trim().ToLowerInvariant();
        return value switch
        {
            // An example of JSON is often written as a string that holds it.
            TextValue text when ResponseChoice.IsJson(essence) =>
                reply with { Body = isExample && response.Type is not ScalarType && IsJson(text.Text) ? text : text.ToString() },
            _ when essence == "image/png" && !isExample => reply with { Bytes = Png.Plain(64, 64, 0x4A90D9) },
            _ when essence.EndsWith("xml", StringComparison.Ordinal) && !(isExample && value is TextValue) =>
                reply with { Body = Xml(RootName(response.Type), value is ListValue ? Value.Map(("item", value)) : value).Single().ToString() },
            MapValue form when essence == "application/x-www-form-urlencoded" =>
                reply with
                {
                    Body = string.Join('&',
                    form.Members.Select(field => $"{Uri.EscapeDataString(field.Name)}={Uri.EscapeDataString(field.Value.ToText())}"))
                },
            _ when essence == "text/event-stream" && !(isExample && value is TextValue) => reply with { Body = $"data: {value}\n\n" },
            _ => reply with { Body = value },
        };
    }

    private static bool IsJson(string text) => new Node(text).Attempt(() => JsonReader.Read(text), new Problems()) is not null;

    private static string RootName(TypeRef type) => type is NamedType named ? JavaTypeNames.SimpleName(named.Name) : "response";

    private static IEnumerable<XElement> Xml(string name, Value value)
    {
        var tag = XmlConvert.EncodeLocalName(name.Length > 0 ? name : "item");
        return value switch
        {
            ListValue list => list.Items.SelectMany(item => Xml(name, item)),
            MapValue map => [new XElement(tag, map.Members.SelectMany(member => Xml(member.Name, member.Value)))],
            NullValue => [new XElement(tag)],
            _ => [new XElement(tag, string.Concat(value.ToText().Where(c => XmlConvert.IsXmlChar(c) || char.IsSurrogate(c))))],
        };
    }
}
