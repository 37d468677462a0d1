using MockServer.Core.Values;

namespace MockServer.Core.Types.Java;

/// <summary>
/// An annotation of Spring, Feign, Jackson or fastjson. These are kept as written, because what they mean may depend on other jars.
/// </summary>
/// <param name="Elements">Only those that were written. Enums and classes are their names.</param>
public sealed record JavaAnnotation(string SimpleName, MapValue Elements)
{
    /// <summary>The texts of the first of these elements that has any. Spring gives most elements two names.</summary>
    public IReadOnlyList<string> Texts(params string[] elements)
    {
        foreach (var element in elements)
        {
            var value = Elements[element];
            var texts = (value ?? "").OneOrMany().Select(item => item.ToText()).ToList();
            if (texts.Exists(text => text.Length > 0))
            {
                return texts;
            }
        }

        return [];
    }

    public string? Text(params string[] elements) => Texts(elements).FirstOrDefault(text => text.Length > 0);

    public bool IsFalse(string element) => Elements[element] is BoolValue { IsTrue: false };
}

public static class JavaAnnotations
{
    public static JavaAnnotation? Find(this IEnumerable<JavaAnnotation> annotations, params string[] simpleNames) =>
        annotations.FirstOrDefault(annotation => simpleNames.Contains(annotation.SimpleName));

    public static bool Has(this IEnumerable<JavaAnnotation> annotations, params string[] simpleNames) => annotations.Find(simpleNames) is not null;

    /// <summary>Those of a class and then of its supertypes, nearest first.</summary>
    public static IEnumerable<JavaAnnotation> AnnotationsOf(this TypeCatalog types, string className) =>
        types.Lineage(className).SelectMany(type => type.Annotations);
}
