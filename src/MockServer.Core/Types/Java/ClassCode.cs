using MockServer.Core.Values;

namespace MockServer.Core.Types.Java;

/// <summary>What a class's bytecode says beyond its declarations.</summary>
public sealed record ClassCode
{
    public static ClassCode None { get; } = new();

    /// <summary>Its static fields, an enum's constants among them.</summary>
    public IReadOnlyList<StaticField> StaticFields { get; init; } = [];

    public IReadOnlyList<MethodCode> Methods { get; init; } = [];

    /// <summary>Where it compares a field of some object with a constant.</summary>
    public IReadOnlyList<FieldCheck> Checks { get; init; } = [];

    public IReadOnlyList<ResultCast> Casts { get; init; } = [];

    /// <summary>The services that it consumes by annotation.</summary>
    public IReadOnlyList<ServiceReference> References { get; init; } = [];

    /// <summary>Whether it has <c>writeReplace</c> or <c>writeExternal</c>, so that its fields are not what a provider sends.</summary>
    public bool HasOwnSerialForm { get; init; }
}

/// <param name="Constant">Null unless the compiler knew it; the static initialiser then sets it.</param>
public sealed record StaticField(string Name, Value? Constant);

/// <param name="Effects">The calls and writes that happen on every path, in order.</param>
public sealed record MethodCode(string Name, string Descriptor, bool IsStatic, IReadOnlyList<Expression> Effects, Expression Result)
{
    public const string Constructor = "<init>";
    public const string StaticInitializer = "<clinit>";

    /// <summary>The class that it is declared to return; null for a primitive or an array.</summary>
    public string? ResultClass => Descriptor[(Descriptor.LastIndexOf(')') + 1)..] is ['L', .. var name, ';'] ? name.Replace('/', '.') : null;
}

/// <param name="Owner">The class through which the field, or its getter, is reached.</param>
/// <param name="Method">The name of the method that compares.</param>
public sealed record FieldCheck(string Owner, string Field, Expression Expected, string Method, Verdict IfEqual, Verdict IfDifferent)
{
    /// <summary>Whether the method throws unless the field has that value.</summary>
    public bool IsDemand => IfDifferent == Verdict.Throws && IfEqual != Verdict.Throws;
}

/// <summary>What a method does straight after a comparison.</summary>
public enum Verdict
{
    GoesOn,
    ReturnsTrue,
    ReturnsFalse,
    Throws,
}

/// <summary>A caller's cast of a part of a method's result, as in <c>(User) service.find(id).getData()</c>.</summary>
/// <param name="Path">Field names and map keys, and <see cref="AnyItem"/> for an item of a list.</param>
public sealed record ResultCast(string Service, string Method, IReadOnlyList<string> ParameterTypes, IReadOnlyList<string> Path, TypeRef Type)
{
    public const string AnyItem = "[*]";
}

/// <summary>What <c>@DubboReference</c> or <c>@Reference</c> asks the registry for.</summary>
public sealed record ServiceReference(string Service, string? Version, string? Group);
