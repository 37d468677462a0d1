using MockServer.Core.Values;

namespace MockServer.Core.Types.Protobuf;

/// <summary>Where protobuf's JSON differs from the plain form of other typed values.</summary>
public static class ProtoJson
{
    public const string Any = "google.protobuf.Any";
    public const string JsonValue = "google.protobuf.Value";

    /// <summary>A message as rules see it: a field without presence shows its zero, and answers to its name in the .proto file too.</summary>
    internal static MapValue Complete(MapValue given, ObjectShape shape)
    {
        var members = new List<Member>(shape.Fields.Count);
        foreach (var field in shape.Fields)
        {
            var value = given[field.Name];
            var isUnset = value is null || (value is NullValue && field.Type is not NamedType { Name: JsonValue });
            if ((isUnset ? field.Proto?.Zero : value) is { } shown)
            {
                members.Add(new Member(field.Name, shown));
            }
        }

        return new MapValue([.. members]) { Aliases = shape.Aliases };
    }

    /// <summary>An <c>Any</c> shows the fields of its message beside <c>@type</c>; a type with a JSON form of its own stays under <c>value</c>.</summary>
    internal static MapValue Flatten(TypedObject any, MapValue plain) =>
        any["value"] is TypedObject { ClassName: not Any } && plain["@type"] is { } url && plain["value"] is MapValue packed
            ? new MapValue([new Member("@type", url), .. packed.Members]) { Aliases = packed.Aliases }
            : plain;
}
