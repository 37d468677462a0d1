using MockServer.Core.Contracts;
using MockServer.Core.Documents;
using MockServer.Core.Generation;
using MockServer.Core.Matching;
using MockServer.Core.Replies;
using MockServer.Core.Templates;
using MockServer.Core.Types;

namespace MockServer.Core.Rules;

/// <summary>Which of a contract's methods a rule fits. It must fit one, and answers only those that it fits.</summary>
public sealed class RuleFit
{
    private readonly Dictionary<Operation, Problem>? _misfits;

    private RuleFit(TypeCatalog types, Problems problems, Dictionary<Operation, Problem>? misfits = null)
    {
        Types = types;
        Problems = problems.All.Any() ? [.. problems.All.Distinct()] : [];
        _misfits = misfits is { Count: > 0 } ? misfits : null;
    }

    public TypeCatalog Types { get; }

    /// <summary>Errors first. With any error, the rule answers nothing.</summary>
    public IReadOnlyList<Problem> Problems { get; }

    public bool Fits => Problems is not [{ IsWarning: false }, ..];

    /// <summary>Null if the rule can answer that method.</summary>
    public Problem? WhyNot(Operation? operation)
    {
        if (!Fits)
        {
            return Problems[0];
        }

        return operation is null ? null : _misfits?.GetValueOrDefault(operation);
    }

    internal static RuleFit Check(Rule rule, ContractSet contracts, ReplySettings options)
    {
        var checker = new Checker(rule, contracts, options);
        return rule.Target is RpcTarget rpc ? checker.Check(rpc) : checker.Check((HttpTarget)rule.Target);
    }

    private sealed class Checker(Rule rule, ContractSet contracts, ReplySettings options)
    {
        private readonly TypeCatalog _types = contracts.TypesOf(rule.Target.Protocol);

        public RuleFit Check(HttpTarget target)
        {
            if (rule.Replies.Any(reply => reply.Content is GenerateContent))
            {
                var fewest = contracts.Http.Under(target).Select(Against).MinBy(problems => problems.ErrorCount);
                return new RuleFit(_types, fewest ?? Against(null));
            }

            var problems = Against(null);
            if (_types != TypeCatalog.Empty)
            {
                problems.AddRange(HttpBodyFit.Warnings(rule, contracts.Http.Under(target), contracts, options));
            }

            return new RuleFit(_types, problems);
        }

        public RuleFit Check(RpcTarget target)
        {
            var service = _types.ServiceNames.FullNameOf(target.Service);
            if (_types.OperationsOf(service) is not { } operations)
            {
                return OfUnknownService(service);
            }

            var candidates = (target.Method is null ? operations.SelectMany(overloads => overloads) : operations[target.Method]).ToList();
            if (candidates.Count == 0)
            {
                return OfUnknownMethod(service, target.Method, operations.Select(overloads => overloads.Key));
            }

            var results = candidates.Select(operation => (Operation: operation, Problems: Against(operation))).ToList();
            var misfits = new Dictionary<Operation, Problem>(ReferenceEqualityComparer.Instance);
            foreach (var result in results.Where(result => result.Problems.HasErrors))
            {
                misfits[result.Operation] = result.Problems.Errors[0];
            }

            return new RuleFit(_types, results.MinBy(result => result.Problems.ErrorCount).Problems, misfits);
        }

        private RuleFit OfUnknownService(string service)
        {
            var problems = Against(null);
            if (service != RpcTarget.AnyService && _types.ServiceNames.DoubtAbout(service) is { } doubt)
            {
                problems.Warn(rule.TargetNode, doubt);
            }

            return new RuleFit(_types, problems);
        }

        private RuleFit OfUnknownMethod(string service, string? method, IEnumerable<string> known)
        {
            var problems = Against(null);
            var mayBeInherited = _types.ShapeOf(new NamedType(service))!.MissingSupertypes.Count > 0;
            if (method is not null && !mayBeInherited)
            {
                problems.Error(rule.TargetNode, $"{service} has no method '{method}'{Wording.Suggest(method, known)}");
            }

            return new RuleFit(_types, problems);
        }

        private Problems Against(Operation? operation)
        {
            var problems = new Problems();
            var declared = new ReplyType(rule.Target.Protocol, operation, contracts, options);
            foreach (var reply in rule.Replies)
            {
                reply.Content?.Check(declared, problems);
            }

            if (operation is { Http: null })
            {
                problems.AddRange(new ConditionFit(rule, operation, _types, options).Check());
            }

            return problems;
        }
    }
}
