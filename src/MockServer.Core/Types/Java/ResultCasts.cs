namespace MockServer.Core.Types.Java;

/// <summary>Gives the untyped parts of a method's result the types that its callers cast them to. A declared type is never changed.</summary>
internal sealed class ResultCasts(TypeCatalog types)
{
    private readonly ILookup<string, ResultCast> _byMethod = types.All.SelectMany(type => type.Code.Casts).ToLookup(cast => cast.Method);

    public TypeRef Apply(Operation operation)
    {
        var casts = _byMethod[operation.Name]
            .Where(cast => cast.ParameterTypes.SequenceEqual(operation.ParameterTypes) && types.IsSubtype(operation.Service, cast.Service));

        // A payload has to be known as a list before its items can be. Text comes last, since any object may be printed.
        return casts
            .OrderBy(cast => cast.Path.Count)
            .ThenBy(cast => cast.Type is ScalarType { Kind: ScalarKind.String })
            .Aggregate(operation.Result, (result, cast) => Narrow(result, [.. cast.Path], cast.Type));
    }

    private TypeRef Narrow(TypeRef declared, string[] path, TypeRef cast)
    {
        if (declared is AnyType { CastTo: { } earlier } known)
        {
            return known with { CastTo = Narrow(earlier, path, cast) };
        }

        var type = types.Resolve(declared);
        if (path.Length == 0)
        {
            return NarrowWhole(declared, type, cast);
        }

        var rest = path[1..];
        return type switch
        {
            ListType list when path[0] == ResultCast.AnyItem => list with { Item = Narrow(list.Item, rest, cast) },
            MapType map when path[0] != ResultCast.AnyItem && types.Resolve(map.Item) is AnyType => map with
            {
                KnownKeys = With(map.KnownKeys, path[0], Narrow(map.TypeAt(path[0]), rest, cast)),
            },
            NamedType named => NarrowField(named, path[0], rest, cast) ?? declared,
            _ => declared,
        };
    }

    private TypeRef NarrowWhole(TypeRef declared, TypeRef type, TypeRef cast) =>
        (type, cast) switch
        {
            (_, AnyType) => declared,
            (AnyType, _) => new AnyType { CastTo = cast, Facets = declared.Facets },
            (ListType list, ListType other) => list with { Item = Narrow(list.Item, [], other.Item) },
            (MapType map, MapType other) => map with { Key = Narrow(map.Key, [], other.Key), Item = Narrow(map.Item, [], other.Item) },
            (NamedType { Arguments.Count: 0 } raw, NamedType other) when raw.Name == other.Name => raw with { Arguments = other.Arguments },
            _ => declared,
        };

    /// <summary>Null if the cast tells nothing new.</summary>
    private NamedType? NarrowField(NamedType type, string name, string[] path, TypeRef cast)
    {
        if (types.ShapeOf(type)?.Fields.FirstOrDefault(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is not { } field)
        {
            return null;
        }

        var narrowed = Narrow(field.Type, path, cast);
        return narrowed == field.Type ? null : type with { CastFields = With(type.CastFields, field.Name, narrowed) };
    }

    private static Field[] With(IReadOnlyList<Field> fields, string name, TypeRef type) =>
        [.. fields.Where(field => field.Name != name), new Field(name, type)];
}
