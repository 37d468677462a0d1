namespace MockServer.Core.Types.Java;

public enum BeanMemberKind
{
    Field,
    EnumConstant,

    /// <summary>A method with no argument and a result.</summary>
    Getter,
    Setter,

    /// <summary>A parameter of the constructor or factory that Jackson calls.</summary>
    CreatorParameter,
}

/// <summary>A member through which tools such as Jackson and Dubbo's <c>PojoUtils</c> reach an object's data.</summary>
/// <param name="Name">As declared; empty for a parameter whose name the compiler dropped.</param>
/// <param name="Descriptor">As the JVM spells it.</param>
public sealed record BeanMember(BeanMemberKind Kind, string Name, string Descriptor, bool IsPublic, IReadOnlyList<JavaAnnotation> Annotations)
{
    /// <summary>Of a creator's parameter, its position.</summary>
    public int Index { get; init; }

    /// <summary>What follows <c>get</c>, <c>is</c> or <c>set</c>; null for a method that is not named as a bean's.</summary>
    public string? Stem =>
        (Kind, Name) switch
        {
            (BeanMemberKind.Getter, ['g', 'e', 't', _, ..]) or (BeanMemberKind.Setter, ['s', 'e', 't', _, ..]) => Name[3..],
            (BeanMemberKind.Getter, ['i', 's', _, ..]) => Name[2..],
            _ => null,
        };

    public bool ReturnsBoolean => Descriptor is "()Z" or "()Ljava/lang/Boolean;";
}
