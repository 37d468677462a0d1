using MockServer.Core.Values;

namespace MockServer.Core.Types.Java;

/// <summary>
/// A value in a Java method, in terms of constants, arguments and other classes' members. Members are only named, since they may be in another jar.
/// Two uses of one value share one instance.
/// </summary>
public abstract class Expression
{
    /// <summary>What cannot be followed: arithmetic, an array, a value that depends on a branch.</summary>
    public static Expression Unknown { get; } = new UnknownExpression();

    private sealed class UnknownExpression : Expression;
}

public sealed class Literal(Value value) : Expression
{
    public Value Value => value;
}

/// <param name="index">The receiver of an instance method is the first.</param>
public sealed class Argument(int index) : Expression
{
    public int Index => index;
}

public sealed class NewObject(string className) : Expression
{
    public string ClassName => className;
}

/// <param name="target">Null for a static field.</param>
public sealed class FieldRead(MemberName member, Expression? target) : Expression
{
    public MemberName Member => member;

    public Expression? Target => target;
}

/// <param name="target">Null for a static field.</param>
public sealed class FieldWrite(MemberName member, Expression? target, Expression value) : Expression
{
    public MemberName Member => member;

    public Expression? Target => target;

    public Expression Value => value;
}

/// <param name="arguments">With the receiver first, if there is one.</param>
public sealed class MethodCall(MemberName member, Dispatch dispatch, IReadOnlyList<Expression> arguments) : Expression
{
    public MemberName Member => member;

    public Dispatch Dispatch => dispatch;

    public IReadOnlyList<Expression> Arguments => arguments;
}

/// <summary>How a call finds its method, in the order of the JVM's four instructions.</summary>
public enum Dispatch
{
    Virtual,
    Special,
    Static,
    Interface,
}

/// <param name="Descriptor">As the JVM spells it.</param>
public sealed record MemberName(string Owner, string Name, string Descriptor);
