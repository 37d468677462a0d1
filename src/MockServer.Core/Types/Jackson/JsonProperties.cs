using MockServer.Core.Types.Java;

namespace MockServer.Core.Types.Jackson;

/// <summary>Finds a class's properties as Jackson does: members that imply one name are one property, and annotations rename or hide it.</summary>
internal sealed class JsonProperties(Bean bean, ObjectShape shape, IReadOnlyList<JavaAnnotation> ofClass, JsonStyle style)
{
    // Any of these makes a private field a property.
    private static readonly string[] Marks =
        "JsonProperty JsonGetter JsonSetter JsonFormat JsonSerialize JsonView JsonTypeInfo JsonUnwrapped JsonManagedReference JSONField".Split(' ');

    public List<JsonProperty> All()
    {
        var withoutMember = shape.Fields.Select(field => new BeanMember(BeanMemberKind.Field, field.Name, "", IsPublic: false, []));
        var members = bean.Members.Where(member => member.Kind != BeanMemberKind.EnumConstant).Concat(withoutMember);
        var fieldOrder = shape.Fields.Index().ToDictionary(field => field.Item.Name, field => field.Index);
        return
        [
            .. members
                .GroupBy(ImpliedName)
                .Where(same => same.Key is not null)
                .Select(same => PropertyOf(same.Key!, [.. same]))
                .OfType<JsonProperty>()
                .OrderBy(property => fieldOrder.GetValueOrDefault(property.Field ?? "", int.MaxValue))
                .DistinctBy(property => property.Name),
        ];
    }

    private static string? ExplicitName(IReadOnlyList<JavaAnnotation> annotations) =>
        annotations.Select(annotation => annotation.SimpleName switch
            {
                "JsonProperty" or "JsonGetter" or "JsonSetter" => annotation.Text("value"),
                "JSONField" => annotation.Text("name"),
                _ => null,
            })
            .FirstOrDefault(name => name is not null);

    private static bool IsIgnored(BeanMember member) =>
        member.Annotations.Find("JsonIgnore", "JsonBackReference", "JsonAnyGetter", "JsonAnySetter") is { } mark && !mark.IsFalse("value");

    private string? ImpliedName(BeanMember member)
    {
        if (member.Kind == BeanMemberKind.Field)
        {
            return member.Name;
        }

        if (member.Kind == BeanMemberKind.CreatorParameter)
        {
            return bean.FieldBehind(member) ?? ExplicitName(member.Annotations);
        }

        var isBeanName = !member.Name.StartsWith("is", StringComparison.Ordinal) || member.ReturnsBoolean;
        if (member.Stem is { } stem && isBeanName && !(shape.Definition.IsRecord && shape.Find(member.Name) is not null))
        {
            return JsonNames.OfStem(stem);
        }

        return shape.Definition.IsRecord || member.Annotations.Count > 0 ? member.Name : null;
    }

    private JsonProperty? PropertyOf(string impliedName, List<BeanMember> members)
    {
        var annotations = members.OrderBy(member => member.Kind != BeanMemberKind.Getter).SelectMany(member => member.Annotations).ToList();
        var getter = members.Find(member => member.Kind == BeanMemberKind.Getter && (member.IsPublic || member.Annotations.Has(Marks)));
        var field = bean.FieldBehind(getter ?? members[0]) is { } behind && shape.Find(behind) is not null ? behind : null;
        var isSettable = members.Exists(member => member.Kind is BeanMemberKind.Setter or BeanMemberKind.CreatorParameter);
        var isShown = getter is not null || (field is not null && IsShownWithoutGetter(members, annotations));
        var isHidden = members.Exists(IsIgnored);
        var isOpenedForReading = members.Exists(member =>
            member.Kind == BeanMemberKind.Setter && member.Annotations.Has("JsonProperty", "JsonSetter")
        );
        if ((!isShown && !isSettable) || (isHidden && !isOpenedForReading) || (field is null && getter is null))
        {
            return null;
        }

        var strategy = ofClass.Find("JsonNaming")?.Text("value") ?? ofClass.Find("JSONType")?.Text("naming") ?? style.Naming;
        var name = ExplicitName(annotations) ?? JsonNames.Apply(strategy, impliedName);
        var ignoredByClass = ofClass.Find("JsonIgnoreProperties", "JSONType");
        var isListedAsIgnored = ignoredByClass?.Texts("value", "ignores").Intersect([name, impliedName]).Any() == true;
        if (isListedAsIgnored && ignoredByClass!.Text("allowGetters") != "true")
        {
            return null;
        }

        var isNeverWritten =
            annotations.Find("JsonProperty")?.Text("access") == "WRITE_ONLY" || annotations.Find("JSONField")?.IsFalse("serialize") == true;
        return new JsonProperty(name, field, getter, annotations)
        {
            IsWriteOnly = !isShown || isHidden || isNeverWritten,
            Include = IncludeOf(annotations) ?? IncludeOf(ofClass) ?? "ALWAYS",
        };
    }

    private bool IsShownWithoutGetter(List<BeanMember> members, List<JavaAnnotation> annotations)
    {
        var isPublicField = members.Exists(member => member is { Kind: BeanMemberKind.Field, IsPublic: true });
        if (isPublicField || annotations.Has(Marks) || ofClass.Find("JsonAutoDetect")?.Text("fieldVisibility") == "ANY")
        {
            return true;
        }

        // With no getter at all, it is a consumer's class that is only read, or one whose methods no contract tells.
        var lacksGetters = !bean.Members.Any(member => member is { Kind: BeanMemberKind.Getter, Stem: not null });
        return lacksGetters || shape.Definition.IsRecord;
    }

    private static string? IncludeOf(IReadOnlyList<JavaAnnotation> annotations) =>
        annotations.Find("JsonInclude")?.Text("value") ?? annotations.Find("JsonSerialize")?.Text("include");
}
