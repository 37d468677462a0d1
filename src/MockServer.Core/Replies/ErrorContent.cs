using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Core.Replies;

/// <summary>A rule's <c>error</c>.</summary>
internal abstract class ErrorContent : ReplyContent
{
    private string? _message;
    private Template? _messageTemplate;

    public override bool IsFixed => _messageTemplate is null;

    public static ErrorContent? Read(Node node, PathScope scope, ReplySettings options, Problems problems)
    {
        var isDubbo = scope.Protocol == Protocol.Dubbo;
        if (!node.IsObjectOf(isDubbo ? ["type", "message", "fields"] : ["code", "message", "details"], problems))
        {
            return null;
        }

        ErrorContent content = isDubbo ? new JavaErrorContent(node.Detached(), problems) : new GrpcErrorContent(node.Detached(), problems);
        content._message = node.Optional("message")?.AsText(problems);
        if (content._message?.Contains("{{", StringComparison.Ordinal) == true)
        {
            // Braces that hold no path are the message's own text, so they are no error.
            var found = new Problems();
            var template = Template.Compile(node["message"]!, scope, options, found, Syntax.Paths);
            content._messageTemplate = found.HasErrors ? null : template;
            problems.AddRange(
                found.Errors.Select(error => error with { Message = $"the message stays as it is: {error.Message}", IsWarning = true })
            );
        }

        return content;
    }

    public override void Check(ReplyType type, Problems problems) => Bind(type, _message, problems);

    public override ValueTask<Reply> MakeAsync(ReplyContext context) => context.ExpandAsync(context, Make);

    protected abstract ReplyError Bind(ReplyType type, string? message, Problems problems);

    private Reply Make(ReplyContext context)
    {
        var message = _messageTemplate?.Expand(context.Call, context.Options).ToText() ?? _message;
        return new Reply { Error = Bind(context.Type, message, new Problems()) };
    }
}

internal sealed class JavaErrorContent : ErrorContent
{
    // The JDK's exceptions that a Dubbo 3 consumer decodes although no throws clause names them.
    private static readonly string[] AllowedByDubbo3 =
    [
        .. """
            Exception RuntimeException IllegalAccessException IllegalArgumentException IllegalMonitorStateException IllegalStateException IllegalThreadStateException
            IndexOutOfBoundsException StringIndexOutOfBoundsException InstantiationException InterruptedException NegativeArraySizeException NoSuchFieldException
            NoSuchMethodException NullPointerException NumberFormatException SecurityException TypeNotPresentException IllegalAccessError InstantiationError
            InternalError LinkageError NoClassDefFoundError NoSuchFieldError NoSuchMethodError OutOfMemoryError StackOverflowError VerifyError
            """.Split().Select(name => "java.lang." + name),
    ];

    private readonly Node _node;
    private readonly string _className;

    public JavaErrorContent(Node node, Problems problems)
    {
        _node = node;
        _className = node.Optional("type")?.Parse(ClassName, problems) ?? JavaError.DefaultType;
        node.Optional("fields")?.IsObject(problems);
    }

    protected override ReplyError Bind(ReplyType type, string? message, Problems problems)
    {
        var at = _node["type"] ?? _node;
        if (!AllowedByDubbo3.Contains(_className) && !_className.StartsWith("org.apache.dubbo.", StringComparison.Ordinal) && !IsDeclared(type))
        {
            problems.Warn(
                at,
                $"a Dubbo 3 consumer refuses {_className} unless a throws clause of the service names it, or it sets dubbo.application.serialize-check-status=WARN"
            );
        }

        var fields = _node.Optional("fields") is { } given ? type.Bind(given, new NamedType(_className), problems) as TypedObject : null;
        fields ??= new TypedObject(_className);

        // fastjson2 chooses a constructor by the fields that arrive. A class with its own message field answers getMessage from that.
        if (type.Types.ShapeOf(new NamedType(_className)) is { } shape)
        {
            if (message is not null && fields["message"] is null && shape.Find("message")?.Type is ScalarType { Kind: ScalarKind.String })
            {
                fields.Fields.Add(("message", TypedScalar.Of(message)));
            }

            fields.Complete(shape);
        }

        return new JavaError(fields, message);
    }

    private static string ClassName(string text) =>
        JavaTypeNames.Parse(text) is NamedType { Arguments.Count: 0 } named && named.Name.Contains('.')
            ? named.Name
            : throw new FormatException(
                $"expected the full name of an exception class, such as java.lang.IllegalStateException; found '{Wording.Shorten(text)}'"
            );

    // With no contract there is no throws clause to look at, and only a JDK class is likely to be missing from it.
    private bool IsDeclared(ReplyType type) =>
        type.Operation is { } operation
            ? type.Types.OperationsOf(operation.Service)!.SelectMany(overloads => overloads).Any(method => method.Throws.Contains(_className))
            : !JdkTypes.IsJdk(_className);
}

internal sealed class GrpcErrorContent : ErrorContent
{
    private const int Unknown = 2;
    private readonly Node? _details;
    private readonly int _code;

    public GrpcErrorContent(Node node, Problems problems)
    {
        _code = node.Optional("code")?.Parse(Code, problems) ?? Unknown;
        _details = node.Optional("details");
        if (_details is not null && (_details.Value is not ListValue || _details.Children.Any(detail => detail["@type"] is null)))
        {
            problems.Error(_details, "expected a list of messages, each with its @type");
        }
    }

    protected override ReplyError Bind(ReplyType type, string? message, Problems problems) =>
        new GrpcError(
            _code,
            message,
            [.. (_details?.Children ?? []).Select(detail => type.Bind(detail, new NamedType("google.protobuf.Any"), problems))]
        );

    private static int Code(string text)
    {
        var code = int.TryParse(text, out var number) ? number : GrpcError.CodeNames.ToList().IndexOf(text.ToUpperInvariant());
        return code > 0 && code < GrpcError.CodeNames.Count
            ? code
            : throw new FormatException($"'{Wording.Shorten(text)}' is not a gRPC error code{Wording.Suggest(text, GrpcError.CodeNames.Skip(1))}");
    }
}
