using MockServer.Core.Values;

namespace MockServer.Tests.Suites;

/// <summary>Rules, <c>verify</c> and contracts, checked against what really happens.</summary>
public class RealityTests
{
    private const string Pets = """
        openapi: 3.0.3
        info: { title: Pets, version: "1" }
        paths:
          /pets/{id}:
            get:
              parameters: [{ name: fields, in: query, schema: { type: string } }]
              responses: { 200: { description: A pet, content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } } } }
        components:
          schemas:
            Pet:
              required: [name]
              properties: { id: { type: integer, minimum: 1 }, name: { type: string }, kind: { type: string, enum: [cat, dog] } }
        """;

    private const string Clock = """
        syntax = "proto3"; package clock; import "google/protobuf/timestamp.proto";
        enum State { option allow_alias = true; IDLE = 0; STARTED = 1; RUNNING = 1; }
        message Tick { string note = 1; State state = 2; google.protobuf.Timestamp at = 3; int64 id = 4; }
        service Clock { rpc At (Tick) returns (Tick); }
        """;

    [Theory]
    [InlineData("{ body: { id: 1, name: Bo, more: 1 } }", "")]
    [InlineData("{ body: { id: '1', kind: cow } }", "body.name body.id body.kind")]
    [InlineData("{ body: { id: 0, name: null } }", "body.id body.name")]
    [InlineData("{ body: '<html>' }", "headers.Content-Type")]
    [InlineData("{ status: 418 }", "status")]
    public async Task AForwardedCall_HasDrift_WhereItsReplyDoesNotFit(string reply, string paths)
    {
        await using var real = await TestServer.WithAsync($"{{ http: GET /pets/1, reply: {reply} }}");
        await using var mock = await TestServer.WithAsync($"{{ http: GET /pets/1, reply: {{ proxy: 'http://127.0.0.1:{real.HttpPort}' }} }}");
        await mock.AdminAsync("POST /api/contracts?name=pets.yaml", Pets);
        await mock.CallAsync("GET /pets/1");
        var drift = Assert.Single((await mock.AdminAsync("GET /api/calls")).Items)["drift"] as ListValue;
        Assert.Equal(paths, string.Join(' ', (drift?.Items ?? []).Select(misfit => misfit["path"]!.ToText())));
    }

    [Theory]
    [InlineData("pets.yaml", "/pets/{id}", "/pets/{petId}", "")]
    [InlineData("pets.yaml", "name: { type: string }", "name: { type: string }, age: {}", "GET /pets/{id} reply 200 body.age: added false")]
    [InlineData("pets.yaml", "required: [name]", "", "GET /pets/{id} reply 200 body.name: no longer required true")]
    [InlineData("pets.yaml", "in: query,", "in: query, required: true,", "GET /pets/{id} query.fields: now required true")]
    [InlineData("pets.yaml", "[cat, dog]", "[cat]", "GET /pets/{id} reply 200 body.kind: enum changed from [\"cat\",\"dog\"] to [\"cat\"] false")]
    [InlineData("pets.yaml", "get:", "put:", "GET /pets/{id}: removed true|PUT /pets/{id}: added false")]
    [InlineData(
        "clock.proto",
        "note = 1",
        "note = 9",
        "clock.Clock/At args[0].note: changed from string = 1 to string = 9 true|"
            + "clock.Clock/At reply.note: changed from string = 1 to string = 9 true"
    )]
    public async Task AContractThatReplacesAnother_AnswersWithItsChanges(string name, string old, string current, string changes)
    {
        await using var mock = await new TestServer().StartAsync();
        var text = name == "pets.yaml" ? Pets : Clock;
        Assert.Equal("[]", (await mock.AdminAsync("POST /api/contracts?name=" + name, text))["changes"]);
        var found = (ListValue)(await mock.AdminAsync("POST /api/contracts?name=" + name, text.Replace(old, current))).Json["changes"]!;
        Assert.Equal(changes, string.Join('|', found.Items.Select(one => $"{one["path"]!.ToText()}: {one["change"]!.ToText()} {one["breaking"]}")));
    }

    [Fact]
    public async Task Diff_ComparesJars_AndExits1OnABreakingChange()
    {
        using var folder = new TempFolder();
        async Task JarAsync(string name, string members, string methods)
        {
            var source =
                $"package a; public interface Shop {{ class Order implements java.io.Serializable {{ {members} }} Order find(long id); {methods} }}";
            folder.Write(name, Zips.Of(await Javac.CompileAsync([("a/Shop.java", source)])));
        }

        await JarAsync("1.jar", "long total;", "");
        await JarAsync("2.jar", "java.math.BigDecimal total; String note;", "void cancel(long id);");
        var breaking = await ServerProcess.RunAsync(folder.Path, "diff", "1.jar", "2.jar");
        Assert.Equal(
            """
            breaking  a.Shop/find reply.total: changed from long to java.math.BigDecimal
            safe      a.Shop/find reply.note: added
            safe      a.Shop/cancel(long): added
            3 changes, 1 breaking
            """,
            breaking.Output.Trim()
        );
        Assert.Equal(1, breaking.ExitCode);
        Assert.Equal(0, (await ServerProcess.RunAsync(folder.Path, "diff", "2.jar", "2.jar")).ExitCode);
    }

    [Theory]
    [InlineData("{ dubbo: com.example.demo.UserService/getUsr, times: 0 }", 400, "did you mean 'getUser'")]
    [InlineData("{ dubbo: com.example.demo.UserServise/getUser, times: 0 }", 400, "did you mean 'com.example.demo.UserService'")]
    [InlineData("{ dubbo: UserService/saveUser, when: { args.0.nmae: Ada }, times: 0 }", 400, "did you mean 'name'")]
    [InlineData("{ dubbo: UserService/getUser, when: { args.0: '7' }, times: 0 }", 400, "as 7, so write that")]
    [InlineData(
        "{ dubbo: UserService/getUser, when: { args.0: 8 } }",
        200,
        "Nearest: com.example.demo.UserService/getUser (args.0 is 7, expected 8)"
    )]
    [InlineData("{ dubbo: UserService/getUser, when: { args.0: 7 }, times: 1 }", 200, "\"ok\":true")]
    [InlineData("{ dubbo: other.Thing/run, times: 0 }", 200, "\"ok\":true")]
    public async Task Verify_RefusesWhatNoCallCouldBe_AndExplainsAFailure(string verify, int status, string text)
    {
        await using var mock = await TestServer.WithAsync("{ dubbo: UserService/getUser, reply: { body: { name: Short } } }");
        await mock.UploadContractAsync("demo.jar", File.ReadAllBytes(Repository.PathOf("rules/demo-api.jar")));
        Assert.Equal("Short", (await mock.CallAsync("POST /com.example.demo.UserService/getUser", "[7]"))["name"]);
        var verdict = await mock.AdminAsync("POST /api/calls/verify", verify);
        Assert.Contains(text, verdict.Text);
        Assert.Equal(status, verdict.Status);
    }

    [Theory]
    [InlineData("{ grpc: Clock/At, when: { body.state: RUNNING } }", 400, "so write STARTED")]
    [InlineData("{ grpc: Clock/At, when: { body.at: '2031-02-03 04:05:06Z' } }", 400, "2031-02-03T04:05:06Z")]
    [InlineData("{ grpc: Clock/At, when: { body.id: 7, body.at: '2031-02-03T04:05:06Z' } }", 200, "\"warnings\":[]")]
    [InlineData("{ grpc: clock.Clok/At }", 200, "did you mean 'clock.Clock'")]
    [InlineData("{ http: 'GET /pets/{id}', when: { query.feilds: a } }", 200, "did you mean 'fields'")]
    [InlineData("{ http: 'GET /pets/{id}', reply: { body: { nmae: Bo } } }", 200, "did you mean 'name'")]
    public async Task ARuleThatCanNeverMatch_IsRefusedOrWarnedOf(string rule, int status, string text)
    {
        await using var mock = await new TestServer().StartAsync();
        await mock.AdminAsync("POST /api/contracts?name=clock.proto", Clock);
        await mock.AdminAsync("POST /api/contracts?name=pets.yaml", Pets);
        var written = await mock.AdminAsync("POST /api/rules", rule.Contains("reply") ? rule : rule[..^1] + ", reply: {} }");
        Assert.Contains(text, written.Text);
        Assert.Equal(status, written.Status);
    }

    [Fact]
    public async Task AScenario_IsSetInTheSpaceThatTheHeaderNames()
    {
        await using var mock = await TestServer.WithAsync("{ http: GET /a, scenario: { name: pay, from: paid }, reply: { body: paid } }");
        Assert.Equal(204, (await mock.AdminAsync("PUT /api/scenarios/pay", "{ state: paid }", "X-Mock-Space: ada")).Status);
        Assert.Equal("paid", (await mock.CallAsync("GET /a", null, "X-Mock-Space: ada")).Text);
        Assert.Equal(404, (await mock.CallAsync("GET /a")).Status);
    }

    [Fact]
    public async Task AScenarioOrStateThatNoRuleHas_IsRefused()
    {
        await using var mock = await TestServer.WithAsync("{ http: GET /a, scenario: { name: pay, from: paid }, reply: { body: paid } }");

        Assert.Contains("did you mean 'paid'", (await mock.AdminAsync("PUT /api/scenarios/pay", "{ state: piad }")).Text);
        Assert.Equal(404, (await mock.AdminAsync("PUT /api/scenarios/other", "{ state: paid }")).Status);
    }
}
