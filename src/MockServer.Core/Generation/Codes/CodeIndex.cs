using System.Collections.Concurrent;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;

namespace MockServer.Core.Generation.Codes;

/// <summary>Where in a catalog's classes to look for codes. Each part is built on first use, since a Boot jar has many classes.</summary>
/// <param name="unread">The classes of libraries that it reads too.</param>
internal sealed class CodeIndex(TypeCatalog types, IEnumerable<UnreadType> unread)
{
    private readonly ConcurrentDictionary<string, CodeIndex> _byOrganization = new();

    public TypeCatalog Types => types;

    /// <summary>Enums and classes of constants, by what their names say that they are about.</summary>
    public ILookup<string, TypeDefinition> HoldersBySubject => field ??= Holders.ToLookup(type => CodeNames.SubjectOf(type.Name).Key);

    /// <summary>The classes that have a constant such as <c>SUCCESS</c>.</summary>
    public IReadOnlyList<TypeDefinition> SuccessHolders =>
        field ??= [.. Holders.Where(type => type.Code.StaticFields.Any(constant => CodeNames.IsSuccessConstant(constant.Name)))];

    public IReadOnlyList<TypeDefinition> StatusEnums =>
        field ??= [.. Holders.Where(type => type.Constants is not null && CodeNames.SubjectOf(type.Name).Last == "status")];

    /// <summary>One class of each package that has any which declares itself <c>Serializable</c>.</summary>
    public IReadOnlyList<string> Serializables =>
        field ??=
        [
            .. Sorted
                .Where(IsSerializable)
                .Select(type => type.Name)
                .Concat(unread.Where(type => type.Supertypes.Contains(JdkTypes.Serializable)).Select(type => type.Name))
                .DistinctBy(name => name[..(name.LastIndexOf('.') + 1)]),
        ];

    public ILookup<string, FieldCheck> ChecksByOwner => field ??= Sorted.SelectMany(type => type.Code.Checks).ToLookup(check => check.Owner);

    public ILookup<string?, (string Owner, MethodCode Method)> MethodsByResult =>
        field ??= Sorted.SelectMany(type => type.Code.Methods.Select(method => (type.Name, method))).ToLookup(pair => pair.method.ResultClass);

    // So that the order in which jars arrive changes nothing.
    private IReadOnlyList<TypeDefinition> Sorted =>
        field ??= [.. types.All.Concat(HoldersInLibraries).OrderBy(type => type.Name, StringComparer.Ordinal)];

    private IEnumerable<TypeDefinition> HoldersInLibraries =>
        unread.Where(type => type.MayHoldCodes).Select(type => type.Read()).OfType<TypeDefinition>();

    private IEnumerable<TypeDefinition> Holders => Sorted.Where(type => type.Code.StaticFields.Count > 0);

    /// <summary>The index to use for a class. Its codes are only ever in its own organization, so no other library is read.</summary>
    public CodeIndex Near(string className) =>
        _byOrganization.GetOrAdd(JavaTypeNames.OrganizationOf(className), organization =>
        {
            var prefix = organization + ".";
            var near = types.Unread.Where(type => type.Name.StartsWith(prefix, StringComparison.Ordinal)).ToList();
            return near.Count == 0 ? this : new CodeIndex(types, near);
        });

    private static bool IsSerializable(TypeDefinition type) => type.Supertypes.Any(super => super is NamedType { Name: JdkTypes.Serializable });
}
