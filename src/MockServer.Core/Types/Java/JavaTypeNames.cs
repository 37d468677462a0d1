using System.Collections.Frozen;

namespace MockServer.Core.Types.Java;

/// <summary>Between Java's names of types and the type model. This is the one table of the JDK classes that we know.</summary>
public static class JavaTypeNames
{
    private const int MaxDepth = 32;

    // The first name of a kind is the one that it is written with.
    private static readonly (string Name, ScalarKind Kind)[] Scalars =
    [
        ("java.lang.Boolean", ScalarKind.Boolean),
        ("java.lang.Byte", ScalarKind.Byte),
        ("java.lang.Short", ScalarKind.Short),
        ("java.lang.Integer", ScalarKind.Int),
        ("java.lang.Long", ScalarKind.Long),
        ("java.lang.Float", ScalarKind.Float),
        ("java.lang.Double", ScalarKind.Double),
        ("java.lang.Character", ScalarKind.Char),
        ("java.lang.String", ScalarKind.String),
        ("java.lang.CharSequence", ScalarKind.String),
        ("java.math.BigDecimal", ScalarKind.BigDecimal),
        ("java.math.BigInteger", ScalarKind.BigInteger),
        ("char[]", ScalarKind.Chars),
        ("byte[]", ScalarKind.Bytes),
        ("java.util.UUID", ScalarKind.Uuid),
        ("java.util.Date", ScalarKind.Date),
        ("java.sql.Date", ScalarKind.SqlDate),
        ("java.sql.Time", ScalarKind.SqlTime),
        ("java.sql.Timestamp", ScalarKind.Timestamp),
        ("java.util.Calendar", ScalarKind.Calendar),
        ("java.util.GregorianCalendar", ScalarKind.Calendar),
        ("java.time.Instant", ScalarKind.Instant),
        ("java.time.LocalDate", ScalarKind.LocalDate),
        ("java.time.LocalTime", ScalarKind.LocalTime),
        ("java.time.LocalDateTime", ScalarKind.LocalDateTime),
        ("java.time.OffsetTime", ScalarKind.OffsetTime),
        ("java.time.OffsetDateTime", ScalarKind.OffsetDateTime),
        ("java.time.ZonedDateTime", ScalarKind.ZonedDateTime),
        ("java.time.Year", ScalarKind.Year),
        ("java.time.YearMonth", ScalarKind.YearMonth),
        ("java.time.MonthDay", ScalarKind.MonthDay),
        ("java.time.ZoneId", ScalarKind.ZoneId),
        ("java.time.ZoneOffset", ScalarKind.ZoneOffset),
        ("java.time.Duration", ScalarKind.Duration),
        ("java.time.Period", ScalarKind.Period),
        ("java.util.Locale", ScalarKind.Locale),
        ("java.util.Currency", ScalarKind.Currency),
        ("java.net.URI", ScalarKind.Uri),
        ("java.net.URL", ScalarKind.Url),
        ("java.lang.Class", ScalarKind.Class),
    ];

    private static readonly FrozenDictionary<string, ScalarKind> Primitives = new Dictionary<string, ScalarKind>
    {
        ["boolean"] = ScalarKind.Boolean,
        ["byte"] = ScalarKind.Byte,
        ["short"] = ScalarKind.Short,
        ["int"] = ScalarKind.Int,
        ["long"] = ScalarKind.Long,
        ["float"] = ScalarKind.Float,
        ["double"] = ScalarKind.Double,
        ["char"] = ScalarKind.Char,
    }.ToFrozenDictionary();

    private static readonly FrozenDictionary<ScalarKind, string> NameOfPrimitive = Primitives.ToFrozenDictionary(
        pair => pair.Value,
        pair => pair.Key
    );
    private static readonly FrozenDictionary<string, ScalarKind> KindOfName = Scalars.ToFrozenDictionary(
        scalar => scalar.Name,
        scalar => scalar.Kind
    );
    private static readonly FrozenDictionary<ScalarKind, string> NameOfKind = Scalars
        .DistinctBy(scalar => scalar.Kind)
        .ToFrozenDictionary(scalar => scalar.Kind, scalar => scalar.Name);

    public static IEnumerable<string> ScalarNames => KindOfName.Keys.Concat(Primitives.Keys);

    /// <summary>The class of a boxed scalar; protobuf's own kinds have only their names.</summary>
    public static string ClassOf(ScalarKind kind) => NameOfKind.GetValueOrDefault(kind) ?? kind.ToString().Replace("Proto", "").ToLowerInvariant();

    /// <summary>The type of a class or primitive with these type arguments.</summary>
    public static TypeRef Of(string name, IReadOnlyList<TypeRef> arguments)
    {
        TypeRef Argument(int index) => arguments.ElementAtOrDefault(index) ?? AnyType.Instance;
        return name switch
        {
            "void" or "java.lang.Void" => VoidType.Instance,
            "java.lang.Object" => AnyType.Instance,
            _ when Primitives.TryGetValue(name, out var kind) => new ScalarType(kind, IsPrimitive: true),
            _ when KindOfName.TryGetValue(name, out var kind) => new ScalarType(kind),
            _ when JavaCollections.IsList(name) => new ListType(Argument(0), name),
            _ when JavaCollections.IsMap(name) => new MapType(Argument(0), Argument(1), name),
            _ => new NamedType(name, arguments),
        };
    }

    public static TypeRef ArrayOf(TypeRef item) =>
        item switch
        {
            ScalarType { Kind: ScalarKind.Byte, IsPrimitive: true } => new ScalarType(ScalarKind.Bytes),
            ScalarType { Kind: ScalarKind.Char, IsPrimitive: true } => new ScalarType(ScalarKind.Chars),
            _ => new ListType(item, ClassName: null),
        };

    /// <summary>Parses a type as Java source spells it, such as <c>java.util.Map&lt;java.lang.Long, com.acme.Order[]&gt;</c>.</summary>
    /// <exception cref="FormatException">It is no type.</exception>
    public static TypeRef Parse(string text)
    {
        var rest = text.AsSpan();
        return Read(ref rest, 0) is { } type && rest.IsWhiteSpace()
            ? type
            : throw new FormatException(
                $"'{Wording.Shorten(text)}' is not a Java type; write it like com.acme.Order or java.util.List<java.lang.Long>"
            );
    }

    /// <summary>The name without type arguments, as a consumer sends it.</summary>
    public static string Erase(TypeRef type) =>
        type switch
        {
            ScalarType { IsPrimitive: true } scalar => NameOfPrimitive[scalar.Kind],
            ScalarType scalar => ClassOf(scalar.Kind),
            ListType list => list.ClassName ?? Erase(list.Item) + "[]",
            MapType map => map.ClassName,
            NamedType named => named.Name,
            TypeVariable variable => Erase(variable.Bound),
            VoidType => "void",
            _ => "java.lang.Object",
        };

    public static string Format(TypeRef type) =>
        type switch
        {
            ListType { IsArray: true } array => $"{array.Item}[]",
            ListType list => $"{list.ClassName}<{list.Item}>",
            MapType map => $"{map.ClassName}<{map.Key}, {map.Item}>",
            NamedType { Arguments.Count: > 0 } named => $"{named.Name}<{string.Join(", ", named.Arguments)}>",
            TypeVariable variable => variable.Name,
            AnyType { CastTo: { } cast } => cast.ToString(),
            UnionType union => string.Join(" | ", union.Branches),
            _ => Erase(type),
        };

    /// <summary>The first two parts of a class's package.</summary>
    public static string OrganizationOf(string className) => string.Join('.', className.Split('.').SkipLast(1).Take(2));

    /// <summary>The name after the last package or outer class.</summary>
    public static string SimpleName(string name) => name[(name.AsSpan().LastIndexOfAny(".$/") + 1)..];

    private static TypeRef? Read(ref ReadOnlySpan<char> rest, int depth)
    {
        if (depth > MaxDepth)
        {
            return null;
        }

        if (Take(ref rest, "?"))
        {
            // All that a producer knows of "? super T" is that a T is allowed, so both wildcards read as their bound.
            return Take(ref rest, "extends ") || Take(ref rest, "super ") ? Read(ref rest, depth + 1) : AnyType.Instance;
        }

        var length = 0;
        while (length < rest.Length && (char.IsLetterOrDigit(rest[length]) || rest[length] is '.' or '$' or '_'))
        {
            length++;
        }

        var name = rest[..length].ToString();
        rest = rest[length..];
        if (name.Length == 0 || ReadArguments(ref rest, depth) is not { } arguments)
        {
            return null;
        }

        var type = Of(name, arguments);
        while (depth++ < MaxDepth && Take(ref rest, "[]"))
        {
            type = ArrayOf(type);
        }

        return type;
    }

    private static List<TypeRef>? ReadArguments(ref ReadOnlySpan<char> rest, int depth)
    {
        var arguments = new List<TypeRef>();
        if (!Take(ref rest, "<"))
        {
            return arguments;
        }

        do
        {
            if (Read(ref rest, depth + 1) is not { } argument)
            {
                return null;
            }

            arguments.Add(argument);
        } while (Take(ref rest, ","));
        return Take(ref rest, ">") ? arguments : null;
    }

    private static bool Take(ref ReadOnlySpan<char> rest, string token)
    {
        rest = rest.TrimStart();
        var isThere = rest.StartsWith(token);
        rest = isThere ? rest[token.Length..] : rest;
        return isThere;
    }
}
