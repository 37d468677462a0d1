namespace MockServer.Tests;

/// <summary>Seeds, the <c>entity</c> reply and their routes, as a front-end developer uses them.</summary>
public class EntityApiTests
{
    private const string GetUser = "POST /com.example.demo.UserService/getUser";

    /// <summary>The five rules of the manual.</summary>
    internal static string Todos => Manual.BlocksOf("entities.md", "yaml")[0];

    [Fact]
    public async Task FiveRules_MakeAWorkingCollection()
    {
        await using var server = await TestServer.WithAsync(Todos);
        var created = await server.CallAsync("POST /todos", """{"title": "茶 😀", "done": false, "price": 1.10}""");
        Assert.Equal((201, """{"id":1001,"title":"茶 😀","done":false,"price":1.10}"""), (created.Status, created.Text));
        await server.CallAsync("POST /todos", """{"id": 9223372036854775807, "done": false}""");
        await server.CallAsync("PATCH /todos/9223372036854775807", """{"done": true}""");

        Assert.Equal(created.Text, await server.TextAsync("GET /todos/1001"));
        Assert.Equal("""[{"id":9223372036854775807,"done":true}]""", await server.TextAsync("GET /todos?done=true"));
        var second = await server.CallAsync("GET /todos?page=2&size=1");
        Assert.Equal(($"[{created.Text}]", "2"), (second.Text, second.Headers["X-Total-Count"]));

        Assert.Equal(204, (await server.CallAsync("DELETE /todos/1001")).Status);
        var gone = await server.CallAsync("DELETE /todos/1001");
        Assert.Equal((404, "There is no todo with the id 1001."), (gone.Status, gone["detail"]));
    }

    [Theory]
    [InlineData("[1]", "entity.set: expected an object, found a list")]
    [InlineData("""{"id": {"a": 1}}""", "entity.set.id: expected a number or text")]
    [InlineData("""{"title": """, "JSON")]
    public async Task ABodyThatIsNoEntity_IsRefusedAndNothingIsWritten(string body, string message)
    {
        await using var server = await TestServer.WithAsync(Todos);
        var refused = await server.CallAsync("POST /todos", body, "Content-Type: application/json");
        Assert.Equal((400, "[]"), (refused.Status, await server.TextAsync("GET /todos")));
        Assert.Contains(message, refused["detail"]);
    }

    [Theory]
    [InlineData("""template: { code: 0, data: "{{ entity.title }}" }""")]
    [InlineData("""script: "return { code: 0, data: entity.title }" """)]
    public async Task ATemplateOrScript_ReadsTheEntity(string shown)
    {
        const string Entity = """entity: { do: create, type: todo, set: { title: Tea } }, headers: { Location: "/todos/{{ entity.id }}" }""";
        await using var server = await TestServer.WithAsync($"{{ http: POST /todos, reply: {{ {Entity}, {shown} }} }}");
        var reply = await server.CallAsync("POST /todos");
        Assert.Equal(("""{"code":0,"data":"Tea"}""", "/todos/1001"), (reply.Text, reply.Headers["Location"]));
    }

    [Theory]
    [InlineData("entity: { do: list, type: todo }, body: 1", "beside entity")]
    [InlineData("""template: "{{ entity.id }}" """, "has no 'entity'")]
    public async Task AReplyThatMisusesEntity_IsRefused(string reply, string message)
    {
        await using var server = await new TestServer().StartAsync();
        Assert.Contains(message, (await server.AdminAsync("POST /api/rules", $"{{ http: GET /, reply: {{ {reply} }} }}"))["detail"]);
    }

    [Fact]
    public async Task Seeds_AreInEverySpace_AndAResetReturnsToThem()
    {
        const string Seeds = "todo: [{ title: First }, { id: 1, title: Second }]\nUser: [{ id: 7, name: Ada }]";
        await using var server = await SeededAsync(Seeds, "--remember=only");
        const string Seeded = """[{"id":2,"title":"First"},{"id":1,"title":"Second"}]""";
        Assert.Contains("@", (await server.CallAsync(GetUser, "[7]"))["email"]);
        await server.CallAsync("DELETE /todos/2", null, "X-Mock-Space: red");
        await server.CallAsync("PATCH /todos/1", """{"title": "Mine"}""", "X-Mock-Space: red");

        Assert.Equal("""[{"id":1,"title":"Mine"}]""", await server.TextAsync("GET /todos", null, "X-Mock-Space: red"));
        Assert.Equal(Seeded, await server.TextAsync("GET /todos"));
        await server.AdminAsync("DELETE /api/entities?space=red");
        Assert.Equal(Seeded, await server.TextAsync("GET /todos", null, "X-Mock-Space: red"));
    }

    [Fact]
    public async Task ASeedFileThatStopsFitting_IsReportedWithItsPath_AndItsLastGoodVersionStays()
    {
        await using var server = await SeededAsync("User: [{ id: 7, name: Ada }]", "--remember=true");
        server.Folder.Write("rules/shop.entities.yaml", "User:\n  - { id: 7, status: GONE }");
        await Eventually.TrueAsync(
            async () => (await server.AdminAsync("GET /health")).Text.Contains("shop.entities.yaml:2:14: User[0].status"),
            "the misfit is reported"
        );
        Assert.Equal("Ada", (await server.CallAsync(GetUser, "[7]"))["name"]);
    }

    [Theory]
    [InlineData("User: [{ id: 1 }, { id: 2, nmae: Ada }]", "User[1].nmae", "did you mean 'name'")]
    [InlineData("User: [{ id: 1 }, { id: 1 }]", "User[1].id", "another User has the id 1")]
    [InlineData("todo: { id: 1 }", "todo", "expected a list of entities")]
    [InlineData("todo: [{ id: [1] }]", "todo[0].id", "expected a number or text")]
    [InlineData("- 1", "", "expected an object")]
    [InlineData("", "", "found nothing")]
    public async Task AnUploadThatDoesNotFit_IsRefusedWhole(string seeds, string path, string message)
    {
        await using var server = await SeededAsync("");
        var refused = await server.AdminAsync("POST /api/entities", seeds);
        Assert.Equal((400, path), (refused.Status, refused["errors[0].path"]));
        Assert.Contains(message, refused["errors[0].message"]);
        Assert.Empty((await server.AdminAsync("GET /api/entities")).Items);
    }

    [Fact]
    public async Task TheList_IsPagedAndFilteredByAnyNameOfAType()
    {
        await using var server = await SeededAsync("todo: [{ id: a }]");
        var written = await server.AdminAsync("POST /api/entities", "User: [{ id: 1, name: Ada }, { name: Grace }]");
        Assert.Contains("remember is false", written["warnings[0].message"]);

        var first = await server.AdminAsync("GET /api/entities?type=com.example.demo.User&limit=1");
        Assert.Equal(("2", "User", "1", "Ada"), (first["total"], first["items[0].type"], first["items[0].id"], first["items[0].value.name"]));
        var rest = await server.AdminAsync("GET /api/entities?after=" + Uri.EscapeDataString(first["next"]!));
        Assert.Equal(("3", "Grace"), (rest["total"], rest["items[0].value.name"]));
    }

    [Fact]
    public async Task ASpace_HasItsOwnRemember_AndItsEntitiesGoWithIt()
    {
        await using var server = await SeededAsync("");
        Assert.Equal("only", (await server.AdminAsync("PUT /api/spaces/red", "remember: only"))["remember"]);
        await server.AdminAsync("POST /api/entities?space=red", "User: [{ id: 1 }]");
        Assert.Equal("null", await server.TextAsync(GetUser, "[7]", "X-Mock-Space: red"));
        Assert.Equal("7", (await server.CallAsync(GetUser, "[7]"))["id"]);

        await server.AdminAsync("DELETE /api/spaces/red");
        Assert.Empty((await server.AdminAsync("GET /api/entities?space=red")).Items);
    }

    [Fact]
    public async Task TheServices_SayWhatEachMethodIsTakenToDo()
    {
        await using var server = await SeededAsync("");
        var listed = await server.AdminAsync("GET /api/services?brief=true&target=com.example.demo.UserService/getUser");
        Assert.Equal("""{"do":"get","type":"User"}""", listed["items[0].methods[0].entity"]);
    }

    private static async Task<TestServer> SeededAsync(string seeds, params string[] flags)
    {
        var server = new TestServer(flags);
        server.Folder.Write("rules/demo-api.jar", await File.ReadAllBytesAsync(Repository.PathOf("rules/demo-api.jar")));
        server.Folder.Write("rules/todos.yaml", Todos);
        server.Folder.Write("rules/shop.entities.yaml", seeds);
        return await server.StartAsync();
    }
}
