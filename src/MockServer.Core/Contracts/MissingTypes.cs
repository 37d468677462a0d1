using MockServer.Core.Types;
using MockServer.Core.Types.Java;

namespace MockServer.Core.Contracts;

/// <summary>Finds the classes that some types reach and no contract defines.</summary>
internal sealed class MissingTypes
{
    private readonly TypeCatalog _types;

    public MissingTypes(IEnumerable<TypeRef> roots, TypeCatalog types)
    {
        _types = types;
        var seen = new HashSet<string>();
        var pending = new Queue<TypeRef>(roots);
        while (pending.TryDequeue(out var type))
        {
            var parts = PartsOf(type);
            if (type is NamedType named && seen.Add(named.Name))
            {
                parts = parts.Concat(Visit(named.Name));
            }

            foreach (var part in parts)
            {
                pending.Enqueue(part);
            }
        }
    }

    /// <summary>Those that a signature or a field names.</summary>
    public List<string> Declared { get; } = [];

    /// <summary>Those whose constants the reached classes read, such as the enum of an envelope's codes.</summary>
    public HashSet<string> InCode { get; } = [];

    public static IEnumerable<TypeRef> UsedBy(Operation operation) =>
        operation.Parameters.Select(parameter => parameter.Type).Append(operation.Result);

    private static IEnumerable<TypeRef> PartsOf(TypeRef type) =>
        type switch
        {
            ListType list => [list.Item],
            MapType map => [map.Key, map.Item],
            NamedType generic => generic.Arguments,
            _ => [],
        };

    private static IEnumerable<Expression> PartsOf(Expression expression) =>
        expression switch
        {
            FieldRead { Target: { } target } => [target],
            FieldWrite write => [write.Value],
            MethodCall call => call.Arguments,
            _ => [],
        };

    private IEnumerable<TypeRef> Visit(string name)
    {
        if (_types.Find(name) is not { } definition)
        {
            if (!JdkTypes.IsJdk(name))
            {
                Declared.Add(name);
            }

            return [];
        }

        VisitCode(definition.Code);
        return [.. definition.Supertypes, .. definition.Fields.Select(field => field.Type), .. definition.Operations.SelectMany(UsedBy)];
    }

    private void VisitCode(ClassCode code)
    {
        var seen = new HashSet<Expression>();
        var inMethods = code.Methods.SelectMany(method => method.Effects.Append(method.Result));
        var pending = new Stack<Expression>(inMethods.Concat(code.Checks.Select(check => check.Expected)));
        while (pending.TryPop(out var expression))
        {
            if (expression is FieldRead { Target: null, Member.Owner: var owner } && _types.Find(owner) is null && !JdkTypes.IsJdk(owner))
            {
                InCode.Add(owner);
            }

            foreach (var part in PartsOf(expression).Where(seen.Add))
            {
                pending.Push(part);
            }
        }
    }
}
