using System.Text;
using MockServer.Core.Contracts;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Dubbo.Tests.Rig;

namespace MockServer.Dubbo.Tests;

public class TelnetTests
{
    private const string Rules = """
        - { dubbo: t.Shop/find, when: { args.0: { eq: { name: 茶 } } }, reply: { body: { $type: t.Item, id: 9007199254740993 } } }
        - { dubbo: t.Shop/fail, reply: { error: { message: "two\nlines" } } }
        """;

    [Theory]
    [InlineData("\r\n", "")]
    [InlineData("ls\n", "t.Greeter\r\nt.Shop\r\n")]
    [InlineData("ls t.Shop\r\n", "find\r\nfail\r\n")]
    [InlineData("ls -l t.Greeter\r\n", "java.lang.String hello(java.lang.String,int)\r\n")]
    [InlineData("ls -l t.None\r\n", "No such service t.None\r\n")]
    [InlineData("invoke Shop.find({\"class\":\"t.Query\",\"name\":\"茶\"}, 1.5)\r\n", "{\"id\":9007199254740993}\r\nelapsed: 0 ms.\r\n")]
    [InlineData("invoke t.Shop.fail()\r\n", "Failed to invoke method fail, cause: java.lang.RuntimeException: two\\u000alines\r\n")]
    [InlineData("invoke t.Greeter.bye()\r\n", "No such method bye in service t.Greeter\r\n")]
    [InlineData("invoke t.None.x()\r\n", "No such service t.None\r\n")]
    [InlineData("invoke find\r\n", "Invalid parameters, format: service.method(args)\r\n")]
    [InlineData("trace x\r\n", "Unsupported command: trace\r\n")]
    public async Task Command_IsAnsweredAndPrompted(string typed, string answer)
    {
        await using var server = await TestServer.StartAsync(Rules);
        var text = JavaTypeNames.Parse("java.lang.String");
        var greeter = new TypeDefinition("t.Greeter")
        {
            IsService = true,
            Operations = [new("hello", [new(null, text), new(null, JavaTypeNames.Parse("int"))], text)],
        };
        server.Engine.Snapshot = server.Engine.Snapshot with
        {
            Contracts = new ContractSet([new Contract("api.jar", "jar", TypeSystem.Java, [greeter])]),
        };
        using var caller = await server.ConnectAsync();
        Assert.Equal(answer + "dubbo>", await caller.TypeAsync(typed));
        Assert.Contains("invoke SERVICE.METHOD", await caller.TypeAsync("help\n"));
    }

    [Fact]
    public async Task Http_IsToldWhichPortToUse_AndItsBodyIsNotRun()
    {
        await using var server = await TestServer.StartAsync(Rules);
        using var caller = await server.ConnectAsync();
        await caller.SendAsync("POST / HTTP/1.1\r\nHost: x\r\n\r\ninvoke t.Shop.fail()\r\n"u8.ToArray());
        Assert.Matches(@"(?s)\AHTTP/1.1 400 .*Dubbo port. Send HTTP to http-port.*\n\z", Encoding.UTF8.GetString(await caller.ReadToEndAsync()));
        Assert.Empty(await server.JournalAsync());
    }
}
