using MockServer.Core.Calls;
using MockServer.Core.Matching;
using MockServer.Core.Paths;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Contracts;

/// <summary>Finds the contract's operation for an HTTP call, with the same targets and index that rules use.</summary>
public sealed class HttpOperations
{
    // A miss has a bounded cost.
    private const int MaxCompared = 2000;

    private static readonly Comparer<Route> BestFirst = Comparer<Route>.Create(CompareRoutes);

    private readonly CallIndex<Route> _index;
    private readonly Dictionary<string, Route> _byShape = [];
    private readonly Dictionary<string, List<Route>> _sameShape = [];

    internal HttpOperations(IEnumerable<Contract> contracts, ContractWarnings warnings)
    {
        var routes = new List<Route>();
        foreach (var contract in contracts)
        {
            var (replaced, malformed) = (new List<string>(), new List<string>());
            foreach (var operation in contract.Types.SelectMany(type => type.Operations).Where(operation => operation.Http is not null))
            {
                var text = $"{operation.Http!.Method} {operation.Http.Path}";
                try
                {
                    var route = new Route(HttpTarget.Parse(text), operation, routes.Count);

                    // A client and its controller, or two services, may well have one route.
                    if (operation.Http.Java is null && _byShape.ContainsKey(route.Target.Shape))
                    {
                        replaced.Add(text);
                    }

                    _byShape[route.Target.Shape] = route;
                    _sameShape.TryAdd(route.Target.Shape, []);
                    _sameShape[route.Target.Shape].Add(route);
                    routes.Add(route);
                }
                catch (FormatException)
                {
                    malformed.Add(text);
                }
            }

            warnings.Add(contract, "it replaces operations that are also defined earlier", replaced);
            warnings.Add(contract, "operations whose path is no template are skipped", malformed);
        }

        _index = new CallIndex<Route>(BestFirst).Add(routes.Select(route => (route, route.Target.IndexKeys.ToArray())));
        Services = FindServices();
    }

    /// <summary>The Spring services that jars name, by their names in a registry.</summary>
    public IReadOnlyDictionary<string, HttpService> Services { get; }

    public Route? Find(Call call)
    {
        var search = new Search(call, Services.Count == 0 ? null : call.Header(Call.ServiceHeader));
        _index.Search(call, search);
        return search.Best;
    }

    /// <summary>The operation that a call which matches none was likely meant for; null if none is near.</summary>
    public HttpTarget? Nearest(Call call)
    {
        var path = PathTemplate.Escape(call.Segments);

        // A caller that forgot the server's base path has only the end of it.
        bool LacksItsStart(HttpTarget target)
        {
            var literals = target.Route.Literals.ToList();
            var lacking = literals.Count - call.Segments.Count;
            if (lacking <= 0 || literals.ElementAtOrDefault(lacking) is null)
            {
                return false;
            }

            return target.Route.Matches([.. literals.Take(lacking).Select(literal => literal ?? "?"), .. call.Segments]);
        }

        var (target, distance) = _byShape
            .Values.Take(MaxCompared)
            .Select(route => route.Target)
            .Select(target => (Target: target, Distance: LacksItsStart(target) ? 1 : Wording.Distance(path, target.PlaceFor(call))))
            .OrderBy(near => near.Distance)
            .ThenBy(near => near.Target.Method != call.Method)
            .FirstOrDefault();
        return distance <= Math.Max(2, path.Length / 3) ? target : null;
    }

    /// <summary>The operations that a rule with this target may be asked for: the one with its very path, else all that overlap it.</summary>
    public IEnumerable<Operation> Under(HttpTarget target)
    {
        if (_sameShape.TryGetValue(target.Shape, out var same))
        {
            return same.AsEnumerable().Reverse().Select(route => route.Operation);
        }

        // Most rules name one path, and there may be 100,000 of them.
        if (target is { Route.IsLiteral: true, Method: not "ANY" })
        {
            var found = Find(new TargetAsCall(target));
            return found is null ? [] : _sameShape[found.Target.Shape].Select(route => route.Operation);
        }

        return _byShape
            .Values.Where(route => Overlaps(target, route.Target))
            .SelectMany(route => _sameShape[route.Target.Shape])
            .Select(route => route.Operation);
    }

    private static int CompareRoutes(Route left, Route right)
    {
        var order = string.CompareOrdinal(right.Target.Literalness, left.Target.Literalness);
        if (order == 0)
        {
            order = right.QueryConditions.Count.CompareTo(left.QueryConditions.Count);
        }

        return order != 0 ? order : right.Sequence.CompareTo(left.Sequence);
    }

    private static bool Holds(string condition, Call call)
    {
        var query = call.Read("query");
        if (condition.Split("!=", 2) is [var name, var unwanted])
        {
            return query?[name]?.ToText() != unwanted;
        }

        return condition.Split('=', 2) switch
        {
            [var key, var wanted] => query?[key]?.ToText() == wanted,
            _ when condition.StartsWith('!') => query?[condition[1..]] is null,
            _ => query?[condition] is not null,
        };
    }

    private Dictionary<string, HttpService> FindServices()
    {
        var named = _sameShape.Values.SelectMany(routes => routes).Where(route => route.Service is not null).ToList();
        bool Clashes(Route route)
        {
            var search = new Search(new TargetAsCall(route.Target), null);
            _index.Search(search.Call, search);
            return search.Services.Any(other => !other.Equals(route.Service, StringComparison.OrdinalIgnoreCase));
        }

        return named
            .GroupBy(route => route.Service!, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(service => service.Key, service => new HttpService(service.Key, service.Any(Clashes)), StringComparer.OrdinalIgnoreCase);
    }

    private static bool Overlaps(HttpTarget rule, HttpTarget operation)
    {
        var (given, declared) = (rule.Route.Literals.ToList(), operation.Route.Literals.ToList());
        return (rule.Method == "ANY" || rule.Method == operation.Method || (rule.Method, operation.Method) is ("HEAD", "GET"))
            && (rule.Route.HasRest ? given.Count <= declared.Count : given.Count == declared.Count)
            && given.Zip(declared).All(pair => pair.First is null || pair.Second is null || pair.First == pair.Second);
    }

    public sealed record Route(HttpTarget Target, Operation Operation, int Sequence)
    {
        public string? Service => Operation.Http!.Java?.Service;

        internal IReadOnlyList<string> QueryConditions => Operation.Http!.Java?.QueryConditions ?? [];
    }

    /// <param name="service">Its routes come before all others.</param>
    private sealed class Search(Call call, string? service) : ICandidateVisitor<Route>
    {
        private HashSet<string>? _services;

        public Call Call => call;

        public Route? Best { get; private set; }

        /// <summary>Those that have a route for the call.</summary>
        public IEnumerable<string> Services => _services ?? [];

        public bool Visit(Route entry)
        {
            if (!entry.Target.Matches(call) || !(call is TargetAsCall || entry.QueryConditions.All(condition => Holds(condition, call))))
            {
                return true;
            }

            if (call is TargetAsCall && entry.Service is { } name)
            {
                (_services ??= new(StringComparer.OrdinalIgnoreCase)).Add(name);
            }

            if (Best is null || IsBetter(entry, Best))
            {
                Best = entry;
            }

            return true;
        }

        private bool IsBetter(Route route, Route other) =>
            IsWanted(route) == IsWanted(other) ? BestFirst.Compare(route, other) < 0 : IsWanted(route);

        private bool IsWanted(Route route) => service is not null && service.Equals(route.Service, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>A call that a target would match, by which the index is asked about that target.</summary>
    private sealed class TargetAsCall(HttpTarget target) : Call
    {
        public override Protocol Protocol => Protocol.Http;

        public override Transport Transport => Transport.Http;

        public override string Method => target.Method;

        public override string Target => target.Text;

        public override IReadOnlyList<string> Segments { get; } = [.. target.Route.Literals.Select(literal => literal ?? "?")];

        public override Value? Read(string key) => null;
    }
}

/// <param name="Clashes">Whether another service answers one of its routes too, so that a path alone does not tell which is meant.</param>
public sealed record HttpService(string Name, bool Clashes);
