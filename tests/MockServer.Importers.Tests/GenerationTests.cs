using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Fakes;
using MockServer.Core.Replies;
using MockServer.Core.Spaces;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Types.Schema;
using MockServer.Core.Values;

namespace MockServer.Importers.Tests;

public class GenerationTests
{
    private readonly Mock _shop = new(Load.Shop);

    [Fact]
    public void Generate_EveryMethodOfTheSamples_FitsItsType()
    {
        Assert.Equal(50, CompiledApiTests.AnswerEveryMethod(Load.Shop));
        Assert.Equal(5, CompiledApiTests.AnswerEveryMethod(Load.Path(Repository.PathOf("rules/demo-api.jar"))));
    }

    [Fact]
    public void Generate_InEveryLocale_Answers() =>
        Assert.All(Fakers.Locales, locale =>
            Assert.Matches(
                @"^[a-z0-9.]+@example\.com$",
                new Mock(new ReplySettings { Locale = locale }, Load.Path(Repository.PathOf("rules/demo-api.jar")))
                    .Java("UserService/getUser", "[1]")
                    .At("email")
            )
        );

    [Fact]
    public void Generate_TheSameCall_GivesTheSameDataInEveryProcess()
    {
        var first = _shop.Java("OrderService/getOrder", "[302855]");

        Assert.Equal(first.ToString(), new Mock(Load.Contract("again.jar", Load.ShopJar)).Java("OrderService/getOrder", "[302855]").ToString());
        Assert.Equal("2025-10-23T01:09:54Z", first.At("createdAt"));
        Assert.NotEqual(first.At("orderNo"), _shop.Java("OrderService/getOrder", "[302856]").At("orderNo"));
    }

    [Theory]
    [InlineData("OrderService/getOrder", "[42]", "id", "42")]
    [InlineData("OrderService/getOrder", "[42, true]", "id", "42")]
    [InlineData("OrderService/getOrder", "[\"A-1\"]", "orderNo", "A-1")]
    [InlineData("OrderService/getOrderAsync", "[9007199254740993]", "id", "9007199254740993")]
    [InlineData("OrderService/pay", "[7, {\"amount\": 1.10}]", "orderId", "7")]
    [InlineData("OrderService/pay", "[7, {\"amount\": 1.10}]", "amount.amount", "1.10")]
    [InlineData("OrderService/batchGet", "[[5, 6]]", "*.id", "5 6")]
    [InlineData("OrderService/batchGet", "[[]]", "$", "{}")]
    [InlineData("OrderService/listOrders", "[3, \"CANCELLED\"]", "[1].customerId", "3")]
    [InlineData("OrderService/listOrders", "[3, \"CANCELLED\"]", "[1].status", "CANCELLED")]
    [InlineData("OrderService/createOrder", "[{\"customerId\": 3, \"items\": [{\"sku\": \"x\"}]}]", "data.items[*].sku", "x")]
    [InlineData("OrderService/searchOrders", "[{\"pageNo\": 9, \"pageSize\": 2, \"customerId\": 4}]", "data.records[*].customerId", "4 4")]
    [InlineData("OrderService/searchOrders", "[{\"pageNo\": 9, \"pageSize\": 2}]", "data['pageNo','pageSize','total']", "9 2 100")]
    [InlineData("OrderService/searchOrders", "[{\"pageNo\": 0, \"pageSize\": 0}]", "data['pageNo','pageSize','total']", "1 10 100")]
    [InlineData("OrderService/searchOrders", "[{\"pageNo\": 1, \"pageSize\": 2147483647}]", "data.total", "100")]
    [InlineData("OrderService/searchOrders", "[null]", "['success','code']", "true 0")]
    [InlineData("CatalogService/findProducts", "[[\"a\", \"b\"]]", "[*].sku", "a b")]
    [InlineData("CustomerService/saveCustomer", "[{\"id\": 8, \"tags\": [], \"name\": \"Ada\"}]", "['id','tags','name']", "8 [] Ada")]
    [InlineData("CustomerService/exists", "[1]", "$", "true")]
    public void Generate_AgreesWithTheCall(string target, string arguments, string path, string expected) =>
        Assert.Equal(expected, string.Join(' ', _shop.Java(target, arguments).Each(path)));

    [Fact]
    public void Generate_ALargePage_HasDistinctAndCompleteItems()
    {
        var page = _shop.Java("OrderService/searchOrders", """[{"pageNo": 1, "pageSize": 1000}]""");

        Assert.Equal(100, page.Each("data.records[*].id").Distinct().Count());
        Assert.Equal(100, page.Each("data.records[*].items[0].sku").Length);
    }

    [Fact]
    public void Generate_DefaultsAndAnOverlay_AreLaidOverTheData()
    {
        var options = new ReplySettings();
        Template Parse(string json) => Template.Compile(JsonReader.Read(json), options);
        var defaults = new Dictionary<string, Template>
        {
            ["com.acme.shop.common.Result"] = Parse("""{"code": 200, "message": "fine"}"""),
            ["BaseEntity"] = Parse("""{"remark": "test data"}"""),
        };
        var mock = new Mock(options with { Defaults = defaults }, Load.Shop);
        Assert.Empty(
            mock.Add(
                """
                dubbo: com.acme.shop.OrderService/createOrder
                reply:
                  generate: { message: "for {{ args[0].customerId }}", data: { status: PAID, "items|4": [ { quantity: 9 } ] } }
                """
            )
        );

        var result = mock.Java("OrderService/createOrder", """[{"customerId": 3}]""");

        Assert.Equal(["200", "for 3", "PAID", "test data"], new[] { "code", "message", "data.status", "data.remark" }.Select(result.At));
        Assert.Equal(["9", "9", "9", "9"], result.Each("data.items[*].quantity"));
        Assert.Equal(4, result.Each("data.items[*].sku").Distinct().Count());
    }

    [Fact]
    public void Answer_ARuleWithOnlyHeaders_DecoratesGeneratedData()
    {
        Assert.Empty(_shop.Add("{ dubbo: com.acme.shop.OrderService/getOrder, reply: { headers: { by: mock } } }"));

        var answer = _shop.Answer(_shop.Call("OrderService/getOrder", "[1]"));

        Assert.Equal((Outcome.Generated, "mock", "1"), (answer.Outcome, answer.Reply!.Headers.At("by"), answer.Reply.Body!.At("id")));
    }

    [Fact]
    public void Answer_StrictFallbackOrATooLargeReply_Fails()
    {
        var strict = new Mock(new ReplySettings { Fallback = Fallback.Everything with { Generate = false } }, Load.Shop);
        var small = new Mock(new ReplySettings { Limits = new Limits { MaxBodySize = 100 } }, Load.Shop);

        Assert.Equal(FailureKind.Miss, strict.Answer(strict.Call("OrderService/getOrder", "[1]")).Failure!.Kind);
        Assert.Contains("max-body-size", small.Answer(small.Call("OrderService/getOrder", "[1]")).Failure!.Message);
    }

    [Fact]
    public void Generate_Protobuf_SetsOneOfEachGroupSkipsUnspecifiedAndStreams()
    {
        ScalarType text = new(ScalarKind.String),
            id = new(ScalarKind.ProtoInt64);
        var request = new Parameter(null, new NamedType("t.GetBookRequest"));
        var mock = new Mock(
            new Contract(
                "t.proto",
                "proto",
                TypeSystem.Protobuf,
                [
                    new("t.State") { IsNumbered = true, Constants = [new("STATE_UNSPECIFIED", 0), new("READY", 1)] },
                    new("google.protobuf.Int32Value") { AliasOf = new ScalarType(ScalarKind.Int) },
                    new("t.GetBookRequest") { Fields = [new("bookId", id), new("title", text), new("state", new NamedType("t.State"))] },
                    new("t.Book")
                    {
                        Fields =
                        [
                            new("id", id),
                            new("title", text),
                            new("state", new NamedType("t.State")),
                            new("stock", new NamedType("google.protobuf.Int32Value")),
                            new("url", text) { OneOf = "source" },
                            new("path", text) { OneOf = "source" },
                        ],
                    },
                    new("t.Books")
                    {
                        IsService = true,
                        Operations =
                        [
                            new("Get", [request], new NamedType("t.Book")),
                            new("Watch", [request], new NamedType("t.Book")) { StreamsReplies = true },
                        ],
                    },
                ]
            )
        );
        Reply Call(string method) =>
            mock.Reply(
                new RpcCall(Protocol.Grpc, Transport.Grpc, "t.Books", method)
                {
                    Body = JsonReader.Read("""{"bookId": "42", "title": "", "state": "STATE_UNSPECIFIED"}"""),
                }
            );

        var book = Call("Get").Body!;

        Assert.Equal(("\"42\"", "READY"), (book["id"]!.ToString(), book.At("state")));
        Assert.NotEmpty(book.At("title")!);
        Assert.IsType<NumberValue>(book["stock"]);
        Assert.Single(book.Each("['url','path']"));
        Assert.Equal(3, Call("Watch").Stream!.Select(item => item.Reply.Body!.ToString()).Distinct().Count());
    }

    [Fact]
    public void SchemaOf_AGenericResult_RefersToADefinitionOfEachForm()
    {
        var types = Load.Types(Load.Shop);
        var schemas = new JsonSchemas(types, "#/d/");

        var root = schemas.SchemaOf(types.OperationsOf("com.acme.shop.OrderService")!["searchOrders"].Single().Result);

        var definitions = schemas.Definitions();
        Value Target(Value reference) => definitions[reference["$ref"]!.ToText()["#/d/".Length..]]!;
        var order = Target(Target(Target(root).Find("properties.data")!).Find("properties.records.items")!);
        Assert.Equal("""{"type":"integer","format":"int64"}""", order.At("properties.id"));
        Assert.Contains("PAID", Target(order.Find("properties.status")!).Each("enum[*]"));
        Assert.All(definitions.Members, definition => Assert.Matches("^[a-zA-Z0-9._-]+$", definition.Name));
    }
}
