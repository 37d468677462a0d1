using MockServer.Core.Generation.Agreement;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Codes;

/// <summary>The values that a number or a text may have, where the contract says so without declaring them.</summary>
internal sealed class FieldCodes(Layout owner, NamedField field, CodeIndex index)
{
    private readonly ConstantFolder _folder = new(index.Types);

    private string ClassName => owner.Shape.Definition.Name;

    /// <summary>From the first source that has any, not yet in the field's type. Empty for an ordinary field.</summary>
    public List<Code> Find()
    {
        var isCodable = field.Type is ScalarType { Kind.IsNumber: true } or ScalarType { Kind: ScalarKind.String or ScalarKind.Char };
        if (!isCodable || field == owner.Id)
        {
            return [];
        }

        Func<List<Code>>[] sources = [FromDescription, FromHolderNamedAfterIt, FromConstantsNamedAfterIt, FromOtherStatuses];
        var codes = sources.Select(source => source()).FirstOrDefault(found => found.Count > 0) ?? [];
        return DemandedByCallers() is { } demanded ? [new Code(demanded, "ok"), .. codes.Select(code => code with { Label = "" })] : codes;
    }

    private List<Code> FromDescription() => DescribedCodes.In(field.Field.Type.Facets.Description, field.Name);

    // UserStatus for User.status, PayType for payType, and Status where it is the class's own or its neighbour.
    private List<Code> FromHolderNamedAfterIt()
    {
        foreach (var subject in Subjects())
        {
            var isVague = subject == field.Name.Key && field.Name.Words.Length == 1 && field.Name.Key is not ("status" or "gender" or "sex");
            var holder = index
                .HoldersBySubject[subject]
                .Where(isVague ? IsNested : IsNear)
                .Where(type => type.Name != ClassName && (type.Constants is not null || type.Fields.Count == 0))
                .MaxBy(type => CodeNames.Closeness(ClassName, type.Name));
            if (holder is not null)
            {
                return CodesOf(holder, holder.Constants?.Select(constant => constant.Name) ?? holder.Code.StaticFields.Select(one => one.Name));
            }
        }

        return [];
    }

    // STATUS_NORMAL in the class itself or in UserConstants, and USER_STATUS_NORMAL in Constants.
    private List<Code> FromConstantsNamedAfterIt()
    {
        if (!CodeNames.IsCoded(field.Name))
        {
            return [];
        }

        var own = index.Types.Lineage(ClassName).Concat(index.HoldersBySubject[owner.Subject.Last]).Select(type => (Type: type, IsOwn: true));
        var shared = index.HoldersBySubject[""].Concat(index.HoldersBySubject["common"]).Select(type => (Type: type, IsOwn: false));
        foreach (var (holder, isOwn) in own.Concat(shared).Where(pair => IsNear(pair.Type)))
        {
            var prefixes = Subjects().Where(subject => isOwn || field.Name.Words.Length > 1 || subject != field.Name.Key).ToList();
            var names = holder.Code.StaticFields.Select(constant => constant.Name).Where(name => StartsWithAny(Name.Of(name), prefixes));
            if (holder.Constants is null && CodesOf(holder, names) is { Count: > 0 } codes)
            {
                return codes;
            }
        }

        return [];
    }

    // A team whose UserStatus and TenantStatus both call the normal state "0" does so for a client's status too.
    private List<Code> FromOtherStatuses()
    {
        if (field.Name.Key != "status" || field.Type is not ScalarType { Kind: ScalarKind.String })
        {
            return [];
        }

        var normal =
            from holder in index.StatusEnums
            where IsNear(holder)
            let codes = CodesOf(holder, holder.Constants!.Select(constant => constant.Name))
            where codes.Exists(code => Name.Of(code.Label).First is "disable" or "disabled")
            from code in codes
            where Health.IsGood(code.Label) && NumberValue.Parse(code.Value.ToText()) is not null
            select code;
        return normal.DistinctBy(code => code.Value.ToText()).ToList() is [var agreed] ? [agreed] : [];
    }

    private bool IsNear(TypeDefinition holder) => CodeNames.Closeness(ClassName, holder.Name) > 0;

    private bool IsNested(TypeDefinition holder) => holder.Name.StartsWith(ClassName + "$", StringComparison.Ordinal);

    private static bool StartsWithAny(Name name, List<string> prefixes) =>
        Enumerable.Range(1, Math.Max(0, name.Words.Length - 1)).Any(length => prefixes.Contains(name.Take(length).Key));

    // if (!"0".equals(client.getStatus())) throw …
    private Value? DemandedByCallers() =>
        index
            .ChecksByOwner[ClassName]
            .Where(check => check.Field == field.Field.Name && check.IsDemand)
            .Where(_ => field.Name.Last is "status" or "state" or "flag")
            .Select(check => _folder.Fold(check.Expected)?.Constant)
            .FirstOrDefault(value => value is not null);

    /// <summary>What a holder of this field's values may be called, most exact first.</summary>
    private IEnumerable<string> Subjects()
    {
        var own = field.Name.Last == "code" && field.Name.Words.Length > 1 ? [field.Name.Key, field.Name.Key[..^4]] : new[] { field.Name.Key };
        var words = owner.Subject.Words;
        var owners = words.Select((_, start) => owner.Subject.Skip(start).Key).Concat(words.Reverse()).Append("");
        return owners.SelectMany(prefix => own.Select(name => prefix + name)).Distinct();
    }

    private List<Code> CodesOf(TypeDefinition holder, IEnumerable<string> names)
    {
        var codes = new List<Code>();
        var isText = field.Type is ScalarType { Kind: ScalarKind.String };
        foreach (var (ordinal, name) in names.Index())
        {
            var constant = _folder.StaticField(holder.Name, name) ?? new FoldedValue();
            var value = ConstantParts.CodeOf(constant, field.Name);
            if (holder.Constants is not null && (value is null || (!isText && NumberValue.Parse(value.ToText()) is null)))
            {
                value = isText ? name : (Value)ordinal;
            }

            if (value is not null)
            {
                codes.Add(new Code(value, $"{name} {ConstantParts.TextOf(constant, value)?.ToText()}"));
            }
        }

        return codes;
    }
}
