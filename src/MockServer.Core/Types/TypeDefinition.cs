using MockServer.Core.Types.Java;
using MockServer.Core.Types.Protobuf;

namespace MockServer.Core.Types;

/// <summary>A class, interface, enum, message, schema or service. Supertypes may be in other contracts.</summary>
public sealed record TypeDefinition(string Name)
{
    public string? Description { get; init; }

    public IReadOnlyList<string> TypeParameters { get; init; } = [];

    /// <summary>The superclass first, then interfaces.</summary>
    public IReadOnlyList<TypeRef> Supertypes { get; init; } = [];

    /// <summary>Its own fields, without the inherited ones.</summary>
    public IReadOnlyList<Field> Fields { get; init; } = [];

    /// <summary>Null unless this is an enum.</summary>
    public IReadOnlyList<EnumConstant>? Constants { get; init; }

    /// <summary>An enum whose values may also be given as numbers, as protobuf's may.</summary>
    public bool IsNumbered { get; init; }

    /// <summary>Its own operations, without the inherited ones.</summary>
    public IReadOnlyList<Operation> Operations { get; init; } = [];

    /// <summary>An interface or abstract class: a value has to be of a subtype.</summary>
    public bool IsAbstract { get; init; }

    /// <summary>Whether it is listed as a service. An interface that is not, such as a library's, is still answered when called.</summary>
    public bool IsService { get; init; }

    /// <summary>
    /// A copy of what another contract may define better, such as an import or a library's class. It yields to that one, with no warning.
    /// </summary>
    public bool IsBorrowed { get; init; }

    /// <summary>The type that this name stands for, such as a schema of a string or protobuf's <c>Int32Value</c>.</summary>
    public TypeRef? AliasOf { get; init; }

    /// <summary>The type of members other than the fields; null if there may be none.</summary>
    public TypeRef? OtherMembers { get; init; }

    /// <summary>A schema that is silent on other members: they are valid, but in a rule they are taken for a slip.</summary>
    public bool ToleratesOtherMembers { get; init; }

    public IReadOnlyList<JavaAnnotation> Annotations { get; init; } = [];

    /// <summary>Of a Java class, its own getters, setters and the like.</summary>
    public IReadOnlyList<BeanMember> BeanMembers { get; init; } = [];

    /// <summary>Of a proto message, the fields whose types are in a missing import. The empty path is the message itself.</summary>
    public IReadOnlyList<Gap> Losses { get; init; } = [];

    public bool IsRecord { get; init; }

    /// <summary>Its web annotations are the user's own, and so make routes. Those of a library's classes do not.</summary>
    public bool MayHaveRoutes { get; init; }

    /// <summary>Of a Java class, what its bytecode says.</summary>
    public ClassCode Code { get; init; } = ClassCode.None;
}

public sealed record Field(string Name, TypeRef Type)
{
    /// <summary>Another spelling that rules may use: the name in the .proto file.</summary>
    public string? Alias { get; init; }

    /// <summary>The group of fields of which at most one may be set.</summary>
    public string? OneOf { get; init; }

    /// <summary>Null unless it is a field of a protobuf message.</summary>
    public ProtoField? Proto { get; init; }

    /// <summary>The field is in requests only.</summary>
    public bool IsWriteOnly { get; init; }
}

public sealed record EnumConstant(string Name, int Number);
