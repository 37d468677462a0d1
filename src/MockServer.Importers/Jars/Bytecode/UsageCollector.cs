using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Importers.Jars.Bytecode;

/// <summary>Notes how one class uses others: what it casts a service's result to, and what it compares a field with.</summary>
internal sealed class UsageCollector
{
    // A payload inside a page inside an envelope, and its items' fields.
    private const int MaxPathLength = 8;

    public List<ResultCast> Casts { get; } = [];

    public List<FieldCheck> Checks { get; } = [];

    public static bool IsCheck(Expression left, Expression right) => AsCheck(left, right) is not null;

    /// <param name="className">An array's is already a descriptor.</param>
    public void Cast(Expression value, string className) => Note(value, (className.StartsWith('[') ? className : $"L{className};").Replace('.', '/'));

    /// <param name="signature">The generic type of the variable, which says what an erased cast cannot.</param>
    public void Store(Expression value, string? signature)
    {
        if (signature is not null)
        {
            Note(value, signature);
        }
    }

    public void Compare(Expression left, Expression right, string method, Verdict ifEqual, Verdict ifDifferent)
    {
        if (AsCheck(left, right) is var (field, expected))
        {
            Checks.Add(new FieldCheck(field.Owner, JavaBeans.FieldOf(field.Name), expected, method, ifEqual, ifDifferent));
        }
    }

    private static (MemberName Field, Expression Expected)? AsCheck(Expression left, Expression right)
    {
        if (IsConstant(right) && FieldIn(left) is { } onLeft)
        {
            return (onLeft, right);
        }

        return IsConstant(left) && FieldIn(right) is { } onRight ? (onRight, left) : null;
    }

    // 200, Codes.OK, Codes.OK.code or Codes.OK.getCode().
    private static bool IsConstant(Expression value) =>
        value
            is Literal { Value: not NullValue }
                or FieldRead { Target: null or FieldRead { Target: null } }
                or MethodCall { Arguments: [FieldRead { Target: null }] };

    private static MemberName? FieldIn(Expression value)
    {
        var member = value switch
        {
            FieldRead { Target: not null } read => read.Member,
            MethodCall { Dispatch: not Dispatch.Static, Arguments.Count: 1 } getter => getter.Member,
            _ => null,
        };
        return member is null || IsConstant(value) || JdkTypes.IsJdk(member.Owner) || member.Descriptor.EndsWith('Z') ? null : member;
    }

    // The step by which a value is taken out of its holder; empty if it is the holder itself, seen otherwise.
    private static (Expression Holder, string Step)? StepTo(Expression value) =>
        value switch
        {
            FieldRead { Target: { } holder } read => (holder, read.Member.Name),
            MethodCall { Dispatch: Dispatch.Static } => null,
            MethodCall { Member.Name: "iterator" or "join" or "get", Arguments: [var holder] } => (holder, ""),
            MethodCall { Member.Name: "next", Arguments: [var iterator] } => (iterator, ResultCast.AnyItem),
            MethodCall { Member: { Name: "get", Descriptor: ['(', 'I', ..] }, Arguments: [var list, _] } => (list, ResultCast.AnyItem),
            MethodCall { Member.Name: "get", Arguments: [var map, Literal { Value: TextValue key }] } => (map, key.Text),
            MethodCall { Arguments: [var holder] } getter => (holder, JavaBeans.FieldOf(getter.Member.Name)),
            _ => null,
        };

    // Any call through an interface may be a service's. The catalog knows which are.
    private void Note(Expression value, string signature)
    {
        var path = new List<string>();
        for (var steps = 0; steps < MaxPathLength; steps++)
        {
            if (value is MethodCall { Dispatch: Dispatch.Interface, Member: var method } && !JdkTypes.IsJdk(method.Owner))
            {
                var parameters = new SignatureReader(method.Descriptor, SignatureReader.NoVariables).ReadParameterNames();
                var type = new SignatureReader(signature, SignatureReader.NoVariables).ReadType();
                Casts.Add(new ResultCast(method.Owner, method.Name, parameters, [.. path], type));
            }

            if (StepTo(value) is not var (holder, step))
            {
                return;
            }

            value = holder;
            if (step.Length > 0)
            {
                path.Insert(0, step);
            }
        }
    }
}
