using MockServer.Core.Documents;
using MockServer.Core.Types.Java;
using MockServer.Core.Types.Protobuf;
using MockServer.Core.Values;

namespace MockServer.Core.Types;

/// <summary>Turns plain JSON into a declared type, or says where it does not fit. With no declared type, <c>$type</c> and the JSON decide.</summary>
public sealed class TypeBinder
{
    private const string ProtoAny = ProtoJson.Any;
    private readonly TypeCatalog _types;
    private readonly TimeZoneInfo _zone;
    private readonly Problems _problems;
    private readonly Func<Value, bool>? _isUnknownYet;
    private bool _hasContract;
    private SharedReferences? _references;

    private TypeBinder(TypeCatalog types, TimeZoneInfo zone, Problems problems, Func<Value, bool>? isUnknownYet)
    {
        _types = types;
        _zone = zone;
        _problems = problems;
        _isUnknownYet = isUnknownYet;
    }

    private TypeChoice Choice => new(_types, _zone);

    /// <param name="zone">For text with no offset that must become an instant.</param>
    /// <param name="isUnknownYet">Marks the parts of a template that only a call fills in; they fit every type.</param>
    public static Typed Bind(Node node, TypeRef type, TypeCatalog types, TimeZoneInfo zone, Problems problems, Func<Value, bool>? isUnknownYet = null)
    {
        var binder = new TypeBinder(types, zone, problems, isUnknownYet) { _hasContract = type is not AnyType && types != TypeCatalog.Empty };
        var root = binder.Bind(node, type);
        binder._references?.Link(root, problems, mayDangle: isUnknownYet is not null);
        return root;
    }

    private static bool IsJson(TypeRef type) => type is AnyType { IsJson: true } or MapType { Item: AnyType { IsJson: true } };

    private static IEnumerable<Node> MembersOf(Node node) => node.Children.Where(member => member.Name != "$type");

    private static TypedScalar InferNumber(NumberValue number)
    {
        if (!number.Text.AsSpan().ContainsAny(".eE"))
        {
            if (!number.TryGetInt64(out var integer))
            {
                return new TypedScalar(ScalarKind.BigInteger, number);
            }

            return new TypedScalar(integer is >= int.MinValue and <= int.MaxValue ? ScalarKind.Int : ScalarKind.Long, number);
        }

        var keepsItsValue = NumberValue.OfFloating(number.ToDouble()) is NumberValue nearest && nearest.Compare(number) == 0;
        return new TypedScalar(keepsItsValue ? ScalarKind.Double : ScalarKind.BigDecimal, number);
    }

    private Typed Bind(Node node, TypeRef declared)
    {
        if (node.Value is NullValue || _isUnknownYet?.Invoke(node.Value) == true)
        {
            return Typed.Null;
        }

        var type = _types.Resolve(declared is AnyType { CastTo: { } cast } ? Choice.CastOrAny(node.Value, cast) : declared);
        if (type is AnyType { IsJson: true })
        {
            return Infer(node, type);
        }

        if (!IsJson(type) && node["$type"] is { } named)
        {
            if (node["$value"] is { Value: ListValue or MapValue } content && Choice.UnknownCollection(named.Value, type) is { } className)
            {
                node.IsObjectOf(["$type", "$value"], _problems);
                return TypedGraph.WithClass(Bind(content, type is NamedType ? AnyType.Instance : type), className);
            }

            if (_isUnknownYet?.Invoke(named.Value) == true || Choice.Named(named, type, _problems) is not { } chosen)
            {
                return Typed.Null;
            }

            type = _types.Resolve(chosen);
            if (node["$value"] is { } inner)
            {
                node.IsObjectOf(["$type", "$value"], _problems);
                return Bind(inner, type);
            }
        }

        return type switch
        {
            ScalarType scalar => BindScalar(node, scalar.Kind),
            ListType list => BindList(node, list),
            MapType map => BindMap(node, map),
            NamedType { Name: ProtoAny } when node["@type"] is { } url => BindProtoAny(node, url),
            NamedType name => BindNamed(node, name),
            UnionType union => Bind(node, Choice.BestFit(node.Value, union.Branches)),
            VoidType => Refuse(node, "the method returns nothing, so its reply can have no value"),
            _ => Infer(node, type),
        };
    }

    private Typed Refuse(Node node, string message)
    {
        _problems.Error(node, message);
        return Typed.Null;
    }

    private Typed Infer(Node node, TypeRef any) =>
        node.Value switch
        {
            BoolValue => new TypedScalar(ScalarKind.Boolean, node.Value),
            NumberValue number => InferNumber(number),
            ListValue => BindList(node, new ListType(any)),
            MapValue => BindMap(node, new MapType(new ScalarType(ScalarKind.String), any)),
            _ => new TypedScalar(ScalarKind.String, node.Value),
        };

    private Typed BindScalar(Node node, ScalarKind kind) =>
        ScalarConversion.Convert(node.Value, kind, _zone) is { } value
            ? new TypedScalar(kind, value)
            : node.Expected<Typed>(ScalarConversion.Expectation(kind), _problems) ?? Typed.Null;

    private Typed BindList(Node node, ListType type)
    {
        if (node.Value is not ListValue { Items.Count: var count })
        {
            var hint = _isUnknownYet is null ? "" : "; in a template, \"name|1\" picks one item, and \"name|1-1\" makes a list of one";
            return node.Expected<Typed>($"a list ({type}{hint})", _problems) ?? Typed.Null;
        }

        var list = new TypedList(type.ClassName is null ? JavaTypeNames.Erase(type) : JavaCollections.Concrete(type.ClassName))
        {
            Items = new(count),
        };
        foreach (var item in node.Children)
        {
            if (item.Value is NullValue && type.Item is ScalarType { IsPrimitive: true })
            {
                Refuse(item, $"an item of {type} cannot be null");
            }

            list.Items.Add(BindChild(item, type.Item, list, list.Items.Count));
        }

        return list;
    }

    private Typed BindMap(Node node, MapType type)
    {
        if (node.Value is not MapValue)
        {
            return node.Expected<Typed>($"an object ({type})", _problems) ?? Typed.Null;
        }

        var map = new TypedMap(JavaCollections.Concrete(type.ClassName));
        var hasTextKeys = type.Key is AnyType or ScalarType { Kind: ScalarKind.String };
        foreach (var member in type.Item is AnyType { IsJson: true } ? node.Children : MembersOf(node))
        {
            var key = hasTextKeys ? TypedScalar.Of(member.Name) : Bind(member.Holding(KeyOf(member.Name, type.Key)), type.Key);
            map.Entries.Add((key, BindChild(member, type.TypeAt(member.Name), map, map.Entries.Count)));
        }

        return map;
    }

    // A key that is an object can only be written as its JSON.
    private Value KeyOf(string text, TypeRef type)
    {
        try
        {
            return text is ['{' or '[', ..] && _types.Resolve(type) is not ScalarType ? JsonReader.Read(text) : text;
        }
        catch (DocumentException)
        {
            return text;
        }
    }

    private Typed BindNamed(Node node, NamedType type)
    {
        if (_types.ShapeOf(type) is not { } shape)
        {
            return BindUndefined(node, type);
        }

        if (shape.Definition.Constants is { } constants)
        {
            return BindEnum(node, shape.Definition, constants);
        }

        if (shape.Definition.IsAbstract)
        {
            return _types.ConcreteSubtypes(type.Name) is { Count: > 0 } subtypes
                ? Bind(node, Choice.BestFit(node.Value, [.. subtypes.Select(subtype => _types.Specialize(subtype, type))]))
                : Refuse(node, $"{type.Name} is abstract and no contract has a subclass of it; name one with $type, or add its jar");
        }

        if (node.Value is not MapValue { Members.Count: var count })
        {
            return node.Expected<Typed>($"an object ({type})", _problems) ?? Typed.Null;
        }

        var result = new TypedObject(type.Name) { Fields = new(count) };
        Dictionary<string, string>? setInGroup = null;
        var hasFloat = false;
        foreach (var member in MembersOf(node))
        {
            var field = shape.Find(member.Name) ?? UndeclaredField(member, shape);
            if (field is null)
            {
                continue;
            }

            if (field.OneOf is { } group && member.Value is not NullValue && !(setInGroup ??= []).TryAdd(group, member.Name))
            {
                Refuse(member, $"'{member.Name}' and '{setInGroup[group]}' are both in the oneof '{group}'; set only one");
            }

            // Null is no value of a primitive, and some consumers fail on it; a field that is left out keeps its default.
            if (member.Value is not NullValue || field.Type is not ScalarType { IsPrimitive: true })
            {
                result.Fields.Add((field.Name, BindChild(member, field.Type, result, result.Fields.Count)));
                hasFloat |= field.Type is ScalarType { Kind: ScalarKind.Float, IsPrimitive: true };
            }
        }

        // Dubbo 3.3.1 writes past a float field. If what lies there is not sent after it, the consumer's JVM can crash.
        if (hasFloat)
        {
            result.Complete(shape);
        }

        return result;
    }

    private Field? UndeclaredField(Node member, ObjectShape shape)
    {
        if (shape.Definition.OtherMembers is { } other)
        {
            return new Field(member.Name, other);
        }

        var message = $"{shape.Definition.Name} has no field '{member.Name}'{Wording.Suggest(member.Name, shape.Fields.Select(field => field.Name))}";
        if (shape.MissingSupertypes.Count == 0)
        {
            Refuse(member, message);
            return null;
        }

        _problems.Warn(member, $"{message} (it is sent unchecked, because no contract defines the supertype {shape.MissingSupertypes[0]})");
        return new Field(member.Name, AnyType.Instance);
    }

    private Typed BindUndefined(Node node, NamedType type)
    {
        if (_hasContract && !JdkTypes.IsJdk(type.Name))
        {
            _problems.Warn(node, $"no contract defines {type.Name}, so its fields are sent unchecked, typed by their JSON; add its jar");
        }

        if (node.Value is not MapValue)
        {
            const string Rule = "is taken to be a class or an enum, so its value must be an object or a constant's name";
            return node.Value is TextValue name
                ? new TypedEnum(type.Name, name.Text)
                : Refuse(node, $"{type.Name} {Rule}{Wording.Suggest(type.Name, JavaTypeNames.ScalarNames)}");
        }

        var result = new TypedObject(type.Name);
        foreach (var member in MembersOf(node))
        {
            result.Fields.Add((member.Name, BindChild(member, AnyType.Instance, result, result.Fields.Count)));
        }

        return result;
    }

    private Typed BindEnum(Node node, TypeDefinition type, IReadOnlyList<EnumConstant> constants)
    {
        var text = node.Value.ToText();
        if (type.IsNumbered && node.Value is NumberValue && int.TryParse(text, out var number))
        {
            return new TypedEnum(type.Name, constants.FirstOrDefault(constant => constant.Number == number)?.Name ?? text);
        }

        if (constants.FirstOrDefault(constant => constant.Name == text) is not { } found)
        {
            var suggestion = Wording.Suggest(text, constants.Select(constant => constant.Name));
            return Refuse(node, $"{type.Name} has no constant {node.Value.ToExcerpt()}{suggestion}");
        }

        // Of protobuf's several names for one number, the wire can only give back the first.
        return new TypedEnum(type.Name, type.IsNumbered ? constants.First(constant => constant.Number == found.Number).Name : text);
    }

    /// <summary>Binds to the fields <c>@type</c> and <c>value</c>, the packed message.</summary>
    private Typed BindProtoAny(Node node, Node url)
    {
        var name = url.Value.ToText().Split('/')[^1];
        if (_types.Find(name) is not { } packed)
        {
            return Refuse(url, $"no contract defines {name}{Wording.Suggest(name, _types.Names)}");
        }

        var content =
            packed.AliasOf is null && name != ProtoAny
                ? node.Holding(((MapValue)node.Value).Without("@type"))
                : node["value"] ?? node.Holding(Value.Null);
        return new TypedObject(ProtoAny) { Fields = [("@type", TypedScalar.Of(url.Value.ToText())), ("value", Bind(content, new NamedType(name)))] };
    }

    private Typed BindChild(Node child, TypeRef type, Typed holder, int index)
    {
        if (!SharedReferences.IsReference(child) || IsJson(_types.Resolve(type)))
        {
            return Bind(child, type);
        }

        (_references ??= new()).Add(child, holder, index);
        return Typed.Null;
    }
}
