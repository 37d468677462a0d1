using System.Collections.Frozen;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Codes;

/// <summary>What an envelope's fields hold when all is well, as far as the contract tells.</summary>
/// <param name="MissingClasses">Classes that its code refers to, and that might have told more.</param>
internal sealed record Success(MapValue Fields, IReadOnlyList<string> MissingClasses);

/// <summary>Finds an envelope's success code and message in its description and in the bytecode of all jars.</summary>
internal sealed class SuccessCodes
{
    private static readonly FrozenSet<string> FailureWords = Name.Set("fail failed failure error errors err not");
    private static readonly FrozenSet<string> StepWords = Name.Set("wait waiting pending init processing created running unpaid paying new doing");

    // What a caller may be comparing with when it names no constant, likeliest first.
    private static readonly string[] UsualCodes = ["200", "0", "00", "000", "0000", "00000", "000000", "SUCCESS", "success", "OK", "ok", "1"];

    private readonly Layout _layout;
    private readonly CodeIndex _index;
    private readonly ConstantFolder _folder;
    private readonly List<TypeDefinition> _lineage;

    private SuccessCodes(Layout layout, CodeIndex index)
    {
        _layout = layout;
        _index = index;
        _folder = new ConstantFolder(index.Types);
        _lineage = index.Types.Lineage(layout.Shape.Definition.Name);
    }

    private IEnumerable<FieldCheck> CallersChecks =>
        _lineage.SelectMany(type => _index.ChecksByOwner[type.Name]).Where(check => _layout.Find(check.Field) == _layout.Code);

    public static Success Of(Layout layout, CodeIndex index) => new SuccessCodes(layout, index).Find();

    // Each source gives sets of field values, the surest first. A set counts unless it contradicts a surer one.
    private Success Find()
    {
        Func<IEnumerable<MapValue>>[] sources =
        [
            OwnChecks,
            Factories,
            CallersChecksThatNameSuccess,
            OwnConstants,
            Description,
            ConstantsOfClassesThatItMentions,
            Constructors,
            ZeroThatAFactoryLeaves,
            ConstantsNearby,
            CallersChecksOfUsualCodes,
        ];
        var known = MapValue.Empty;
        foreach (var found in _layout.IsEnvelope ? sources.SelectMany(source => source()) : OwnChecks())
        {
            var others = found.Members.Where(member => _layout.Find(member.Name) != _layout.Message);
            if (others.All(member => known[member.Name] is not { } surer || surer.ToText() == member.Value.ToText()))
            {
                known = MapValue.Of(found.Members.Concat(known.Members));
            }
        }

        return new Success(known, [.. _folder.MissingClasses.Order(StringComparer.Ordinal)]);
    }

    // boolean isOk() { return status == 200; }, or boolean hasError() { return code != 0; }
    private IEnumerable<MapValue> OwnChecks()
    {
        static bool EqualIsSuccess(FieldCheck check)
        {
            var method = Name.Of(check.Method);
            return method.HasAny(FailureWords)
                ? check.IfEqual == Verdict.ReturnsFalse || check.IfDifferent == Verdict.ReturnsTrue
                : CodeNames.SaysSuccess(method) && check.IfEqual is Verdict.ReturnsTrue or Verdict.GoesOn;
        }

        var checks = _lineage.SelectMany(type => type.Code.Checks).Where(check => _lineage.Exists(type => type.Name == check.Owner));
        return checks.Where(EqualIsSuccess).Select(ExpectedBy);
    }

    // static Result ok() { … }, in the class or in a helper; or any method that makes one whose flag is true.
    private IEnumerable<MapValue> Factories() => FactoryProducts().Select(OutcomeOf);

    // if (!Rc.SUCCESS.getCode().equals(result.getCode())) …, or if (result.getCode() != 200) throw …
    private IEnumerable<MapValue> CallersChecksThatNameSuccess()
    {
        static bool NamesSuccess(FieldCheck check) =>
            ConstantIn(check.Expected) is { } constant ? CodeNames.IsSuccessConstant(constant.Name) : check.IsDemand;

        return CallersChecks.Where(NamesSuccess).Select(ExpectedBy);
    }

    // static final int SUCCESS = 200;
    private IEnumerable<MapValue> OwnConstants() => _lineage.SelectMany(SuccessConstantsOf);

    // "1 成功, 0 失败"
    private IEnumerable<MapValue> Description()
    {
        var codes = DescribedCodes.In(_layout.Code?.Field.Type.Facets.Description, Name.Of("code"), minCount: 1);
        return codes.Where(code => Health.IsGood(code.Label)).Select(code => Outcome(code.Value, null));
    }

    // Result(ResultCode code) { … }, beside enum ResultCode { SUCCESS(200) }. The parameter may be of an interface that the enum implements.
    private List<MapValue> ConstantsOfClassesThatItMentions()
    {
        var methods = _lineage.SelectMany(type => type.Code.Methods).ToList();
        var calls = methods.SelectMany(method => method.Effects).OfType<MethodCall>().Select(call => call.Member.Owner);
        var mentioned = calls.Where(name => !JdkTypes.IsJdk(name)).ToHashSet();
        bool IsMentioned(TypeDefinition type) =>
            mentioned.Contains(type.Name) || methods.Exists(method => method.Descriptor.Contains($"L{type.Name.Replace('.', '/')};"));
        return Agreed(_index.SuccessHolders.Where(holder => _index.Types.Lineage(holder.Name).Exists(IsMentioned)));
    }

    // Result(Object data) { status = 200; }, or the field String code = "0000". Some classes start out as a failure.
    private IEnumerable<MapValue> Constructors() =>
        _lineage
            .SelectMany(type => type.Code.Methods.Select(method => (type.Name, Method: method)))
            .Where(pair => pair.Method.Name == MethodCode.Constructor && !pair.Method.Descriptor.Contains("Exception;"))
            .Select(pair => OutcomeOf(_folder.Product(pair.Name, pair.Method)!))
            .Where(outcome => CodeIn(outcome) is not null && !LooksLikeFailure(outcome));

    // static Result ok() { return new Result(); }, where the code is an int.
    private IEnumerable<MapValue> ZeroThatAFactoryLeaves()
    {
        if (_layout.Code is not { Type: ScalarType { IsPrimitive: true } } code)
        {
            return [];
        }

        var isLeft = FactoryProducts().Any(product => !product.Fields.ContainsKey(code.Field.Name));
        return isLeft && _folder.MissingClasses.Count == 0 ? [Outcome(0, null)] : [];
    }

    // enum OrderRetCode { SUCCESS("000000") }, which only the provider and its callers use.
    private IEnumerable<MapValue> ConstantsNearby()
    {
        static bool IsAboutOneStep(TypeDefinition holder) =>
            holder.Code.StaticFields.Any(constant => Name.Of(constant.Name).HasAny(StepWords))
            && CodeNames.SubjectOf(holder.Name).Last is "status" or "state" or "type" or "result";

        static bool IsAnotherEnvelope(TypeDefinition holder) =>
            holder.Constants is null && holder.Fields.Any(one => Layout.IsPayloadName(Name.Of(one.Name)));

        var nearby = _index.SuccessHolders.Where(holder => Closeness(holder) > 0 && !IsAboutOneStep(holder) && !IsAnotherEnvelope(holder)).ToList();
        var namedSo = nearby.FindAll(holder => CodeNames.IsOutcomeClass(holder.Name) && CodeNames.SubjectOf(holder.Name).Last != "status");
        return Agreed(namedSo).Concat(Agreed(nearby));
    }

    // if (result.getStatus() == 200) …
    private IEnumerable<MapValue> CallersChecksOfUsualCodes()
    {
        var compared = CallersChecks.Where(check => check.IfEqual != Verdict.Throws).Select(ExpectedBy).ToList();
        return UsualCodes.SelectMany(usual => compared.Where(outcome => CodeIn(outcome)?.ToText() == usual));
    }

    private static MemberName? ConstantIn(Expression expected) =>
        expected switch
        {
            FieldRead { Target: null } read => read.Member,
            FieldRead { Target: FieldRead read } => read.Member,
            MethodCall { Arguments: [FieldRead read] } => read.Member,
            _ => null,
        };

    private IEnumerable<FoldedValue> FactoryProducts()
    {
        foreach (var (owner, method) in _lineage.SelectMany(type => _index.MethodsByResult[type.Name]))
        {
            var name = Name.Of(method.Name);
            if (!name.HasAny(FailureWords) && _folder.Product(owner, method) is { } product)
            {
                var hasTrueFlag = _layout.Flag is { } flag && OutcomeOf(product)[flag.Field.Name] == BoolValue.True;
                if (hasTrueFlag || (CodeNames.SaysSuccess(name) && !LooksLikeFailure(OutcomeOf(product))))
                {
                    yield return product;
                }
            }
        }
    }

    /// <summary>The success of the nearest of these classes; nothing if those that are equally near disagree.</summary>
    private List<MapValue> Agreed(IEnumerable<TypeDefinition> holders)
    {
        foreach (var equallyNear in holders.GroupBy(Closeness).OrderByDescending(group => group.Key))
        {
            var outcomes = equallyNear.SelectMany(holder => SuccessConstantsOf(holder).Take(1)).ToList();
            if (outcomes.Count > 0)
            {
                return outcomes.DistinctBy(outcome => CodeIn(outcome)!.ToText()).Count() == 1 ? outcomes : [];
            }
        }

        return [];
    }

    private int Closeness(TypeDefinition holder) => CodeNames.Closeness(_layout.Shape.Definition.Name, holder.Name);

    private IEnumerable<MapValue> SuccessConstantsOf(TypeDefinition holder)
    {
        if (_layout.Code is not { } field)
        {
            yield break;
        }

        // Beside SUCCESS_CODE, a plain SUCCESS is the message.
        var names = holder.Code.StaticFields.Select(constant => constant.Name).Where(CodeNames.IsSuccessConstant);
        var codeNames = names.Where(name => Name.Of(name).Last is not ("msg" or "message"));
        foreach (var name in codeNames.OrderBy(name => !name.Contains("code", StringComparison.OrdinalIgnoreCase)))
        {
            var constant = _folder.StaticField(holder.Name, name);
            var code = constant is null ? null : ConstantParts.CodeOf(constant, field.Name);
            if (code is not null && ConstantParts.LooksLikeCode(code) && Fits(code, field))
            {
                yield return Outcome(code, ConstantParts.TextOf(constant!, code));
            }
        }
    }

    private static bool Fits(Value code, NamedField field) =>
        field.Type is not ScalarType scalar || ScalarConversion.Convert(code, scalar.Kind, TimeZoneInfo.Utc) is not null;

    private MapValue ExpectedBy(FieldCheck check) =>
        _layout.Find(check.Field) is { } field
        && _folder.Fold(check.Expected)?.Plain is { } value
        && !Health.IsBad(ConstantIn(check.Expected)?.Name ?? "")
            ? Value.Map((field.Field.Name, value))
            : MapValue.Empty;

    private MapValue Outcome(Value code, Value? message)
    {
        var outcome = Value.Map((_layout.Code!.Field.Name, code));
        return message is not null && _layout.Message is { } field ? outcome.With(field.Field.Name, message) : outcome;
    }

    private MapValue OutcomeOf(FoldedValue product)
    {
        var members = new List<Member>();
        foreach (var field in _layout.Fields.Where(field => _layout.RoleOf(field) != OutcomeRole.None))
        {
            if (product.Fields.GetValueOrDefault(field.Field.Name)?.Plain is { } value and not NullValue)
            {
                // The JVM has no booleans, only ones and zeros.
                var isBoolean = field.Type is ScalarType { Kind: ScalarKind.Boolean };
                members.Add(new Member(field.Field.Name, isBoolean ? value.ToText() == "1" : value));
            }
        }

        return new MapValue([.. members]);
    }

    private Value? CodeIn(MapValue outcome) => _layout.Code is { } field ? outcome[field.Field.Name] : null;

    private bool LooksLikeFailure(MapValue outcome)
    {
        var isFailureNumber = long.TryParse(CodeIn(outcome)?.ToText(), out var number) && number is < 0 or (>= 400 and < 600) or 999 or 9999 or 99999;
        var hasFalseFlag = _layout.Flag is { } flag && outcome[flag.Field.Name] == BoolValue.False;
        return isFailureNumber || hasFalseFlag || outcome.Members.Any(member => Health.IsBad(member.Value.ToText()));
    }
}
