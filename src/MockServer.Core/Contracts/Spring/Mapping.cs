using System.Text.RegularExpressions;
using MockServer.Core.Paths;
using MockServer.Core.Types.Java;

namespace MockServer.Core.Contracts.Spring;

/// <summary>What a method's own mapping annotation says, in Spring's words or Feign's.</summary>
/// <param name="Verbs">Empty if it names none.</param>
/// <param name="Paths">As written; one may end in a query.</param>
internal sealed partial record Mapping(IReadOnlyList<string> Verbs, IReadOnlyList<string> Paths, JavaAnnotation Annotation)
{
    private static readonly string[] KnownVerbs = ["GET", "POST", "PUT", "DELETE", "PATCH", "HEAD", "OPTIONS", "TRACE"];

    public bool IsRequestLine => Annotation.SimpleName == "RequestLine";

    public static bool IsOne(JavaAnnotation annotation) =>
        annotation.SimpleName is "RequestMapping" or "HttpExchange" or "RequestLine" || KnownVerbs.Contains(VerbInName(annotation));

    /// <exception cref="FormatException">It cannot be understood.</exception>
    public static Mapping Of(JavaAnnotation annotation)
    {
        var mapping = annotation.SimpleName == "RequestLine" ? OfRequestLine(annotation) : OfSpring(annotation);
        var unknown = mapping.Verbs.FirstOrDefault(verb => !KnownVerbs.Contains(verb));
        return unknown is null ? mapping : throw new FormatException($"'{Wording.Shorten(unknown)}' is no HTTP verb");
    }

    /// <summary>Spring's path pattern as a path template of ours.</summary>
    /// <exception cref="FormatException">It has no such form.</exception>
    public static string ToTemplate(string pattern)
    {
        var segments = VariableWithPattern().Replace(pattern, "{$1}").Split('?')[0].Split('/', StringSplitOptions.RemoveEmptyEntries);
        var wildcards = 0;
        for (var i = 0; i < segments.Length; i++)
        {
            var isRest = segments[i] == "**" && i == segments.Length - 1;
            segments[i] = isRest ? "{*rest}" : Wildcard().Replace(segments[i], _ => $"{{any{++wildcards}}}");
        }

        return PathTemplate.Parse("/" + string.Join('/', segments)).Text;
    }

    private static string VerbInName(JavaAnnotation annotation) => MappingSuffix().Replace(annotation.SimpleName, "").ToUpperInvariant();

    private static Mapping OfSpring(JavaAnnotation annotation)
    {
        var verb = VerbInName(annotation);
        var paths = annotation.Texts("value", "path", "url");
        var verbs = KnownVerbs.Contains(verb) ? [verb] : annotation.Texts("method");
        return new Mapping(verbs, paths.Count > 0 ? paths : [""], annotation);
    }

    private static Mapping OfRequestLine(JavaAnnotation annotation)
    {
        var words = (annotation.Text("value") ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words.Length > 0
            ? new Mapping([words[0]], [words.ElementAtOrDefault(1) ?? ""], annotation)
            : throw new FormatException("@RequestLine is empty");
    }

    // The pattern after the colon may have braces of its own, as in {id:[0-9]{6}}.
    [GeneratedRegex(@"\{([^{}:]+):(?:[^{}]|\{[^{}]*\})*\}")]
    private static partial Regex VariableWithPattern();

    [GeneratedRegex(@"(?<!\{)\*")]
    private static partial Regex Wildcard();

    [GeneratedRegex(@"(Mapping|Exchange)\z")]
    private static partial Regex MappingSuffix();
}
