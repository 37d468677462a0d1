using System.Collections.Frozen;
using MockServer.Core.Values;

namespace MockServer.Core.Types.Java;

/// <summary>
/// Libraries' classes that APIs return and API jars never hold. Each lists the fields that carry its data.
/// A loaded jar of the library defines the class instead, but only these fields are generated: the others are the library's settings.
/// </summary>
public static class LibraryTypes
{
    public const string SpringData = "org.springframework.data.domain.";
    private const string PageHelper = "com.github.pagehelper.";
    private const string MyBatisPage = "com.baomidou.mybatisplus.core.metadata.IPage";
    private const string Tuples = "org.apache.commons.lang3.tuple.";

    private static readonly TypeVariable Item = new("T", AnyType.Instance);
    private static readonly ListType Items = new(Item);

    private static readonly FrozenDictionary<string, TypeDefinition> Known = new[]
    {
        Generic(PageHelper + "Page", Items),
        Generic(PageHelper + "PageSerializable", null, [.. Fields("long", "total"), new("list", Items)]),
        Generic(PageHelper + "PageInfo", OfItem(PageHelper + "PageSerializable"), PageInfoFields()),
        Generic(MyBatisPage, null) with
        {
            IsAbstract = true,
        },
        Generic("com.baomidou.mybatisplus.extension.plugins.pagination.Page", OfItem(MyBatisPage), MyBatisPageFields()),
        Generic("com.baomidou.mybatisplus.plugins.Page", null, [new("records", Items), .. Fields("int", "total size pages current")]),
        Generic(SpringData + "Slice", null) with
        {
            IsAbstract = true,
        },
        Generic(SpringData + "Page", OfItem(SpringData + "Slice")) with
        {
            IsAbstract = true,
        },
        Generic(SpringData + "PageImpl", OfItem(SpringData + "Page"), [.. SpringChunkFields(), .. Fields("long", "total")]),
        Generic(SpringData + "SliceImpl", OfItem(SpringData + "Slice"), [.. SpringChunkFields(), .. Fields("boolean", "hasNext")]),
        new(SpringData + "Pageable") { IsAbstract = true },
        new(SpringData + "PageRequest")
        {
            Supertypes = [new NamedType(SpringData + "Pageable")],

            // Spring Data 3.1 renamed the two numbers. A consumer skips the pair that its version lacks.
            Fields = [.. Fields("int", "page size pageNumber pageSize"), new("sort", new NamedType(SpringData + "Sort"))],
        },
        new(SpringData + "Sort") { Fields = [Fixed("orders", new ListType(AnyType.Instance), ListValue.Empty)] },
    }.ToFrozenDictionary(type => type.Name);

    private static readonly FrozenDictionary<string, string> Implementations = new Dictionary<string, string>
    {
        [MyBatisPage] = "com.baomidou.mybatisplus.extension.plugins.pagination.Page",
        [SpringData + "Page"] = SpringData + "PageImpl",
        [SpringData + "Slice"] = SpringData + "SliceImpl",
        [SpringData + "Pageable"] = SpringData + "PageRequest",
        [Tuples + "Pair"] = Tuples + "ImmutablePair",
        [Tuples + "Triple"] = Tuples + "ImmutableTriple",
    }.ToFrozenDictionary();

    // Their state is in transient fields, or in classes that replace themselves when they are written.
    private static readonly string[] OpaquePackages = ["org.joda.time.", "com.google.common."];

    public static IEnumerable<TypeDefinition> All => Known.Values;

    public static TypeDefinition? Find(string name) => Known.GetValueOrDefault(name);

    /// <summary>The class that providers send for a library's abstract type.</summary>
    public static string? ImplementationOf(string name) => Implementations.GetValueOrDefault(name);

    /// <summary>Whether a value that is made field by field would fail in the consumer.</summary>
    public static bool IsOpaque(string name) => Array.Exists(OpaquePackages, package => name.StartsWith(package, StringComparison.Ordinal));

    private static TypeDefinition Generic(string name, TypeRef? supertype, params Field[] fields) =>
        new(name)
        {
            TypeParameters = [Item.Name],
            Supertypes = supertype is null ? [] : [supertype],
            Fields = fields,
        };

    private static NamedType OfItem(string name) => new(name, [Item]);

    private static IEnumerable<Field> Fields(string type, string names) =>
        names.Split(' ').Select(name => new Field(name, JavaTypeNames.Parse(type)));

    private static Field Fixed(string name, TypeRef type, Value value) => new(name, type with { Facets = new Facets { Example = value } });

    private static Field[] PageInfoFields() =>
        [
            .. Fields("int", "pageNum pageSize size startRow endRow pages prePage nextPage navigatePages navigateFirstPage navigateLastPage"),
            .. Fields("boolean", "isFirstPage isLastPage hasPreviousPage hasNextPage"),
            .. Fields("int[]", "navigatepageNums"),
        ];

    private static Field[] MyBatisPageFields() =>
        [
            new("records", Items),
            .. Fields("long", "total size current"),
            Fixed("orders", new ListType(AnyType.Instance), ListValue.Empty),
            Fixed("searchCount", JavaTypeNames.Parse("boolean"), true),
            Fixed("optimizeCountSql", JavaTypeNames.Parse("boolean"), true),
        ];

    private static Field[] SpringChunkFields() => [new("content", Items), new("pageable", new NamedType(SpringData + "Pageable"))];
}
