using MockServer.Core.Values;

namespace MockServer.Core.Types.Jackson;

/// <summary>Turns a Java value into the JSON that Jackson would write for it.</summary>
/// <param name="showsComputed">
/// Whether to write getters that have no field, as a server does. A strict consumer refuses them, since it has nowhere to put them.
/// </param>
public sealed class JacksonWriter(JacksonView view, bool showsComputed, Limits limits)
{
    private int _depth;

    /// <exception cref="LimitExceededException">It is nested too deep, as a cycle is.</exception>
    public Value Write(Typed value) => Write(value, JsonHints.None);

    private static bool IsLeftOut(JsonProperty property, Value json) =>
        property.Include switch
        {
            "NON_NULL" or "NON_ABSENT" => json is NullValue,
            "NON_EMPTY" => IsEmpty(json),
            "NON_DEFAULT" => IsEmpty(json) || json is BoolValue { IsTrue: false } or NumberValue { Text: "0" or "0.0" },
            _ => false,
        };

    private static bool IsEmpty(Value json) =>
        json is NullValue or TextValue { Text: "" } or ListValue { Items.Count: 0 } or MapValue { Members.Count: 0 };

    private static Value Tagged(MapValue members, TypeTag tag) =>
        tag.Include switch
        {
            "WRAPPER_OBJECT" => Value.Map((tag.Id, members)),
            "WRAPPER_ARRAY" => new ListValue([tag.Id, members]),
            _ => new MapValue([new Member(tag.Property, tag.Id), .. members.Without(tag.Property).Members]),
        };

    private Value Write(Typed value, JsonHints hints)
    {
        if (++_depth > limits.MaxDepth)
        {
            throw LimitExceededException.Depth(limits);
        }

        var json = value switch
        {
            TypedScalar scalar => WriteScalar(scalar, hints),
            TypedEnum constant => WriteEnum(constant, hints),
            TypedList list => Value.List(list.Items.Select(item => Write(item, hints))),
            TypedMap map => MapValue.Of(map.Entries.Select(entry => new Member(Write(entry.Key).ToText(), Write(entry.Value, hints)))),
            TypedObject instance => WriteObject(instance, hints),
            _ => Value.Null,
        };
        _depth--;
        return json;
    }

    private Value WriteScalar(TypedScalar scalar, JsonHints hints)
    {
        if (scalar.Kind.IsDateOrTime)
        {
            return view.Dates.Write(scalar.Value, scalar.Kind, hints);
        }

        if (hints.IsNumber && scalar.Value is BoolValue flag)
        {
            return flag.IsTrue ? 1 : 0;
        }

        return hints.IsText ? scalar.Value.ToText() : scalar.Value;
    }

    private Value WriteEnum(TypedEnum constant, JsonHints hints)
    {
        var declared = view.Types.Find(constant.ClassName)?.Constants?.FirstOrDefault(known => known.Name == constant.Name);
        if (declared is null)
        {
            return constant.Name;
        }

        var jsonClass = view.ClassOf(constant.ClassName)!;
        return hints.IsNumber && jsonClass.ValueMember is null ? declared.Number : jsonClass.Constants[constant.Name];
    }

    private Value WriteObject(TypedObject instance, JsonHints hints)
    {
        if (LibraryPages.IsSpringPage(instance.ClassName))
        {
            return LibraryPages.WriteSpringPage(instance, Write);
        }

        if (view.ClassOf(instance.ClassName) is not { } jsonClass)
        {
            return MapValue.Of(instance.Fields.Select(field => new Member(field.Name, Write(field.Value))));
        }

        if (jsonClass.ValueMember is { } whole && jsonClass.Bean.Read(whole, instance) is { } value)
        {
            return Write(value, hints);
        }

        var written = new MapBuilder();
        foreach (var property in jsonClass.Properties)
        {
            if (!property.IsWriteOnly && ValueOf(property, instance, jsonClass) is { } held)
            {
                WriteProperty(property, held, written);
            }
        }

        var members = LibraryPages.WithPageCount(instance, written.Build());
        var tag = jsonClass.TagUnder(hints);
        var isTaggedOutside = tag?.Include == "EXTERNAL_PROPERTY" && hints.TypeInfo is not null;
        return tag is null || isTaggedOutside ? members : Tagged(members, tag);
    }

    private void WriteProperty(JsonProperty property, Typed value, MapBuilder written)
    {
        var json = Write(value, property.Hints);
        if (property.Unwrapped is not null && json is MapValue or NullValue)
        {
            foreach (var inner in (json as MapValue)?.Members ?? [])
            {
                written.Add(property.UnwrappedName(inner.Name), inner.Value);
            }

            return;
        }

        var tag = value is TypedObject held && property.Hints.TypeInfo is not null ? view.ClassOf(held.ClassName)?.TagUnder(property.Hints) : null;
        if (tag is { Include: "EXTERNAL_PROPERTY" })
        {
            written.Add(property.Name, json);
            written.Add(tag.Property, tag.Id);
        }
        else if (!IsLeftOut(property, json))
        {
            written.Add(property.Name, json);
        }
    }

    private Typed? ValueOf(JsonProperty property, TypedObject instance, JsonClass jsonClass)
    {
        if (property.Field is not { } field)
        {
            return showsComputed ? jsonClass.Bean.Read(property.Getter!, instance) : null;
        }

        return instance[field] ?? Typed.DefaultOf(view.Types.ShapeOf(new NamedType(instance.ClassName))!.Find(field)!.Type);
    }
}
