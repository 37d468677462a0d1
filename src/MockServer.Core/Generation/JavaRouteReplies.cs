using MockServer.Core.Calls;
using MockServer.Core.Contracts;
using MockServer.Core.Documents;
using MockServer.Core.Fakes;
using MockServer.Core.Replies;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Types.Jackson;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Core.Generation;

/// <summary>Answers an HTTP route with what its Java method would return over Dubbo, spelled as Jackson would spell it.</summary>
internal static class JavaRouteReplies
{
    public static Reply For(CallView call, Operation operation, ContractSet contracts, ReplySettings options, Overlay overlay)
    {
        var route = operation.Http!.Java!;
        var response = operation.Http.Responses[0];
        var reply = new Reply();
        if (response.MediaType is not null)
        {
            var arguments = ArgumentsOf(route, call, contracts);
            var json = BodyFor(route, arguments, contracts, options, overlay);
            reply = Encode(json, route, response, contracts);
        }

        return reply with { Status = overlay.Status ?? ResponseChoice.StatusOf(response), Gaps = GapsOf(route, contracts, options) };
    }

    /// <summary>The body that an example's arguments get, one for each parameter of the HTTP operation.</summary>
    public static Value ExampleFor(Operation operation, ListValue given, ContractSet contracts, ReplySettings options)
    {
        var sent = operation.Parameters.Zip(given.Items).Where(pair => pair.First.Type.Facets.IsRequired || pair.First.Location == "body").ToList();
        Value? Find(ArgumentSource source) =>
            source.Location == ArgumentSource.Fields
                ? MapValue.Of(sent.Where(pair => pair.First.Location == "query").Select(pair => new Member(pair.First.Name!, pair.Second)))
                : sent.Find(pair => pair.First.Location == source.Location && (pair.First.Name ?? "") == source.Name).Second;
        var route = operation.Http!.Java!;
        return BodyFor(route, ArgumentsOf(route, Find, contracts.Jackson), contracts, options, default);
    }

    public static ListValue ArgumentsOf(JavaRoute route, CallView call, ContractSet contracts) =>
        ArgumentsOf(route, source => SentFor(source, call), contracts.Jackson);

    public static IReadOnlyList<Gap> GapsOf(JavaRoute route, ContractSet contracts, ReplySettings options) =>
        Generator.For(contracts, Protocol.Dubbo, options).GapsOf(route.Method, route.Method.Result);

    private static Value BodyFor(JavaRoute route, ListValue arguments, ContractSet contracts, ReplySettings options, Overlay overlay)
    {
        var type = new ReplyType(Protocol.Dubbo, route.Method, contracts, options);
        var reader = new JacksonReader(contracts.Jackson);
        var inJavaNames = overlay with { IsSentAsJson = true, Translate = json => reader.Read(json, route.Method.Result) };
        var value = type.ToReply(new Node(GeneratedReplies.ValueFor(type, arguments, inJavaNames))).Typed!;
        return new JacksonWriter(contracts.Jackson, showsComputed: route.IsServer, options.Limits).Write(value);
    }

    private static Reply Encode(Value json, JavaRoute route, HttpResponse response, ContractSet contracts)
    {
        var mediaType = response.MediaType!;
        var plain = new Reply { Headers = Value.Map(("Content-Type", mediaType)) };
        return route.Method.Result switch
        {
            // Spring writes a String as it is, whatever the media type.
            ScalarType { Kind: ScalarKind.String } => plain with { Body = json is TextValue ? json : "" },
            ScalarType { Kind: ScalarKind.Bytes } => plain with
            {
                Bytes = SampleFiles.Of(mediaType) ?? ScalarConversion.DecodeBase64(json.ToText()) ?? [],
            },
            _ when mediaType.StartsWith("text/event-stream", StringComparison.Ordinal) && json is ListValue events => plain with
            {
                Body = string.Concat(events.Items.Select(item => $"data:{item.ToText()}\n\n")),
            },
            _ => HttpBodies.Encode(json, response, contracts.TypesOf(TypeSystem.JsonSchema), isExample: false),
        };
    }

    private static ListValue ArgumentsOf(JavaRoute route, Func<ArgumentSource, Value?> find, JacksonView view)
    {
        var reader = new JacksonReader(view);
        var arguments = new List<Value>();
        foreach (var (parameter, source) in route.Method.Parameters.Zip(route.Sources))
        {
            var sent = find(source) ?? Value.Optional(source.Default is "" ? null : source.Default) ?? Value.Null;

            // Spring takes a list as one value with commas, or as a repeated name.
            if (sent is TextValue text && view.Types.Resolve(parameter.Type) is ListType)
            {
                sent = Value.List(text.Text.Split(',', StringSplitOptions.RemoveEmptyEntries));
            }

            arguments.Add(reader.Read(sent, parameter.Type));
        }

        return Value.List(arguments);
    }

    private static Value? SentFor(ArgumentSource source, CallView call)
    {
        var query = (MapValue?)call.Read("query") ?? MapValue.Empty;
        var contentType = call.Call.Header("content-type") ?? "";
        var form = contentType.Contains("form", StringComparison.OrdinalIgnoreCase) ? call.Read("body") as MapValue : null;
        return source.Location switch
        {
            "path" => call.Read("params")?[source.Name],
            "query" => query[source.Name] ?? form?[source.Name],
            "header" => call.Read("headers")?[source.Name],
            "cookie" => call.Read("cookies")?[source.Name],
            "body" => call.Read("body") ?? (call.Read("text") is TextValue { Text.Length: > 0 } text ? text : null),
            ArgumentSource.Fields => MapValue.Of([.. form?.Members ?? [], .. query.Members]),
            _ => PartOf(form?[source.Name]),
        };
    }

    // A part that holds an object holds its JSON.
    private static Value? PartOf(Value? part) =>
        part is TextValue { Text: ['{' or '[', ..] json } ? new Node(json).Parse(text => JsonReader.Read(text), new Problems()) ?? part : part;
}
