using MockServer.Core.Calls;
using MockServer.Core.Contracts;
using MockServer.Core.Generation;
using MockServer.Core.Replies;
using MockServer.Core.Spaces;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Entities;

/// <summary>The reply that the contracts give to a call in a space that remembers.</summary>
public static class RememberedReplies
{
    private const int GrpcNotFound = 5;
    private const int HttpNotFound = 404;

    /// <summary>What a method is taken to do, as the API shows it; null if nothing.</summary>
    public static MapValue? Describe(ReplyType type)
    {
        var method = ContractMethod.Of(type.Protocol, type.Operation!, type.Contracts, type.Options);
        return EntityCatalog.For(method.Generator, type.Contracts).PlanOf(method).Intent?.ToValue();
    }

    /// <summary>Null if no contract declares what was called.</summary>
    internal static async ValueTask<Reply?> ForAsync(Call call, EntityScope scope, ContractSet contracts, ReplySettings options)
    {
        if (ContractCall.Of(call, contracts, options) is not { ChoosesResponse: false } declared)
        {
            return GeneratedReplies.For(call, contracts, options);
        }

        var catalog = EntityCatalog.For(declared.Method.Generator, contracts);
        var (result, intent) = catalog.PlanOf(declared.Method);
        return await scope.UseAsync(space =>
        {
            var answers = new EntityAnswers(declared, result, catalog, space);
            if (intent is null)
            {
                return declared.Spell(answers.Generated());
            }

            var entities = new EntityCollection(space, intent.Form, generates: scope.Remember != Remember.Only);
            var remembered = new RememberedCall(declared, intent, catalog, entities, answers);
            return remembered.Answer(result) is { } answer
                ? declared.Spell(answer)
                : NotFound(call, declared, () => answers.NotFoundInJava(intent.Action), Describe(intent.Form, remembered.Identity));
        });
    }

    internal static string Describe(EntityForm form, MapValue identity) =>
        identity.Members is [var key]
            ? $"There is no {form.TypeName} with the {key.Name} {key.Value.ToExcerpt()}"
            : $"There is no such {form.TypeName}";

    /// <summary>How each protocol says that an entity does not exist.</summary>
    /// <param name="declared">Null with no contract.</param>
    internal static Reply NotFound(Call call, ContractCall? declared, Func<Overlay> inJava, string message)
    {
        if (call.Protocol == Protocol.Grpc)
        {
            return new Reply { Error = new GrpcError(GrpcNotFound, message, []) };
        }

        if (declared?.Method.Generator.Factory.Protocol == Protocol.Dubbo)
        {
            return declared.Spell(inJava());
        }

        if (call.Protocol == Protocol.Dubbo)
        {
            return new Reply { Body = Value.Null, Typed = Typed.Null };
        }

        var isDeclared = declared is not null && ResponseChoice.For(declared.Method.Route!, HttpNotFound, null, null) is { MediaType: not null };
        return isDeclared
            ? declared!.Spell(new Overlay { Status = HttpNotFound })
            : new Reply { Status = HttpNotFound, Body = Value.Map(("status", HttpNotFound), ("detail", message + ".")) };
    }
}
