using MockServer.Core;
using MockServer.Core.Types;
using MockServer.Core.Types.Schema;
using MockServer.Core.Values;

namespace MockServer.Admin.Catalog;

/// <summary>
/// Adds to JSON Schemas the names that the contract uses, which JSON's few types lose: a type's <c>title</c>, and a field's <c>x-type</c>.
/// </summary>
internal static class DeclaredTypes
{
    /// <param name="used">The types that <paramref name="schemas"/> has described.</param>
    public static MapValue Definitions(JsonSchemas schemas, TypeCatalog types, Protocol protocol, IEnumerable<TypeRef> used)
    {
        var definitions = schemas.Definitions().Members.ToDictionary(definition => definition.Name, definition => (MapValue)definition.Value);
        var pending = new Stack<TypeRef>(used);
        var seen = new HashSet<string>();
        while (pending.TryPop(out var type))
        {
            var key = type is NamedType ? schemas.SchemaOf(type)["$ref"]?.ToText().Split('/')[^1] : null;
            if (type is not NamedType named || key is null || !definitions.TryGetValue(key, out var definition) || !seen.Add(key))
            {
                PartsOf(type).ForEach(pending.Push);
                continue;
            }

            definitions[key] = definition.With("title", named.ToString());
            if (types.Resolve(named) is var resolved && !ReferenceEquals(resolved, named))
            {
                pending.Push(resolved);
            }
            else if (types.ShapeOf(named) is { } shape && definition["properties"] is MapValue properties)
            {
                if (protocol != Protocol.Http)
                {
                    definitions[key] = definitions[key].With("properties", WithFieldTypes(properties, shape, protocol));
                }

                var subtypes = shape.Definition.IsAbstract ? types.ConcreteSubtypes(named.Name) : [];
                var reached = shape.Fields.Select(field => field.Type).Concat(subtypes.Select(subtype => types.Specialize(subtype, named)));
                reached.ToList().ForEach(pending.Push);
            }
        }

        return MapValue.Of(definitions.Select(definition => new Member(definition.Key, definition.Value)));
    }

    private static MapValue WithFieldTypes(MapValue properties, ObjectShape shape, Protocol protocol)
    {
        Member Marked(Field field) => new(field.Name, ((MapValue)properties[field.Name]!).With("x-type", Spell(field.Type, protocol)));
        return MapValue.Of(shape.Fields.Select(Marked));
    }

    private static List<TypeRef> PartsOf(TypeRef type) =>
        type switch
        {
            ListType list => [list.Item],
            MapType map => [map.Item],
            UnionType union => [.. union.Branches],
            TypeVariable variable => [variable.Bound],
            _ => [],
        };

    public static string Spell(TypeRef type, Protocol protocol) => protocol == Protocol.Grpc ? SpellAsProto(type) : type.ToString();

    private static string SpellAsProto(TypeRef type) =>
        type switch
        {
            ListType list => $"repeated {SpellAsProto(list.Item)}",
            MapType map => $"map<{SpellAsProto(map.Key)}, {SpellAsProto(map.Item)}>",
            ScalarType { Kind: ScalarKind.Boolean } => "bool",
            ScalarType { Kind: ScalarKind.Int } => "int32",
            ScalarType { Kind: ScalarKind.Instant } => "Timestamp",
            ScalarType { Kind: ScalarKind.ProtoDuration } => "Duration",
            ScalarType { Kind: ScalarKind.FieldMask } => "FieldMask",
            ScalarType scalar => scalar.Kind.ToString().Replace("Proto", "").ToLowerInvariant(),
            AnyType => "Value",
            _ => type.ToString(),
        };
}
