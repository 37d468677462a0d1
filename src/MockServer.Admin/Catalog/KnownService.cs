using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Matching;
using MockServer.Core.Rules;
using MockServer.Core.Types;

namespace MockServer.Admin.Catalog;

/// <param name="Target">As a rule spells it.</param>
/// <param name="Operation">Null if only rules know the method.</param>
internal sealed record KnownMethod(string Name, string Target, Operation? Operation, IReadOnlyList<Rule> Rules);

/// <summary>A service that a contract defines, or that rules name.</summary>
internal sealed record KnownService(Protocol Protocol, string Name, string? Description, string? Contract, IReadOnlyList<KnownMethod> Methods)
{
    /// <summary>HTTP rules that belong to no contract are grouped by the first segment of their path.</summary>
    public static List<KnownService> All(Snapshot snapshot, IEnumerable<string> spaces)
    {
        static string KeyOf(Target target) => (target as HttpTarget)?.Shape ?? target.Text;
        var rules = spaces
            .Distinct()
            .SelectMany(space => snapshot.RulesOf(space).OldestFirst)
            .GroupBy(rule => (rule.Target.Protocol, KeyOf(rule.Target)))
            .ToDictionary(target => target.Key, target => target.ToList());
        var owners = Enum.GetValues<Protocol>()
            .SelectMany(snapshot.Contracts.ServedOver)
            .SelectMany(contract => contract.Types.Where(type => type.IsService).Select(type => (Type: type, contract.Name)))
            .ToLookup(owned => (object)owned.Type, owned => owned.Name, ReferenceEqualityComparer.Instance);
        var services = new Dictionary<(Protocol, string), KnownService>();
        var claimed = new HashSet<(Protocol, string)>();
        foreach (var protocol in Enum.GetValues<Protocol>())
        {
            var types = snapshot.Contracts.TypesOf(protocol);
            foreach (var type in types.Services)
            {
                var methods = types
                    .OperationsOf(type.Name)!
                    .SelectMany(overloads => overloads)
                    .Select(operation =>
                    {
                        var target = operation.Http is { } http ? $"{http.Method} {http.Path}" : $"{type.Name}/{operation.Name}";
                        var key = (protocol, operation.Http is null ? target : HttpTarget.ShapeOf(target));
                        claimed.Add(key);
                        return new KnownMethod(operation.Name, target, operation, rules.GetValueOrDefault(key) ?? []);
                    });
                services[(protocol, type.Name)] = new KnownService(protocol, type.Name, type.Description, owners[type].LastOrDefault(), [.. methods]);
            }
        }

        var unclaimed = rules.Where(target => !claimed.Contains(target.Key)).Select(target => target.Value);
        foreach (var group in unclaimed.GroupBy(same => (same[0].Target.Protocol, Name: ServiceOf(same[0].Target))))
        {
            var service = services.GetValueOrDefault(group.Key) ?? new KnownService(group.Key.Protocol, group.Key.Name, null, null, []);
            services[group.Key] = service with { Methods = [.. service.Methods, .. group.Select(MethodOf)] };
        }

        return [.. services.Values];
    }

    /// <summary>Whether a name picks this service: its own, its package's, its contract's, or a Dubbo group that one of its rules asks for.</summary>
    public bool IsIn(string group) =>
        Name == group
        || Name.StartsWith(group + ".", StringComparison.Ordinal)
        || Contract == group
        || Path.GetFileNameWithoutExtension(Contract) == group
        || Methods
            .SelectMany(method => method.Rules)
            .SelectMany(rule => rule.When.Required)
            .Any(condition => condition.Path.Key == "group" && condition.Alternatives.Any(value => value.ToText() == group));

    private static string ServiceOf(Target target) => target is RpcTarget rpc ? rpc.Service : "/" + target.Place.Split('/')[1];

    private static KnownMethod MethodOf(List<Rule> onOneTarget)
    {
        var target = onOneTarget[0].Target;
        var name = target is RpcTarget rpc ? rpc.Method ?? "*" : target.Text;
        return new KnownMethod(name, target.Text, null, onOneTarget);
    }
}
