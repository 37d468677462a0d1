using MockServer.Core.Types.Schema;
using MockServer.Core.Values;

namespace MockServer.Core.Types;

/// <summary>One place where a real reply does not fit its contract.</summary>
public sealed record Misfit(string Path, string Reason)
{
    /// <summary>Null if there are none.</summary>
    public static Value? ToValue(IReadOnlyList<Misfit> all) =>
        all.Count == 0 ? null : Value.List(all.Select(misfit => Value.Map(("path", misfit.Path), ("reason", misfit.Reason))));
}

/// <summary>Finds where a value is not of its declared type. Nothing is converted. A reason quotes no text, which may be a secret.</summary>
internal sealed class TypeMisfits(TypeCatalog types, TypeSystem system)
{
    private const int MaxFound = 20;
    private const int MaxDepth = 100;

    public List<Misfit> Found { get; } = [];

    private bool IsSchema => system == TypeSystem.JsonSchema;

    public void Check(Value value, TypeRef declared, string path, int depth = 0)
    {
        if (Found.Count >= MaxFound || depth > MaxDepth || IsSettled(value, declared))
        {
            return;
        }

        var foundBefore = Found.Count;
        var type = types.Resolve(declared);
        switch (type, value)
        {
            case (AnyType, _):
            case (ScalarType scalar, _) when IsOfKind(value, scalar.Kind):
                break;
            case (ListType list, ListValue { Items: var items }):
                foreach (var (index, item) in items.Index())
                {
                    Check(item, list.TypeAt(index), $"{path}[{index}]", depth + 1);
                }

                break;
            case (MapType map, MapValue { Members: var members }):
                foreach (var member in members)
                {
                    Check(member.Value, map.Item, $"{path}.{member.Name}", depth + 1);
                }

                break;
            case (NamedType named, _):
                CheckNamed(value, named, path, depth + 1);
                break;
            default:
                Add(path, $"expected {FacetWords.KindOf(type)}, found {value.Kind}");
                break;
        }

        if (IsSchema && Found.Count == foundBefore)
        {
            var limits = FacetWords.LimitsOf(declared.Facets);
            Add(path, limits.Members.Count > 0 ? $"it is outside {limits.ToExcerpt()}" : "it does not fit its schema");
        }
    }

    private bool IsSettled(Value value, TypeRef declared)
    {
        if (IsSchema)
        {
            return SchemaFit.Holds(value, declared, types);
        }

        // A generic reply may leave out anything, and a reference repeats what was checked above it.
        return (value is NullValue && declared is not ScalarType { IsPrimitive: true })
            || value["$ref"] is not null
            || declared is AnyType or VoidType or NamedType { Name: Protobuf.ProtoJson.Any };
    }

    private bool IsOfKind(Value value, ScalarKind kind)
    {
        if (IsSchema)
        {
            return SchemaFit.Holds(value, new ScalarType(kind), types);
        }

        var converted = value is NullValue ? null : ScalarConversion.Convert(value, kind, TimeZoneInfo.Utc);
        var hasOneForm = kind is ScalarKind.Boolean or ScalarKind.String or ScalarKind.Int or ScalarKind.Long or ScalarKind.Double;
        return converted is not null && (!hasOneForm || converted.Kind == value.Kind);
    }

    private void CheckNamed(Value value, NamedType type, string path, int depth)
    {
        if (types.ShapeOf(type) is not { } shape)
        {
            return;
        }

        if (shape.Definition.Constants is { } constants)
        {
            if (!constants.Any(constant => constant.Name == value.ToText()))
            {
                Add(path, $"{type.Name} has no constant {value.ToExcerpt()}");
            }
        }
        else if (value is MapValue map)
        {
            CheckFields(map, type, shape, path, depth);
        }
        else if (!shape.Definition.IsAbstract)
        {
            Add(path, $"expected an object, found {value.Kind}");
        }
    }

    private void CheckFields(MapValue map, NamedType type, ObjectShape shape, string path, int depth)
    {
        foreach (var field in shape.Fields.Where(field => IsSchema && field.Type.Facets.IsRequired && !field.IsWriteOnly && map[field.Name] is null))
        {
            Add($"{path}.{field.Name}", "it is required, and missing");
        }

        var takesOthers = shape is { MissingSupertypes.Count: > 0 } or { Definition.ToleratesOtherMembers: true } or { Definition.IsAbstract: true };
        foreach (var (name, value) in map.Members)
        {
            if ((shape.Find(name)?.Type ?? shape.Definition.OtherMembers ?? InSubtypes(type, name)) is { } declared)
            {
                Check(value, declared, $"{path}.{name}", depth);
            }
            else if (!takesOthers && (IsSchema || name is not ("class" or "$type")))
            {
                Add($"{path}.{name}", $"{(IsSchema ? "the schema" : type.Name)} has no such field");
            }
        }
    }

    private TypeRef? InSubtypes(NamedType type, string name)
    {
        var subtypes = system == TypeSystem.Java ? types.ConcreteSubtypes(type.Name) : [];
        return subtypes
            .Select(subtype => types.ShapeOf(types.Specialize(subtype, type))?.Find(name)?.Type)
            .FirstOrDefault(found => found is not null);
    }

    private void Add(string path, string reason)
    {
        if (Found.Count < MaxFound)
        {
            Found.Add(new Misfit(Wording.Shorten(path), reason));
        }
    }
}
