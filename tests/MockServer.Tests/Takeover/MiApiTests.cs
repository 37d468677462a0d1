using MockServer.Core.Documents;
using MockServer.Core.Matching;
using MockServer.Core.Values;

namespace MockServer.Tests.Takeover;

public class MiApiTests
{
    private const string Save = "POST /httpApi/editMockData";
    private const string Json = "Content-Type: application/json";

    [Fact]
    public async Task TheCasesPassInOrderAndTheirRowsSurviveARestart()
    {
        await using var server = await StartAsync();
        var steps = ((ListValue)JsonReader.Read(File.ReadAllText(Repository.Fixture("miapi-cases.json")))).Items;
        foreach (var step in steps)
        {
            await CheckAsync(step);
        }

        await server.StartAsync();
        foreach (var step in steps.Skip(6).Where(step => step["request"]!["path"]!.ToText().Contains("/mock/", StringComparison.Ordinal)))
        {
            await CheckAsync(step);
        }

        async Task CheckAsync(Value step)
        {
            var (request, expect) = (step["request"]!, step["expect"]!);
            var headers = ((MapValue)request["headers"]!).Members.Select(header => $"{header.Name}: {header.Value.ToText()}");
            var reply = await server.CallAsync(
                $"{request["method"]!.ToText()} {request["path"]!.ToText()}",
                (request["body"] as TextValue)?.Text,
                [.. headers]
            );
            Assert.Equal((expect["status"]!.ToText(), (expect["json"] ?? expect["text"])!.ToText()), (reply.Status.ToString(), reply.Text));
        }
    }

    [Fact]
    public async Task ParametersAreHashedAsGsonWritesThem()
    {
        await using var server = await StartAsync();
        (string Hashed, string Call, string? Body, string[] Headers)[] cases =
        [
            ("""[{"q":"a\u003db"},{"z":"汤"}]""", "GET /http/mock/a?z=%E6%B1%A4&q=a%3Db&q=2", null, []),
            ("""{"name":"a=b","id":"7"}""", "GET /dubbo/mock/a:b?id=7&name=a%3Db", null, []),
            ("""{"name":"tom","id":"7"}""", "POST /http/mock/a", "id=7&name=tom", ["Content-Type: application/x-www-form-urlencoded"]),
            ("""{"b":1.50,"a":null,"c":"</A\n"}""", "POST /http/mock/a?x=1", """{ b: 1.50, "a": null, 'c': "<\/\u0041\n" }""", [Json]),
            ("", "POST /http/mock/a", null, []),
        ];
        foreach (var (index, (hashed, call, body, headers)) in cases.Index())
        {
            await server.CallAsync(Save, Row(call.Split(' ', '?')[1], index.ToString()).With("paramsMd5", MiApiHash.Of(hashed)).ToString());
            Assert.Equal(index.ToString(), await server.TextAsync(call, body, headers));
        }

        Assert.Equal("500", (await server.CallAsync("POST /http/mock/a", "{", Json))["code"]);
        Assert.Equal("""{"400":"不支持的请求方式"}""", await server.TextAsync("PUT /http/mock/a"));
    }

    [Fact]
    public async Task TemplatesAndScriptsAreJavaScript()
    {
        await using var server = await StartAsync();
        (string Template, string Body)[] cases =
        [
            (
                "{a: null, l: [null], 'h': '<', r: /x{2}/, f: function () { return this.h + 1; }}",
                """{"l":[null],"h":"\u003c","r":"xx","f":"\u003c1"}"""
            ),
            ("12345678901", "1.2345678901E10"),
            ("", """{"code":500,"""),
            ("{a: require('fs')}", """{"code":500,"""),
            ("{a: 1}", """{"a":1}"""),
        ];
        foreach (var (template, body) in cases)
        {
            var row = Row("/http/mock/a", template)
                .With("useMockScript", "1")
                .With("mockScript", "mockJson = { a: JSON.parse(mockJson).a, id: params.id }");
            Assert.Equal("200", (await server.CallAsync(Save, row.With("proxyUrl", "/mock/a").ToString()))["code"]);
            Assert.StartsWith(body, await server.TextAsync("GET /http/mock/a"));
        }

        Assert.Equal("""{"a":1,"id":"7"}""", await server.TextAsync("GET /mock/a?id=7"));
    }

    [Fact]
    public async Task TheRoutesAreOffByDefaultAndWriteOnlyUnderTheirOwnPaths()
    {
        await using var server = await new TestServer().StartAsync();
        var row = Row("/http/mock/a", "1");
        Assert.Equal(404, (await server.CallAsync(Save, row.ToString())).Status);
        await server.StartAsync("--miapi=true");
        Assert.Equal(403, (await server.CallAsync(Save, row.ToString(), "Origin: https://example.com")).Status);
        foreach (var bad in new Value[] { row.With("url", "/users"), row.With("proxyUrl", "/users"), row.Without("mockExpID"), "text" })
        {
            Assert.Equal("500", (await server.CallAsync(Save, bad.ToString()))["code"]);
        }

        Assert.Equal("api does not exist", await server.TextAsync("GET /http/mock/a"));
    }

    [Fact]
    public async Task APushedServiceIsMockedAndItsDefaultExpectationAnswersDubbo()
    {
        const string Details = """
            { "com.example.Users.find": { "apiName": "find", "request": "[0]", "response": "{\"data\":{\"tier\":\"|GOLD|\"}}",
              "paramsLayerList": [{ "itemName": "arg_0", "itemClassStr": "long", "itemTypeStr": "long" }],
              "responseLayer": { "itemClassStr": "com.example.Result", "itemTypeStr": "com.example.Result<com.example.User>", "itemValue": [
                { "itemName": "data", "itemClassStr": "com.example.User", "itemTypeStr": "T", "itemValue": [
                  { "itemName": "nick", "itemTypeStr": "java.lang.String", "exampleValue": "tom" }, { "itemName": "tier", "itemTypeStr": "com.example.Tier" }] }] } } }
            """;
        await using var server = await StartAsync();
        var push = Value.Map(("apiParamsResponseInfo", Details)).ToString();
        Assert.Equal("success", (await server.CallAsync("POST /OpenApi/pushDubboDocData", push))["message"]);
        Assert.Equal("", await server.TextAsync("POST /OpenApi/Beat/beat", "{}"));
        await server.StartAsync();
        var generated = (await server.CallAsync("POST /com.example.Users/find", "[7]", Json)).Succeeded();
        Assert.Equal(("tom", "GOLD"), (generated["data.nick"], generated["data.tier"]));

        await server.CallAsync(Save, Row($"/dubbo/mock/{MiApiHash.Of("com.example.Users::")}:find", "{data: {nick: 'ada'}}").ToString());
        await server.CallAsync(Save, Row($"/dubbo/mock/{MiApiHash.Of("com.example.Users:2.0:")}:find", "{data: {nick: 'other'}}").ToString());
        Assert.Equal("ada", (await server.CallAsync("POST /com.example.Users/find", "[7]", Json))["data.nick"]);

        await server.UploadContractAsync("miapi/dubbo/com.example.Users.json", """{ "canonicalName": "com.example.Users", "methods": [] }""");
        Assert.Contains("is kept", (await server.CallAsync("POST /OpenApi/pushDubboDocData", push))["message"]);
    }

    [Fact]
    public async Task APushYieldsToAServiceDefinition()
    {
        await using var server = await StartAsync();
        await server.UploadContractAsync("own.json", """{ "canonicalName": "a.Shop", "methods": [{ "name": "isOpen", "returnType": "boolean" }] }""");
        var push = Value.Map(("apiParamsResponseInfo", """{ "a.Shop.other": { "apiName": "other" } }"""));
        Assert.Equal("success", (await server.CallAsync("POST /OpenApi/pushDubboDocData", push.ToString()))["message"]);
        Assert.IsType<BoolValue>((await server.CallAsync("POST /a.Shop/isOpen", "[]", Json)).Json);
    }

    [Fact]
    public async Task APushedControllerIsMockedWhereNoOtherContractAnswers()
    {
        const string Layer = """{ "paramType": "13", "childList": [{ "paramKey": "ok", "paramType": "8" }] }""";
        const string Details = $$"""
            { "a.Shop.one": { "apiPath": "/one", "apiMethod": "GET", "responseLayer": {{Layer}} },
              "a.Shop.two": { "apiPath": "/two/{id}", "apiMethod": "GET", "responseLayer": {{Layer}} } }
            """;
        await using var server = await StartAsync();
        await server.UploadContractAsync(
            "own.yaml",
            "openapi: 3.0.0\npaths: { '/two/{n}': { get: { responses: { '204': { description: none } } } } }"
        );
        await server.CallAsync("POST /OpenApi/pushHttpDocData", Value.Map(("httpApiParamsResponseInfo", Details)).ToString());
        Assert.IsType<BoolValue>((await server.CallAsync("GET /one")).Json["ok"]);
        Assert.Equal(204, (await server.CallAsync("GET /two/1")).Status);
    }

    private static Task<TestServer> StartAsync() => new TestServer("--miapi=true", "--script-timeout=60s").StartAsync();

    private static MapValue Row(string url, string template) =>
        Value.Map(("url", url), ("paramsMd5", MiApiHash.Default), ("mockData", template), ("mockExpID", 1), ("enable", "1"), ("useMockScript", "0"));
}
