using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Core.Types.Jackson;

/// <summary>One class or enum as Jackson sees it.</summary>
public sealed class JsonClass
{
    private readonly string _name;
    private readonly JacksonView _view;
    private readonly ObjectShape _shape;

    internal JsonClass(string name, JacksonView view)
    {
        _name = name;
        _view = view;
        _shape = view.Types.ShapeOf(new NamedType(name))!;
        Bean = Bean.Of(name, view.Types)!;
        Annotations = [.. view.Types.AnnotationsOf(name)];
        ValueMember = Bean.Members.FirstOrDefault(member => member.Annotations.Find("JsonValue")?.IsFalse("value") == false) ?? DelegatedField();
    }

    public Bean Bean { get; }

    /// <summary>Its own and then its supertypes'.</summary>
    public IReadOnlyList<JavaAnnotation> Annotations { get; }

    /// <summary>The member whose value stands for the whole object, by <c>@JsonValue</c> or by a <c>@JsonCreator</c> of one argument.</summary>
    public BeanMember? ValueMember { get; }

    public IReadOnlyList<JsonProperty> Properties => field ??= new JsonProperties(Bean, _shape, Annotations, _view.Style).All();

    /// <summary>Of an enum, the JSON of each constant by its name.</summary>
    public IReadOnlyDictionary<string, Value> Constants =>
        field ??= (_shape.Definition.Constants ?? []).DistinctBy(constant => constant.Name).ToDictionary(constant => constant.Name, JsonOf);

    /// <summary>The member by which <c>@JsonTypeInfo</c> tells this class from its siblings; null if there is none.</summary>
    /// <param name="hints">Of the property that holds the object, which come before the class's own annotations.</param>
    public TypeTag? TagUnder(JsonHints hints)
    {
        if (hints.TypeInfo is null && !Annotations.Has("JsonTypeInfo"))
        {
            return null;
        }

        List<JavaAnnotation> annotations = [.. hints.TypeInfo ?? [], .. Annotations];
        var info = annotations.Find("JsonTypeInfo")!;
        var withoutPackage = _name[(_name.LastIndexOf('.') + 1)..];
        var (property, id) = info.Text("use") switch
        {
            "NAME" => ("@type", GivenName(annotations) ?? withoutPackage),
            "SIMPLE_NAME" => ("@type", GivenName(annotations) ?? withoutPackage[(withoutPackage.LastIndexOf('$') + 1)..]),
            "CLASS" => ("@class", _name),
            "MINIMAL_CLASS" => ("@c", _name),
            _ => ("", null),
        };
        return id is null ? null : new TypeTag(info.Text("property") ?? property, id, info.Text("include") ?? "PROPERTY");
    }

    private string? GivenName(List<JavaAnnotation> annotations)
    {
        var listed = annotations
            .Where(annotation => annotation.SimpleName == "JsonSubTypes")
            .SelectMany(annotation => (annotation.Elements["value"] as ListValue)?.Items ?? [])
            .OfType<MapValue>()
            .Where(subtype => subtype["value"]?.ToText() == _name)
            .Select(subtype => new JavaAnnotation("Type", subtype).Text("name", "names"));
        return listed.FirstOrDefault(name => name is not null) ?? _shape.Definition.Annotations.Find("JsonTypeName")?.Text("value");
    }

    // A creator of one unnamed argument takes the whole JSON value, so the object is written as the field that the argument fills.
    private BeanMember? DelegatedField()
    {
        var parameters = _shape.Definition.BeanMembers.Where(member => member.Kind == BeanMemberKind.CreatorParameter).ToList();
        if (parameters is not [var only] || only.Annotations.Has("JsonProperty"))
        {
            return null;
        }

        var taken = only.Descriptor[1..Math.Max(1, only.Descriptor.IndexOf(')'))];
        var isNumber = taken is "I" or "J" or "S" or "B" or "Ljava/lang/Integer;" or "Ljava/lang/Long;";
        var onlyField = _shape.Fields is [var single] ? single.Name : null;
        var field = _shape.Definition.Constants is null ? onlyField : EnumFieldFor(only, isNumber);
        return field is null ? null : new BeanMember(BeanMemberKind.Field, field, "", IsPublic: false, []);
    }

    private string? EnumFieldFor(BeanMember parameter, bool isNumber)
    {
        var first = _shape.Definition.Constants is [var constant, ..] ? new ConstantFolder(_view.Types).StaticField(_name, constant.Name) : null;
        var candidates = (first?.Fields ?? []).Where(field => field.Value?.Constant is NumberValue == isNumber).Select(field => field.Key).ToList();
        return candidates.Find(name => name == parameter.Name) ?? candidates.Find(name => isNumber || name is "code" or "value");
    }

    private Value JsonOf(EnumConstant constant)
    {
        var typed = new TypedEnum(_name, constant.Name);
        if (ValueMember is not null && Bean.Read(ValueMember, typed) is { } value)
        {
            return value;
        }

        var format = JsonHints.Of(Annotations);
        if (format.Shape == "OBJECT")
        {
            var getters = Bean.Members.Where(member => member is { Kind: BeanMemberKind.Getter, IsPublic: true, Stem: not null });
            return MapValue.Of(getters.Select(getter => new Member(JsonNames.OfStem(getter.Stem!), Bean.Read(getter, typed) ?? Value.Null)));
        }

        var declared = Bean.Members.FirstOrDefault(member => member.Kind == BeanMemberKind.EnumConstant && member.Name == constant.Name);
        return format.IsNumber ? constant.Number : declared?.Annotations.Find("JsonProperty")?.Text("value") ?? constant.Name;
    }
}

/// <param name="Include">The name of a constant of <c>JsonTypeInfo.As</c>.</param>
public sealed record TypeTag(string Property, string Id, string Include);
