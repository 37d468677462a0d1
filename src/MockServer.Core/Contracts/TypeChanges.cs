using MockServer.Core.Types;
using MockServer.Core.Types.Protobuf;
using MockServer.Core.Values;

namespace MockServer.Core.Contracts;

/// <summary>Which way a value travels. A request may come to allow more, and a reply to give less.</summary>
internal enum Flow
{
    Request,
    Reply,
}

/// <summary>What differs between two versions of a type.</summary>
internal sealed class TypeChanges(TypeSystem system, TypeCatalog before, TypeCatalog after, List<ContractChange> found)
{
    // A generic class can name an ever larger use of itself.
    private const int MaxDepth = 40;
    private const int MaxCompared = 100_000;

    private readonly HashSet<(NamedType Old, NamedType New, Flow Flow)> _compared = [];
    private int _depth;

    private bool IsSchema => system == TypeSystem.JsonSchema;

    public void CompareDefinition(string name)
    {
        if (after.Find(name) is null)
        {
            found.Add(new(name, "removed", IsBreaking: true));
            return;
        }

        Compare(new NamedType(name), new NamedType(name), name, Flow.Reply);
    }

    /// <summary>A field or parameter, which either version may lack.</summary>
    public void CompareMember(TypeRef? old, TypeRef? current, string path, Flow flow)
    {
        if (old is null)
        {
            var isNeeded = flow == Flow.Request && current!.Facets.IsRequired;
            found.Add(new(path, isNeeded ? "added, and required" : "added", isNeeded));
        }
        else if (current is null)
        {
            found.Add(new(path, "removed", IsBreaking: flow == Flow.Reply || !IsSchema));
        }
        else
        {
            Compare(old, current, path, flow);
        }
    }

    public void Compare(TypeRef old, TypeRef current, string path, Flow flow)
    {
        if (_depth > MaxDepth || _compared.Count > MaxCompared)
        {
            return;
        }

        _depth++;
        CompareFlags(old.Facets, current.Facets, path, flow);
        CompareLimits(FacetWords.LimitsOf(old.Facets), FacetWords.LimitsOf(current.Facets), path, flow);
        CompareKinds(before.Resolve(old), after.Resolve(current), path, flow);
        _depth--;
    }

    private static (bool AllowsMore, bool AllowsLess) EffectOf(string limit, Value? old, Value? current)
    {
        var isUpper = limit.Contains("max", StringComparison.OrdinalIgnoreCase);
        var isLower = limit.Contains("min", StringComparison.OrdinalIgnoreCase);
        return (old, current) switch
        {
            (null, _) => (false, true),
            (_, null) => (true, false),
            (ListValue was, ListValue now) => (!ValueComparison.Includes(was, now), !ValueComparison.Includes(now, was)),
            (NumberValue was, NumberValue now) when isUpper => (now.Compare(was) > 0, now.Compare(was) < 0),
            (NumberValue was, NumberValue now) when isLower => (now.Compare(was) < 0, now.Compare(was) > 0),
            _ => (true, true),
        };
    }

    private static bool IsSameOnWire(ProtoField old, ProtoField current) => old.Number == current.Number && old.Encoding == current.Encoding;

    private void CompareKinds(TypeRef old, TypeRef current, string path, Flow flow)
    {
        switch (old, current)
        {
            case (AnyType, AnyType) or (VoidType, VoidType):
            case (ScalarType was, ScalarType now) when was.Kind == now.Kind && was.IsPrimitive == now.IsPrimitive:
                break;
            case (ListType was, ListType now) when IsSchema || was.ClassName == now.ClassName:
                Compare(was.Item, now.Item, path + "[*]", flow);
                break;
            case (MapType was, MapType now):
                CompareKinds(before.Resolve(was.Key), after.Resolve(now.Key), path + " (its keys)", flow);
                Compare(was.Item, now.Item, path + ".*", flow);
                break;
            case (UnionType was, UnionType now):
                CompareBranches(was.Branches, now.Branches, path, flow);
                break;

            // Only Java sends the name of a class.
            case (NamedType was, NamedType now) when system != TypeSystem.Java || was.Name == now.Name:
                CompareNamed(was, now, path, flow);
                break;
            default:
                var isSafe = IsSchema && (flow == Flow.Request ? Covers(current, old) : Covers(old, current));
                found.Add(new(path, $"changed from {Describe(old)} to {Describe(current)}", !isSafe));
                break;
        }

        static bool Covers(TypeRef wide, TypeRef narrow) =>
            wide is AnyType || (wide, narrow) is (ScalarType { Kind: ScalarKind.Long or ScalarKind.Double }, ScalarType { Kind: ScalarKind.Int });
    }

    private string Describe(TypeRef type) =>
        (system, type) switch
        {
            (TypeSystem.Java, _) or (TypeSystem.Protobuf, NamedType) => type.ToString(),
            (_, ScalarType scalar) => scalar.Kind.Name(),
            _ => FacetWords.KindOf(type),
        };

    private void CompareBranches(IReadOnlyList<TypeRef> old, IReadOnlyList<TypeRef> current, string path, Flow flow)
    {
        if (old.Count != current.Count)
        {
            found.Add(new(path, $"changed from {old.Count} to {current.Count} alternatives", (current.Count < old.Count) == (flow == Flow.Request)));
        }

        foreach (var (index, branch) in old.Index())
        {
            var namesake = current.FirstOrDefault(other => branch is NamedType named && (other as NamedType)?.Name == named.Name);
            if ((namesake ?? (old.Count == current.Count ? current[index] : null)) is { } counterpart)
            {
                Compare(branch, counterpart, path, flow);
            }
        }
    }

    private void CompareNamed(NamedType old, NamedType current, string path, Flow flow)
    {
        if (!_compared.Add((old, current, flow)) || before.ShapeOf(old) is not { } was)
        {
            return;
        }

        if (after.ShapeOf(current) is not { } now)
        {
            found.Add(new(path, $"{current.Name} is no longer defined", IsBreaking: true));
            return;
        }

        CompareConstants(was.Definition.Constants ?? [], now.Definition.Constants ?? [], path, flow);
        foreach (var name in was.Fields.Concat(now.Fields).Select(field => field.Name).Distinct())
        {
            var (oldField, newField) = (was.Find(name), now.Find(name));
            if ((oldField?.Proto, newField?.Proto) is ({ } oldWire, { } newWire) && !IsSameOnWire(oldWire, newWire))
            {
                var change = $"changed from {oldWire.Encoding.Name()} = {oldWire.Number} to {newWire.Encoding.Name()} = {newWire.Number}";
                found.Add(new($"{path}.{name}", change, IsBreaking: true));
            }
            else
            {
                CompareMember(oldField?.Type, newField?.Type, $"{path}.{name}", flow);
            }
        }
    }

    private void CompareConstants(IReadOnlyList<EnumConstant> old, IReadOnlyList<EnumConstant> current, string path, Flow flow)
    {
        foreach (var constant in old)
        {
            if (current.FirstOrDefault(other => other.Name == constant.Name) is not { } now)
            {
                found.Add(new(path, $"the constant {constant.Name} was removed", IsBreaking: true));
            }
            else if (system == TypeSystem.Protobuf && now.Number != constant.Number)
            {
                found.Add(new(path, $"the constant {constant.Name} changed from {constant.Number} to {now.Number}", IsBreaking: true));
            }
        }

        // A Java consumer throws on a constant that it does not know; protobuf keeps its number.
        var breaks = flow == Flow.Reply && system != TypeSystem.Protobuf;
        var added = current.ExceptBy(old.Select(constant => constant.Name), constant => constant.Name);
        found.AddRange(added.Select(constant => new ContractChange(path, $"the constant {constant.Name} was added", breaks)));
    }

    private void CompareFlags(Facets old, Facets current, string path, Flow flow)
    {
        if (old.IsRequired != current.IsRequired)
        {
            found.Add(new(path, current.IsRequired ? "now required" : "no longer required", current.IsRequired == (flow == Flow.Request)));
        }

        if (old.IsNullable != current.IsNullable)
        {
            found.Add(new(path, current.IsNullable ? "may now be null" : "may no longer be null", current.IsNullable == (flow == Flow.Reply)));
        }
    }

    private void CompareLimits(MapValue old, MapValue current, string path, Flow flow)
    {
        foreach (var limit in old.Members.Concat(current.Members).Select(member => member.Name).Distinct())
        {
            var (was, now) = (old[limit], current[limit]);
            var (allowsMore, allowsLess) = ValueComparison.Equal(was, now ?? Value.Null) ? default : EffectOf(limit, was, now);
            if (allowsMore || allowsLess)
            {
                var change = $"{limit} changed from {was?.ToExcerpt() ?? "none"} to {now?.ToExcerpt() ?? "none"}";
                found.Add(new(path, change, flow == Flow.Request ? allowsLess : allowsMore));
            }
        }
    }
}
