using MockServer.Core.Values;

namespace MockServer.Core.Types;

/// <summary>
/// A value in which every part carries its type: what serializers read and write. It is a graph: the same instance
/// twice is a shared reference, and there may be cycles. Whoever builds one may change it; after that nobody does.
/// </summary>
public abstract class Typed
{
    private protected Typed() { }

    public static Typed Null { get; } = new TypedNull();

    /// <summary>What a Java field holds until it is set.</summary>
    public static Typed DefaultOf(TypeRef type) =>
        type switch
        {
            ScalarType { IsPrimitive: true, Kind: ScalarKind.Boolean } => new TypedScalar(ScalarKind.Boolean, false),
            ScalarType { IsPrimitive: true, Kind: ScalarKind.Char } => new TypedScalar(ScalarKind.Char, "\0"),
            ScalarType { IsPrimitive: true } number => new TypedScalar(number.Kind, ScalarConversion.Convert(0, number.Kind, TimeZoneInfo.Utc)!),
            _ => Null,
        };
}

public sealed class TypedNull : Typed
{
    internal TypedNull() { }
}

/// <param name="value">The plain JSON form, spelled as <see cref="ScalarConversion"/> spells it.</param>
public sealed class TypedScalar(ScalarKind kind, Value value) : Typed
{
    public ScalarKind Kind { get; } = kind;

    public Value Value { get; } = value;

    public static TypedScalar Of(string text) => new(ScalarKind.String, text);
}

/// <param name="name">The constant's name. Protobuf also allows a number that has no name, given here as its digits.</param>
public sealed class TypedEnum(string className, string name) : Typed
{
    public string ClassName { get; } = className;

    public string Name { get; } = name;
}

/// <param name="className">A collection class, an array such as <c>int[]</c> or <c>com.acme.Order[]</c>, or null for an ArrayList.</param>
public sealed class TypedList(string? className) : Typed
{
    public string? ClassName { get; } = className;

    public List<Typed> Items { get; init; } = [];
}

/// <param name="className">Null for a HashMap.</param>
public sealed class TypedMap(string? className) : Typed
{
    public string? ClassName { get; } = className;

    public List<(Typed Key, Typed Value)> Entries { get; init; } = [];
}

/// <summary>An object or message. Fields that were not given are left out. If a name comes twice, as a shadowed field's does, the last counts.</summary>
public sealed class TypedObject(string className) : Typed
{
    public string ClassName { get; } = className;

    public List<(string Name, Typed Value)> Fields { get; init; } = [];

    public Typed? this[string name] => Fields.FindLast(field => field.Name == name).Value;

    /// <summary>Adds the declared fields that were not given, each with its default.</summary>
    public void Complete(ObjectShape shape)
    {
        if (Fields.Count < shape.Fields.Count)
        {
            var given = Fields.Select(field => field.Name).ToHashSet();
            Fields.AddRange(shape.Fields.Where(field => !given.Contains(field.Name)).Select(field => (field.Name, DefaultOf(field.Type))));
        }
    }
}
