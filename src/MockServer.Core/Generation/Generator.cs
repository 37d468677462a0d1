using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MockServer.Core.Contracts;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Generation.Makers;
using MockServer.Core.Generation.Vocabulary;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Core.Generation;

/// <summary>Generates plain JSON for the types of one catalog. It lives as long as the catalog, and keeps what it has worked out.</summary>
internal sealed class Generator
{
    private const int Budget = 1500;
    private static readonly ConditionalWeakTable<TypeCatalog, ConditionalWeakTable<ReplySettings, Generator>> OfCatalog = [];
    private readonly ConcurrentDictionary<(Operation, TypeRef), Plan> _plans = new(new SameInstances());
    private readonly MakerFactory _factory;

    private Generator(TypeCatalog types, Protocol protocol, ReplySettings options)
    {
        _factory = new MakerFactory(types, protocol, options);
        Lexicon = Lexicon.For(options.Locale);
    }

    public Lexicon Lexicon { get; }

    public MakerFactory Factory => _factory;

    public static Generator For(ContractSet contracts, Protocol protocol, ReplySettings options)
    {
        var types = contracts.TypesOf(protocol);
        var byOptions = OfCatalog.GetOrCreateValue(types);

        // Protocols with no contract share the empty catalog.
        if (!byOptions.TryGetValue(options, out var generator) || generator._factory.Protocol != protocol)
        {
            generator = new Generator(types, protocol, options);
            byOptions.AddOrUpdate(options, generator);
        }

        return generator;
    }

    /// <summary>A value that agrees with no call.</summary>
    public Value Make(TypeRef type, string? name, GenerationState state) =>
        _factory.For(type, Name.Of(name ?? ""), Name.None).Make(state, new Hints(null, null, Budget / 10, IsRequired: true)) ?? Value.Null;

    /// <summary>A Dubbo or gRPC call's arguments as facts.</summary>
    public IReadOnlyList<Fact> FactsOf(Operation operation, IReadOnlyList<Value> arguments)
    {
        var names = PlanOf(operation, operation.Result).ParameterNames;
        return
        [
            .. operation.Parameters.Zip(arguments).Select((pair, index) => new Fact(names[index], pair.Second, pair.First.Type, IsArgument: true)),
        ];
    }

    public string? ParameterName(Operation operation, int index) => PlanOf(operation, operation.Result).ParameterNames[index];

    /// <param name="imposed">A user's template, expanded.</param>
    public Value Reply(Operation operation, TypeRef result, IReadOnlyList<Fact> arguments, Value? imposed, GenerationState state)
    {
        var plan = PlanOf(operation, result);
        var given = state.FailureStatus is null ? plan.Sketch.For(CallFacts.Of(arguments, plan.Sketch.Shape.Entity, _factory), state) : null;
        return plan.Maker.Make(state, new Hints(given, imposed, Budget, IsRequired: true)) ?? Value.Null;
    }

    public IReadOnlyList<Gap> GapsOf(Operation operation, TypeRef result, bool isSerialized = false) =>
        isSerialized ? PlanOf(operation, result).GapsIfSerialized.Value : PlanOf(operation, result).Gaps.Value;

    private Plan PlanOf(Operation operation, TypeRef result) =>
        _plans.GetOrAdd((operation, result), static (key, factory) => Prepare(key.Item1, key.Item2, factory), _factory);

    private static Plan Prepare(Operation operation, TypeRef result, MakerFactory factory)
    {
        var sketch = new ReplySketch(operation, result, factory);
        var name = factory.Types.Resolve(result) is AnyType or MapType { Item: AnyType } ? Name.Of("result") : sketch.Topic;
        return new Plan(
            factory.For(JdkTypes.InsideOptional(result) ?? result, name, Name.None),
            sketch,
            ParameterNames.Of(operation, sketch.Shape.IsMany, factory.Types),
            new Lazy<IReadOnlyList<Gap>>(() => new GapFinder(factory, isSerialized: false).In(result)),
            new Lazy<IReadOnlyList<Gap>>(() => new GapFinder(factory, isSerialized: true).In(result))
        );
    }

    private sealed record Plan(
        Maker Maker,
        ReplySketch Sketch,
        string?[] ParameterNames,
        Lazy<IReadOnlyList<Gap>> Gaps,
        Lazy<IReadOnlyList<Gap>> GapsIfSerialized
    );

    private sealed class SameInstances : IEqualityComparer<(Operation, TypeRef)>
    {
        public bool Equals((Operation, TypeRef) x, (Operation, TypeRef) y) => ReferenceEquals(x.Item1, y.Item1) && ReferenceEquals(x.Item2, y.Item2);

        public int GetHashCode((Operation, TypeRef) obj) =>
            HashCode.Combine(RuntimeHelpers.GetHashCode(obj.Item1), RuntimeHelpers.GetHashCode(obj.Item2));
    }
}
