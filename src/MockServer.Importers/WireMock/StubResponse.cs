using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using MockServer.Core;
using MockServer.Core.Templates;
using MockServer.Core.Values;

namespace MockServer.Importers.WireMock;

/// <summary>A stub's <c>response</c>, as a reply.</summary>
internal sealed partial class StubResponse(BodyFolder files, ReplySettings options, List<string> warnings)
{
    // Of several, WireMock sends the first in this order.
    private static readonly string[] BodyFields = ["body", "jsonBody", "base64Body", "bodyFileName"];

    private static readonly string[] Fields =
    [
        "status",
        "statusMessage",
        "headers",
        .. BodyFields,
        "fixedDelayMilliseconds",
        "delayDistribution",
        "chunkedDribbleDelay",
        "fault",
        "proxyBaseUrl",
        "transformers",
        "transformerParameters",
        "fromConfiguredStub",
    ];

    public MapValue Translate(Value? given)
    {
        var response = Stub.Only(given ?? MapValue.Empty, "response", Fields);
        var transformers = Stub.Items(response["transformers"], "response.transformers").Select(name => name.ToText()).ToList();
        if (transformers.Find(name => name != "response-template") is { } other)
        {
            throw new FormatException($"the transformer '{Wording.Shorten(other)}' is not supported");
        }

        var timing = Value.Map(("delay", Delay(response)), ("fault", Value.Optional(FaultOf(response["fault"]?.ToText()))));
        if (response["proxyBaseUrl"] is { } address)
        {
            if (HasTags(Stub.Text(address, "response.proxyBaseUrl")))
            {
                throw new FormatException("a template in proxyBaseUrl is not supported");
            }

            return WithHeaders(timing, response).With("proxy", address);
        }

        var status = Stub.Integer(response["status"] ?? 200, "response.status");
        CheckStatusMessage(status, response["statusMessage"]?.ToText());
        var content = Content(response, isTemplate: transformers.Count > 0 || options.TemplatesEveryStub);
        if (content is null)
        {
            // WireMock loads such a stub too. Were it skipped, another would answer in its place.
            var trouble = $"there is no body file '{Wording.Shorten(response["bodyFileName"]!.ToText())}' in the {BodyFolder.Name} beside mappings";
            warnings.Add($"it answers 500, because {trouble}");
            return Value.Map(("status", 500), ("body", $"The stub has no body: {trouble}."));
        }

        return new MapValue([.. WithHeaders(Value.Map(("status", status)), response).Members, .. content.Members, .. timing.Members]);
    }

    private static MapValue WithHeaders(MapValue reply, MapValue response) =>
        Stub.Members(response["headers"], "response.headers").Count > 0 ? reply.With("headers", response["headers"]!) : reply;

    private static bool HasTags(string? text) => text?.Contains("{{", StringComparison.Ordinal) == true;

    private static string? FaultOf(string? fault) =>
        fault switch
        {
            null => null,
            "CONNECTION_RESET_BY_PEER" or "EMPTY_RESPONSE" => "reset",
            "MALFORMED_RESPONSE_CHUNK" => "truncate",
            "RANDOM_DATA_THEN_CLOSE" => "garbage",
            _ => throw new FormatException($"the fault '{Wording.Shorten(fault)}' is not supported"),
        };

    private static string? TextOf(byte[]? bytes) => bytes is not null && Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : null;

    private static MapValue Bytes(byte[] bytes) => Value.Map(("base64", Convert.ToBase64String(bytes)));

    /// <summary>One body, as <c>handlebars</c> takes it.</summary>
    private static MapValue TemplateBody(byte[] bytes, bool isTemplate) =>
        isTemplate && TextOf(bytes) is { } text ? Value.Map(("body", text)) : Bytes(bytes);

    private static MapValue Handlebars(MapValue source, MapValue response)
    {
        if (response["transformerParameters"] is MapValue { Members.Count: > 0 } parameters)
        {
            source = source.With("parameters", parameters);
        }

        return Value.Map(("handlebars", source.Members is [{ Name: "body" } only] ? only.Value : source));
    }

    [GeneratedRegex("""(charset|encoding)\s*=\s*(?![\s\\"']*utf-8)""", RegexOptions.IgnoreCase)]
    private static partial Regex OtherCharset();

    [GeneratedRegex(@"\{\{[{#~ ]*(request\.|(now|randomValue|randomInt|pickRandom|jsonPath|xPath|soapXPath|assign|each|eq|if)\b)")]
    private static partial Regex LikelyTemplate();

    // From a name's first tag to its last, a block's text between them included.
    [GeneratedRegex(@"\{\{.*\}\}", RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex Tags();

    private void CheckStatusMessage(int status, string? message)
    {
        using var standard = new HttpResponseMessage((HttpStatusCode)Math.Clamp(status, 0, 999));
        if (!string.IsNullOrEmpty(message) && !message.Equals(standard.ReasonPhrase, StringComparison.OrdinalIgnoreCase))
        {
            warnings.Add("its statusMessage is not sent; the status line has the standard words");
        }
    }

    /// <summary>Null if its file is missing.</summary>
    private MapValue? Content(MapValue response, bool isTemplate)
    {
        var field = Array.Find(BodyFields, name => response[name] is not null);
        var given = field is null ? null : response[field];
        var templatesFile = response["transformerParameters"]?["disableBodyFileTemplating"]?.ToText() != "true";
        if (field == "bodyFileName" && HasTags(given!.ToText()))
        {
            if (!isTemplate)
            {
                throw new FormatException("bodyFileName is a template, but the stub names no response-template; start with --wiremock-templating");
            }

            return ChosenFile(given.ToText(), templatesFile) is { } choice ? Handlebars(choice, response) : null;
        }

        var bytes = field switch
        {
            "body" => Encoding.UTF8.GetBytes(Stub.Text(given, "response.body")),
            "jsonBody" => JsonWriter.ToBytes(given!),
            "base64Body" => Convert.FromBase64String(Stub.Text(given, "response.base64Body")),
            "bodyFileName" => files.Read(Stub.Text(given, "response.bodyFileName")),
            _ => null,
        };
        if (field is not null && bytes is null)
        {
            return null;
        }

        var mayBeTemplate = field != "base64Body" && (field != "bodyFileName" || templatesFile);
        var text = field == "base64Body" ? null : TextOf(bytes);
        var headers = response["headers"]?.ToString() ?? "";
        var templated = (mayBeTemplate ? text : "") + headers;
        if (isTemplate && HasTags(templated))
        {
            return Handlebars(TemplateBody(bytes ?? [], mayBeTemplate), response);
        }

        if (!isTemplate && LikelyTemplate().Match(templated) is { Success: true } tag)
        {
            warnings.Add($"it sends '{tag.Value}…' as it stands; if it was written for global templating, start with --wiremock-templating");
        }

        if (bytes is null)
        {
            return MapValue.Empty;
        }

        // We would encode text in the charset that it names, and WireMock sends the bytes as they are.
        if (text is null || OtherCharset().IsMatch(headers + text[..Math.Min(text.Length, 200)]))
        {
            return Bytes(bytes);
        }

        return Value.Map(("body", given is MapValue or ListValue ? given : text));
    }

    /// <summary>A rule holds all that it needs, so it takes every file that the name could come to.</summary>
    private MapValue? ChosenFile(string name, bool templatesFile)
    {
        var ends = Tags().Split(name);
        var (start, end) = (BodyFolder.Normalize(ends[0]), BodyFolder.Normalize(ends[^1]));
        var bodies = new List<Member>();
        var size = 0L;
        bool Fits(string file) => file.StartsWith(start, StringComparison.Ordinal) && file.EndsWith(end, StringComparison.Ordinal);
        foreach (var file in files.Names.Where(Fits))
        {
            var bytes = files.Read(file) ?? [];
            size += bytes.Length;
            if (size > options.Limits.MaxUploadSize)
            {
                throw LimitExceededException.Upload("The size of the files that bodyFileName could name", options.Limits);
            }

            bodies.Add(new Member(file, TemplateBody(bytes, templatesFile)));
        }

        return bodies.Count > 0 ? Value.Map(("file", name), ("files", new MapValue([.. bodies]))) : null;
    }

    public Value? Delay(MapValue response)
    {
        long fixedPart = Stub.Integer(response["fixedDelayMilliseconds"] ?? 0, "response.fixedDelayMilliseconds");
        if (response["chunkedDribbleDelay"] is { } dribble)
        {
            fixedPart += Stub.Integer(dribble["totalDuration"], "response.chunkedDribbleDelay.totalDuration");
            warnings.Add("its body is sent whole after the chunkedDribbleDelay, not in pieces");
        }

        var (least, most) = response["delayDistribution"] is { } random ? RangeOf(random) : (0, 0);
        if (least == most)
        {
            return Value.Optional(fixedPart + least == 0 ? null : $"{fixedPart + least}ms");
        }

        return $"{fixedPart + least}ms..{fixedPart + most}ms";
    }

    private (long Least, long Most) RangeOf(Value random)
    {
        // A normal distribution's ninetieth percentile, in standard deviations.
        const double Ninetieth = 1.2816;
        long Whole(string name) => Stub.Integer(random[name], "response.delayDistribution." + name);
        double? Number(string name) => (random[name] as NumberValue)?.ToDouble();
        switch (random["type"]?.ToText())
        {
            case "uniform":
                return (Whole("lower"), Whole("upper"));
            case "fixed":
                return (Whole("milliseconds"), Whole("milliseconds"));
            case "lognormal" when Number("median") is { } median && Number("sigma") is { } sigma:
                warnings.Add("its log-normal delay is drawn evenly between its tenth and ninetieth percentiles");
                var spread = Math.Exp(Ninetieth * sigma);
                return ((long)(median / spread), (long)Math.Min(median * spread, Number("maxValue") ?? int.MaxValue));
            default:
                throw new FormatException($"the delay distribution {random.ToExcerpt()} is not supported");
        }
    }
}
