using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Core.Types.Jackson;

/// <summary>
/// Turns Jackson's JSON into the plain form of the same Java value: fields by their own names, and enums by theirs. What fits nothing is dropped.
/// </summary>
public sealed class JacksonReader(JacksonView view)
{
    public Value Read(Value json, TypeRef type) => Read(json, type, JsonHints.None);

    public Value Read(Value json, TypeRef type, JsonHints hints) =>
        (view.Types.Resolve(type), json) switch
        {
            (_, NullValue) => json,
            (ScalarType { Kind.IsDateOrTime: true } time, _) => view.Dates.Read(json, time.Kind, hints),
            (ScalarType scalar, _) => ScalarConversion.Convert(json, scalar.Kind, TimeZoneInfo.Utc) ?? json,
            (ListType list, ListValue items) => Value.List(items.Items.Select(item => Read(item, list.Item, hints))),
            (MapType map, MapValue entries) => MapValue.Of(
                entries.Members.Select(entry => entry with { Value = Read(entry.Value, map.Item, hints) })
            ),
            (NamedType named, _) => ReadNamed(json, named, hints),
            _ => json,
        };

    private Value ReadNamed(Value json, NamedType type, JsonHints hints)
    {
        if (LibraryPages.IsSpringPage(type.Name) && json is MapValue page)
        {
            var items = new ListType(type.Arguments is [var item] ? item : AnyType.Instance);
            return Value.Map(("content", page["content"] is { } content ? Read(content, items) : null), ("total", page["totalElements"]));
        }

        if (view.ClassOf(type.Name) is not { } jsonClass)
        {
            return json;
        }

        var shape = view.Types.ShapeOf(type)!;
        if (shape.Definition.Constants is not null)
        {
            return jsonClass.Constants.FirstOrDefault(constant => constant.Value.ToText() == json.ToText()).Key ?? json;
        }

        if (jsonClass.ValueMember is { } whole && shape.Find(jsonClass.Bean.FieldBehind(whole) ?? "") is { } only && json is not MapValue)
        {
            return Value.Map((only.Name, only.Type is NamedType ? json : Read(json, only.Type, hints)));
        }

        if (jsonClass.TagUnder(hints) is not null && ReadSubtype(json, type, hints) is { } ofSubtype)
        {
            return ofSubtype;
        }

        return json is MapValue members ? ReadFields(members, type, depth: 0) : json;
    }

    private MapValue? ReadSubtype(Value json, NamedType type, JsonHints hints)
    {
        foreach (var subtype in view.Types.ConcreteSubtypes(type.Name))
        {
            var tag = view.ClassOf(subtype.Name)!.TagUnder(hints);
            var members = (tag?.Include, json) switch
            {
                ("WRAPPER_OBJECT", _) => json[tag!.Id],
                ("WRAPPER_ARRAY", ListValue { Items: [var id, var content] }) when id.ToText() == tag!.Id => content,
                _ when tag is not null && json[tag.Property]?.ToText() == tag.Id => json,
                _ => null,
            };
            if (members is MapValue map)
            {
                return ReadFields(map, view.Types.Specialize(subtype, type), depth: 0).With("$type", subtype.Name);
            }
        }

        return null;
    }

    /// <param name="depth">Of unwrapping.</param>
    private MapValue ReadFields(MapValue json, NamedType type, int depth)
    {
        var shape = view.Types.ShapeOf(type)!;
        var fields = new List<Member>();
        foreach (var property in view.ClassOf(type.Name)!.Properties.Where(property => property.Field is not null))
        {
            var field = shape.Find(property.Field!)!;
            var value = property.Unwrapped is null ? ReadProperty(json, property, field) : ReadUnwrapped(json, property, field, depth);
            if (value is not null)
            {
                fields.Add(new Member(field.Name, value));
            }
        }

        return MapValue.Of(fields);
    }

    // A query or a form names a field by its Java name, whatever Jackson calls it.
    private Value? ReadProperty(MapValue json, JsonProperty property, Field field)
    {
        var aliases = property.Annotations.Find("JsonAlias")?.Texts("value") ?? [];
        var value = json[property.Name] ?? aliases.Append(field.Name).Select(name => json[name]).FirstOrDefault(found => found is not null);
        if (value is LooseText && view.Types.Resolve(field.Type) is ListType)
        {
            value = Value.List(value.ToText().Split(','));
        }

        return value is null ? null : Read(value, field.Type, property.Hints);
    }

    private MapValue? ReadUnwrapped(MapValue json, JsonProperty property, Field field, int depth)
    {
        if (depth >= JsonProperty.MaxUnwrapping)
        {
            return null;
        }

        if (view.Types.Resolve(field.Type) is not NamedType inner || view.ClassOf(inner.Name) is not { } innerClass)
        {
            return null;
        }

        var members = innerClass.Properties.Select(own => (own.Name, json[property.UnwrappedName(own.Name)])).ToArray();
        var fields = ReadFields(Value.Map(members), inner, depth + 1);
        return fields.Members.Count > 0 ? fields : null;
    }
}
