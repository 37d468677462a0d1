using MockServer.Core.Replies;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;

namespace MockServer.Importers.Tests;

/// <summary>Plain JSON in a rule becomes the declared types, or is refused.</summary>
public class BindingTests
{
    private readonly Mock _shop = new(Load.Shop);

    [Theory]
    [InlineData("body")]
    [InlineData("template")]
    [InlineData("generate")]
    public void Reply_PlainJson_CarriesItsClassesAtEveryDepth(string kind)
    {
        Assert.Empty(
            _shop.Add(Rule("OrderService/searchOrders", $"{kind}: {{ data: {{ records: [ {{ id: 1, items: [ {{ price: 1.10 }} ] }} ] }} }}"))
        );

        var result = (TypedObject)_shop.Reply(_shop.Call("OrderService/searchOrders", "[{}]")).Typed!;

        var page = (TypedObject)result["data"]!;
        var order = (TypedObject)((TypedList)page["records"]!).Items.Single();
        var item = (TypedObject)((TypedList)order["items"]!).Items.Single();
        Assert.Equal(
            ["Result", "Page", "Order", "OrderItem"],
            new[] { result, page, order, item }.Select(part => JavaTypeNames.SimpleName(part.ClassName))
        );
        Assert.Equal(ScalarKind.Long, ((TypedScalar)order["id"]!).Kind);
        Assert.Equal((ScalarKind.BigDecimal, "1.10"), (((TypedScalar)item["price"]!).Kind, ((TypedScalar)item["price"]!).Value.ToText()));
    }

    [Theory]
    [InlineData("createdAt", "2031-02-03 04:05:06", "2031-02-03T04:05:06Z")]
    [InlineData("createdAt", "1927857906000", "2031-02-03T04:05:06Z")]
    [InlineData("createdAt", "2031-02-03T12:05:06+08:00", "2031-02-03T04:05:06Z")]
    [InlineData("createdAt", "2031/2/3", "2031-02-03T00:00:00Z")]
    [InlineData("paidAt", "2031-02-03 04:05", "2031-02-03T04:05:00")]
    [InlineData("paidAt", "1927857906000", "2031-02-03T04:05:06")]
    [InlineData("id", "'9007199254740993'", "9007199254740993")]
    public void Reply_ValuesAsPeopleTypeThem_AreConverted(string field, string typed, string expected)
    {
        Assert.Empty(_shop.Add(Rule("OrderService/getOrder", $"body: {{ {field}: {typed} }}")));

        Assert.Equal(expected, ((TypedScalar)((TypedObject)_shop.Reply(_shop.Call("OrderService/getOrder", "[1]")).Typed!)[field]!).Value.ToText());
    }

    [Theory]
    [InlineData(
        "OrderService/getOrder",
        "body: { items: [ { quantty: 1 } ] }",
        "items[0].quantty: com.acme.shop.model.OrderItem has no field 'quantty'; did you mean 'quantity'?"
    )]
    [InlineData("OrderService/getOrder", "template: { status: PAYD }", "did you mean 'PAID'?")]
    [InlineData("OrderService/getOrder", "generate: { statuss: PAID }", "did you mean 'status'?")]
    [InlineData("OrderService/getOrder", "body: { createdAt: 2031-02-30 }", "expected a date and time")]
    [InlineData("OrderService/getOrder", "body: { $type: com.acme.shop.model.Money }", "is not a com.acme.shop.model.Order")]
    [InlineData("OrderService/getOrdr", "body: {}", "did you mean 'getOrder'?")]
    [InlineData("OrderService/batchGet", "body: { abc: {} }", "expected a whole number")]
    [InlineData("CatalogService/getProduct", "body: { stars: 128 }", "from -128 to 127")]
    [InlineData("CatalogService/getProduct", "template: { 'stars|1-500': 1 }", "from -128 to 127")]
    [InlineData("OrderService/pay", "error: { type: com.acme.shop.common.PaymentException, fields: { errorCod: x } }", "did you mean 'errorCode'?")]
    [InlineData("OrderService/pay", "error: { type: com.acme.shop.common.ShopException }", "warning: reply.error.type: a Dubbo 3 consumer refuses")]
    [InlineData("Nowhere/get", "generate: {}", "generate needs a contract")]
    public void Add_WhatDoesNotFit_IsReportedWithItsPlace(string target, string reply, string expected) =>
        Assert.Contains(expected, _shop.Add(Rule(target, reply)));

    [Fact]
    public void Add_AConditionOnAMisspeltField_IsRefused() =>
        Assert.Contains("did you mean 'pageNo'?", _shop.Add(Rule("OrderService/searchOrders", "body: {}") + "\nwhen: { args.0.pageNum: 1 }"));

    [Fact]
    public void Reply_ADeclaredException_HasTypedFields()
    {
        Assert.Empty(
            _shop.Add(Rule("OrderService/pay", "error: { type: com.acme.shop.common.PaymentException, message: no, fields: { errorCode: 42 } }"))
        );

        var error = Assert.IsType<JavaError>(_shop.Reply(_shop.Call("OrderService/pay", "[1, {}]")).Error);

        Assert.Equal("\"42\"", error.ToDocument().Find("fields.errorCode")!.ToString());
    }

    [Fact]
    public void Add_AReplyOfAMissingClass_WarnsAtUpload()
    {
        var api = Load.Contract(
            "api.jar",
            Load.Zip(Load.Classes(Load.ShopJar).Where(entry => !entry.Name.EndsWith("/Order.class", StringComparison.Ordinal)))
        );

        Assert.Contains(
            "no contract defines com.acme.shop.model.Order",
            new Mock(api).Add(Rule("OrderService/createOrder", "body: { data: { id: 1 } }"))
        );
    }

    [Theory]
    [InlineData("weight: 2.5", 21)]
    [InlineData("volume: 2.5", 1)]
    public void Reply_WithAPrimitiveFloat_SendsEveryField(string given, int sent)
    {
        Assert.Empty(_shop.Add(Rule("CatalogService/getProduct", $"body: {{ {given} }}")));

        Assert.Equal(sent, ((TypedObject)_shop.Reply(_shop.Call("CatalogService/getProduct", "[\"a\"]")).Typed!).Fields.Count);
    }

    [Fact]
    public void Error_WithNoFields_SendsThoseOfItsClass()
    {
        Assert.Empty(_shop.Add(Rule("OrderService/pay", "error: { type: com.acme.shop.common.PaymentException, message: no }")));

        var thrown = ((Core.Replies.JavaError)_shop.Reply(_shop.Call("OrderService/pay", "[1, {}]")).Error!).Exception;

        Assert.Equal("""{"errorCode":null}""", PlainForm.Of(thrown, Core.Limits.Default).ToString());
    }

    private static string Rule(string target, string reply) => $"dubbo: com.acme.shop.{target}\nreply: {{ {reply} }}";
}
