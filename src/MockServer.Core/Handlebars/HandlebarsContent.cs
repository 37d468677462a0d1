using MockServer.Core.Documents;
using MockServer.Core.Replies;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Handlebars;

/// <summary>A rule's <c>handlebars</c>, with the headers beside it.</summary>
internal sealed class HandlebarsContent : ReplyContent
{
    private static readonly string[] Fields = ["body", "base64", "file", "files", "parameters"];

    private readonly Func<ReplyContext, Reply> _body;
    private readonly List<(string Name, HandlebarsText Template)> _headers;
    private readonly Value _parameters;

    /// <exception cref="FormatException">A template is malformed, or uses what is not supported.</exception>
    private HandlebarsContent(Value source, Node? headers)
    {
        _parameters = source["parameters"] ?? MapValue.Empty;
        _body = source["file"] is { } name ? ChooseAmong(source["files"], new HandlebarsText(name.ToText())) : CompileBody(source);
        _headers =
        [
            .. (headers?.Children ?? []).SelectMany(header =>
                header.Value.OneOrMany().Select(item => (header.Name, new HandlebarsText(item.ToText())))
            ),
        ];
    }

    public static HandlebarsContent? Read(Node node, Node? headers, Problems problems)
    {
        if (node.Value is not MapValue)
        {
            return node.Parse(text => new HandlebarsContent(Value.Map(("body", text)), headers), problems);
        }

        node.IsObjectOf(Fields, problems);
        return node.Children.Count(member => member.Name is "body" or "base64" or "file") == 1
            ? node.Attempt(() => new HandlebarsContent(node.Value, headers), problems)
            : node.Expected<HandlebarsContent>("exactly one of body, base64 and file", problems);
    }

    public override async ValueTask<Reply> MakeAsync(ReplyContext context) =>
        await HandlebarsText.RunAsync(context.Order, () =>
        {
            var headers = _headers.Select(header => new Member(header.Name, Render(header.Template, context)));
            return _body(context) with { Headers = MapValue.Grouping(headers) };
        });

    private string Render(HandlebarsText template, ReplyContext context) => template.Render(context.Call, _parameters, context.Options);

    private Func<ReplyContext, Reply> CompileBody(Value source)
    {
        if (source["base64"] is { } encoded)
        {
            var bytes = ScalarConversion.ParseBase64(encoded.ToText());
            return _ => new Reply { Bytes = bytes };
        }

        var template = new HandlebarsText(source["body"]?.ToText() ?? throw new FormatException("each of the files needs a body or base64"));
        return context => new Reply { Body = Render(template, context) };
    }

    // A name may fit thousands of files, so each is compiled when a call first asks for it.
    private Func<ReplyContext, Reply> ChooseAmong(Value? files, HandlebarsText name)
    {
        var bodies = (files as MapValue ?? throw new FormatException("file goes with files, an object of the bodies by their names"))
            .Members.ToDictionary(file => file.Name, file => new Lazy<Func<ReplyContext, Reply>>(() => CompileBody(file.Value)));
        return context =>
        {
            var wanted = string.Join('/', Render(name, context).Split('/').Where(part => part is not ("" or ".")));
            try
            {
                return (bodies.GetValueOrDefault(wanted) ?? throw new FormatException("there is no such file")).Value(context);
            }
            catch (FormatException error)
            {
                throw new FailureException(FailureKind.Internal, $"The body file '{Wording.Shorten(wanted)}' failed: {error.Message}");
            }
        };
    }
}
