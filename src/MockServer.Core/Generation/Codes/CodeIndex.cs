using MockServer.Core.Types;
using MockServer.Core.Types.Java;

namespace MockServer.Core.Generation.Codes;

/// <summary>Where in a catalog's classes to look for codes. Each part is built on first use, since a Boot jar has many classes.</summary>
internal sealed class CodeIndex(TypeCatalog types)
{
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
        field ??= [.. Sorted.Where(IsSerializable).Select(type => type.Name).DistinctBy(name => name[..(name.LastIndexOf('.') + 1)])];

    public ILookup<string, FieldCheck> ChecksByOwner => field ??= Sorted.SelectMany(type => type.Code.Checks).ToLookup(check => check.Owner);

    public ILookup<string?, (string Owner, MethodCode Method)> MethodsByResult =>
        field ??= Sorted.SelectMany(type => type.Code.Methods.Select(method => (type.Name, method))).ToLookup(pair => pair.method.ResultClass);

    // So that the order in which jars arrive changes nothing.
    private IReadOnlyList<TypeDefinition> Sorted => field ??= [.. types.All.OrderBy(type => type.Name, StringComparer.Ordinal)];

    private IEnumerable<TypeDefinition> Holders => Sorted.Where(type => type.Code.StaticFields.Count > 0);

    private static bool IsSerializable(TypeDefinition type) => type.Supertypes.Any(super => super is NamedType { Name: "java.io.Serializable" });
}
