using System.Collections.Frozen;
using MockServer.Core.Types.Java;
using MockServer.Java.Forms;

namespace MockServer.Java.Jsonb;

/// <summary>fastjson2's short names for well-known classes.</summary>
internal static class JsonbClasses
{
    private const string PrimitiveLetters = "ZBSIJFDC";

    private static readonly FrozenDictionary<string, string> Known = new (string Package, string Names)[]
    {
        ("java.lang", "Object Boolean Byte Short Integer Long Float Double Character String Number Class StackTraceElement"),
        ("java.math", "BigDecimal BigInteger"),
        (
            "java.util",
            "ArrayList LinkedList List Set HashSet LinkedHashSet TreeSet Map HashMap LinkedHashMap TreeMap Hashtable IdentityHashMap WeakHashMap"
        ),
        ("java.util", "UUID Date Calendar Locale Currency BitSet EnumSet Collection"),
        (
            "java.util.concurrent",
            "ConcurrentHashMap ConcurrentLinkedQueue ConcurrentLinkedDeque ConcurrentSkipListMap ConcurrentSkipListSet CopyOnWriteArrayList TimeUnit"
        ),
        ("java.util.concurrent.atomic", "AtomicBoolean AtomicInteger AtomicLong AtomicIntegerArray AtomicLongArray AtomicReference"),
        ("java.time", "Instant LocalDate LocalTime LocalDateTime"),
        ("com.alibaba.fastjson2", "JSONObject JSONArray"),
    }
        .SelectMany(row => row.Names.Split(' ').Select(name => (Short: name, Full: $"{row.Package}.{name}")))
        .Concat([
            ("O", "java.lang.Object"),
            ("A", "java.util.ArrayList"),
            ("LA", "java.util.LinkedList"),
            ("M", "java.util.HashMap"),
            ("LM", "java.util.LinkedHashMap"),
            ("TM", "java.util.TreeMap"),
            ("EmptyMap", "java.util.HashMap"),
            ("JO1", "com.alibaba.fastjson.JSONObject"),
            ("JA1", "com.alibaba.fastjson.JSONArray"),
        ])
        .ToFrozenDictionary(name => name.Item1, name => name.Item2);

    public static string FromWire(string name)
    {
        if (Known.TryGetValue(name, out var full) && JavaCollections.IsList(full))
        {
            return JavaCollections.Concrete(full) ?? "java.util.ArrayList";
        }

        return ClassNames.FromWire(name, ExpandElement);
    }

    /// <summary>Null for a class that a consumer builds from its declared type, but not from its name.</summary>
    public static string? ToWire(string name)
    {
        if (name == ClassNames.EnumSet)
        {
            return null;
        }

        if (name == "java.util.Date[]")
        {
            return "[Date";
        }

        // An element with no short name keeps its inner dimensions as Java source spells them: [com.acme.Sku[]
        var element = name.TrimEnd('[', ']');
        if (name is [.. var component, '[', ']'] && ShortenElement(element) == element)
        {
            return IsKnownByFullName(element) ? "[" + component : null;
        }

        return ClassNames.ToWire(name, ShortenElement);
    }

    public static bool IsMap(string name) =>
        JavaCollections.IsMap(name)
        || (JdkTypes.IsJdk(name) && name.Contains("Map", StringComparison.Ordinal) && !name.EndsWith("Entry", StringComparison.Ordinal));

    // A consumer refuses an array under any name but its own, and has private short names for many of the JDK's classes.
    private static bool IsKnownByFullName(string element) =>
        !JdkTypes.IsJdk(element)
        || element.StartsWith("java.time.", StringComparison.Ordinal)
        || element is "java.sql.Timestamp" or "java.util.Date" or "java.util.List" or "java.util.Set" or "java.util.Map";

    private static string ExpandElement(string element)
    {
        if (Known.TryGetValue(element, out var full))
        {
            return full;
        }

        if (element is [var letter] && ClassNames.Primitive(letter) is { } primitive)
        {
            return primitive;
        }

        var isThrowable = element.EndsWith("Exception", StringComparison.Ordinal) || element.EndsWith("Error", StringComparison.Ordinal);
        return isThrowable && !element.Contains('.') ? "java.lang." + element : element;
    }

    private static string ShortenElement(string element) =>
        element switch
        {
            "java.lang.Object" => "O",
            "java.lang.String"
            or "java.lang.Boolean"
            or "java.lang.Byte"
            or "java.lang.Short"
            or "java.lang.Integer"
            or "java.lang.Long"
            or "java.lang.Float"
            or "java.lang.Double"
            or "java.lang.Character"
            or "java.math.BigDecimal"
            or "java.math.BigInteger"
            or "java.util.UUID" => JavaTypeNames.SimpleName(element),
            _ => PrimitiveLetters.Where(letter => ClassNames.Primitive(letter) == element).Select(char.ToString).FirstOrDefault(element),
        };
}
