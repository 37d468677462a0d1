using MockServer.Core.Documents;
using MockServer.Core.Replies;
using MockServer.Core.Templates;

namespace MockServer.Core.Generation;

/// <summary>A rule's <c>generate</c>.</summary>
internal sealed class GenerateContent(Node node, Template? template, int? status, int? streamIndex) : ReplyContent
{
    private const string NoContract = "generate needs a contract that declares this operation; add its jar, OpenAPI document or .proto file";

    public override void Check(ReplyType type, Problems problems)
    {
        if (type.Operation is not { } operation)
        {
            problems.Error(node, NoContract);
            return;
        }

        var chosenStatus = operation.Http?.Java is null ? status : null;
        var result = operation.Http is { } http ? ResponseChoice.For(http, chosenStatus, null, null)?.Type : operation.Result;
        if (result is null)
        {
            problems.Error(node, ResponseChoice.NoSuchStatus(operation.Http!, status));
            return;
        }

        template?.CheckSamples(sample => type.Bind(sample, result, problems, Template.IsUnknownYet), problems);
    }

    public override ValueTask<Reply> MakeAsync(ReplyContext context) =>
        new(
            GeneratedReplies.For(context.Call.Call, context.Type.Contracts, context.Options, new Overlay(template, context.Call, status, streamIndex))
                ?? throw new FailureException(FailureKind.Miss, $"{context.Call.Call.Target}: {NoContract}")
        );
}
