using System.Text;
using MockServer.Core;
using MockServer.Core.Contracts;
using MockServer.Core.Types;

namespace MockServer.Importers.Tests;

public class JarTests
{
    private const string Orders = "com.acme.shop.OrderService";
    private static readonly string[] ShopServices = ["com.acme.shop.CatalogService", "com.acme.shop.CustomerService", Orders];

    [Fact]
    public void Read_ShopJar_KeepsGenericsOverloadsFuturesAndThrows()
    {
        var types = Load.Types(Load.Shop);
        var methods = types.OperationsOf(Orders)!;

        Assert.Equal(ShopServices, types.Services.Select(service => service.Name));
        Assert.Equal(
            "com.acme.shop.common.Result<com.acme.shop.common.Page<com.acme.shop.model.Order>>",
            methods["searchOrders"].Single().Result.ToString()
        );
        Assert.Equal(["long", "java.lang.String", "long,boolean"], methods["getOrder"].Select(method => string.Join(',', method.ParameterTypes)));
        Assert.Equal("com.acme.shop.model.Order", methods["getOrderAsync"].Single().Result.ToString());
        Assert.Equal(["com.acme.shop.common.PaymentException"], methods["pay"].Single().Throws);
        Assert.Equal(["CARD", "WALLET"], types.Find("com.acme.shop.model.PayChannel")!.Constants!.Select(constant => constant.Name));
        Assert.Equal(
            ["id", "createdAt", "remark", "name", "birthday", "points", "tags", "addresses"],
            types.ShapeOf(new NamedType("com.acme.shop.model.Customer"))!.Fields.Select(field => field.Name)
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("#!/bin/bash\nexec java -jar \"$0\"\n")]
    public void Read_SpringBootJar_FindsTheNestedApi(string launcher)
    {
        var own = Load.Classes(Load.ShopJar).First(entry => entry.Name.EndsWith("Money.class", StringComparison.Ordinal));
        var boot = Load.Zip(("BOOT-INF/classes/" + own.Name, own.Bytes), ("BOOT-INF/lib/shop-api.jar", Load.ShopJar), ("__MACOSX/._A.class", [1]));

        var types = Load.Types(Load.Contract("app.jar", [.. Encoding.ASCII.GetBytes(launcher), .. boot]));

        Assert.Equal(ShopServices, types.Services.Select(service => service.Name));
    }

    [Fact]
    public void Read_ApiSplitOverTwoJars_WorksInEitherOrderAndNamesWhatIsMissing()
    {
        var parts = Load.Classes(Load.ShopJar).ToLookup(entry => entry.Name.Contains("/common/"));
        var (api, common) = (Load.Contract("api.jar", Load.Zip(parts[false])), Load.Contract("common.jar", Load.Zip(parts[true])));

        Assert.Contains("com.acme.shop.common.Result", Assert.Single(new ContractSet([api]).WarningsOf(api)).Message);
        Assert.Empty(new ContractSet([api, common]).WarningsOf(api));
        Assert.All([Load.Types(api, common), Load.Types(common, api)], types =>
            Assert.NotNull(types.ShapeOf(new NamedType("com.acme.shop.model.Order"))!.Find("createdAt"))
        );
    }

    [Fact]
    public void Read_ADamagedArchive_NamesTheEntryAndTheCause()
    {
        var good = Load.Classes(Load.ShopJar)[0].Bytes;
        var flipped = Load.Zip(("a/A.class", good));
        flipped[flipped.AsSpan().IndexOf("PK\u0001\u0002"u8) + 16] ^= 1;

        Assert.Contains("cut short, corrupt or not a zip", Load.Errors("a.jar", Load.ShopJar[..^100]));
        Assert.Contains("a/A.class is not a valid class file: it is cut short at byte 50", Load.Errors("a.jar", Load.Zip(("a/A.class", good[..50]))));
        Assert.Contains("a/A.class is corrupt: its checksum", Load.Errors("a.jar", flipped));
        Assert.Contains("lib/b.jar is cut short", Load.Errors("a.jar", Load.Zip(("lib/b.jar", Load.ShopJar[..500]))));
    }

    [Fact]
    public void Read_NestedJars_ShareTheLimitOfUnpackedSize()
    {
        var good = Load.Classes(Load.ShopJar)[0].Bytes;
        var small = new Limits { MaxUnpackedSize = 100_000 };
        var half = Load.Zip(("A.class", [.. good, .. new byte[60_000]]));

        Assert.Contains(
            "c.jar!/A.class, the unpacked size is past the limit max-unpacked-size",
            Load.Errors("a.jar", Load.Zip(("b.jar", half), ("c.jar", half)), small)
        );
    }

    [Fact]
    public void Read_AFileThatIsNoContract_SaysWhatItIs()
    {
        Assert.Contains("sources jar", Load.Errors("a.jar", Load.Zip(("A.java", [1]))));
        Assert.Contains("no known format", Load.Errors("notes.txt", "hello"u8.ToArray()));
    }

    [Fact]
    public void Read_MutatedJarsAndClasses_LoadOrGiveAnError()
    {
        var random = new Random(3);
        var classes = Load.Classes(Load.ShopJar);
        var refused = 0;
        for (var i = 0; i < Mutations.Runs(3000); i++)
        {
            var isWholeJar = i % 10 == 0;
            var bytes = (isWholeJar ? Load.ShopJar : classes[random.Next(classes.Count)].Bytes).ToArray();
            for (var changes = random.Next(1, 4); changes > 0; changes--)
            {
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            }

            refused += Load.Errors("a.jar", isWholeJar ? bytes : Load.Zip(("A.class", bytes))).Length > 0 ? 1 : 0;
        }

        Assert.InRange(refused, Mutations.Runs(3000) / 10, Mutations.Runs(3000) / 10 * 9);
    }

    [Theory]
    [InlineData("2.7.23")]
    [InlineData("3.2.16")]
    [InlineData("3.3.1")]
    public void Read_ServiceDefinitions_AgreeWithTheJarExceptForLostTypeArguments(string version)
    {
        var contracts = ShopServices.Select(service => Load.Path(Repository.Fixture($"service-definitions/{version}/{service}.json"))).ToArray();
        var (types, jar) = (Load.Types(contracts), Load.Types(Load.Shop));
        static string[] Fields(TypeCatalog types, string name) =>
            [.. types.ShapeOf(new NamedType(name))!.Fields.Select(field => $"{field.Name} {field.Type}").Order()];
        static string[] Methods(TypeCatalog types, string name) =>
            [
                .. types
                    .OperationsOf(name)!
                    .SelectMany(overloads => overloads)
                    .Select(method => method.Name + string.Join(',', method.ParameterTypes))
                    .Order(),
            ];

        Assert.All(ShopServices, service => Assert.Equal(Methods(jar, service), Methods(types, service)));
        Assert.All(types.All.Where(type => type.Name.Contains(".model.")), type => Assert.Equal(Fields(jar, type.Name), Fields(types, type.Name)));
        Assert.Equal(
            ["countOrders", "createOrder", "getOrderAsync", "searchOrders"],
            contracts.SelectMany(new ContractSet(contracts).WarningsOf).Select(warning => warning.Message.Split(' ')[0]).Order()
        );
    }
}
