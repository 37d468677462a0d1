using MockServer.Core.Documents;
using MockServer.Core.Generation;
using MockServer.Core.Replies;
using MockServer.Core.Spaces;

namespace MockServer.Core.Entities;

/// <summary>A rule's <c>entity</c>.</summary>
/// <param name="shown">The template or script beside it; null to answer with the entity itself.</param>
internal sealed class EntityContent(EntityRule rule, ReplyContent? shown) : ReplyContent
{
    public override bool SetsOwnHead => shown?.SetsOwnHead == true;

    public override void Check(ReplyType type, Problems problems)
    {
        shown?.Check(type, problems);
        if (type.Operation is null)
        {
            return;
        }

        var method = ContractMethod.Of(type.Protocol, type.Operation, type.Contracts, type.Options);
        var catalog = EntityCatalog.For(method.Generator, type.Contracts);
        if (FormIn(method, type) is { } form)
        {
            rule.Set?.CheckSamples(sample => EntityChecks.Check(sample, form, problems), problems);
        }
        else
        {
            var suggestion = Wording.Suggest(rule.TypeName, catalog.All.Select(known => known.TypeName));
            problems.Error(rule.TypeNode, $"the contract has no type '{Wording.Shorten(rule.TypeName)}' with an id{suggestion}");
        }
    }

    /// <summary>With entities of its own, which it then forgets. The engine gives it those of the space.</summary>
    public override ValueTask<Reply> MakeAsync(ReplyContext context)
    {
        var store = new MemoryEntityStore(context.Options.Limits);
        return AnswerAsync(new ReplyPlan(), context, new EntityScope(store, context.Space, EntityTable.Empty, Remember.False));
    }

    /// <param name="plan">Its status and headers are for an entity that exists.</param>
    public async ValueTask<Reply> AnswerAsync(ReplyPlan plan, ReplyContext context, EntityScope scope)
    {
        var declared = ContractCall.Of(context.Call.Call, context.Type.Contracts, context.Options);
        var form = (declared is null ? null : FormIn(declared.Method, context.Type)) ?? new EntityForm(rule.TypeName);
        var request = await context.ExpandAsync(context, expanding => rule.Expand(expanding.Call, expanding.Options));
        var (entity, reply) = await scope.UseAsync(space =>
            new RuleCall(request, form, declared, context, space, scope.Remember).Answer(needsReply: shown is null)
        );
        if (entity is null)
        {
            return reply!;
        }

        var withEntity = context with { Call = context.Call with { Entity = entity } };
        return plan.Decorate(reply ?? await shown!.MakeAsync(withEntity), withEntity);
    }

    private EntityClass? FormIn(ContractMethod method, ReplyType type)
    {
        var catalog = EntityCatalog.For(method.Generator, type.Contracts);
        return catalog.Named(rule.TypeName).FirstOrDefault() ?? catalog.FullestOf(EntityKinds.Of(rule.TypeName));
    }
}
