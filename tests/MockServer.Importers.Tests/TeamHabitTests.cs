using MockServer.Core.Contracts;
using MockServer.Core.Documents;
using MockServer.Core.Generation;
using MockServer.Core.Templates;
using MockServer.Core.Types;

namespace MockServer.Importers.Tests;

/// <summary>Envelopes, trees and settings as teams write them.</summary>
public class TeamHabitTests
{
    private const string Source = """
        package team;
        import java.util.*;
        class R<T> { static final int FAIL = 500, SUCCESS = 200; int code; String msg; T data; }
        class Reply<T> { static final String SUCCESS = "success", SUCCESS_CODE = "0000"; String respCode; String respMsg; T data; }
        class Worded<T> { static final String SUCCESS = "done"; int code; String msg; T data; }
        class Head { int code; String msg; String traceId; }
        class Bill { long billId; EnumMap<Level, Integer> points; EnumSet<Level> levels; Optional<Line> line; }
        class BillResponse { Head head; Bill bill; }
        class DeptTree { Long deptId; Long parentId; List<DeptTree> children; }
        class Line { java.math.BigDecimal unitPrice; int quantity; java.math.BigDecimal subtotal; }
        class Cart { java.math.BigDecimal totalAmount; List<Line> lines; }
        enum Level { GOLD }
        enum UserStatus { OK("0"), DISABLE("1"); final String code; UserStatus(String code) { this.code = code; } }
        class Client implements java.io.Serializable { String status; }
        class Quote implements java.io.Serializable { long id; Line line; List<Line> others; }
        class Sent<T> implements java.io.Serializable { boolean success; T data; }
        public interface TeamService {
            R<Bill> numbered(); Reply<Bill> lettered(); Worded<Bill> worded(); BillResponse getBill(long id); DeptTree getDept(long id);
            Cart saveCart(Cart cart); Optional<Bill> findBill(long id); Client client(); Line line(); Sent<Line> sent();
            @org.springframework.web.bind.annotation.GetMapping("/quote") Quote getQuote(long id);
        }
        """;

    private const string Mapping = """
        package org.springframework.web.bind.annotation;
        @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) public @interface GetMapping { String[] value(); }
        """;

    private static readonly Lazy<Task<Contract>> Team = new(CompileAsync);

    [Theory]
    [InlineData("numbered", "[]", "code", "200")]
    [InlineData("lettered", "[]", "respCode", "0000")]
    [InlineData("worded", "[]", "code", "0")]
    [InlineData("getBill", "[7]", "bill", """{"billId":7}""")]
    [InlineData("findBill", "[7]", "billId", "7")]
    [InlineData("saveCart", """[{"lines":[{"unitPrice":1.10,"quantity":3},{"unitPrice":2.00,"quantity":1}]}]""", "totalAmount", "5.30")]
    [InlineData("saveCart", """[{"lines":[{"unitPrice":1.10,"quantity":3}]}]""", "lines[0].subtotal", "3.30")]
    [InlineData("saveCart", """[{"totalAmount":9,"lines":[{"unitPrice":1.10,"quantity":3}]}]""", "totalAmount", "9")]
    [InlineData("client", "[]", "status", "0")]
    [InlineData("getDept", "[7]", "children[1].parentId", "7")]
    public async Task Generate_FollowsTheApisOwnHabits(string method, string arguments, string path, string expected) =>
        Assert.Equal(expected, new Mock(await Team.Value).Java($"TeamService/{method}", arguments).At(path));

    [Fact]
    public async Task Generate_AResultThatIsNotSerializable_InAnApiThatHasSome_IsAGap()
    {
        var mock = new Mock(await Team.Value);
        Assert.StartsWith("team.Line is not Serializable", Assert.Single(mock.Reply(mock.Call("TeamService/line")).Gaps).Reason);
    }

    [Fact]
    public async Task Generate_AFieldThatIsNotSerializable_IsLeftOutWithAGap()
    {
        var mock = new Mock(await Team.Value);

        Assert.Equal("""{"id":7}""", mock.Java("TeamService/getQuote", "[7]").ToString());
        Assert.Equal(["$.line", "$.others"], mock.Reply(mock.Call("TeamService/getQuote", "[7]")).Gaps.Select(gap => gap.Path));
    }

    [Fact]
    public async Task Generate_AFieldThatIsNotSerializable_IsFilledInJson() =>
        Assert.Matches("^[1-5]$", new Mock(await Team.Value).Json("GET /quote").At("line.quantity"));

    [Fact]
    public async Task Generate_APayloadThatIsNotSerializable_IsStillSent() =>
        Assert.Matches("^[1-5]$", new Mock(await Team.Value).Java("TeamService/sent").At("data.quantity"));

    [Fact]
    public async Task Rule_ForAnOptional_GivesItsValue()
    {
        var mock = new Mock(await Team.Value);

        Assert.Contains("did you mean 'billId'", mock.Add("{ dubbo: team.TeamService/findBill, reply: { body: { bilId: 1 } } }"));
        Assert.Equal("", mock.Add("{ dubbo: team.TeamService/findBill, reply: { body: { line: { quantity: 2 } } } }"));

        var bill = Assert.IsType<TypedObject>(mock.Reply(mock.Call("TeamService/findBill", "[7]")).Typed);
        Assert.Equal(("team.Bill", "team.Line"), (bill.ClassName, Assert.IsType<TypedObject>(bill["line"]).ClassName));
    }

    [Theory]
    [InlineData("Result", """{"code": 200, "data": {"any": 1}}""", null)]
    [InlineData("BaseEntity", """{"remark": "@word"}""", null)]
    [InlineData("org.other.Unrelated", """{"a": 1}""", null)]
    [InlineData("Result", """{"mesage": "fine"}""", "has no field 'mesage'; did you mean 'message'")]
    [InlineData("com.acme.shop.common.Result", """{"code": "fine"}""", "code: ")]
    [InlineData("Resutl", """{"code": 200}""", "no contract has this type; did you mean 'Result'")]
    public void Check_Defaults_NamesWhatDoesNotFit(string type, string template, string? warning)
    {
        var options = new ReplySettings();
        options = options with { Defaults = new Dictionary<string, Template> { [type] = Template.Compile(JsonReader.Read(template), options) } };

        var problems = DefaultsFit.Check(new ContractSet([Load.Shop]), options);

        Assert.Equal(warning is null ? 0 : 1, problems.Count);
        Assert.All(problems, problem => Assert.Contains(warning!, problem.ToString()));
    }

    private static async Task<Contract> CompileAsync() =>
        Load.Contract("team.jar", Load.Zip(await Javac.CompileAsync([("TeamService.java", Source), ("GetMapping.java", Mapping)])));
}
