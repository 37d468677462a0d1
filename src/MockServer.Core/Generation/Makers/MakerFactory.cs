using System.Collections.Concurrent;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Generation.Codes;
using MockServer.Core.Generation.Vocabulary;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Types.Schema;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Makers;

/// <summary>Chooses the maker for each use of a type of one catalog.</summary>
internal sealed class MakerFactory(TypeCatalog types, Protocol protocol, ReplySettings options)
{
    private readonly ConcurrentDictionary<NamedType, Layout> _layouts = new();
    private readonly ConcurrentDictionary<NamedType, ObjectMaker> _objects = new();
    private readonly ConcurrentDictionary<string, Success> _successes = new();
    private readonly ConcurrentDictionary<string, IReadOnlyList<TypeDefinition>> _subtypes = new();
    private readonly CodeIndex _codes = new(types, unread: []);

    public TypeCatalog Types => types;

    public Protocol Protocol => protocol;

    public ReplySettings Options => options;

    /// <summary>Null unless the type is an object with known fields.</summary>
    public Layout? LayoutOf(TypeRef type)
    {
        if (types.Resolve(type) is not NamedType named || types.ShapeOf(named) is not { Definition.Constants: null })
        {
            return null;
        }

        return _layouts.GetOrAdd(named with { Facets = Facets.None }, static (type, types) => new Layout(type, types), types);
    }

    /// <summary>A union is taken to be like its first object, and an abstract type that says little like its first subclass.</summary>
    public Layout? LikelyLayoutOf(TypeRef declared)
    {
        var type = types.Resolve(declared);
        if (type is UnionType union)
        {
            return union.Branches.Select(LayoutOf).FirstOrDefault(layout => layout is not null);
        }

        var layout = LayoutOf(type);
        var saysLittle = layout is { Shape.Definition.IsAbstract: true, Id: null, Payload: null };
        return saysLittle && SubtypesOf(layout!.Type.Name) is [var first, ..] ? LayoutOf(types.Specialize(first, layout.Type)) : layout;
    }

    /// <summary>The classes to send for an abstract one.</summary>
    public IReadOnlyList<TypeDefinition> SubtypesOf(string name) => _subtypes.GetOrAdd(name, FindSubtypes);

    public Success SuccessOf(Layout layout) => _successes.GetOrAdd(layout.Shape.Definition.Name, name => SuccessCodes.Of(layout, _codes.Near(name)));

    /// <summary>The values that the contract gives a field without declaring them, in the field's type.</summary>
    public IReadOnlyList<Code> CodesOf(NamedField field, Layout owner) =>
        [
            .. from code in new FieldCodes(owner, field, _codes.Near(owner.Shape.Definition.Name)).Find()
            let value = Accept(code.Value, field.Field.Type)
            where value is not null
            select code with { Value = value },
        ];

    /// <summary>Whether any class of the same organization is <c>Serializable</c>.</summary>
    public bool HasSerializableNear(string className) => _codes.Near(className).Serializables.Any(other => CodeNames.Closeness(className, other) > 0);

    /// <summary>Whether a list of this type can have items.</summary>
    public bool CanMake(TypeRef type) => Obstacles.To(type, Name.Of("data"), this) is null;

    /// <param name="name">Of the field, which suggests what its value is.</param>
    /// <param name="owner">What the field's object stands for.</param>
    public Maker For(TypeRef declared, Name name, Name owner, IReadOnlyList<Code>? codes = null)
    {
        var type = types.Resolve(declared);
        type = ReferenceEquals(declared.Facets, Facets.None) ? type : type with { Facets = declared.Facets };
        var maker = Obstacles.To(declared, name, this) is null ? Choice(type, name, codes ?? []) ?? Plain(type, name, owner) : LeafMaker.Nothing;
        return Adjustments.WithDefaults(Adjustments.WithFacets(maker, type, name, this), declared, this);
    }

    public ObjectMaker ObjectOf(Layout layout) => ObjectOf(layout.Type);

    /// <summary>A value of the call as a scalar or constant of the type; null if it cannot be one.</summary>
    public Value? Accept(Value value, TypeRef declared)
    {
        var converted = types.Resolve(declared) switch
        {
            ScalarType { Kind: ScalarKind.String } when value is BoolValue => null,

            // JSON has one kind of number, and a client may parse 100.0 as no integer.
            ScalarType { Kind: ScalarKind.Double } when protocol == Protocol.Http && NumberValue.Parse(value.ToText()) is { } number => number,
            ScalarType scalar => ScalarConversion.Convert(value, scalar.Kind, options.TimeZone),
            NamedType named when value is TextValue text && types.ConstantsOf(named)?.Any(one => one.Name == text.Text) == true => value,
            AnyType => value,
            _ => null,
        };
        return converted is not null && (protocol != Protocol.Http || SchemaFit.Holds(converted, declared, types)) ? converted : null;
    }

    // Documents describe a list of scalars, and seldom its items.
    private static ListType WithDescribedItems(ListType list)
    {
        if (list is not { Facets.Description: { } description, Item: ScalarType { Facets.Description: null } item })
        {
            return list;
        }

        return list with { Item = item with { Facets = item.Facets with { Description = description } } };
    }

    private IReadOnlyList<TypeDefinition> FindSubtypes(string name)
    {
        if (LibraryTypes.ImplementationOf(name) is { } usual && types.Find(usual) is { } implementation)
        {
            return [implementation];
        }

        var sendable = types.ConcreteSubtypes(name).Where(subtype => !Obstacles.IsOpaque(subtype.Name, types)).ToList();
        return Health.NotBad(sendable, subtype => JavaTypeNames.SimpleName(subtype.Name));
    }

    private Maker Plain(TypeRef type, Name name, Name owner) =>
        type switch
        {
            ScalarType scalar => new LeafMaker(Scalars.For(scalar.Kind, type.Facets, name, owner, protocol), value => Accept(value, type)),
            ListType list => new ListMaker(WithDescribedItems(list), name.Singular, owner, this),
            MapType map => new MapMaker(map, name, owner, this),
            UnionType union => new UnionMaker(union, branch => For(branch, name, owner), this),
            NamedType named => Named(named),
            AnyType when Descriptions.SaysObject(type.Facets.Description) => new LeafMaker(_ => MapValue.Empty, value => value),
            VoidType => new LeafMaker(_ => Value.Null, _ => null),
            _ => new LeafMaker(Scalars.For(ScalarKind.String, type.Facets, name, owner, protocol), value => value),
        };

    /// <summary>Null unless the type has a list of values: an enum's constants, a schema's choices, or codes.</summary>
    private LeafMaker? Choice(TypeRef type, Name name, IReadOnlyList<Code> codes)
    {
        Code Labelled(Value value) => new(value, codes.FirstOrDefault(code => code.Value.ToText() == value.ToText())?.Label ?? value.ToText());

        var all = codes;
        if (type.Facets.Choices is { Count: > 0 } choices)
        {
            var fitting = choices.Select(choice => choice is NullValue ? null : Accept(choice, type)).OfType<Value>().ToList();
            all = [.. (fitting.Count > 0 ? fitting : choices).Select(Labelled)];
        }
        else if (types.ConstantsOf(type) is { } constants)
        {
            all = [.. constants.Select(constant => Labelled(constant.Name))];
        }
        else if (codes.Count == 0)
        {
            return null;
        }

        if (all.Count == 0)
        {
            return new LeafMaker(_ => null, value => Accept(value, type));
        }

        var best = Health.Best(all, name);
        return new LeafMaker(state => state.Dice.Pick(state.NeedsVariety ? all : best).Value, value => Accept(value, type));
    }

    private Maker Named(NamedType type)
    {
        var itself = types.Find(type.Name)!.IsAbstract ? null : ObjectOf(type);
        if (protocol == Protocol.Dubbo && SubtypesOf(type.Name) is { Count: > 0 } subtypes)
        {
            return new SubtypeMaker(type, itself, subtypes, this);
        }

        return (Maker?)itself ?? LeafMaker.Nothing;
    }

    private ObjectMaker ObjectOf(NamedType type)
    {
        var facets = type.Facets is { MinLength: null, MaxLength: null }
            ? Facets.None
            : new Facets { MinLength = type.Facets.MinLength, MaxLength = type.Facets.MaxLength };
        return _objects.GetOrAdd(type with { Facets = facets }, key => new ObjectMaker(LayoutOf(key)!, key.Facets, this));
    }
}
