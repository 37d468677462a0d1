using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MockServer.Core.Contracts;
using MockServer.Core.Generation;
using MockServer.Core.Types;

namespace MockServer.Core.Entities;

/// <summary>The entities that the methods of one type catalog return, and what each method does to them. It is worked out on first use.</summary>
internal sealed class EntityCatalog
{
    private static readonly ConditionalWeakTable<Generator, EntityCatalog> OfGenerator = [];

    private readonly ConcurrentDictionary<(TypeRef Type, string? Name), EntityClass?> _forms = new();
    private readonly ConditionalWeakTable<Operation, MethodPlan> _plans = [];
    private readonly Generator _generator;
    private readonly Lazy<Uses> _uses;
    private readonly Lazy<ILookup<string, string>> _bySimpleName;

    private EntityCatalog(Generator generator, ContractSet contracts)
    {
        _generator = generator;
        _uses = new(() => FindUses(contracts));
        _bySimpleName = new(() => generator.Factory.Types.Names.ToLookup(EntityKinds.SimpleName));
    }

    /// <summary>Every class that some method returns.</summary>
    public IReadOnlyList<EntityClass> All => _uses.Value.All;

    public static EntityCatalog For(Generator generator, ContractSet contracts) =>
        OfGenerator.GetValue(generator, _ => new EntityCatalog(generator, contracts));

    public MethodPlan PlanOf(ContractMethod method) => _plans.GetValue(method.Operation, _ => Prepare(method));

    /// <summary>Null unless the type is an entity.</summary>
    /// <param name="user">Its path names a schema that has no name.</param>
    public EntityClass? FormOf(TypeRef type, ContractMethod? user)
    {
        var resource = user?.Route is { Java: null } route ? Phrase.ResourceOf(route).LastOrDefault() : null;
        var nameIfInline = resource is null ? null : Name.Of(resource).Singular.ToString();
        var key = (_generator.Factory.Types.Resolve(type) with { Facets = Facets.None }, nameIfInline);
        return _forms.GetOrAdd(key, found => EntityClass.Of(found.Type, _generator, found.Name));
    }

    /// <summary>The classes with this full or simple name, those that methods return first.</summary>
    public IEnumerable<EntityClass> Named(string name)
    {
        var types = _generator.Factory.Types;
        var declared = types.Find(name) is { } exact ? [exact.Name] : _bySimpleName.Value[name];
        var returned = OfKind(EntityKinds.Of(name)).Where(form => form.TypeName == name);
        return returned.Concat(declared.Select(type => FormOf(new NamedType(type), null))).OfType<EntityClass>().Distinct();
    }

    public IEnumerable<EntityClass> OfKind(string kind) => _uses.Value.ByKind[kind];

    /// <summary>Whether a method that reads returns this kind.</summary>
    public bool IsRead(string kind) => _uses.Value.ReadKinds.Contains(kind);

    /// <summary>The class that says most of a kind.</summary>
    public EntityClass? FullestOf(string kind) =>
        OfKind(kind).OrderBy(form => form.Layout.IsEnvelope).ThenByDescending(form => form.Layout.Fields.Count).FirstOrDefault();

    /// <summary>What the method's own service returns. An OpenAPI document is too wide to count as one.</summary>
    public IEnumerable<EntityClass> Near(ContractMethod method)
    {
        if (method.Route is { Java: null })
        {
            return [];
        }

        var service = method.Operation.Service;
        if (method.Route is not null || _uses.Value.ByService.Contains(service))
        {
            return _uses.Value.ByService[service];
        }

        // An interface that is not listed as a service is still answered.
        var siblings = _generator.Factory.Types.OperationsOf(service)?.SelectMany(overloads => overloads) ?? [];
        return siblings.Select(sibling => new ResultFrame(new ContractMethod(_generator, sibling), this).Form).OfType<EntityClass>();
    }

    /// <summary>What is read at the same path, as <c>GET /todos/{id}</c> tells <c>DELETE /todos/{id}</c>.</summary>
    public EntityClass? AtPath(ContractMethod method)
    {
        // The resource of /order/add-item is the order, but that is not what it adds.
        var hasOwnNoun = method.Route is { } own && Phrase.HasOwnNoun(own);
        return method.Route is { } route && !hasOwnNoun ? _uses.Value.ByPath[PathOf(route)].FirstOrDefault() : null;
    }

    /// <summary>The entity that a service is named after, or else the only kind that it returns.</summary>
    public EntityClass? MainOf(ContractMethod method)
    {
        var near = Near(method).ToList();
        var service = Name.Of(EntityKinds.SimpleName(method.Operation.Service));
        var named = near.Concat(All).FirstOrDefault(form => service.Words.Contains(form.Kind)) ?? near.Find(form => service.Key.Contains(form.Kind));
        return named ?? (near.DistinctBy(form => form.Kind).Count() == 1 ? near[0] : null);
    }

    private static string PathOf(HttpOperation route) => string.Join('/', Phrase.ResourceOf(route));

    private MethodPlan Prepare(ContractMethod method)
    {
        var result = new ResultFrame(method, this);
        var phrase = Phrase.Of(method.Operation, method.Route);
        return new MethodPlan(result, phrase is null ? null : new IntentGuess(method, phrase, result, this).Make());
    }

    private Uses FindUses(ContractSet contracts)
    {
        var factory = _generator.Factory;
        var declared = factory.Protocol == Protocol.Dubbo ? [factory.Types, contracts.TypesOf(Protocol.Http)] : new[] { factory.Types };
        var uses = (
            from types in declared
            from service in types.Services
            from operation in types.OperationsOf(service.Name)!.SelectMany(overloads => overloads)
            where (operation.Http?.Java is not null) == (types != factory.Types)
            let method = new ContractMethod(_generator, operation)
            let form = new ResultFrame(method, this).Form
            where form is not null
            select (Method: method, Form: form, IsRead: Phrase.Of(method.Operation, method.Route)?.Action == EntityAction.Get)
        ).OrderBy(use => !use.IsRead).ToList();

        var all = uses.Select(use => use.Form).Distinct().ToList();
        return new Uses(
            all,
            [.. uses.Where(use => use.IsRead).Select(use => use.Form.Kind)],
            all.ToLookup(form => form.Kind),
            uses.ToLookup(use => use.Method.Operation.Service, use => use.Form),
            uses.Where(use => use is { IsRead: true, Method.Route: not null } && !Phrase.HasOwnNoun(use.Method.Route))
                .ToLookup(use => PathOf(use.Method.Route!), use => use.Form)
        );
    }

    private sealed record Uses(
        List<EntityClass> All,
        HashSet<string> ReadKinds,
        ILookup<string, EntityClass> ByKind,
        ILookup<string, EntityClass> ByService,
        ILookup<string, EntityClass> ByPath
    );
}

/// <param name="Intent">Null if the method does nothing to entities.</param>
internal sealed record MethodPlan(ResultFrame Result, Intent? Intent);
