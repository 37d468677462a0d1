using MockServer.Core.Contracts;
using MockServer.Core.Documents;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Core.Generation;

/// <summary>Checks the <c>defaults</c> setting against the contracts, so that a slip is named before it fails a call.</summary>
public static class DefaultsFit
{
    private const int MaxSlips = 2;

    /// <summary>Warnings, since contracts come and go while the setting stays.</summary>
    public static IReadOnlyList<Problem> Check(ContractSet contracts, ReplySettings options)
    {
        if (options.Defaults.Count == 0 || contracts.All.Count == 0)
        {
            return [];
        }

        var known = Enum.GetValues<Protocol>()
            .SelectMany(protocol => contracts.TypesOf(protocol).Names.Select(name => (Protocol: protocol, Name: name)))
            .SelectMany(found => new[] { found.Name, JavaTypeNames.SimpleName(found.Name) }.Distinct().Select(name => (name, found)))
            .ToLookup(named => named.name, named => named.found);
        var problems = new Problems();
        foreach (var (name, template) in options.Defaults)
        {
            // A type that is merely unknown may be the JDK's, or of a contract that is yet to come.
            var nearest = known.Contains(name) ? null : Wording.Nearest(name, known.Select(group => group.Key));
            if (nearest is not null && Wording.Distance(name, nearest) <= MaxSlips)
            {
                problems.Warn($"defaults.{name}: no contract has this type; did you mean '{nearest}'?");
            }

            // An HTTP body may be anything.
            foreach (var (protocol, fullName) in known[name].Where(found => found.Protocol != Protocol.Http))
            {
                var types = contracts.TypesOf(protocol);
                if (types.Find(fullName) is not { AliasOf: null, Constants: null } type)
                {
                    continue;
                }

                var own = new Problems();
                template.CheckSamples(sample => CheckFields(sample, type, types, options, own), own);
                problems.AddRange(own.Errors);
            }
        }

        return [.. problems.All.Select(problem => problem with { IsWarning = true }).Distinct()];
    }

    // Field by field, because the type may be abstract.
    private static void CheckFields(Node sample, TypeDefinition type, TypeCatalog types, ReplySettings options, Problems problems)
    {
        if (sample.Value is not MapValue || types.ShapeOf(new NamedType(type.Name)) is not { MissingSupertypes.Count: 0 } shape)
        {
            return;
        }

        foreach (var member in sample.Children.Where(member => !member.Name.StartsWith('$')))
        {
            var holders = types.ConcreteSubtypes(type.Name).Select(subtype => types.ShapeOf(new NamedType(subtype.Name)));
            if (shape.Find(member.Name) is { } field)
            {
                TypeBinder.Bind(member, field.Type, types, options.TimeZone, problems, Template.IsUnknownYet);
            }
            else if (!holders.Any(holder => holder?.Find(member.Name) is not null))
            {
                problems.Error(
                    member,
                    $"{type.Name} has no field '{member.Name}'{Wording.Suggest(member.Name, shape.Fields.Select(other => other.Name))}"
                );
            }
        }
    }
}
