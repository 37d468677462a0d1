using System.Text;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Entities;
using MockServer.Core.Generation;
using MockServer.Core.Generation.Vocabulary;
using MockServer.Core.Handlebars;
using MockServer.Core.Replies;
using MockServer.Core.Scripts;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Rules;

/// <summary>Validates and compiles a rule's replies.</summary>
public sealed class ReplyReader(PathScope scope, Func<string, byte[]>? readFile, ReplySettings options, Problems problems)
{
    private static readonly string[] Kinds = ["body", "base64", "file", "template", "handlebars", "generate", "script", "proxy", "error", "stream"];
    private static readonly string[] StreamItemFields = ["body", "template", "generate", "script", "error", "delay"];

    private static readonly string[] EventFields = ["event", "id", "retry"];
    private static readonly string[] HttpStreamItemFields = ["body", "base64", "template", "script", "delay", .. EventFields];
    private static readonly Syntax WithVocabulary = Syntax.Full with { Vocabulary = NamedValues.MakerOf };

    public static IReadOnlyList<string> Fields { get; } =
        [.. Kinds, "entity", "status", "headers", "trailers", "delay", "fault", "faultRate", "record"];

    private bool IsHttp => scope.Protocol == Protocol.Http;

    public ReplyPlan Read(Node node) => node["entity"] is { } entity ? ReadWithEntity(node, entity) : Read(node, Fields);

    private ReplyPlan Read(Node node, IReadOnlyList<string> fields, int? streamIndex = null, EntityRule? entityRule = null)
    {
        if (!node.IsObjectOf(fields, problems))
        {
            return new ReplyPlan();
        }

        var entity = node["entity"];
        var kinds = node.Children.Where(member => Kinds.Contains(member.Name)).ToList();
        Refuse(
            kinds.ElementAtOrDefault(1),
            $"a reply has at most one of {string.Join(", ", Kinds)}; this one also has {kinds.FirstOrDefault()?.Name}"
        );
        Refuse(IsHttp ? null : node["status"], "only an HTTP reply has a status; use error");
        Refuse(scope.Protocol == Protocol.Grpc ? null : node["trailers"], "only a gRPC reply has trailers");
        Refuse(node["proxy"] is null ? node["record"] : null, "record goes with proxy");
        Refuse(node["proxy"] is null ? null : node["status"] ?? node["headers"], "a proxied reply has the upstream's own status and headers");
        Refuse(node["fault"] is null ? node["faultRate"] : null, "faultRate goes with fault");
        var headers = node.Optional("headers");
        if (kinds.Count == 0 && entity is null && headers?.Children.FirstOrDefault(header => header.Value.ToText().Contains("{{")) is { } unexpanded)
        {
            problems.Warn(unexpanded, "headers are expanded only beside a template; for a reply with no body, add template: \"\"");
        }

        var content = kinds.Count > 0 ? ReadContent(kinds[0], node, streamIndex) : null;
        var expandsHeaders = (node["template"] ?? entity) is not null;
        return new ReplyPlan
        {
            Content = entityRule is null ? content : new EntityContent(entityRule, content),
            Status = node.Optional("status")?.AsInt(200, 999, problems),
            Headers = ReadHeaders(headers) is var given && node["handlebars"] is null ? given : MapValue.Empty,
            HeaderTemplate =
                expandsHeaders && headers?.Value is MapValue && Compile(headers) is { IsConstant: false } varying ? varying : null,
            Trailers = ReadHeaders(node.Optional("trailers")),
            Delay = node.Optional("delay")?.Parse(DelayRange.Parse, problems) ?? default,
            Fault = node.Optional("fault")?.Parse(word => (Fault?)EnumNames.Parse<Fault>(word), problems),
            FaultRate = node.Optional("faultRate") is { } rate ? ReadShare(rate) : 1,
        };
    }

    // The entity's own templates read only the call, and the rest of the reply reads the entity too.
    private ReplyPlan ReadWithEntity(Node reply, Node entity)
    {
        var other = reply.Children.FirstOrDefault(member => Kinds.Contains(member.Name) && member.Name is not ("template" or "script"));
        Refuse(other, "only a template or a script can stand beside entity");
        var rule = EntityRule.Read(entity, Compile, problems);
        return new ReplyReader(scope with { OtherKeys = [CallView.EntityKey] }, readFile, options, problems).Read(reply, Fields, null, rule);
    }

    private ReplyContent? ReadContent(Node node, Node reply, int? streamIndex) =>
        node.Name switch
        {
            "body" => ReadBody(node),
            "base64" => node.Parse(text => Bytes(node, ScalarConversion.ParseBase64(text), null), problems),
            "file" when readFile is null => Refuse(node, "file works only in a rule file; in an upload, use body or base64"),
            "file" => node.Parse(name => Bytes(node, readFile(name), name), problems),
            "template" => new TemplateContent(Compile(node)),
            "handlebars" when !IsHttp => Refuse(node, "only an HTTP reply can be Handlebars; use template"),
            "handlebars" => HandlebarsContent.Read(node, reply.Optional("headers"), problems),
            "generate" => ReadGenerate(node, reply, streamIndex),
            "script" => node.Parse(code => new ScriptContent(Script.Compile(code), isInStream: streamIndex is not null), problems),
            "proxy" => node.Parse(
                address => new ProxyContent(Upstream.Parse(address, scope.Protocol), ReadRecordMode(reply.Optional("record"))),
                problems
            ),
            "error" when IsHttp => Refuse(node, "an HTTP reply has no error; use status and body"),
            "error" => ErrorContent.Read(node, scope, options, problems),
            _ => ReadStream(node, reply),
        };

    private double ReadShare(Node node) =>
        (node.Value as NumberValue)?.ToDouble() is >= 0 and <= 1 and var share ? share : node.Expected<double>("a number from 0 to 1", problems);

    private Template Compile(Node node) => Template.Compile(node, scope, options, problems, WithVocabulary);

    private BodyContent ReadBody(Node node)
    {
        BodyPaths.Warn(node, scope, problems);
        return new BodyContent(node.Detached());
    }

    private RecordMode ReadRecordMode(Node? node) =>
        node?.Value switch
        {
            null or BoolValue { IsTrue: false } => RecordMode.Off,
            BoolValue => RecordMode.First,
            TextValue { Text: "all" } => RecordMode.All,
            _ => node.Expected<RecordMode>("true, false or all", problems),
        };

    /// <summary>An event's own fields travel as its reply's headers.</summary>
    private ReplyPlan ReadEvent(Node item, int index, Node reply)
    {
        var plan = Read(item, HttpStreamItemFields, index);
        var fields = item.Keeping(EventFields);
        var type = reply["headers"]?.Children.FirstOrDefault(header => header.Name.Equals("Content-Type", StringComparison.OrdinalIgnoreCase));
        var isEvents = type is null || type.Value.ToText().Contains("text/event-stream", StringComparison.OrdinalIgnoreCase);
        Refuse(isEvents ? null : fields.Children.FirstOrDefault(), "only server-sent events have this field, and the Content-Type is another");
        return new ReplyPlan
        {
            Content = plan.Content,
            Delay = plan.Delay,
            Headers = (MapValue)fields.Value,
            HeaderTemplate = item["template"] is null ? null : Compile(fields),
        };
    }

    private GenerateContent ReadGenerate(Node node, Node reply, int? streamIndex)
    {
        var overlay = node.Value is NullValue or MapValue { Members.Count: 0 } ? null : Compile(node);
        var status = int.TryParse(reply["status"]?.Value.ToText(), out var number) ? number : (int?)null;
        return new GenerateContent(node.Holding(Value.Null), overlay, status, streamIndex);
    }

    private ReplyContent Bytes(Node node, byte[] bytes, string? fileName) =>
        IsHttp
            ? new BytesContent(bytes, fileName)
            : new BodyContent(node.Holding(Value.Map(("$type", "byte[]"), ("$value", Convert.ToBase64String(bytes)))));

    private StreamedContent? ReadStream(Node node, Node reply)
    {
        if (node.Value is not ListValue list)
        {
            return node.Expected<StreamedContent>("a list of replies", problems);
        }

        foreach (var (index, item) in node.Children.Index())
        {
            Refuse(
                item.Value is MapValue && !item.Children.Any(member => Kinds.Contains(member.Name)) ? item : null,
                "a reply in a stream needs a body, template, generate, script or error"
            );
            Refuse(index < list.Items.Count - 1 ? item["error"] : null, "an error ends the stream, so it must come last");
        }

        var items = node.Children.Select((item, index) => IsHttp ? ReadEvent(item, index, reply) : Read(item, StreamItemFields, index));
        return new StreamedContent([.. items], node.Holding(Value.Null));
    }

    private MapValue ReadHeaders(Node? node)
    {
        if (node?.IsObject(problems) != true)
        {
            return MapValue.Empty;
        }

        // A Dubbo attachment may be any text under any name.
        var isAttachment = scope.Protocol == Protocol.Dubbo;
        foreach (var header in node.Children)
        {
            Refuse(isAttachment || Reply.IsHeaderName(header.Name) ? null : header, $"'{header.Name}' is not a valid header name");
            foreach (var item in header.OneOrMany)
            {
                Refuse(item.Value is MapValue or ListValue or NullValue ? item : null, $"expected text, found {item.Value.Kind}");
                Refuse(
                    !isAttachment && item.Value.ToText().Any(c => char.IsControl(c) && c != '\t') ? item : null,
                    "a header cannot hold a line break or other control character"
                );
                if (scope.Protocol == Protocol.Grpc && !Ascii.IsValid(item.Value.ToText()))
                {
                    problems.Warn(item, "gRPC clients drop metadata that is not ASCII; give it as base64, under a name that ends in -bin");
                }
            }
        }

        return (MapValue)node.Value;
    }

    private ReplyContent? Refuse(Node? node, string message)
    {
        if (node is not null)
        {
            problems.Error(node, message);
        }

        return null;
    }
}
