using System.Collections.Concurrent;
using MockServer.Core.Types.Java;

namespace MockServer.Core.Types;

/// <summary>The types of one type system, from all contracts. Names are resolved on use, so contracts may arrive in any order.</summary>
public sealed class TypeCatalog(IReadOnlyDictionary<string, TypeDefinition> definitions, IReadOnlyDictionary<string, UnreadType>? unread = null)
{
    // Real hierarchies are far smaller; a forged one may be circular.
    private const int MaxSupertypes = 256;
    private const int MaxCachedShapes = 100_000;

    private readonly ConcurrentDictionary<NamedType, ObjectShape> _shapes = new();
    private readonly ConcurrentDictionary<string, ILookup<string, Operation>> _operations = new();
    private readonly ConcurrentDictionary<string, bool> _isCollection = new();

    public static TypeCatalog Empty { get; } = new(new Dictionary<string, TypeDefinition>());

    private ResultCasts Casts => field ??= new ResultCasts(this);

    private ILookup<string, string> DirectSubtypes => field ??= CollectSubtypes();

    /// <summary>All but the <see cref="Unread"/>.</summary>
    public IEnumerable<TypeDefinition> All => definitions.Values;

    public IEnumerable<UnreadType> Unread => unread?.Values ?? [];

    public IEnumerable<string> Names => definitions.Keys.Concat(unread?.Keys ?? []);

    public IEnumerable<TypeDefinition> Services => All.Where(type => type.IsService).OrderBy(type => type.Name, StringComparer.Ordinal);

    public ServiceNames ServiceNames => field ??= new ServiceNames(Services.Select(service => service.Name));

    public TypeDefinition? Find(string name) => FindInContracts(name) ?? JdkTypes.Find(name) ?? LibraryTypes.Find(name);

    /// <summary>Sees through aliases, casts, <c>Optional</c> and type variables, and turns a subclass of a collection into that collection.</summary>
    public TypeRef Resolve(TypeRef type)
    {
        for (var hops = 0; hops < MaxSupertypes; hops++)
        {
            if (type is TypeVariable variable)
            {
                type = variable.Bound;
            }
            else if (type is AnyType { CastTo: { } cast })
            {
                type = cast;
            }
            else if (JdkTypes.InsideOptional(type) is { } inner)
            {
                type = inner;
            }
            else if (type is not NamedType named || Find(named.Name) is not { } definition)
            {
                return type;
            }
            else if (definition.AliasOf is { } alias)
            {
                type = alias;
            }
            else
            {
                return definition.Supertypes.Count == 0 ? type : AsCollection(named, definition) ?? type;
            }
        }

        return AnyType.Instance;
    }

    /// <summary>Null if no contract defines the type.</summary>
    public ObjectShape? ShapeOf(NamedType type)
    {
        if (_shapes.TryGetValue(type, out var known))
        {
            return known;
        }

        if (Find(type.Name) is not { } definition)
        {
            return null;
        }

        var fields = new OrderedDictionary<string, Field>();
        var missing = new List<string>();
        foreach (var ancestor in Ancestry(type).OfType<NamedType>().Reverse())
        {
            if (Find(ancestor.Name) is { } declared)
            {
                var arguments = ArgumentsOf(ancestor, declared);
                foreach (var field in declared.Fields)
                {
                    fields[field.Name] = field with { Type = field.Type.Substitute(arguments) };
                }
            }
            else if (!JdkTypes.IsJdk(ancestor.Name))
            {
                missing.Add(ancestor.Name);
            }
        }

        foreach (var cast in type.CastFields.Where(cast => fields.ContainsKey(cast.Name)))
        {
            fields[cast.Name] = fields[cast.Name] with { Type = cast.Type };
        }

        var shape = new ObjectShape(definition, [.. fields.Values], missing);
        return _shapes.Count < MaxCachedShapes ? _shapes.GetOrAdd(type, shape) : shape;
    }

    /// <summary>A service's operations by name, inherited ones included; null if the service is unknown.</summary>
    public ILookup<string, Operation>? OperationsOf(string service)
    {
        if (_operations.TryGetValue(service, out var known))
        {
            return known;
        }

        return FindInContracts(service) is null ? null : _operations.GetOrAdd(service, CollectOperations);
    }

    public bool IsSubtype(string name, string supertype) => Ancestry(new NamedType(name)).OfType<NamedType>().Any(type => type.Name == supertype);

    /// <summary>The classes that can stand for a type, nearest first and then by name, so that the choice is stable.</summary>
    public IReadOnlyList<TypeDefinition> ConcreteSubtypes(string name)
    {
        var found = new List<string> { name };
        var seen = new HashSet<string> { name };
        for (var i = 0; i < found.Count && found.Count < MaxSupertypes; i++)
        {
            found.AddRange(DirectSubtypes[found[i]].Order(StringComparer.Ordinal).Where(seen.Add));
        }

        // A subclass that is also a collection or a scalar is not sent as an object.
        return
        [
            .. found
                .Skip(1)
                .Where(subtype => Resolve(JavaTypeNames.Of(subtype, [])) is NamedType)
                .Select(Find)
                .OfType<TypeDefinition>()
                .Where(type => !type.IsAbstract),
        ];
    }

    /// <summary>
    /// A subtype with the type arguments that follow from the declared type's: <c>Ok&lt;T&gt;</c> for a <c>Result&lt;Order&gt;</c>.
    /// </summary>
    public NamedType Specialize(TypeDefinition subtype, NamedType declared)
    {
        var open = new NamedType(subtype.Name, [.. subtype.TypeParameters.Select(name => new TypeVariable(name, AnyType.Instance))]);
        var asDeclared = Ancestry(open).OfType<NamedType>().FirstOrDefault(type => type.Name == declared.Name);
        var known = (asDeclared?.Arguments ?? [])
            .Zip(declared.Arguments)
            .Where(pair => pair.First is TypeVariable)
            .DistinctBy(pair => ((TypeVariable)pair.First).Name)
            .ToDictionary(pair => ((TypeVariable)pair.First).Name, pair => pair.Second);
        return (NamedType)open.Substitute(known) with { CastFields = declared.CastFields };
    }

    /// <summary>The type itself, then its supertypes from near to far, with their type arguments.</summary>
    public IReadOnlyList<TypeRef> Ancestry(NamedType type)
    {
        var all = new List<TypeRef> { type };
        var seen = new HashSet<string> { type.Name };
        for (var i = 0; i < all.Count && all.Count < MaxSupertypes; i++)
        {
            if (all[i] is NamedType named && Find(named.Name) is { } definition)
            {
                var arguments = ArgumentsOf(named, definition);
                all.AddRange(definition.Supertypes.Where(super => seen.Add(JavaTypeNames.Erase(super))).Select(super => super.Substitute(arguments)));
            }
        }

        return all;
    }

    /// <summary>A class and then those of its supertypes that are defined, nearest first.</summary>
    public List<TypeDefinition> Lineage(string name) =>
        [.. Ancestry(new NamedType(name)).OfType<NamedType>().Select(type => Find(type.Name)).OfType<TypeDefinition>()];

    /// <summary>Null unless the type is an enum that is defined.</summary>
    public IReadOnlyList<EnumConstant>? ConstantsOf(TypeRef resolved) => resolved is NamedType named ? Find(named.Name)?.Constants : null;

    private static Dictionary<string, TypeRef> ArgumentsOf(NamedType type, TypeDefinition definition) =>
        definition.TypeParameters.Zip(type.Arguments).DistinctBy(pair => pair.First).ToDictionary(pair => pair.First, pair => pair.Second);

    private TypeDefinition? FindInContracts(string name) => definitions.GetValueOrDefault(name) ?? unread?.GetValueOrDefault(name)?.Read();

    private ILookup<string, string> CollectSubtypes()
    {
        var ofRead = All.Concat(LibraryTypes.All)
            .SelectMany(type => type.Supertypes.OfType<NamedType>().Select(supertype => (Super: supertype.Name, Sub: type.Name)));
        var ofUnread = Unread.SelectMany(type => type.Supertypes.Select(supertype => (Super: supertype, Sub: type.Name)));
        return ofRead.Concat(ofUnread).ToLookup(pair => pair.Super, pair => pair.Sub);
    }

    private TypeRef? AsCollection(NamedType type, TypeDefinition definition)
    {
        static bool IsCollection(string name, TypeCatalog types) => types.Ancestry(new NamedType(name)).Any(super => super is ListType or MapType);

        if (!_isCollection.GetOrAdd(type.Name, IsCollection, this))
        {
            return null;
        }

        return Ancestry(type).First(super => super is ListType or MapType) switch
        {
            // A class that merely can be iterated is still sent as an object with fields.
            ListType { ClassName: "java.lang.Iterable" } => null,
            ListType list when !definition.IsAbstract => list with { ClassName = type.Name },
            MapType map when !definition.IsAbstract => map with { ClassName = type.Name },
            var collection => collection,
        };
    }

    /// <summary>Every declaration of a method in a service and its supertypes, nearest first, with the type arguments filled in.</summary>
    public List<Operation> DeclarationsOf(string service)
    {
        var operations = new List<Operation>();
        foreach (var ancestor in Ancestry(new NamedType(service)).OfType<NamedType>())
        {
            if (Find(ancestor.Name) is not { } declared)
            {
                continue;
            }

            var arguments = ArgumentsOf(ancestor, declared);
            operations.AddRange(
                declared.Operations.Select(operation =>
                    operation with
                    {
                        Service = service,
                        Parameters = [.. operation.Parameters.Select(parameter => parameter with { Type = parameter.Type.Substitute(arguments) })],
                        Result = operation.Result.Substitute(arguments),
                    }
                )
            );
        }

        return operations;
    }

    private ILookup<string, Operation> CollectOperations(string service) =>
        DeclarationsOf(service)
            .DistinctBy(operation => (operation.Name, string.Join(',', operation.ParameterTypes), operation.Http?.Method, operation.Http?.Path))
            .Select(operation => operation with { Result = Casts.Apply(operation) })
            .ToLookup(operation => operation.Name);
}
