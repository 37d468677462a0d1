using System.Text.RegularExpressions;
using MockServer.Core.Contracts.Spring;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;

namespace MockServer.Importers.Jars;

/// <summary>Tells a jar's services from its other interfaces. This decides only what is listed: every interface is answered.</summary>
internal static partial class ServiceFinder
{
    /// <param name="types">Those of the files, in their order, and then the libraries'.</param>
    public static HashSet<string> Find(IReadOnlyList<ClassFile> files, IReadOnlyList<TypeDefinition> types)
    {
        var ownPackages = files.Where(file => !file.IsNested).Select(file => file.Organization).ToHashSet();
        var candidates = files
            .Zip(types)
            .Where(pair =>
                pair.First.Self.IsAny(Access.Interface) && pair.First.Self.IsAny(Access.Public) && ownPackages.Contains(pair.First.Organization)
            )
            .Select(pair => pair.Second)
            .Where(type => type.TypeParameters.Count == 0 && (type.Operations.Count > 0 || type.Supertypes.Any(IsOwnInterface)))
            .ToList();

        // An interface that is passed around, or that enums implement, is data.
        var data = candidates
            .SelectMany(type => type.Operations)
            .SelectMany(method => method.Parameters.Select(parameter => parameter.Type).Append(method.Result))
            .Concat(types.SelectMany(type => type.Constants is null ? type.Fields.Select(field => field.Type) : type.Supertypes))
            .SelectMany(NamesIn)
            .ToHashSet();
        var clients = candidates.Where(WebClass.IsDeclared).ToList();
        var httpOnly = clients
            .Select(type => type.Name)
            .Concat(clients.SelectMany(type => type.Supertypes).OfType<NamedType>().Select(type => type.Name));
        var services = candidates.Select(type => type.Name).Except(httpOnly).Where(name => !data.Contains(name) || ServiceName().IsMatch(name));
        var interfaces = types.Where(type => type is { IsAbstract: true, Fields.Count: 0 }).Select(type => type.Name).ToHashSet();
        return [.. services, .. files.SelectMany(MarkedForDubbo).Where(name => interfaces.Contains(name) && !JdkTypes.IsJdk(name))];
    }

    public static bool IsProvider(ClassFile file) => file.Self.Annotations.Any(annotation => annotation.IsDubbos("Service"));

    private static bool IsOwnInterface(TypeRef type) => type is NamedType named && !JdkTypes.IsJdk(named.Name);

    /// <summary>The interfaces that a class provides or consumes.</summary>
    public static IEnumerable<string> MarkedForDubbo(ClassFile file)
    {
        var referenced = file.Code.References.Select(reference => reference.Service);
        return IsProvider(file) ? referenced.Concat(file.Supertypes.Skip(1)) : referenced;
    }

    private static IEnumerable<string> NamesIn(TypeRef type) =>
        type switch
        {
            NamedType named => named.Arguments.SelectMany(NamesIn).Append(named.Name),
            ListType list => NamesIn(list.Item),
            MapType map => NamesIn(map.Item),
            _ => [],
        };

    [GeneratedRegex(@"(Service|Facade|Api|API|Provider|Rpc|Remote|Client|Gateway)(V[0-9]+)?\z")]
    private static partial Regex ServiceName();
}
