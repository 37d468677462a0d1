using MockServer.Core;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;

namespace MockServer.Java.Forms;

/// <summary>
/// Restores what the wire leaves to declared types. fastjson2 sends an enum field as its ordinal, a UUID as bytes, a nested object without its class,
/// and no field that holds its default; a generic call sends maps and text. What does not fit its type stays as it came.
/// </summary>
/// <param name="zone">The zone in which a sender's local time is taken to be.</param>
public sealed class DeclaredForm(TypeCatalog types, TimeZoneInfo zone, Limits limits)
{
    private readonly GraphRewrite _graph = new(limits);
    private int _defaults;

    public Typed Apply(Typed value, TypeRef declared) =>
        _graph.CopyOf(value)
        ?? (value, types.Resolve(declared)) switch
        {
            (TypedNull, _) => value,
            (TypedEnum constant, _) => ApplyToEnum(constant),
            (TypedScalar scalar, ScalarType type) => ApplyToScalar(scalar, type.Kind),
            (TypedScalar scalar, NamedType type) => ConstantOf(type.Name, scalar) ?? value,
            (TypedList list, var type) => ApplyToList(list, type as ListType ?? ArrayTypeOf(list)),
            (TypedMap map, ScalarType { Kind: ScalarKind.Year or ScalarKind.YearMonth or ScalarKind.MonthDay } type) => Scalars.CalendarPart(
                type.Kind,
                name => map.Entries.Find(entry => entry.Key.AsText() == name).Value
            ),
            (TypedMap map, NamedType type)
                when types.Find(type.Name) is { IsAbstract: false } && map.Entries.TrueForAll(entry => entry.Key.AsText() is not null) =>
                ApplyToFields(map, type, [.. map.Entries.Select(entry => (entry.Key.AsText()!, entry.Value))]),
            (TypedMap map, var type) => ApplyToMap(map, type as MapType),
            (TypedObject instance, var type) => ApplyToFields(instance, ActualType(instance.ClassName, type as NamedType), instance.Fields),
            _ => value,
        };

    /// <summary>A provider's result in its real types, as far as it and the contract tell them.</summary>
    public Typed ApplyToResult(Typed value, GenericStyle style, Operation? operation) =>
        Apply(GenericCall.FromResult(value, style, limits), operation?.Result ?? AnyType.Instance);

    // An array's own class declares its items, as a contract would.
    private static ListType? ArrayTypeOf(TypedList list) => list.ClassName is [.., ']'] name ? TypeOfClass(name) as ListType : null;

    private static TypeRef TypeOfClass(string name) =>
        name is [.. var component, '[', ']'] ? JavaTypeNames.ArrayOf(TypeOfClass(component)) : JavaTypeNames.Of(name, []);

    private Typed DefaultOf(TypeRef type) =>
        ++_defaults > limits.MaxExpandedValues ? throw LimitExceededException.Expansion(limits) : Typed.DefaultOf(type);

    private NamedType ActualType(string className, NamedType? declared)
    {
        if (declared?.Name == className)
        {
            return declared;
        }

        if (declared is { Arguments.Count: > 0 } && types.Find(className) is { } subtype)
        {
            return types.Specialize(subtype, declared);
        }

        return new NamedType(className);
    }

    private Typed ApplyToEnum(TypedEnum constant) =>
        types.Find(constant.ClassName) is { Constants: null }
            ? new TypedObject(constant.ClassName) { Fields = [("name", TypedScalar.Of(constant.Name))] }
            : constant;

    private TypedEnum? ConstantOf(string className, Typed? value) =>
        types.Find(className)?.Constants is { } constants
        && (value.AsText() ?? constants.ElementAtOrDefault((int)(value.AsInteger() ?? -1))?.Name) is { } name
            ? new TypedEnum(className, name)
            : null;

    private TypedScalar ApplyToScalar(TypedScalar scalar, ScalarKind kind) =>
        (scalar.Kind, kind) switch
        {
            _ when scalar.Kind == kind => scalar,
            (ScalarKind.Bytes, ScalarKind.Uuid) when scalar.ToBytes() is { Length: 16 } bytes => new TypedScalar(
                kind,
                new Guid(bytes, bigEndian: true).ToString()
            ),
            ({ IsSubclassOfDate: true }, ScalarKind.Date) => scalar,
            _ => ScalarConversion.Convert(scalar.Value, kind, zone) is { } converted ? new TypedScalar(kind, converted) : scalar,
        };

    private Typed ApplyToList(TypedList list, ListType? type)
    {
        var className = list.ClassName;
        if (className is null && type is not null)
        {
            className = type.ClassName is null ? JavaTypeNames.Erase(type) : JavaCollections.Concrete(type.ClassName);
        }

        return _graph.List(list, className, item => Apply(item, type?.Item ?? AnyType.Instance));
    }

    private Typed ApplyToMap(TypedMap map, MapType? type) =>
        _graph.Map(
            map,
            map.ClassName,
            map.Entries.Select(entry => (Apply(entry.Key, type?.Key ?? AnyType.Instance), Apply(entry.Value, type?.Item ?? AnyType.Instance)))
        );

    private Typed ApplyToFields(Typed original, NamedType type, List<(string Name, Typed Value)> fields)
    {
        if (fields is [("name", var name)] && ConstantOf(type.Name, name) is { } constant)
        {
            return constant;
        }

        var shape = types.ShapeOf(type);
        if (shape is not null && fields.Exists(field => shape.Find(field.Name) is null))
        {
            string FieldFor(string key) => shape.Find(key)?.Name ?? BeanForm.FieldOf(key, type.Name, types) ?? key;
            fields = [.. fields.Select(field => (FieldFor(field.Name), field.Value))];
        }

        var sent = fields.Select(field => (field.Name, Apply(field.Value, shape?.Find(field.Name)?.Type ?? AnyType.Instance)));
        var omitted = (shape?.Fields ?? []).ExceptBy(fields.Select(field => field.Name), field => field.Name);
        return _graph.Object(original, type.Name, sent.Concat(omitted.Select(field => (field.Name, DefaultOf(field.Type)))));
    }
}
