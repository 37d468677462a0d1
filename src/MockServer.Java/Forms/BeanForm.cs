using MockServer.Core;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;

namespace MockServer.Java.Forms;

/// <summary>
/// Objects by their properties, as Dubbo's <c>PojoUtils</c> names them for generic calls and telnet: <c>isSuccess()</c> gives <c>success</c>,
/// and <c>getURL()</c> gives <c>uRL</c>.
/// </summary>
public static class BeanForm
{
    /// <summary>The same value, in which each object has its getters and public fields in place of its fields.</summary>
    public static Typed WithPropertyNames(Typed value, TypeCatalog types, Limits limits) => Rename(value, types, new GraphRewrite(limits));

    /// <summary>The field that a caller's key sets, through a setter or as the opposite of a getter; null if there is none.</summary>
    internal static string? FieldOf(string key, string className, TypeCatalog types)
    {
        var bean = Bean.Of(className, types);
        var accessors = (bean?.Members ?? []).Where(member => member.Stem is { } stem && PropertyName(stem) == PropertyName(key));
        return accessors.OrderBy(member => member.Kind != BeanMemberKind.Setter).Select(member => bean!.FieldBehind(member)).FirstOrDefault();
    }

    private static string PropertyName(string stem) => stem.Length == 0 ? stem : char.ToLowerInvariant(stem[0]) + stem[1..];

    private static Typed Rename(Typed value, TypeCatalog types, GraphRewrite graph)
    {
        Typed Inner(Typed part) => Rename(part, types, graph);
        return graph.CopyOf(value)
            ?? value switch
            {
                TypedList list => graph.List(list, list.ClassName, Inner),
                TypedMap map => graph.Map(map, map.ClassName, map.Entries.Select(entry => (Inner(entry.Key), Inner(entry.Value)))),
                TypedObject instance => graph.Object(
                    instance,
                    instance.ClassName,
                    PropertiesOf(instance, types).Select(property => (property.Name, Inner(property.Value)))
                ),
                _ => value,
            };
    }

    private static IEnumerable<(string Name, Typed Value)> PropertiesOf(TypedObject instance, TypeCatalog types)
    {
        var bean = Bean.Of(instance.ClassName, types);
        var getters = (bean?.Members ?? []).Where(member => member is { Kind: BeanMemberKind.Getter, IsPublic: true, Stem: not null }).ToList();

        // Without getters it is a record, or a class whose methods no contract tells. Its fields serve a caller better than nothing.
        if (bean is null || getters.Count == 0 || types.Find(instance.ClassName)!.IsRecord)
        {
            return instance.Fields;
        }

        var shape = types.ShapeOf(new NamedType(instance.ClassName))!;
        var publicFields = bean
            .Members.Where(member => member is { Kind: BeanMemberKind.Field, IsPublic: true })
            .Select(member => member.Name)
            .ToList();
        var properties = new List<(string Name, Typed Value)>();
        foreach (var (field, value) in instance.Fields)
        {
            var names = getters.Where(getter => bean.FieldBehind(getter) == field).Select(getter => PropertyName(getter.Stem!));
            var isSentAsItIs = publicFields.Contains(field) || shape.Find(field) is null;
            properties.AddRange(names.Concat(isSentAsItIs ? [field] : []).Select(name => (name, value)));
        }

        foreach (var getter in getters.Where(getter => bean.FieldBehind(getter) is null))
        {
            if (bean.Read(getter, instance) is { } computed)
            {
                properties.Add((PropertyName(getter.Stem!), computed));
            }
        }

        return properties.DistinctBy(property => property.Name);
    }
}
