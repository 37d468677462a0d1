using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Core.Types.Jackson;

/// <summary>Describes Jackson's JSON for Java types as schemas, for listing routes and for checking rules against them.</summary>
public sealed class JacksonSchemas(JacksonView view)
{
    // A class like Tree<T> { Tree<List<T>> next } has endless forms.
    private const int MaxNameLength = 400;
    private const int MaxSchemas = 50_000;
    private const string SampleTime = "2031-02-03 04:05:06";

    private readonly HashSet<string> _named = [];
    private readonly Queue<NamedType> _undefined = [];

    public TypeRef SchemaOf(TypeRef type) => SchemaOf(type, JsonHints.None);

    public TypeRef SchemaOf(TypeRef type, JsonHints hints)
    {
        // A class that extends a collection may hold itself, so it too is described by name.
        var resolved = view.Types.Resolve(type);
        var isOwnCollection = type is NamedType && JdkTypes.InsideOptional(type) is null && resolved is ListType or MapType;
        var schema = (isOwnCollection ? type : resolved) switch
        {
            ScalarType scalar => ScalarSchema(scalar.Kind, hints),
            ListType list => new ListType(SchemaOf(list.Item, hints)),
            MapType map => new MapType(new ScalarType(ScalarKind.String), SchemaOf(map.Item, hints)),
            NamedType named when hints is { TypeInfo: null, IsNumber: false } => Reference(named),
            VoidType none => none,
            _ => AnyType.Instance,
        };
        return schema with { Facets = schema.Facets with { Description = type.Facets.Description, IsRequired = type.Facets.IsRequired } };
    }

    /// <summary>Every schema that those given so far refer to.</summary>
    public IEnumerable<TypeDefinition> Definitions()
    {
        while (_undefined.TryDequeue(out var type))
        {
            yield return Define(type) with { Description = view.Types.Find(type.Name)?.Description, IsBorrowed = true };
        }
    }

    private static TypeRef OneOf(List<Value> choices)
    {
        TypeRef type = AnyType.Instance;
        if (choices.TrueForAll(choice => choice is TextValue))
        {
            type = new ScalarType(ScalarKind.String);
        }
        else if (choices.TrueForAll(choice => choice is NumberValue))
        {
            type = new ScalarType(ScalarKind.Long);
        }

        return type with { Facets = new Facets { Choices = choices } };
    }

    private ScalarType ScalarSchema(ScalarKind kind, JsonHints hints)
    {
        if (!kind.IsDateOrTime)
        {
            var isFlagAsNumber = hints.IsNumber && kind == ScalarKind.Boolean;
            var spelled = hints.IsText ? ScalarKind.String : kind;
            return new ScalarType(isFlagAsNumber ? ScalarKind.Int : spelled);
        }

        var example = view.Dates.Write(ScalarConversion.Convert(SampleTime, kind, TimeZoneInfo.Utc) ?? SampleTime, kind, hints);
        return new ScalarType(example is NumberValue ? ScalarKind.Long : ScalarKind.String) { Facets = new Facets { Example = example } };
    }

    private TypeRef Reference(NamedType type)
    {
        var name = type.ToString();
        if (view.Types.Find(type.Name) is null || name.Length > MaxNameLength || _named.Count >= MaxSchemas)
        {
            return AnyType.Instance;
        }

        if (_named.Add(name))
        {
            _undefined.Enqueue(type);
        }

        return new NamedType(name);
    }

    private TypeDefinition Define(NamedType type)
    {
        var schema = new TypeDefinition(type.ToString());
        if (view.Types.Resolve(type) is not NamedType)
        {
            return schema with { AliasOf = SchemaOf(view.Types.Resolve(type)) };
        }

        if (LibraryPages.IsSpringPage(type.Name))
        {
            var content = new Field("content", new ListType(type.Arguments is [var item] ? SchemaOf(item) : AnyType.Instance));
            return schema with { Fields = [content, .. LibraryPages.SpringPageFields()] };
        }

        var shape = view.Types.ShapeOf(type)!;
        var jsonClass = view.ClassOf(type.Name)!;
        if (shape.Definition.Constants is not null)
        {
            return schema with { AliasOf = OneOf([.. jsonClass.Constants.Values]) };
        }

        if (jsonClass.ValueMember is { } whole)
        {
            return schema with { AliasOf = SchemaOf(shape.Find(jsonClass.Bean.FieldBehind(whole) ?? "")?.Type ?? AnyType.Instance) };
        }

        var tag = jsonClass.TagUnder(JsonHints.None);
        if (shape.Definition.IsAbstract || tag?.Include is "WRAPPER_OBJECT" or "WRAPPER_ARRAY")
        {
            var subtypes = shape.Definition.IsAbstract ? view.Types.ConcreteSubtypes(type.Name) : [];
            var branches = subtypes.Select(subtype => Reference(view.Types.Specialize(subtype, type))).ToList();
            return schema with { AliasOf = branches.Count == 0 ? AnyType.Instance : new UnionType(branches, IsExclusive: false) };
        }

        var fields = FieldsOf(type, depth: 0).ToList();
        if (tag is not null)
        {
            fields.Insert(0, new Field(tag.Property, OneOf([tag.Id])));
        }

        if (LibraryPages.HasPageCount(type.Name))
        {
            fields.Add(new Field("pages", new ScalarType(ScalarKind.Long)));
        }

        var isOpen =
            shape.MissingSupertypes.Count > 0 || tag is not null || jsonClass.Properties.Any(property => property.Hints.TypeInfo is not null);
        return schema with { Fields = [.. fields.DistinctBy(field => field.Name)], OtherMembers = isOpen ? AnyType.Instance : null };
    }

    private IEnumerable<Field> FieldsOf(NamedType type, int depth)
    {
        var shape = view.Types.ShapeOf(type)!;
        foreach (var property in view.ClassOf(type.Name)!.Properties)
        {
            var declared = shape.Find(property.Field ?? "")?.Type ?? AnyType.Instance;
            if (property.Unwrapped is null || view.Types.Resolve(declared) is not NamedType inner || view.Types.Find(inner.Name) is null)
            {
                yield return new Field(property.Name, SchemaOf(declared, property.Hints)) { IsWriteOnly = property.IsWriteOnly };
                continue;
            }

            foreach (var field in depth < JsonProperty.MaxUnwrapping ? FieldsOf(inner, depth + 1) : [])
            {
                yield return field with { Name = property.UnwrappedName(field.Name) };
            }
        }
    }
}
