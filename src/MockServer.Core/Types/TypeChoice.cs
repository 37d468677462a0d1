using MockServer.Core.Documents;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Core.Types;

/// <summary>Picks the type of a value whose declaration allows several.</summary>
internal sealed class TypeChoice(TypeCatalog types, TimeZoneInfo zone)
{
    /// <summary>What a <c>$type</c> makes of the declared type; null if it cannot stand for it.</summary>
    public TypeRef? Named(Node named, TypeRef declared, Problems problems)
    {
        if (named.Parse(JavaTypeNames.Parse, problems) is not { } chosen)
        {
            return null;
        }

        switch (declared, types.Resolve(chosen))
        {
            case (NamedType wanted, NamedType given) when types.Find(wanted.Name) is not null && wanted.Name != given.Name:
                if (types.Find(given.Name) is not { } subtype)
                {
                    problems.Warn(named, $"no contract defines {given.Name}, so it is not checked{Wording.Suggest(given.Name, Choices(wanted))}");
                    return given;
                }

                if (types.IsSubtype(given.Name, wanted.Name))
                {
                    return given.Arguments.Count > 0 ? given : types.Specialize(subtype, wanted);
                }

                problems.Error(named, $"{given.Name} is not a {wanted.Name}{Wording.Suggest(given.Name, Choices(wanted))}");
                return null;
            case (NamedType wanted, NamedType given):
                return wanted.Name == given.Name && wanted.Arguments.Count > 0 ? wanted : given;
            case (ListType wanted, ListType given):
                return wanted.IsArray || given.IsArray ? wanted : given with { Item = wanted.Item is AnyType ? given.Item : wanted.Item };
            case (MapType wanted, MapType given):
                return given with { Key = wanted.Key is AnyType ? given.Key : wanted.Key, Item = wanted.Item is AnyType ? given.Item : wanted.Item };
            case (ScalarType wanted, ScalarType given):
                return wanted.Kind == ScalarKind.Date && given.Kind.IsSubclassOfDate ? given : wanted;
            case (AnyType or UnionType, _):
                return chosen;
            default:
                problems.Error(named, $"expected {declared}, but $type says {chosen}");
                return null;
        }
    }

    /// <summary>The name, if it can only be that of a team's own list or map class, as PageHelper's <c>Page</c> is.</summary>
    public string? UnknownCollection(Value name, TypeRef declared)
    {
        if (name is not TextValue { Text: var text } || !text.Contains('.') || text.AsSpan().ContainsAny('<', '['))
        {
            return null;
        }

        var isUnknown = !JdkTypes.IsJdk(text) && types.Find(text) is null;
        var isDeclaredUnknown = declared is NamedType named && types.Find(named.Name) is null;
        var mayBeCollection = declared is AnyType or ListType { IsArray: false } or MapType || isDeclaredUnknown;
        return isUnknown && mayBeCollection ? text : null;
    }

    /// <summary>Only the branches' own fields are compared: binding each in full would cost exponential time on nested unions.</summary>
    public TypeRef BestFit(Value value, IReadOnlyList<TypeRef> branches) =>
        branches is [var only] ? only : branches.MinBy(branch => CountMisfits(value, types.Resolve(branch))) ?? AnyType.Instance;

    /// <summary>A cast tells what one caller expects on one path, so a value that is plainly something else is left untyped.</summary>
    public TypeRef CastOrAny(Value value, TypeRef cast)
    {
        var type = types.Resolve(cast);
        var isOfSubclass = value["$type"] is TextValue named && type is NamedType wanted && types.IsSubtype(named.Text, wanted.Name);
        var misfits = CountMisfits(value, type);
        var sharesAField = value is MapValue map && misfits < map.Members.Count;
        return isOfSubclass || (value["$type"] is null && (misfits == 0 || sharesAField)) ? cast : AnyType.Instance;
    }

    private IEnumerable<string> Choices(NamedType type) => types.ConcreteSubtypes(type.Name).Select(subtype => subtype.Name).Append(type.Name);

    private int CountMisfits(Value value, TypeRef type) =>
        (type, value) switch
        {
            (ScalarType scalar, _) when ScalarConversion.Convert(value, scalar.Kind, zone) is not null => 0,
            (ListType, ListValue) or (MapType, MapValue) or (AnyType, _) => 0,
            (NamedType, TextValue text) when types.ConstantsOf(type) is { } constants => constants.Any(one => one.Name == text.Text) ? 0 : 1,
            (NamedType named, MapValue map) when types.ShapeOf(named) is { Definition.Constants: null } shape => CountUndeclared(map, shape),
            _ => int.MaxValue,
        };

    private static int CountUndeclared(MapValue map, ObjectShape shape) => map.Members.Count(member => shape.Find(member.Name) is null);
}
