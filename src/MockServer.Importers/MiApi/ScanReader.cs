using MockServer.Core.Documents;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;
using MockServer.Importers.Jars;
using MockServer.Importers.OpenApi;

namespace MockServer.Importers.MiApi;

/// <summary>Reads what MiApi's scanner said about one interface or controller. Java types are borrowed, so a jar outranks them.</summary>
public sealed class ScanReader
{
    public const string Format = "miapi";

    /// <summary>The member that lists the types which another contract defines.</summary>
    public const string LeftToOthers = "leftToOthers";

    internal const string Mark = "miapiScan";
    private static readonly string[] PayloadNames = ["data", "result", "value", "content", "list", "items", "records", "rows"];
    private readonly Dictionary<string, TypeDefinition> _types = [];

    private ScanReader() { }

    internal static bool Recognizes(string name, byte[] bytes) => bytes.IndexOf("miapiScan"u8) >= 0 && RootKeys.Of(bytes).Contains(Mark);

    internal static Contract? Read(ContractFile file)
    {
        var root = DocumentReader.ReadObject(file.Bytes, file.Name, file.Limits, file.Problems).Value;
        if (root[Mark]?.ToText() == "http")
        {
            return OpenApiReader.Read(file) is { } contract ? contract with { Format = Format } : null;
        }

        var reader = new ScanReader();
        var service = new TypeDefinition(Text(root["service"]) ?? throw new FormatException("a scan needs a service"))
        {
            Description = Text(root["title"]),
            IsService = true,
            IsAbstract = true,
            IsBorrowed = true,
            Operations = [.. Items(root["methods"]).Select(reader.ToOperation)],
        };
        var types = reader._types.Values.Prepend(service).ExceptBy(Items(root[LeftToOthers]).Select(name => name.ToText()), type => type.Name);
        return new Contract(file.Name, Format, TypeSystem.Java, [.. types]);
    }

    private static string? Text(Value? value) => value is TextValue { Text.Length: > 0 } text ? text.Text : null;

    private static IReadOnlyList<Value> Items(Value? value) => (value as ListValue)?.Items ?? [];

    // A type variable appears under its bare name.
    private static bool IsOpen(TypeRef type) => type is NamedType named && !named.Name.Contains('.');

    /// <summary>The scanner lists a generic class with its arguments filled in, and one class has one definition.</summary>
    private static TypeRef Generalize(TypeRef type, string field, NamedType owner)
    {
        var at = owner.Arguments.Select(argument => argument.ToString()).ToList().IndexOf(type.ToString());
        if (at >= 0 && (type is not ScalarType || PayloadNames.Contains(field)))
        {
            return new TypeVariable($"T{at}", AnyType.Instance) { Facets = type.Facets };
        }

        return type is ListType list ? list with { Item = Generalize(list.Item, field, owner) } : type;
    }

    private Operation ToOperation(Value method)
    {
        var name = Text(method["apiName"]) ?? throw new FormatException("a method has no apiName");
        var arguments = JavaScriptLiteral.Parse(Text(method["request"]) ?? "");
        var result = JavaScriptLiteral.Parse(Text(method["response"]) ?? "");
        var parameters = Items(method["paramsLayerList"])
            .Select((layer, at) => new Parameter(null, TypeOf(layer, Items(arguments).ElementAtOrDefault(at))));
        var operation = new Operation(name, [.. parameters], method["responseLayer"] is { } root ? TypeOf(root, result) : VoidType.Instance);
        return JavaMethods.Unwrap(operation) with { Description = Text(method["description"]) ?? Text(method["apiDocName"]) };
    }

    private TypeRef TypeOf(Value layer, Value? sample)
    {
        var declared = JavaTypeNames.Parse(Text(layer["itemTypeStr"]) ?? Text(layer["itemClassStr"]) ?? "java.lang.Object");
        var type = IsOpen(declared) ? JavaTypeNames.Parse(Text(layer["itemClassStr"]) ?? "java.lang.Object") : declared;
        var children = Items(layer["itemValue"]);
        TypeRef Inner(TypeRef known, int at, Value? innerSample)
        {
            if (children.ElementAtOrDefault(at) is { } child)
            {
                return TypeOf(child, innerSample);
            }

            return IsOpen(known) ? AnyType.Instance : known;
        }
        type = type switch
        {
            ListType list => list with { Item = Inner(list.Item, 0, Items(sample).ElementAtOrDefault(0)) },
            MapType map => map with { Key = Inner(map.Key, 0, null), Item = Inner(map.Item, 1, null) },
            NamedType named when !IsOpen(named) => Define(named, children, sample),
            NamedType => AnyType.Instance,
            _ => type,
        };
        var example = Value.Optional(Text(layer["exampleValue"]) ?? Text(layer["defaultValue"]));
        return type with
        {
            Facets = new Facets { Description = Text(layer["desc"]), Example = type is ScalarType ? example : null },
        };
    }

    private NamedType Define(NamedType type, IReadOnlyList<Value> layers, Value? sample)
    {
        var definition = new TypeDefinition(type.Name) { IsBorrowed = true, TypeParameters = [.. type.Arguments.Select((_, at) => $"T{at}")] };

        // Only the sample tells an enum, as |A|B|.
        if (Text(sample) is ['|', .. var names, '|'])
        {
            definition = definition with { Constants = [.. names.Split('|').Distinct().Select((name, number) => new EnumConstant(name, number))] };
        }
        else
        {
            definition = definition with { Fields = [.. FieldsOf(type, layers, sample)] };
        }

        // Where a class holds itself, the depth limit leaves a copy with fewer fields.
        var known = _types.GetValueOrDefault(type.Name);
        var isBetter = definition.Constants is not null || (known?.Constants is null && definition.Fields.Count > (known?.Fields.Count ?? 0));
        if (isBetter && !JdkTypes.IsJdk(type.Name))
        {
            _types[type.Name] = definition;
        }

        return type;
    }

    private IEnumerable<Field> FieldsOf(NamedType owner, IReadOnlyList<Value> layers, Value? sample) =>
        layers
            .Select(layer => (Name: Text(layer["itemName"]) ?? "", Layer: layer))
            .Where(field => field.Name is not ("" or "serialVersionUID"))
            .DistinctBy(field => field.Name)
            .Select(field => new Field(field.Name, Generalize(TypeOf(field.Layer, sample?[field.Name]), field.Name, owner)));
}
