using MockServer.Core.Types.Java;

namespace MockServer.Core.Types.Jackson;

/// <summary>One member of an object's JSON.</summary>
/// <param name="Field">The field that holds it; null if <paramref name="Getter"/> computes it.</param>
/// <param name="Annotations">Those of its field, getter and setter together.</param>
public sealed record JsonProperty(string Name, string? Field, BeanMember? Getter, IReadOnlyList<JavaAnnotation> Annotations)
{
    /// <summary>Unwrapping takes no step into the JSON, so a class that unwraps itself would never end.</summary>
    public const int MaxUnwrapping = 4;

    /// <summary>It is read from requests, and never written.</summary>
    public bool IsWriteOnly { get; init; }

    /// <summary>The name of a constant of <c>JsonInclude.Include</c>.</summary>
    public string Include { get; init; } = "ALWAYS";

    public JsonHints Hints { get; } = JsonHints.Of(Annotations);

    /// <summary>The <c>@JsonUnwrapped</c> that puts its members in its holder's place.</summary>
    public JavaAnnotation? Unwrapped { get; } = Annotations.Find("JsonUnwrapped") is { } found && !found.IsFalse("enabled") ? found : null;

    public string UnwrappedName(string inner) => Unwrapped!.Text("prefix") + inner + Unwrapped.Text("suffix");
}

/// <summary>What a property's annotations say about its value, and about the items of that value.</summary>
/// <param name="Shape">The name of a constant of <c>JsonFormat.Shape</c>.</param>
/// <param name="TypeInfo">The annotations, if they have a <c>@JsonTypeInfo</c> of their own.</param>
public sealed record JsonHints(string? Pattern, string? TimeZone, string? Shape, IReadOnlyList<JavaAnnotation>? TypeInfo)
{
    public static JsonHints None { get; } = new(null, null, null, null);

    public bool IsText => Shape == "STRING";

    public bool IsNumber => Shape is "NUMBER" or "NUMBER_INT" or "NUMBER_FLOAT";

    public static JsonHints Of(IReadOnlyList<JavaAnnotation> annotations)
    {
        if (annotations.Count == 0)
        {
            return None;
        }

        var format = annotations.Find("JsonFormat");
        var fastjson = annotations.Find("JSONField");
        var serializer = annotations.Find("JsonSerialize")?.Text("using", "contentUsing") ?? fastjson?.Text("serializeUsing");
        var isText = serializer?.EndsWith(".ToStringSerializer", StringComparison.Ordinal) == true;
        var fastjsonFormat = fastjson?.Text("format");
        var shape = fastjsonFormat == JsonStyle.Millis ? "NUMBER" : format?.Text("shape");
        var pattern = format?.Text("pattern") ?? (fastjsonFormat?.Contains('y') == true ? fastjsonFormat : null);
        return new JsonHints(pattern, format?.Text("timezone"), isText ? "STRING" : shape, annotations.Has("JsonTypeInfo") ? annotations : null);
    }
}
