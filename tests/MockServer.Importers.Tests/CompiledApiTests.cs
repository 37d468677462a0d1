using MockServer.Core;
using MockServer.Core.Calls;
using MockServer.Core.Contracts;
using MockServer.Core.Generation;
using MockServer.Core.Replies;
using MockServer.Core.Templates;
using MockServer.Core.Types;

namespace MockServer.Importers.Tests;

/// <summary>Jars that javac made: an API with the habits of real ones, compiled without parameter names, and the JDK itself.</summary>
public class CompiledApiTests(ITestOutputHelper output)
{
    private static readonly Lazy<Task<Contract>> Crm = new(CompileAsync);

    [Fact]
    public async Task Generate_AnnotatedFields_ObeyTheirAnnotations()
    {
        var member = new Mock(await Crm.Value).Java("MemberService/findById", "[42]");

        Assert.Equal(("42", "7", "西单店"), (member.At("id"), member.At("level"), member.At("shop")));
        Assert.Matches("^(GOLD|SILVER)$", member.At("tier"));
        Assert.Matches("^50[0-5]$", member.At("age"));
        Assert.Matches("^M[0-9]{4}$", member.At("code"));
        Assert.Equal(5, member.Each("tags[*]").Distinct().Count());
        Assert.InRange(int.Parse(member.At("score")!), 30_000, short.MaxValue);
    }

    [Fact]
    public async Task Read_AnnotationsOnTheImplementation_DescribeTheInterface()
    {
        var contracts = new ContractSet([await Crm.Value]);
        var types = contracts.TypesOf(Protocol.Dubbo);
        var greet = types.OperationsOf("com.example.crm.Greeter")!["greet"].Single();

        Assert.Equal(["com.example.crm.Greeter", "com.example.crm.MemberService"], types.Services.Select(service => service.Name));
        Assert.Equal(("Greetings", "Says hello"), (types.Find(greet.Service)!.Description, greet.Description));
        Assert.Equal(["who", "times"], greet.Parameters.Select(parameter => parameter.Name));
        Assert.Equal("Ada", Examples.Arguments(new ReplyType(Protocol.Dubbo, greet, contracts, new ReplySettings())).At("[0]"));
        Assert.Equal("等级😀", types.ShapeOf(new NamedType("com.example.crm.MemberService$MemberDTO"))!.Find("level")!.Type.Facets.Description);
        Assert.Equal(["java.lang.CharSequence"], types.OperationsOf("com.example.crm.MemberService")!["shape"].Single().ParameterTypes);
    }

    [Fact]
    public async Task Generate_InChinese_FollowsNamesAndKeepsTimesInOrder()
    {
        var mock = new Mock(new ReplySettings { Locale = "zh_CN" }, await Crm.Value);

        Assert.All(Enumerable.Range(1, 50).Select(id => mock.Java("MemberService/findById", $"[{id}]")), member =>
        {
            Assert.Matches(@"^\p{Lo}{2,3}$", member.At("name"));
            Assert.Matches(@"^[a-z0-9]+@example\.com$", member.At("email"));
            Assert.Matches("^1[3-9][0-9]{9}$", member.At("mobile"));
            Assert.Matches("^[0-9]{17}[0-9X]$", member.At("idCard"));
            Assert.Matches("^data:image/png;base64,iVBOR", member.At("avatarUrl"));
            Assert.Matches(@"^[0-9]+\.[0-9]{2}$", member.At("price"));
            Assert.Matches("^17[0-9]{11}$", member.At("createTime"));
            Assert.Equal(("false", "0"), (member.At("deleted"), member.At("isDeleted")));
            Assert.True(string.CompareOrdinal(member.At("gmtModified"), member.At("gmtCreate")) > 0);
            Assert.Equal([member.At("id")!], member.Each("visits[*].memberId").Distinct());
        });
    }

    [Fact]
    public async Task Generate_APage_WithNoParameterNames_AgreesWithTheCall()
    {
        var mock = new Mock(await Crm.Value);

        var page = mock.Java("MemberService/pageByCity", """["Oslo", 5, 4]""");

        Assert.Equal(("0", "success", null, null), (page.At("code"), page.At("msg"), page.At("errorCode"), page.At("errorMsg")));
        Assert.Equal(["Oslo", "Oslo", "Oslo", "Oslo"], page.Each("module.list[*].city"));
        Assert.Equal(
            ["5", "4", "100", "25", "true"],
            new[] { "pageNum", "pageSize", "totalCount", "totalPages", "hasNext" }.Select(name => page.At("module." + name))
        );
    }

    [Fact]
    public async Task Generate_ABatch_WithNoParameterNames_HasTheIdsOfTheCall()
    {
        var mock = new Mock(await Crm.Value);
        var visits = mock.Java("MemberService/visitsOfMembers", "[[8, 9]]");

        Assert.Equal(["3", "1"], mock.Java("MemberService/findAllByIds", "[[3, 1]]").Each("[*].id"));
        Assert.Equal(["9"], visits.Each("['9'][*].memberId").Distinct());
    }

    [Fact]
    public async Task Generate_ASave_WithNoParameterNames_GivesBackWhatWasSent()
    {
        var mock = new Mock(await Crm.Value);
        var saved = mock.Java("MemberService/save", """[{"name": "Ada", "gmtCreate": "2031-02-03T04:05:06Z", "id": null}]""");

        Assert.Equal(("Ada", "2031-02-03T04:05:06"), (saved.At("name"), saved.At("gmtModified")));
        Assert.Matches("^[1-9][0-9]+$", saved.At("id"));
    }

    [Fact]
    public async Task Generate_AnAbstractType_IsASubclass()
    {
        var mock = new Mock(await Crm.Value);

        var outcome = (TypedObject)mock.Reply(mock.Call("MemberService/findByEmail", """["a@b.test"]""")).Typed!;
        Assert.Equal("com.example.crm.MemberService$Ok", outcome.ClassName);
        Assert.Equal("a@b.test", ((TypedScalar)((TypedObject)outcome["value"]!)["email"]!).Value.ToText());
    }

    [Fact]
    public async Task Generate_AnEndlessType_Ends()
    {
        var mock = new Mock(await Crm.Value);

        Assert.InRange(mock.Java("MemberService/tree").ToString().Length, 4, 20_000);
        Assert.InRange(mock.Java("MemberService/endless").ToString().Length, 4, 20_000);
    }

    [Fact]
    public async Task Generate_AFieldThatARuleGives_PicksTheSubclass()
    {
        var mock = new Mock(await Crm.Value);

        Assert.Empty(mock.Add("{ dubbo: com.example.crm.MemberService/shape, reply: { generate: { side: 2.5 } } }"));
        var shape = mock.Java("MemberService/shape", """["x"]""");
        Assert.Equal(("com.example.crm.MemberService$Square", "2.5", true), (shape["$type"]!.ToText(), shape.At("side"), shape["color"] is not null));
    }

    [Fact]
    public async Task Generate_ACodeAndAValue_AreNotTakenForAnEnvelope() =>
        Assert.Matches("^[A-Z]{2}[0-9]{6}$", new Mock(await Crm.Value).Java("MemberService/options").At("[0].code"));

    [Theory]
    [InlineData("java.base")]
    [InlineData("java.sql")]
    [InlineData("java.management")]
    public void Read_TheJdksOwnModules_LoadsEveryClassAndAnswersEveryMethod(string module)
    {
        var contract = Load.Contract(module + ".jar", JdkModule(module));

        output.WriteLine($"{module}: {contract.Types.Count} types, {AnswerEveryMethod(contract)} methods answered");
        Assert.InRange(contract.Types.Count, 50, int.MaxValue);
    }

    internal static byte[] JdkModule(string module)
    {
        var javac = new FileInfo(Outside.Program("javac"));
        var home = Path.GetDirectoryName(Path.GetDirectoryName((javac.ResolveLinkTarget(returnFinalTarget: true) ?? javac).FullName))!;

        // A jmod is a zip behind four bytes.
        return File.ReadAllBytes(Outside.File(Path.Combine(home, "jmods", module + ".jmod")))[4..];
    }

    internal static int AnswerEveryMethod(Contract contract)
    {
        var mock = new Mock(contract);
        var contracts = mock.Engine.Snapshot.Contracts;
        var operations = mock.DubboOperations();
        operations.ForEach(operation =>
            mock.Reply(
                new RpcCall(Protocol.Dubbo, Transport.Dubbo, operation.Service, operation.Name)
                {
                    ParameterTypes = operation.ParameterTypes,
                    Arguments = Examples.Arguments(new ReplyType(Protocol.Dubbo, operation, contracts, mock.Engine.Options)),
                }
            )
        );
        return operations.Count;
    }

    private static async Task<Contract> CompileAsync() => Load.Contract("crm.jar", Load.Zip(await Javac.CompileFixtureAsync("crm-api-src.txt")));
}
