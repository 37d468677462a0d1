using MockServer.Core;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Importers.Tests;

/// <summary>The libraries of a Spring Boot jar stay packed, and give the same answers as jars that were read whole.</summary>
public sealed class BootJarTests : IDisposable
{
    private const string Order = "com.acme.shop.model.Order";

    private readonly TempFolder _cache = new();

    public void Dispose() => _cache.Dispose();

    [Fact]
    public async Task Read_ALibraryOfAnotherOrganization_IsLeftUnreadAndStillFound()
    {
        var boot = await BootAsync("factory/", Load.ShopJar);

        Assert.DoesNotContain(boot.Types, type => type.Name == Order);
        Assert.Equal(FieldsOfOrder(Load.Shop), FieldsOfOrder(boot));
    }

    [Fact]
    public async Task Generate_AnInterfaceOfAnUnreadLibrary_AnswersAsFromItsOwnJar()
    {
        static string Answer(Contract jar) =>
            new Mock(jar)
                .Reply(new RpcCall(Protocol.Dubbo, Transport.Dubbo, "com.acme.shop.OrderService", "getOrder") { Arguments = new ListValue([7]) })
                .Body!.At("status")!;

        var status = Answer(await BootAsync("factory/", Load.ShopJar));

        Assert.NotNull(status);
        Assert.Equal(Answer(Load.Shop), status);
    }

    [Fact]
    public async Task Read_ASubclassInAnUnreadLibrary_StandsForItsSuperclass()
    {
        static IEnumerable<string> Subtypes(Contract jar) =>
            Load.Types(jar).ConcreteSubtypes("com.acme.shop.common.BaseEntity").Select(type => type.Name);

        Assert.NotEmpty(Subtypes(Load.Shop));
        Assert.Equal(Subtypes(Load.Shop), Subtypes(await BootAsync("factory/", Load.ShopJar)));
    }

    [Fact]
    public async Task Generate_AnEnvelopeWhoseCodesAreInAnUnreadLibrary_HasItsOwnSuccess()
    {
        var boot = await BootAsync("factory/", await JarAsync("agreeing/"));
        var service = boot.UnreadTypes.Single(type => type.Name.EndsWith(".Api", StringComparison.Ordinal)).Name;

        var reply = new Mock(boot).Reply(new RpcCall(Protocol.Dubbo, Transport.Dubbo, service, "get"));

        Assert.Equal("000000", reply.Body!.At("code"));
    }

    [Fact]
    public async Task Read_AReferencedInterfaceOfAnotherOrganization_IsListedAsAService()
    {
        var boot = await BootAsync("casts/app", await JarAsync("casts/api"));

        Assert.Contains("casts.api.Api", Load.Types(boot).Services.Select(service => service.Name));
    }

    [Fact]
    public async Task Read_ALibraryWithReferences_IsReadWholeAndNotCached()
    {
        var boot = await BootAsync("factory/", await JarAsync("casts/app"));

        Assert.Contains(boot.Types, type => type.Code.References.Count > 0);
        Assert.Empty(Directory.GetFiles(_cache.Path));
    }

    [Fact]
    public async Task Read_ALibraryThatHasBeenSeen_IsNotUnpacked()
    {
        var tooLittleToUnpackIt = Limits.Default with { MaxUnpackedSize = Load.ShopJar.Length + (await JarAsync("factory/")).Length * 3 };
        Assert.Contains("max-unpacked-size", Load.Errors("app.jar", await PackAsync("factory/", Load.ShopJar), tooLittleToUnpackIt));
        await BootAsync("factory/", Load.ShopJar);

        var again = await BootAsync("factory/", Load.ShopJar, tooLittleToUnpackIt);

        Assert.Contains(again.UnreadTypes, type => type.Name == Order);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    [InlineData(100)]
    public async Task Read_ACacheFileThatIsCutShort_IsMadeAgain(int length)
    {
        await BootAsync("factory/", Load.ShopJar);
        var file = Assert.Single(Directory.GetFiles(_cache.Path));
        var whole = File.ReadAllBytes(file);
        File.WriteAllBytes(file, whole[..length]);

        var boot = await BootAsync("factory/", Load.ShopJar);

        Assert.Equal(FieldsOfOrder(Load.Shop), FieldsOfOrder(boot));
        Assert.Equal(whole, File.ReadAllBytes(file));
    }

    [Fact]
    public async Task Read_ACacheFolderThatCannotBeMade_StillReadsTheJar()
    {
        var inTheWay = _cache.Write("file", "");

        var boot = ContractReader.Read("app.jar", await PackAsync("factory/", Load.ShopJar), IContractFiles.None, Limits.Default, new(), inTheWay);

        Assert.Equal(FieldsOfOrder(Load.Shop), FieldsOfOrder(boot!));
    }

    private static List<string> FieldsOfOrder(Contract jar) =>
        [.. Load.Types(jar).ShapeOf(new NamedType(Order))!.Fields.Select(field => $"{field.Type} {field.Name}")];

    private static async Task<IEnumerable<(string Name, byte[] Bytes)>> ClassesAsync(string prefix) =>
        (await Habits.ClassesAsync()).Where(entry => entry.Name.StartsWith(prefix, StringComparison.Ordinal));

    private static async Task<byte[]> JarAsync(string prefix) => Load.Zip(await ClassesAsync(prefix));

    private static async Task<byte[]> PackAsync(string own, byte[] library) =>
        Load.Zip([.. (await ClassesAsync(own)).Select(entry => ("BOOT-INF/classes/" + entry.Name, entry.Bytes)), ("BOOT-INF/lib/a.jar", library)]);

    private async Task<Contract> BootAsync(string own, byte[] library, Limits? limits = null)
    {
        var problems = new Problems();
        var jar = await PackAsync(own, library);
        var contract = ContractReader.Read("app.jar", jar, IContractFiles.None, limits ?? Limits.Default, problems, _cache.Path);
        Assert.Empty(problems.Errors);
        return contract!;
    }
}
