using MockServer.Core.Types.Java;

namespace MockServer.Core.Types;

/// <summary>A use of a type: of a field, a parameter or a result. Every contract format is read into these.</summary>
public abstract record TypeRef
{
    public Facets Facets { get; init; } = Facets.None;

    /// <summary>The same type with each type variable replaced; one with no argument becomes its bound.</summary>
    public TypeRef Substitute(IReadOnlyDictionary<string, TypeRef> arguments) =>
        this switch
        {
            TypeVariable variable => (arguments.GetValueOrDefault(variable.Name) ?? variable.Bound).WithFacetsOf(this),
            ListType list => list with { Item = list.Item.Substitute(arguments) },
            MapType map => map with { Key = map.Key.Substitute(arguments), Item = map.Item.Substitute(arguments) },
            NamedType { Arguments.Count: > 0 } named => named with { Arguments = [.. named.Arguments.Select(type => type.Substitute(arguments))] },
            _ => this,
        };

    /// <summary>Java's spelling, such as <c>java.util.List&lt;com.acme.Order&gt;</c>.</summary>
    public sealed override string ToString() => JavaTypeNames.Format(this);

    private TypeRef WithFacetsOf(TypeRef use) => ReferenceEquals(use.Facets, Facets.None) ? this : this with { Facets = use.Facets };
}

/// <summary>Anything: Java's <c>Object</c>, or a schema with no type.</summary>
public sealed record AnyType : TypeRef
{
    public static AnyType Instance { get; } = new();

    /// <summary>Plain JSON, as in protobuf's <c>Struct</c>: <c>$type</c> and <c>$ref</c> are ordinary names in it.</summary>
    public bool IsJson { get; init; }

    /// <summary>The type that a caller's code casts it to. Generated data has that type; a rule may still give another.</summary>
    public TypeRef? CastTo { get; init; }
}

/// <summary>No value: <c>void</c>, or a schema that allows only null.</summary>
public sealed record VoidType : TypeRef
{
    public static VoidType Instance { get; } = new();
}

/// <param name="IsPrimitive">Java's <c>long</c> as against <c>Long</c>.</param>
public sealed record ScalarType(ScalarKind Kind, bool IsPrimitive = false) : TypeRef;

/// <param name="ClassName">The declared collection, such as <c>java.util.Set</c>; null for an array.</param>
public sealed record ListType(TypeRef Item, string? ClassName = "java.util.List") : TypeRef
{
    /// <summary>The types of the first items, where a schema gives each its own.</summary>
    public IReadOnlyList<TypeRef> Prefix { get; init; } = [];

    public bool IsArray => ClassName is null;

    public bool IsSet => Facets.UniqueItems || ClassName?.EndsWith("Set", StringComparison.Ordinal) == true;

    public TypeRef TypeAt(int index) => index < Prefix.Count ? Prefix[index] : Item;
}

public sealed record MapType(TypeRef Key, TypeRef Item, string ClassName = "java.util.Map") : TypeRef
{
    /// <summary>The keys that a caller's code reads, each with the type that it casts the value to.</summary>
    public IReadOnlyList<Field> KnownKeys { get; init; } = [];

    public TypeRef TypeAt(string key) => KnownKeys.Count == 0 ? Item : KnownKeys.FirstOrDefault(known => known.Name == key)?.Type ?? Item;
}

/// <summary>A class, enum, message or schema, which a <see cref="TypeCatalog"/> may or may not define.</summary>
public sealed record NamedType(string Name, IReadOnlyList<TypeRef> Arguments) : TypeRef
{
    public NamedType(string name)
        : this(name, []) { }

    /// <summary>Fields of which a caller's casts tell more than the class declares.</summary>
    public IReadOnlyList<Field> CastFields { get; init; } = [];

    public bool Equals(NamedType? other) =>
        base.Equals(other) && Name == other.Name && Arguments.SequenceEqual(other.Arguments) && CastFields.SequenceEqual(other.CastFields);

    public override int GetHashCode() => Arguments.Aggregate(Name.GetHashCode(), HashCode.Combine);
}

/// <param name="Bound">The erased bound, which holds no type variable itself.</param>
public sealed record TypeVariable(string Name, TypeRef Bound) : TypeRef;

/// <summary>A value of one of the branches. If <paramref name="IsExclusive"/> (<c>oneOf</c>), it must fit no other.</summary>
public sealed record UnionType(IReadOnlyList<TypeRef> Branches, bool IsExclusive) : TypeRef;
