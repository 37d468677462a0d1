using MockServer.Core.Documents;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Generation.Makers;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Entities;

/// <summary>Spells a value that was written through one type as another type would. What that type cannot hold is left out.</summary>
internal sealed class ValueFit(MakerFactory factory)
{
    /// <summary>Null if nothing of it fits.</summary>
    public Value? To(TypeRef declared, Value value)
    {
        if (value["$ref"] is not null && factory.Protocol == Protocol.Dubbo)
        {
            // Its path starts at an argument, and would lead nowhere in a reply.
            return null;
        }

        return (factory.Types.Resolve(declared), value) switch
        {
            (ScalarType { IsPrimitive: true }, NullValue) => null,
            (_, NullValue) => factory.Protocol != Protocol.Http || declared.Facets.IsNullable ? value : null,
            (ScalarType scalar, _) => ToScalar(declared, scalar, value),
            (ListType list, ListValue items) => Value.List(items.Items.Select(item => To(list.Item, item)).OfType<Value>()),
            (MapType map, MapValue entries) => Members(entries, name => IsKey(name, map) ? new Field(name, map.TypeAt(name)) : null),
            (NamedType named, TextValue name) when factory.Types.ConstantsOf(named) is { } constants => ToConstant(constants, name.Text),
            (NamedType named, MapValue fields) when ConcreteLayoutOf(named, fields) is { } layout => ToFields(layout, fields),
            _ => Binds(declared, value) ? value : null,
        };
    }

    public MapValue ToFields(Layout layout, MapValue fields)
    {
        var definition = layout.Shape.Definition;
        Field? FieldOf(string name)
        {
            if (layout.Find(name) is { } declared)
            {
                var isOutcome = layout.IsEnvelope && layout.IsEntity && layout.RoleOf(declared) != OutcomeRole.None;
                return declared.Field.IsWriteOnly || isOutcome ? null : declared.Field;
            }

            return definition is { OtherMembers: { } other, ToleratesOtherMembers: false } ? new Field(name, other) : null;
        }

        return Members(fields, FieldOf);
    }

    // Protobuf spells PAID as ORDER_STATUS_PAID.
    private static Value? ToConstant(IReadOnlyList<EnumConstant> constants, string name)
    {
        static bool Ends(string whole, string end) => whole.EndsWith("_" + end, StringComparison.OrdinalIgnoreCase);
        var constant = constants.FirstOrDefault(one => one.Name == name)
            ?? constants.FirstOrDefault(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? constants.FirstOrDefault(one => Ends(one.Name, name) || Ends(name, one.Name));
        return Value.Optional(constant?.Name);
    }

    private bool IsKey(string name, MapType map) => factory.Protocol == Protocol.Http || factory.Accept(name, map.Key) is not null;

    // The plain form of an argument does not name its subclass, so then the binder has to tell it from the fields.
    private Layout? ConcreteLayoutOf(NamedType type, MapValue fields)
    {
        var layout = factory.LayoutOf(type);
        var mayBeSubclass = factory.Protocol == Protocol.Dubbo && (fields["$type"] is not null || layout?.Shape.Definition.IsAbstract == true);
        return mayBeSubclass && Binds(type, fields) ? null : layout;
    }

    private MapValue Members(MapValue given, Func<string, Field?> fieldOf)
    {
        var members = new List<Member>();
        foreach (var (name, value) in given.Members)
        {
            if (fieldOf(name) is { } field && To(field.Type, value) is { } fitted)
            {
                members.Add(new Member(field.Name, fitted));
            }
        }

        return MapValue.Of(members);
    }

    private Value? ToScalar(TypeRef declared, ScalarType scalar, Value value)
    {
        if (factory.Accept(value, declared) is { } accepted)
        {
            return accepted;
        }

        if (declared.Facets.Format == "date-time" && ScalarConversion.Convert(value, ScalarKind.Instant, factory.Options.TimeZone) is { } instant)
        {
            return instant;
        }

        // What was saved is read back, even where it breaks a constraint of the schema.
        return factory.Accept(value, scalar with { Facets = Facets.None });
    }

    private bool Binds(TypeRef type, Value value)
    {
        var problems = new Problems();
        TypeBinder.Bind(new Node(value), type, factory.Types, factory.Options.TimeZone, problems);
        return !problems.HasErrors;
    }
}
