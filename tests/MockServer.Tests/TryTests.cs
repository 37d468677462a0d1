using Microsoft.AspNetCore.Http;

namespace MockServer.Tests;

public class TryTests
{
    [Fact]
    public async Task ATimeWithNoOffset_IsInTheServersZone_InTheJournalToo()
    {
        await using var server = await new TestServer("--timezone=+08:00").StartAsync();
        await server.UploadContractAsync("clock.json", """
            { "canonicalName": "t.Clock", "types": [],
              "methods": [{ "name": "set", "parameterTypes": ["java.util.Date"], "returnType": "void" }] }
            """);

        // Nothing listens there, but the call is journalled all the same.
        var upstream = $"dubbo://127.0.0.1:{Ports.Free()}";
        await server.AdminAsync("POST /api/try", $"{{ dubbo: t.Clock/set, args: ['2031-02-03 08:00:00'], upstream: '{upstream}' }}");
        await server.CallAsync("POST /t.Clock/set", """["2031-02-03 08:00:00"]""");

        var calls = await server.AdminAsync("GET /api/calls");
        Assert.StartsWith("2031-02-03T00:00:00", calls["items[0].call.args[0]"]);
        Assert.Equal(calls["items[0].call.args[0]"], calls["items[1].call.args[0]"]);
    }

    [Fact]
    public async Task FormsAndParts_AreSentToAWholeUrl()
    {
        await using var real = await SmallServer.StartAsync(async context =>
        {
            var form = await context.Request.ReadFormAsync();
            await context.Response.WriteAsync($"{form["a"]} {string.Concat(form.Files.Select(file => $"{file.FileName}:{file.Length}"))}");
        });
        await using var server = await new TestServer().StartAsync();
        Task<Response> TryAsync(string path, string fields) => server.AdminAsync("POST /api/try", $"{{ http: 'POST {real.Url}{path}', {fields} }}");

        Assert.Equal("茶&=,2 ", (await TryAsync("/", "form: { a: ['茶&=', 2] }"))["reply.body"]);
        Assert.Equal("x p.png:2", (await TryAsync("?q", "parts: [{ name: a, text: x }, { name: f, filename: p.png, base64: AP8= }]"))["reply.body"]);
    }

    [Fact]
    public async Task AServerThatNeverAnswers_FailsAtTheTimeout()
    {
        await using var real = await SmallServer.StartAsync(context => Task.Delay(Timeout.Infinite, context.RequestAborted));
        await using var server = await new TestServer().StartAsync();

        var tried = await server.AdminAsync("POST /api/try", $"{{ http: 'POST {real.Url}/slow', timeout: 50ms }}");

        Assert.Contains("the step's timeout (50ms)", tried["error"]);
    }
}
