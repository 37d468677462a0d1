using MockServer.Core;
using MockServer.Core.Fakes;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Importers.OpenApi;

/// <summary>
/// Turns JSON Schemas into types. Objects and unions get names and are defined later, from a queue, so cycles and long chains cost no stack.
/// </summary>
/// <param name="prefix">What keeps these names apart from another contract's.</param>
internal sealed class SchemaTranslator(string prefix, References references, Discriminators discriminators)
{
    // Unions inside allOf multiply; the largest public documents need a fifth of this.
    private const int MaxTypes = 200_000;
    private const int DeepestInline = 4;
    private const int LongestName = 120;
    private static readonly AnyType Json = new() { IsJson = true };

    // A part with none of these only describes, so it does not make a new type of the schema that it refers to.
    private static readonly string[] Structure =
    [
        "type",
        "properties",
        "required",
        "additionalProperties",
        "patternProperties",
        "items",
        "prefixItems",
        "oneOf",
        "anyOf",
        "discriminator",
    ];

    private readonly Dictionary<Value, int> _ids = [];
    private readonly Dictionary<string, string> _nameOfKey = [];
    private readonly Dictionary<string, int> _uses = [];
    private readonly Queue<Func<TypeDefinition>> _pending = new();

    public TypeRef TypeOf(Spot? schema, string hint) => schema is null ? Json : TypeOf([schema], hint, 0);

    /// <summary>Every type that has been named so far, and those that they refer to.</summary>
    public IEnumerable<TypeDefinition> Definitions()
    {
        while (_pending.TryDequeue(out var define))
        {
            yield return define();
        }
    }

    private static string? InferType(Schema schema)
    {
        var requiresMembers = schema.All("required").Any(list => list.Value is ListValue);
        if (requiresMembers || schema.Has("properties", "additionalProperties", "patternProperties", "minProperties"))
        {
            return "object";
        }

        if (schema.Has("items", "prefixItems"))
        {
            return "array";
        }

        if (schema.Has("minimum", "maximum", "multipleOf", "exclusiveMinimum", "exclusiveMaximum"))
        {
            return "number";
        }

        return schema.Has("pattern", "minLength", "maxLength", "format") ? "string" : null;
    }

    private TypeRef TypeOf(IEnumerable<Spot> sources, string hint, int depth) => TypeOf(Schema.Of(sources, references), hint, depth);

    private TypeRef TypeOf(Schema schema, string hint, int depth)
    {
        if (schema.Parts.Count == 0)
        {
            return Json;
        }

        if (_nameOfKey.Count > MaxTypes)
        {
            return Skip(schema.Parts[0], $"the document has more than {MaxTypes} distinct schemas");
        }

        var union = schema
            .All("oneOf")
            .Concat(schema.All("anyOf"))
            .FirstOrDefault(list => list.Value is ListValue { Items.Count: > 0 } && !schema.Settled.Contains(list.Value));
        var subtypes = union is null ? discriminators.SubtypesOf(schema) : [];
        if (union is not null || subtypes.Count > 0)
        {
            var named = Define(schema, hint, name => new TypeDefinition(name) { AliasOf = Union(schema, union, subtypes, name) });
            return named with { Facets = schema.GeneralFacets() with { Example = schema.Facets("Length").Example } };
        }

        var types = schema.Types();
        var type = types.Where(name => name != "null").Take(8).ToList() switch
        {
            [] when types.Count > 0 => VoidType.Instance,
            [] => Single(schema, InferType(schema), hint, depth),
            [var only] => Single(schema, only, hint, depth),
            var several => new UnionType([.. several.Select(name => Single(schema, name, hint, DeepestInline))], IsExclusive: false)
            {
                Facets = schema.GeneralFacets(),
            },
        };
        if (depth < DeepestInline && schema.First("not") is { } not)
        {
            return type with { Facets = type.Facets with { Not = TypeOf([not], hint, depth + 1) } };
        }

        return type;
    }

    private UnionType Union(Schema schema, Spot? union, List<Spot> subtypes, string name)
    {
        // What stands beside the union holds for each branch; an example of the whole does not.
        var settled = schema.Settled.Add(union?.Value ?? schema.Named[0].Value);
        var branches = (union?.Children ?? subtypes).Select(branch =>
        {
            var own = Schema.Of([branch], references);
            IEnumerable<Spot> named = union is null ? [branch, .. own.Named] : own.Named;
            var whole = new Schema([.. own.Parts.UnionBy(schema.Parts, part => part.Value)], [.. named, .. schema.Named], settled);
            var type = TypeOf(whole, name[prefix.Length..], 0);
            return type with { Facets = type.Facets with { Example = own.Facets("Length").Example } };
        });
        return new UnionType([.. branches], IsExclusive: union?.Node.Name == "oneOf");
    }

    private TypeRef Single(Schema schema, string? kind, string hint, int depth)
    {
        var isMap = kind == "object" && IsMap(schema);
        var counted = kind switch
        {
            "array" => "Items",
            "object" => "Properties",
            _ => "Length",
        };
        var facets = schema.Facets(counted);
        TypeRef type = kind switch
        {
            _ when (isMap || kind == "array") && depth >= DeepestInline => Define(
                schema,
                hint,
                name => new TypeDefinition(name) { AliasOf = Single(schema, kind, hint, 0) },
                kind
            ),
            "object" => isMap ? Map(schema, hint, depth) : Define(schema, hint, name => Object(schema, name), kind),
            "array" => List(schema, hint, depth),
            "string" or "file" => new ScalarType(ScalarKind.String),
            "integer" or "int" or "long" => new ScalarType(facets.Format == "int32" ? ScalarKind.Int : ScalarKind.Long),
            "number" or "float" or "double" => new ScalarType(ScalarKind.BigDecimal),
            "boolean" or "bool" => new ScalarType(ScalarKind.Boolean),
            null => Json,
            _ => Skip(schema.First("type")!, $"'{Wording.Shorten(kind)}' is not a type"),
        };
        if (facets.Pattern is { } pattern && !PatternText.IsValid(pattern))
        {
            references.Warn(schema.First("pattern")!, "it is not a regular expression, so it is ignored");
        }

        // A list's length is bounded by its own types when it allows no further items.
        var forbidsOtherItems = schema.All("items").Concat(schema.All("additionalItems")).Any(rest => rest.Value == BoolValue.False);
        if (type is ListType { Prefix.Count: > 0 } tuple && forbidsOtherItems)
        {
            facets = facets with { MaxLength = tuple.Prefix.Count };
        }

        if (type is ScalarType scalar && facets.Choices is { } choices)
        {
            facets = facets with { Choices = [.. choices.Select(choice => As(scalar, choice))] };
        }

        return type with { Facets = kind == "file" ? facets with { Format = "binary" } : facets };
    }

    // Swagger's Java annotations give every choice as text, whatever the type.
    private static Value As(ScalarType type, Value choice) =>
        (type.Kind, choice) switch
        {
            (ScalarKind.Boolean, TextValue { Text: "true" or "false" } flag) => flag.Text == "true",
            (ScalarKind.String, NumberValue or BoolValue) => choice.ToText(),
            (not (ScalarKind.String or ScalarKind.Boolean), TextValue text) => NumberValue.Parse(text.Text) ?? choice,
            _ => choice,
        };

    private static bool IsMap(Schema schema) =>
        !schema.All("properties").Concat(schema.All("required")).Any(part => part.Children.Any())
        && !schema.Has("discriminator")
        && (schema.Has("patternProperties") || !schema.All("additionalProperties").Any(other => other.Value == BoolValue.False));

    private AnyType Skip(Spot at, string why)
    {
        references.Warn(at, $"{why}, so any value will do here");
        return Json;
    }

    private ListType List(Schema schema, string hint, int depth)
    {
        var tuple = schema.First("prefixItems") ?? schema.All("items").FirstOrDefault(items => items.Value is ListValue);
        return new ListType(TypeOf(schema.All("items").Concat(schema.All("contains")), hint, depth + 1))
        {
            Prefix = [.. (tuple?.Children ?? []).Select(item => TypeOf([item], hint, DeepestInline))],
        };
    }

    private MapType Map(Schema schema, string hint, int depth)
    {
        var patterned = schema.First("patternProperties")?.Children.FirstOrDefault();
        var names = Schema.Of(schema.All("propertyNames"), references).Facets("Length");
        var key = new ScalarType(ScalarKind.String) { Facets = patterned is null ? names : names with { Pattern = patterned.Node.Name } };
        return new MapType(key, TypeOf(patterned is null ? schema.All("additionalProperties") : [patterned], hint, depth + 1));
    }

    private TypeDefinition Object(Schema schema, string name)
    {
        var required = schema.All("required").SelectMany(list => (list.Value as ListValue)?.Items ?? []).Select(item => item.ToText()).ToHashSet();
        var properties = schema
            .All("properties")
            .Reverse()
            .Where(part => part.Value is MapValue)
            .SelectMany(part => part.Children)
            .ToLookup(property => property.Node.Name);
        var others = schema.All("additionalProperties").Concat(schema.All("unevaluatedProperties")).ToList();
        var tags = discriminators.TagsOf(schema);

        // A part that allows no other members rules out those that only the other parts declare.
        var closed = schema.Parts.Where(part => part.Value["additionalProperties"] == BoolValue.False).ToList();
        bool IsAllowed(string member) =>
            required.Contains(member)
            || (
                closed.TrueForAll(part => part["properties"]?.Value[member] is not null)
                && !properties[member].Any(property => property.Value == BoolValue.False)
            );

        var hint = name[prefix.Length..];
        Field FieldOf(string member)
        {
            var sources = properties.Contains(member) ? properties[member].Reverse() : others;
            return ToField(member, sources, hint, required.Contains(member), tags.GetValueOrDefault(member));
        }

        var fields = properties.Select(group => group.Key).Concat(required).Concat(tags.Keys).Distinct().Where(IsAllowed).Select(FieldOf);
        return new TypeDefinition(name)
        {
            Description = (schema.First("description")?.Value as TextValue)?.Text,
            Fields = [.. fields],
            OtherMembers = others.Count == 0 || others.Exists(other => other.Value == BoolValue.False) ? null : TypeOf(others, hint, 0),
            ToleratesOtherMembers = others.Count == 0 || schema.Has("patternProperties"),
        };
    }

    private Field ToField(string name, IEnumerable<Spot> sources, string owner, bool isRequired, string? tag)
    {
        var schema = Schema.Of(sources, references);
        var type = TypeOf(schema, $"{owner}.{name}", 0);
        var fitsTag =
            tag is not null
            && type is AnyType or ScalarType { Kind: ScalarKind.String }
            && type.Facets.Choices?.Any(choice => choice.ToText() == tag) != false;
        var facets = type.Facets with { IsRequired = isRequired, Tag = fitsTag ? new TextValue(tag!) : null };
        return new Field(name, type with { Facets = facets }) { IsWriteOnly = schema.IsTrue("writeOnly") };
    }

    private NamedType Define(Schema schema, string hint, Func<string, TypeDefinition> define, string? kind = null)
    {
        int IdOf(Value value) => _ids.TryGetValue(value, out var id) ? id : _ids[value] = _ids.Count;

        var structural = schema.Parts.Where(part =>
            Array.Exists(Structure, keyword => part.Value[keyword] is not null) || schema.Named.Contains(part)
        );
        var key = $"{kind}:{string.Join(',', structural.Select(part => IdOf(part.Value)))}:{string.Join(',', schema.Settled.Select(IdOf).Order())}";
        if (!_nameOfKey.TryGetValue(key, out var name))
        {
            name = UniqueName(schema.Named is [var first, ..] ? NameOf(first) : hint);
            _nameOfKey[key] = name;
            _pending.Enqueue(() => define(name));
        }

        return new NamedType(name);
    }

    private static string NameOf(Spot target) => target.Node.Name.Length > 0 ? target.Node.Name : Path.GetFileNameWithoutExtension(target.File);

    private string UniqueName(string wanted)
    {
        var name = wanted[Math.Max(0, wanted.Length - LongestName)..];
        var uses = _uses.GetValueOrDefault(name) + 1;
        _uses[name] = uses;
        return uses == 1 ? prefix + name : $"{prefix}{name}#{uses}";
    }
}
