using MockServer.Core.Generation.Agreement;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;

namespace MockServer.Core.Generation.Makers;

/// <summary>Why a value is left null. Makers and gaps both ask here, so no null goes unexplained.</summary>
internal static class Obstacles
{
    public const string AddItsJar = "add its jar, or name it in the setting classpath";
    private const string GiveInRule = "give it in a rule, with $type";

    /// <summary>What stands in the way, and what to add; null if the value can be made.</summary>
    /// <param name="name">Of the field that holds it.</param>
    public static string? To(TypeRef declared, Name name, MakerFactory factory)
    {
        var types = factory.Types;
        var type = types.Resolve(declared);
        if (factory.Protocol != Protocol.Dubbo)
        {
            return type switch
            {
                NamedType { Name: "google.protobuf.Any" } => "a google.protobuf.Any may hold any message; give it in a rule, with @type",
                NamedType named when types.Find(named.Name) is null => $"no contract defines {named.Name}; add the file that does",
                _ => null,
            };
        }

        var className = JavaTypeNames.Erase(declared is AnyType { CastTo: { } cast } ? cast : declared);
        return type switch
        {
            _ when className is "java.util.Optional" or "java.util.EnumSet" or "java.util.EnumMap" =>
                $"Hessian cannot read a {className}, and would fail the whole reply; if the consumer can, give it in a rule",
            _ when IsOpaque(className, types) => $"{className} has a serialized form of its own, which cannot be made from its fields; {GiveInRule}",

            // The caller will cast a payload whose class is unknown, and only null survives every cast.
            AnyType when Layout.IsPayloadName(name) =>
                $"its type is not declared; add the application's own jar, whose casts tell it, or {GiveInRule}",
            NamedType named when types.Find(named.Name) is null => Missing(named.Name),
            NamedType named when types.Find(named.Name) is { IsAbstract: true } && factory.SubtypesOf(named.Name).Count == 0 =>
                $"{named.Name} is abstract, and no contract has a subclass of it; add the jar of one",
            _ => null,
        };
    }

    /// <summary>Whether Hessian refuses the class. An API with no <c>Serializable</c> class at all is not sent by Hessian.</summary>
    public static bool IsUnserializable(Layout layout, MakerFactory factory)
    {
        var name = layout.Type.Name;
        var isKnown = layout.Shape is { MissingSupertypes.Count: 0, Definition.IsAbstract: false } && LibraryTypes.Find(name) is null;
        return isKnown && !factory.Types.IsSubtype(name, JdkTypes.Serializable) && factory.HasSerializableNear(name);
    }

    /// <summary>The class for which a real provider has to leave this field null; null if it can be sent. A payload is never given up.</summary>
    public static string? UnserializableIn(NamedField field, Layout owner, MakerFactory factory)
    {
        if (factory.Protocol != Protocol.Dubbo || field == owner.Payload || field == owner.Items)
        {
            return null;
        }

        var held = factory.LayoutOf((field.Type as ListType)?.Item ?? field.Type);
        var isRefused = held is not null && factory.Types.IsSubtype(owner.Type.Name, JdkTypes.Serializable) && IsUnserializable(held, factory);
        return isRefused ? held!.Type.Name : null;
    }

    public static bool IsOpaque(string className, TypeCatalog types) =>
        LibraryTypes.IsOpaque(className) || types.Lineage(className).Any(type => type.Code.HasOwnSerialForm);

    private static string Missing(string className) =>
        JdkTypes.IsJdk(className) ? $"no data is generated for {className}; {GiveInRule}" : $"no contract defines {className}; {AddItsJar}";
}
