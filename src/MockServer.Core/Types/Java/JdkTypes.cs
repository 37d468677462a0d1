namespace MockServer.Core.Types.Java;

/// <summary>Classes of the JDK that APIs mention but jars never hold, other than scalars and collections.</summary>
public static class JdkTypes
{
    public const string Serializable = "java.io.Serializable";

    private static readonly Dictionary<string, TypeDefinition> Known = new TypeDefinition[]
    {
        new(Serializable) { AliasOf = AnyType.Instance },
        new("java.lang.Comparable") { AliasOf = AnyType.Instance },
        new("java.lang.Number")
        {
            AliasOf = new UnionType([new ScalarType(ScalarKind.Int), new ScalarType(ScalarKind.Long), new ScalarType(ScalarKind.Double)], false),
        },
        Enum("java.time.DayOfWeek", "MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY"),
        Enum("java.time.Month", "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER"),
        Enum("java.util.concurrent.TimeUnit", "NANOSECONDS MICROSECONDS MILLISECONDS SECONDS MINUTES HOURS DAYS"),
        Enum("java.math.RoundingMode", "UP DOWN CEILING FLOOR HALF_UP HALF_DOWN HALF_EVEN UNNECESSARY"),
    }.ToDictionary(type => type.Name);

    public static TypeDefinition? Find(string name) => Known.GetValueOrDefault(name);

    /// <summary>The <c>T</c> of an <c>Optional&lt;T&gt;</c>, which travels as that value or as null; null for any other type.</summary>
    public static TypeRef? InsideOptional(TypeRef type) => type is NamedType { Name: "java.util.Optional", Arguments: [var inner] } ? inner : null;

    public static bool IsJdk(string name) =>
        name.StartsWith("java.", StringComparison.Ordinal) || name.StartsWith("javax.", StringComparison.Ordinal);

    private static TypeDefinition Enum(string name, string constants) =>
        new(name) { Constants = [.. constants.Split(' ').Select((constant, number) => new EnumConstant(constant, number))] };
}
