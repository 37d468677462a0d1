namespace MockServer.Tests;

/// <summary>Callers without the API's classes know an object by its getters and setters.</summary>
public class GenericNameTests
{
    private const string Source = """
        package t;
        public interface Desk {
            class Receipt {
                private boolean isSuccess; private String URL; private String mTitle; private String hidden; private int code; public int open;
                public boolean isSuccess() { return isSuccess; } public String getURL() { return URL; } public String getHeading() { return mTitle; }
                public void setHeading(String value) { mTitle = value; } public int getCode() { return code; }
                public boolean isOk() { return code == 0; }
            }
            class Cat { String name; }
            class Dog { String name; }
            Receipt last(); String file(Receipt receipt); String greet(Cat pet); String greet(Dog pet); String since(java.util.Date time);
        }
        """;

    private const string Rules = """
        - { dubbo: t.Desk/last, reply: { body: { isSuccess: true, URL: u, mTitle: t, hidden: h, code: 0, open: 1 } } }
        - { dubbo: t.Desk/file, when: { args.0.mTitle: t, args.0.isSuccess: true }, reply: { body: filed } }
        - { dubbo: t.Desk/greet, when: { parameterTypes: [t.Desk$Cat] }, reply: { body: cat } }
        - { dubbo: t.Desk/greet, when: { parameterTypes: [t.Desk$Dog] }, reply: { body: dog } }
        - { dubbo: t.Desk/since, when: { args.0: "2031-02-03T04:05:06Z" }, reply: { body: hit } }
        """;

    private static readonly Lazy<Task<List<(string Name, byte[] Bytes)>>> Classes = new(() => Javac.CompileAsync([("t/Desk.java", Source)]));

    [Theory]
    [InlineData("last()", """{"success":true,"uRL":"u","heading":"t","code":0,"open":1,"ok":true}""")]
    [InlineData("""file({"heading":"t","success":true})""", "\"filed\"")]
    [InlineData("""greet({"class":"t.Desk$Cat","name":"Bo"})""", "\"cat\"")]
    [InlineData("""greet({"class":"t.Desk$Dog","name":"Bo"})""", "\"dog\"")]
    [InlineData("""since("2031-02-03 04:05:06")""", "\"hit\"")]
    public async Task Telnet_SpeaksInProperties(string call, string expected)
    {
        await using var server = await ServeAsync();
        Assert.Equal(expected, await server.TelnetAsync($"invoke t.Desk.{call}"));
    }

    [Fact]
    public async Task AGenericCall_GetsPropertyNames()
    {
        await using var provider = await ServeAsync();
        await using var caller = await new TestServer().StartAsync();

        // With no contract of its own, the second server makes a generic call and shows the maps as they came.
        var upstream = $"dubbo://127.0.0.1:{provider.Daemon.Ports.Dubbo}";
        var tried = await caller.AdminAsync("POST /api/try", $"{{ dubbo: t.Desk/last, args: [], upstream: '{upstream}' }}");
        Assert.Equal("""{"success":true,"uRL":"u","heading":"t","code":0,"open":1,"ok":true}""", tried["reply.body"]);
    }

    private static async Task<TestServer> ServeAsync()
    {
        var server = new TestServer("--timezone=UTC");
        await (await server.StartAsync()).UploadContractAsync("desk.jar", Zips.Of(await Classes.Value));
        await server.UploadAsync(Rules);
        return server;
    }
}
