using MockServer.Core.Documents;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Types.Schema;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Makers;

/// <summary>What applies to a value of any type: its example, template and discriminator, and the <c>defaults</c> setting.</summary>
internal static class Adjustments
{
    private const int MaxAttempts = 10;

    public static Maker WithFacets(Maker maker, TypeRef type, Name name, MakerFactory factory)
    {
        var facets = type.Facets;
        if (facets.Tag is { } tag)
        {
            return new LeafMaker(_ => tag, _ => null);
        }

        if (facets.Not is not null)
        {
            maker = Retried(maker, type, factory.Types);
        }

        if (facets.Example is not null)
        {
            maker = WithExample(maker, type, name, factory);
        }

        if (facets.Template is null || TryCompile(facets.Template, factory) is not { } template)
        {
            return maker;
        }

        return new AdjustedMaker(maker, (state, hints) => maker.Make(state, hints with { Suggested = Expand(template, state) }));
    }

    /// <summary>The defaults of the type and of its supertypes, found by full or simple name, nearest first.</summary>
    public static List<Template> DefaultsOf(TypeRef type, MakerFactory factory)
    {
        var defaults = factory.Options.Defaults;
        var names = (type is NamedType named && defaults.Count > 0 ? factory.Types.Ancestry(named) : [type]).Select(JavaTypeNames.Erase);
        return
        [
            .. names
                .Select(name => defaults.GetValueOrDefault(name) ?? defaults.GetValueOrDefault(JavaTypeNames.SimpleName(name)))
                .OfType<Template>(),
        ];
    }

    public static Maker WithDefaults(Maker maker, TypeRef type, MakerFactory factory)
    {
        var templates = DefaultsOf(type, factory);
        Value? MakeWithDefaults(GenerationState state, Hints hints)
        {
            var imposed = templates.Aggregate(hints.Imposed, (over, template) => Merge(Expand(template, state), over));
            return maker.Make(state, hints with { Imposed = imposed });
        }

        return templates.Count == 0 ? maker : new AdjustedMaker(maker, MakeWithDefaults);
    }

    private static Value Expand(Template template, GenerationState state) => template.Expand(null, state.Options, dice: state.Dice);

    public static Value Merge(Value under, Value? over)
    {
        if (under is not MapValue below || over is not MapValue above)
        {
            return over ?? under;
        }

        var merged = above.Members.Select(member => member with { Value = Merge(below[member.Name] ?? Value.Null, member.Value) });
        return MapValue.Of(below.Members.Concat(merged));
    }

    private static Template? TryCompile(Value template, MakerFactory factory) =>
        new Node(template).Attempt(() => Template.Compile(template, factory.Options), new Problems());

    private static AdjustedMaker Retried(Maker maker, TypeRef type, TypeCatalog types)
    {
        Value? MakeUntilItFits(GenerationState state, Hints hints)
        {
            var value = maker.Make(state, hints);
            for (var attempt = 0; attempt < MaxAttempts; attempt++)
            {
                if (value is null || hints.Imposed is not null || SchemaFit.Holds(value, type, types))
                {
                    break;
                }

                value = maker.Make(state, hints with { Suggested = null });
            }

            return value;
        }

        return new AdjustedMaker(maker, MakeUntilItFits);
    }

    private static AdjustedMaker WithExample(Maker maker, TypeRef type, Name name, MakerFactory factory)
    {
        var example = type.Facets.Example!;
        var isSchema = factory.Protocol == Protocol.Http;
        if (example is TextValue { Text: ['[' or '{', ..] and var json } && type is not ScalarType)
        {
            example = new Node(example).Attempt(() => JsonReader.Read(json), new Problems()) ?? example;
        }

        // A schema's example that is valid stands whole; any other is a suggestion, used as far as it fits.
        var isWhole = isSchema && example is MapValue or ListValue && SchemaFit.Holds(example, type, factory.Types);
        var isIdentity = example is MapValue || name.Last is "id" or "uuid" or "no";
        Value? MakeFromExample(GenerationState state, Hints hints)
        {
            if (state.IgnoresExamples || (state.IsRepeat && isIdentity))
            {
                return maker.Make(state, hints);
            }

            var isListAskedFor = hints.Suggested is ListValue || hints.Imposed is ListValue;
            return isWhole && !isListAskedFor
                ? Merge(example, hints.Imposed)
                : maker.Make(state, hints with { Suggested = hints.Suggested ?? example });
        }

        return new AdjustedMaker(maker, MakeFromExample);
    }
}
