using MockServer.Core.Documents;
using MockServer.Core.Paths;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;
using MockServer.Importers.Jars;

namespace MockServer.Importers.ServiceDefinitions;

/// <summary>
/// Reads the JSON that a Dubbo provider publishes about a service. 2.7 nests its types and shares them by <c>$ref</c>; 3.x lists them.
/// </summary>
internal sealed class ServiceDefinitionReader(Node root, Problems problems)
{
    private const int MaxHops = 16;
    private readonly Dictionary<string, TypeDefinition> _types = [];

    public static bool Recognizes(string name, byte[] bytes) => RootKeys.Of(bytes).Contains("canonicalName");

    public static Contract? Read(ContractFile file)
    {
        var root = DocumentReader.ReadObject(file.Bytes, file.Name, file.Limits, file.Problems);
        return file.Problems.HasErrors ? null : new ServiceDefinitionReader(root, file.Problems).Read(file.Name);
    }

    /// <summary>Dubbo 3 writes a nested class as <c>a.Outer.Inner</c>, but the wire needs <c>a.Outer$Inner</c>. Packages are in lower case.</summary>
    private static string BinaryName(string canonical)
    {
        var name = canonical.ToCharArray();
        var isInClass = false;
        for (var i = 0; i < name.Length; i++)
        {
            var startsPart = i == 0 || canonical[i - 1] is '.' or '<' or ',' or ' ';
            isInClass = name[i] is not ('<' or ',' or ' ') && (isInClass || (startsPart && char.IsUpper(name[i])));
            name[i] = isInClass && name[i] == '.' ? '$' : name[i];
        }

        return new string(name);
    }

    private static bool Mentions(TypeRef type, Func<TypeRef, bool> test) =>
        test(type)
        || type switch
        {
            ListType list => Mentions(list.Item, test),
            MapType map => Mentions(map.Item, test),
            _ => false,
        };

    private Contract? Read(string name)
    {
        var service = root["canonicalName"]?.AsText(problems);
        if (service is null || root["methods"] is not { Value: ListValue } methods)
        {
            problems.Error(root["methods"] ?? root, "a service definition needs a canonicalName and a list of methods");
            return null;
        }

        foreach (var type in root["types"]?.Children ?? [])
        {
            Collect(type);
        }

        // Borrowed, because a jar knows the same types better, and two services may well share one.
        var definition = new TypeDefinition(BinaryName(service))
        {
            IsService = true,
            IsAbstract = true,
            IsBorrowed = true,
            Operations = [.. methods.Children.Select(ToOperation).OfType<Operation>()],
        };
        return new Contract(name, "dubbo-definition", TypeSystem.Java, [definition, .. _types.Values.Where(type => type.Name != definition.Name)]);
    }

    private void Collect(Node node)
    {
        var properties = node["properties"]?.Children.ToList() ?? [];
        if (node["type"] is not null && TypeOf(node) is NamedType { Name: var name } && !JdkTypes.IsJdk(name) && !JavaMethods.IsFuture(name))
        {
            var constants = node["enums"]?.Children.Select((constant, number) => new EnumConstant(constant.Value.ToText(), number)).ToList();
            var type = constants is { Count: > 0 }
                ? new TypeDefinition(name) { Constants = constants }
                : new TypeDefinition(name) { Fields = [.. properties.Select(property => new Field(property.Name, TypeOf(property)))] };

            // Where a type holds itself, 2.7 repeats it with no fields.
            if (_types.GetValueOrDefault(name) is null or { Fields.Count: 0, Constants: null })
            {
                _types[name] = type with { IsBorrowed = true };
            }
        }

        foreach (var inner in properties.Concat(node["items"]?.Children ?? []))
        {
            Collect(inner);
        }
    }

    private Operation? ToOperation(Node method)
    {
        if (method["name"]?.Value is not TextValue name)
        {
            problems.Warn(method, "a method with no name is skipped");
            return null;
        }

        var parameters = method["parameterTypes"]?.Children.Select(type => new Parameter(null, TypeOf(type))).ToList() ?? [];
        var result = method.Optional("returnType") is { } declared ? TypeOf(declared) : VoidType.Instance;
        if (Mentions(result, HasLostArgument))
        {
            problems.Warn(
                method,
                $"{name.Text} returns {result}, whose type argument a service definition does not keep, "
                    + "so that part has no generated data and needs $type in a rule; add the API jar to get it"
            );
        }

        return JavaMethods.Unwrap(new Operation(name.Text, parameters, result));
    }

    private bool HasLostArgument(TypeRef type) =>
        type is NamedType named && (HasOpenField(named) || (named.Arguments.Count == 0 && JavaMethods.IsFuture(named.Name)));

    private bool HasOpenField(NamedType type) =>
        _types.GetValueOrDefault(type.Name)?.Fields.Any(field => field.Type is AnyType or ListType { Item: AnyType }) == true;

    private TypeRef TypeOf(Node node)
    {
        var value = node.Value;
        try
        {
            for (var hops = 0; hops < MaxHops && value?["type"] is null && value?["$ref"] is TextValue reference; hops++)
            {
                value = reference.Text.StartsWith('$') ? ValuePath.Parse(reference.Text).Follow(root.Value) : reference;
            }

            return (value as TextValue ?? value?["type"]) is TextValue name
                ? WithoutVariables(JavaTypeNames.Parse(BinaryName(name.Text)))
                : throw new FormatException("it names no type");
        }
        catch (FormatException error)
        {
            problems.Warn(node, $"{error.Message}; it is taken as Object");
            return AnyType.Instance;
        }

        // A type variable appears under its bare name, as in java.util.List<T>.
        static TypeRef WithoutVariables(TypeRef type) =>
            type switch
            {
                NamedType named when !named.Name.Contains('.') => AnyType.Instance,
                NamedType named => named with { Arguments = [.. named.Arguments.Select(WithoutVariables)] },
                ListType list => list with { Item = WithoutVariables(list.Item) },
                MapType map => map with { Key = WithoutVariables(map.Key), Item = WithoutVariables(map.Item) },
                _ => type,
            };
    }
}
