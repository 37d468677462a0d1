using MockServer.Core.Documents;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Core.Calls;

/// <summary>Chooses among the methods of one name: by the types that the caller names, else by the number and JSON types of its arguments.</summary>
public static class Overloads
{
    private const int Misfit = 1000;

    internal static Operation? Choose(IEnumerable<Operation> overloads, RpcCall call, TypeCatalog types)
    {
        if (call.Protocol == Protocol.Grpc)
        {
            return overloads.FirstOrDefault();
        }

        if (call.ParameterTypes is { } named)
        {
            foreach (var operation in overloads)
            {
                if (operation.ParameterTypes.SequenceEqual(named))
                {
                    return operation;
                }
            }

            // A method that a subinterface narrows from a generic parent may be called by either erasure.
            overloads = overloads.Where(operation =>
                operation.ParameterTypes.Zip(named).All(pair => pair.First == pair.Second || IsErasure(pair.First) || IsErasure(pair.Second))
            );
        }

        return Closest(overloads, call.ArgumentsAsSent.Items, call.TypedArguments, types);
    }

    /// <param name="typed">The same arguments with their classes, if the caller named any.</param>
    public static Operation? Closest(IEnumerable<Operation> overloads, IReadOnlyList<Value> arguments, IReadOnlyList<Typed>? typed, TypeCatalog types)
    {
        int DistanceAt(Parameter parameter, int index)
        {
            var type = types.Resolve(parameter.Type);
            return typed?[index] is TypedObject instance && type is NamedType declared
                ? ClassDistance(instance.ClassName, declared.Name, types)
                : Distance(arguments[index], type, types);
        }

        var candidates = overloads.Where(operation => operation.Parameters.Count == arguments.Count).ToList();
        return candidates is [var only] ? only : candidates.MinBy(operation => operation.Parameters.Select(DistanceAt).Sum());
    }

    internal static string Signatures(IEnumerable<Operation> overloads) =>
        string.Join(" or ", overloads.Select(overload => $"({string.Join(", ", overload.ParameterTypes)})"));

    private static int ClassDistance(string className, string declared, TypeCatalog types)
    {
        if (className == declared)
        {
            return 0;
        }

        return types.IsSubtype(className, declared) ? 1 : Misfit;
    }

    private static bool IsErasure(string name) => name is "java.lang.Object" or JdkTypes.Serializable;

    private static int Distance(Value argument, TypeRef type, TypeCatalog types)
    {
        var problems = new Problems();
        var bound = TypeBinder.Bind(new Node(argument), type, types, TimeZoneInfo.Utc, problems);
        return (bound, type) switch
        {
            _ when problems.HasErrors => Misfit,
            (TypedNull, ScalarType { IsPrimitive: true }) => Misfit,
            (TypedScalar scalar, _) when scalar.Value.Kind != argument.Kind => 10,
            (_, AnyType or MapType) => 2,
            (TypedScalar { Kind: ScalarKind.String or ScalarKind.Float or ScalarKind.Double or ScalarKind.BigDecimal }, _) => 1,
            _ => 0,
        };
    }
}
