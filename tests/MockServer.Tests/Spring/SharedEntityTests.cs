namespace MockServer.Tests.Spring;

[Collection(nameof(WebApi))]
public class SharedEntityTests(WebApi api)
{
    private const string Json = "Content-Type: application/json";

    [Fact]
    public async Task AnEntityCreatedOnTheDubboPort_IsReadOverAFeignRouteAsJacksonSpellsIt()
    {
        await using var server = await api.ServeAsync("--remember=only");
        var line = await server.TelnetAsync("""invoke store.api.MemberClient.create({"userName": "ann"})""");

        var read = await server.CallAsync("GET /members/1001");
        Assert.True(("1001", "ann") == (read["data.id"], read["data.user_name"]), $"{line}\n{read.Text}");
    }

    [Fact]
    public async Task FiftySpacesAtOnce_SeeOnlyTheirOwn()
    {
        await using var server = await api.ServeAsync("--remember=only");
        await Task.WhenAll(
            Enumerable
                .Range(0, 50)
                .Select(async number =>
                {
                    var space = $"X-Mock-Space: s{number}";
                    var created = await server.CallAsync("POST /store.api.MemberClient/create", $$"""[{"userName": "u{{number}}"}]""", space);
                    Assert.Equal($"u{number}", (await server.CallAsync($"GET /members/{created["data.id"]}", null, space))["data.user_name"]);
                    var page = await server.CallAsync("GET /members/page?size=100", null, space);
                    Assert.Equal(("1", $"u{number}"), (page["totalElements"], page["content[0].user_name"]));
                })
        );
    }

    [Fact]
    public async Task SpringRoutes_UpdateFindAndDelete()
    {
        await using var server = await api.ServeAsync("--remember=true");
        var id = (await server.CallAsync("POST /members/create", """{"user_name": "ann"}""", Json))["data.id"];
        Assert.Equal("true", (await server.CallAsync("PUT /members/update", $$"""{"id": "{{id}}", "user_name": "bo"}""", Json))["data"]);
        Assert.Equal(id, (await server.CallAsync("GET /members/search?userName=bo"))["data[0].id"]);

        (await server.CallAsync($"DELETE /members/delete?id={id}")).Succeeded();
        var gone = await server.CallAsync($"GET /members/{id}");
        Assert.Equal((200, "200", "null"), (gone.Status, gone["code"], gone["data"]));
    }
}
