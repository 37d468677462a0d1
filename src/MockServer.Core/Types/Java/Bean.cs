using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Core.Types.Java;

/// <summary>A class's getters and setters, inherited ones included, and the fields behind them.</summary>
public sealed class Bean
{
    private static readonly ConditionalWeakTable<TypeCatalog, ConcurrentDictionary<string, Bean>> OfCatalog = [];
    private readonly TypeCatalog _types;
    private readonly List<TypeDefinition> _lineage;
    private readonly ConcurrentDictionary<BeanMember, string?> _fields = new(ReferenceEqualityComparer.Instance);

    private Bean(string className, TypeCatalog types)
    {
        _types = types;
        _lineage = types.Lineage(className);
        Members = [.. _lineage.SelectMany(type => type.BeanMembers)];
    }

    /// <summary>The class's own first. A method that is overridden is here twice.</summary>
    public IReadOnlyList<BeanMember> Members { get; }

    /// <summary>Null if no contract defines the class.</summary>
    public static Bean? Of(string className, TypeCatalog types) =>
        types.Find(className) is null ? null : OfCatalog.GetOrCreateValue(types).GetOrAdd(className, name => new Bean(name, types));

    /// <summary>The field that a member reads or writes: as its bytecode says, else as its name does. Null for one that computes its value.</summary>
    public string? FieldBehind(BeanMember member) => _fields.GetOrAdd(member, _ => FieldInCode(member) ?? FieldByName(member));

    /// <summary>
    /// What a getter returns for an object: its field, a constant, or one field compared with a constant. Null if it does anything else.
    /// </summary>
    public Typed? Read(BeanMember getter, TypedObject instance)
    {
        if (FieldBehind(getter) is { } field)
        {
            var declared = _types.ShapeOf(new NamedType(instance.ClassName))?.Find(field)?.Type ?? AnyType.Instance;
            return instance[field] ?? Typed.DefaultOf(declared);
        }

        var checks = _lineage.SelectMany(type => type.Code.Checks).Where(check => check.Method == getter.Name).ToList();
        if (getter.ReturnsBoolean && checks is [{ IfEqual: Verdict.ReturnsTrue or Verdict.ReturnsFalse } only])
        {
            return Compare(only, instance);
        }

        var result = CodeOf(getter)?.Result;
        if (result is not Literal { Value: var constant })
        {
            return null;
        }

        var value = getter.ReturnsBoolean ? constant.ToText() is "1" or "true" : constant;
        return TypeBinder.Bind(new Node(value), AnyType.Instance, _types, TimeZoneInfo.Utc, new Problems());
    }

    /// <summary>What a field or a getter holds in one constant of this enum; null if its bytecode does not tell.</summary>
    public Value? Read(BeanMember member, TypedEnum constant)
    {
        var folder = new ConstantFolder(_types);
        if (FieldBehind(member) is { } field)
        {
            return folder.StaticField(constant.ClassName, constant.Name)?.Fields.GetValueOrDefault(field)?.Plain;
        }

        var receiver = new FieldRead(new MemberName(constant.ClassName, constant.Name, ""), target: null);
        return folder.Fold(new MethodCall(new MemberName(constant.ClassName, member.Name, member.Descriptor), Dispatch.Virtual, [receiver]))?.Plain;
    }

    private TypedScalar? Compare(FieldCheck check, TypedObject instance)
    {
        var actual = instance[check.Field] switch
        {
            TypedScalar scalar => scalar.Value,
            TypedEnum constant => constant.Name,
            _ => null,
        };
        if (actual is null || new ConstantFolder(_types).Fold(check.Expected)?.Plain is not { } expected)
        {
            return null;
        }

        var isEqual = actual.ToText() == expected.ToText();
        return new TypedScalar(ScalarKind.Boolean, check.IfEqual == Verdict.ReturnsTrue ? isEqual : !isEqual);
    }

    private MethodCode? CodeOf(BeanMember member)
    {
        var name = member.Kind == BeanMemberKind.CreatorParameter ? MethodCode.Constructor : member.Name;
        return _lineage.SelectMany(type => type.Code.Methods).FirstOrDefault(method => method.Name == name && method.Descriptor == member.Descriptor);
    }

    private string? FieldInCode(BeanMember member)
    {
        if (member.Kind == BeanMemberKind.Field || CodeOf(member) is not { } code)
        {
            return null;
        }

        if (member.Kind == BeanMemberKind.Getter)
        {
            return code.Result is FieldRead { Target: Argument { Index: 0 } } read ? read.Member.Name : null;
        }

        // The object itself is argument 0.
        var writes = code.Effects.OfType<FieldWrite>().Where(write => write.Target is Argument { Index: 0 });
        return writes.FirstOrDefault(write => (write.Value as Argument)?.Index == member.Index + 1)?.Member.Name;
    }

    private string? FieldByName(BeanMember member)
    {
        if (member.Kind == BeanMemberKind.Field)
        {
            return member.Name;
        }

        var stem = member.Stem ?? member.Name;
        var fields = _lineage.SelectMany(type => type.Fields).Select(field => field.Name).ToList();
        string[] spellings = [stem, "is" + stem, "m" + stem];
        return spellings
            .Select(spelling => fields.Find(field => field.Replace("_", "").Equals(spelling.Replace("_", ""), StringComparison.OrdinalIgnoreCase)))
            .FirstOrDefault(field => field is not null);
    }
}
