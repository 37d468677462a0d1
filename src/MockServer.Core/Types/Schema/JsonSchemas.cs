using MockServer.Core.Values;

namespace MockServer.Core.Types.Schema;

/// <summary>Describes the plain JSON form of types as JSON Schema 2020-12, which OpenAPI 3.1 uses.</summary>
/// <param name="prefix">What a <c>$ref</c> starts with, such as <c>#/components/schemas/</c>.</param>
public sealed class JsonSchemas(TypeCatalog types, string prefix)
{
    // A class like Tree<T> { Tree<List<T>> next } has endless forms.
    private const int MaxNameLength = 400;
    private readonly Dictionary<string, string> _keyOfType = [];
    private readonly HashSet<string> _keys = [];
    private readonly List<(string Key, NamedType Type)> _named = [];
    private readonly List<Member> _definitions = [];

    public MapValue SchemaOf(TypeRef type) => MapValue.Of(Bare(type).Members.Concat(Keywords(type).Members));

    /// <summary>By the name after the prefix, every type that the schemas given so far refer to.</summary>
    public MapValue Definitions()
    {
        while (_definitions.Count < _named.Count)
        {
            var (key, type) = _named[_definitions.Count];
            _definitions.Add(new Member(key, Define(type)));
        }

        return new MapValue([.. _definitions]);
    }

    private static MapValue Scalar(ScalarKind kind)
    {
        var (type, format) = kind switch
        {
            ScalarKind.Boolean => ("boolean", null),
            ScalarKind.Byte or ScalarKind.Short or ScalarKind.Int => ("integer", "int32"),
            ScalarKind.Long or ScalarKind.UInt32 => ("integer", "int64"),
            ScalarKind.BigInteger => ("integer", null),
            ScalarKind.Float => ("number", "float"),
            ScalarKind.Double => ("number", "double"),
            ScalarKind.BigDecimal => ("number", null),
            ScalarKind.ProtoInt64 => ("string", "int64"),
            ScalarKind.ProtoUInt64 => ("string", "uint64"),
            ScalarKind.Bytes => ("string", "byte"),
            ScalarKind.Uuid => ("string", "uuid"),
            ScalarKind.LocalDate => ("string", "date"),
            ScalarKind.LocalDateTime => ("string", "date-time-local"),
            ScalarKind.Url => ("string", "uri"),
            { IsInstant: true } => ("string", "date-time"),
            _ => ("string", (string?)null),
        };
        return Value.Map(("type", type), ("format", Value.Optional(format)));
    }

    private static MapValue Keywords(TypeRef type)
    {
        static Value? Number(decimal? number) => number is { } known ? NumberValue.Of(known) : null;

        var facets = type.Facets;
        var counted = type switch
        {
            ListType => "Items",
            MapType or NamedType => "Properties",
            _ => "Length",
        };
        Value? Typed(Value? value) =>
            value is not null && type is ScalarType { Kind: ScalarKind.Boolean or { IsJavaNumber: true } } scalar
                ? ScalarConversion.Convert(value, scalar.Kind, TimeZoneInfo.Utc)
                : value;
        return Value.Map(
            ("description", Value.Optional(facets.Description)),
            ("examples", Typed(facets.Example) is { } example ? new ListValue([example]) : null),
            ("enum", facets.Choices is null ? null : Value.List(facets.Choices.Select(choice => Typed(choice) ?? choice))),
            (facets.ExcludesMinimum ? "exclusiveMinimum" : "minimum", Number(facets.Minimum)),
            (facets.ExcludesMaximum ? "exclusiveMaximum" : "maximum", Number(facets.Maximum)),
            ("multipleOf", Number(facets.MultipleOf)),
            ("min" + counted, Number(facets.MinLength)),
            ("max" + counted, Number(facets.MaxLength)),
            ("pattern", Value.Optional(facets.Pattern)),
            ("format", Value.Optional(facets.Format is "past" or "future" ? null : facets.Format))
        );
    }

    private MapValue Bare(TypeRef type) =>
        type switch
        {
            ScalarType scalar => Scalar(scalar.Kind),
            ListType list => Value.Map(("type", "array"), ("items", SchemaOf(list.Item)), ("uniqueItems", list.IsSet ? BoolValue.True : null)),
            MapType map => Value.Map(("type", "object"), ("additionalProperties", SchemaOf(map.Item))),
            UnionType union => Value.Map((union.IsExclusive ? "oneOf" : "anyOf", Value.List(union.Branches.Select(SchemaOf)))),
            TypeVariable variable => Bare(variable.Bound),
            VoidType => Value.Map(("type", "null")),
            NamedType named when types.Find(named.Name) is not null && named.ToString().Length <= MaxNameLength => Value.Map(
                ("$ref", prefix + KeyOf(named))
            ),
            _ => MapValue.Empty,
        };

    // OpenAPI allows only these characters in a component's name.
    private string KeyOf(NamedType type)
    {
        var name = type.ToString();
        if (!_keyOfType.TryGetValue(name, out var key))
        {
            var plain = string.Concat(name.Where(c => c is not ('>' or ' ')).Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' ? c : '_'));
            key = plain;
            for (var number = 2; !_keys.Add(key); number++)
            {
                key = $"{plain}-{number}";
            }

            _keyOfType[name] = key;
            _named.Add((key, type with { Facets = Facets.None }));
        }

        return key;
    }

    private MapValue Define(NamedType type)
    {
        var resolved = types.Resolve(type);
        if (!ReferenceEquals(resolved, type))
        {
            return SchemaOf(resolved);
        }

        var shape = types.ShapeOf(type)!;
        var description = Value.Optional(shape.Definition.Description);
        if (shape.Definition.Constants is { } constants)
        {
            return Value.Map(("type", "string"), ("description", description), ("enum", Value.List(constants.Select(constant => constant.Name))));
        }

        var subtypes = shape.Definition.IsAbstract ? types.ConcreteSubtypes(type.Name) : [];
        var required = shape.Fields.Where(field => field.Type.Facets.IsRequired).Select(field => field.Name).ToList();
        return Value.Map(
            ("type", "object"),
            ("description", description),
            ("properties", MapValue.Of(shape.Fields.Select(field => new Member(field.Name, SchemaOf(field.Type))))),
            ("required", required.Count > 0 ? Value.List(required) : null),
            ("additionalProperties", shape.Definition.OtherMembers is { } other ? SchemaOf(other) : null),
            ("anyOf", subtypes.Count > 0 ? Value.List(subtypes.Select(subtype => SchemaOf(types.Specialize(subtype, type)))) : null)
        );
    }
}
