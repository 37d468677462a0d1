using MockServer.Core.Calls;
using MockServer.Core.Contracts;
using MockServer.Core.Documents;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Replies;

/// <summary>What a reply has to be: the result of an operation, or anything if no contract declares one.</summary>
public readonly record struct ReplyType(Protocol Protocol, Operation? Operation, ContractSet Contracts, ReplySettings Options)
{
    public TypeCatalog Types => Contracts.TypesOf(Protocol);

    public TypeRef Result => Operation?.Result ?? (Protocol == Protocol.Grpc ? new AnyType { IsJson = true } : AnyType.Instance);

    public Typed Bind(Node node, TypeRef type, Problems problems, Func<Value, bool>? isUnknownYet = null) =>
        TypeBinder.Bind(node, type, Types, Options.TimeZone, problems, isUnknownYet);

    /// <summary>Reports where a value, or a sample of a template, cannot be the result. An HTTP body that is text may be anything.</summary>
    public void Check(Node value, Problems problems, Func<Value, bool>? isUnknownYet = null)
    {
        if (value.Value is NullValue && Operation?.Result is ScalarType { IsPrimitive: true } primitive)
        {
            problems.Error(value, $"the method returns the primitive {primitive}, which cannot be null");
        }
        else if (Protocol != Protocol.Http || (Operation is not null && value.Value is not TextValue))
        {
            Bind(value, Result, problems, isUnknownYet);
        }
    }

    /// <exception cref="FailureException">The value does not fit.</exception>
    public Reply ToReply(Node value)
    {
        if (Protocol == Protocol.Http)
        {
            return new Reply { Body = value.Value };
        }

        var problems = new Problems();
        var typed = Bind(value, Result, problems);
        return problems.HasErrors
            ? throw new FailureException(FailureKind.Internal, $"The reply does not fit {Result}: {string.Join("; ", problems.Errors.Take(3))}")
            : new Reply { Body = value.Value, Typed = typed };
    }
}

/// <summary>The call that a reply is made for.</summary>
public sealed record ReplyContext(CallView Call, string Space, ReplyType Type, CancellationToken CallerGone = default)
{
    public ReplySettings Options => Type.Options;

    public WorkOrder Order => new(Space, Options.Limits, CallerGone);

    /// <summary>Does work that reads paths of the call, on a worker if it proves slow.</summary>
    /// <exception cref="FailureException">It went past <c>condition-timeout</c>.</exception>
    public async ValueTask<T> ExpandAsync<TState, T>(TState state, Func<TState, T> expand)
    {
        try
        {
            return await Workers.RunInlineIfQuickAsync(state, expand, Order);
        }
        catch (OutOfTimeException)
        {
            throw FailureException.TooSlow("The time for the template's paths", "condition-timeout", Options.Limits.ConditionTimeout);
        }
    }
}
