using MockServer.Core;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;

namespace MockServer.Java.Forms;

/// <summary>Values as a generic call carries them, for callers without the API's classes: an object is a map with a <c>class</c> key.</summary>
public static class GenericForm
{
    private const string ClassKey = "class";

    public static Typed Generalize(Typed value, Limits limits) => Generalize(value, new GraphRewrite(limits));

    /// <summary>
    /// Turns each map that names a class back into an object. Enums and local dates stay text until <see cref="DeclaredForm"/> sees them.
    /// </summary>
    public static Typed Realize(Typed value, Limits limits) => Realize(value, new GraphRewrite(limits));

    private static Typed Generalize(Typed value, GraphRewrite graph) =>
        graph.CopyOf(value)
        ?? value switch
        {
            TypedEnum constant => TypedScalar.Of(constant.Name),
            TypedScalar { Kind: ScalarKind.LocalDateTime } time => InGenericForm(time.ToMoment()),

            // Dubbo keeps numbers, text and dates, and takes other scalars apart by their getters. Their text serves a caller better.
            TypedScalar { Kind.IsTextInGenericForm: true } scalar => TypedScalar.Of(scalar.Value.ToText()),
            TypedList list => graph.List(list, GeneralClassOf(list), item => Generalize(item, graph)),
            TypedMap map => graph.Map(
                map,
                map.ClassName is "java.util.LinkedHashMap" or "java.util.TreeMap" ? map.ClassName : null,
                map.Entries.Select(entry => (Generalize(entry.Key, graph), Generalize(entry.Value, graph)))
            ),
            TypedObject instance => graph.Map(
                instance,
                null,
                instance
                    .Fields.Select(field => ((Typed)TypedScalar.Of(field.Name), Generalize(field.Value, graph)))
                    .Append((TypedScalar.Of(ClassKey), TypedScalar.Of(instance.ClassName)))
            ),
            _ => value,
        };

    private static TypedScalar InGenericForm(Moment at) => TypedScalar.Of($"{at.Format(ScalarKind.LocalDate)}T{at.Format(ScalarKind.LocalTime)}");

    private static string? GeneralClassOf(TypedList list) =>
        list.ClassName switch
        {
            [.. var element, '[', ']'] when JavaTypeNames.Of(element, []) is ScalarType { Kind: { IsSelfEvident: true } or ScalarKind.Date } =>
                list.ClassName,
            [.., ']'] => list.Items is [TypedEnum, ..] ? "java.lang.String[]" : "java.lang.Object[]",
            { } name when name.EndsWith("Set", StringComparison.Ordinal) => "java.util.HashSet",
            _ => null,
        };

    private static Typed Realize(Typed value, GraphRewrite graph) =>
        graph.CopyOf(value)
        ?? value switch
        {
            TypedList list => graph.List(list, list.ClassName, item => Realize(item, graph)),
            TypedMap map when NamedClass(map) is { } name => RealizeNamed(map, name, graph),
            TypedMap map => graph.Map(map, map.ClassName, map.Entries.Select(entry => (Realize(entry.Key, graph), Realize(entry.Value, graph)))),
            _ => value,
        };

    private static Typed RealizeNamed(TypedMap map, string className, GraphRewrite graph)
    {
        var entries = map.Entries.Where(entry => entry.Key.AsText() != ClassKey).Select(entry => (entry.Key, Value: Realize(entry.Value, graph)));
        return JavaCollections.IsMap(className)
            ? graph.Map(map, JavaCollections.Concrete(className), entries)
            : graph.Object(map, className, entries.Select(entry => (entry.Key.AsText()!, entry.Value)));
    }

    // A "class" that is no qualified name, such as a pupil's, is the caller's own data.
    private static string? NamedClass(TypedMap map)
    {
        var name = map.Entries.Find(entry => entry.Key.AsText() == ClassKey).Value.AsText();
        var isQualified = name is [var first, ..] && char.IsLetter(first) && name.Contains('.') && !name.Contains(' ');
        return isQualified && map.Entries.TrueForAll(entry => entry.Key.AsText() is not null) ? name : null;
    }
}
