namespace MockServer.Tests.Exchanges;

public class ReplyTests
{
    [Theory]
    [InlineData("", "data: a\ndata: \ndata: event: evil\n\ndata: {\"n\":1}\n\n")]
    [InlineData("application/x-ndjson", "\"a\\n\\revent: evil\"\n{\"n\":1}\n")]
    [InlineData("text/plain", "a\n\revent: evil{\"n\":1}")]
    public async Task AStream_IsSpelledByItsType_AndACallersTextStartsNoEvent(string type, string expected)
    {
        var headers = type.Length > 0 ? $"headers: {{ Content-Type: {type} }}," : "";
        await using var server = await TestServer.WithAsync(
            $$$"""{ http: POST /s, reply: { {{{headers}}} stream: [{ template: "{{ text }}" }, { delay: 1ms, body: { n: 1 } }] } }"""
        );

        Assert.Equal(expected, await server.TextAsync("POST /s", "a\n\revent: evil"));
    }

    [Fact]
    public async Task AStream_SendsEachEventAtOnce_AndEndsWhenTheCallerLeaves()
    {
        await using var server = await TestServer.WithAsync(
            """
            - { http: GET /s, reply: { stream: [{ event: "{{ query.e }}", id: 1, template: first }, { delay: 1h, body: never }] } }
            - { http: GET /probe, reply: { delay: 1ms } }
            """,
            "--max-waiting-replies=1"
        );
        using (var client = new System.Net.Sockets.TcpClient("127.0.0.1", server.HttpPort))
        {
            await client.GetStream().WriteAsync("GET /s?e=a%0Adata:b HTTP/1.0\r\n\r\n"u8.ToArray());
            var lines = new List<string?>();
            for (var reader = new StreamReader(client.GetStream()); lines is not [.., "data: first"];)
            {
                lines.Add(await reader.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(1)));
            }

            Assert.Equal(["event: a data:b", "id: 1", "data: first"], lines[^3..]);
            await Eventually.TrueAsync(async () => (await server.CallAsync("GET /probe")).Status == 503, "the stream waits");
        }

        await Eventually.TrueAsync(async () => (await server.CallAsync("GET /probe")).Status == 200, "the stream has ended");
    }

    [Theory]
    [InlineData("reply.status = 302; reply.headers.Location = '/to'", "302 /to ")]
    [InlineData("const reply = { status: 500 }; return reply.status", "201 /rule 500")]
    [InlineData("reply = { status: 'PAID' }; return reply.status", "201 /rule PAID")]
    [InlineData(
        "return Dates.format(Dates.offset('+400d', new Date(0)), 'yyyy-MM-dd HH') + Base64.decode(Base64.encode('茶'))",
        "201 /rule 1971-02-05 08茶"
    )]
    [InlineData("return Crypto.sha256('abc').slice(0, 8)", "201 /rule ba7816bf")]
    public async Task AScript_MaySetTheStatusAndHeaders(string script, string expected)
    {
        await using var server = await TestServer.WithAsync(
            $"{{ http: GET /, reply: {{ status: 201, headers: {{ Location: /rule }}, script: \"{script}\" }} }}",
            "--timezone=+08:00",
            "--script-timeout=1m"
        );

        var reply = await server.CallAsync("GET /");

        Assert.Equal(expected, $"{reply.Status} {reply.Headers["Location"]} {reply.Text}");
    }

    [Theory]
    [InlineData("no order {{ args[0] }} for @name", "no order 7 for @name")]
    [InlineData("bad {{token}}", "bad {{token}}")]
    public async Task AnErrorsMessage_TakesPaths(string message, string expected)
    {
        await using var server = await TestServer.WithAsync($"{{ dubbo: a.B/c, reply: {{ error: {{ message: '{message}' }} }} }}");

        Assert.Equal(expected, (await server.CallAsync("POST /a.B/c", "[7]"))["message"]);
    }

    [Fact]
    public async Task TheGeneratorsVocabulary_IsThereAsPlaceholders()
    {
        await using var server = await TestServer.WithAsync(
            "{ http: GET /, reply: { template: ['{{ @mobile }}', '{{ @price }}', '@mobile', '{{ @idCard }}'] } }",
            "--locale=zh_CN"
        );

        Assert.Matches("""^\["1\d{10}",\d+(\.\d+)?,"@mobile","\d{17}[\dX]"\]$""", await server.TextAsync("GET /"));
    }

    [Fact]
    public async Task APlaceholderOutsideTheVocabulary_IsNamed()
    {
        await using var server = await new TestServer().StartAsync();

        Assert.Contains("no data is known", (await server.AdminAsync("POST /api/rules", "{ http: GET /, reply: { template: '{{ @zzz }}' } }")).Text);
    }

    [Theory]
    [InlineData("template: { a: '@cnmae' }", "did you mean 'cname'")]
    [InlineData("template: 'Dear @name, hello'", "write @name()")]
    [InlineData("body: { a: ['{{ query.id }}'] }", "write template in place of body")]
    [InlineData(@"template: ['ada@example.com', '\@home', '@name']", null)]
    [InlineData("body: '<p>{{ title }}</p>'", null)]
    public async Task ALikelySlip_GetsAWarning(string reply, string? warning)
    {
        await using var server = await new TestServer().StartAsync();

        var message = (await server.UploadAsync($"{{ http: GET /, reply: {{ {reply} }} }}"))["warnings[0].message"];

        Assert.True(warning is null ? message is null : message?.Contains(warning) == true, message);
    }

    [Theory]
    [InlineData("bytes=2-4", "206 bytes 2-4/10 234")]
    [InlineData("bytes=8-", "206 bytes 8-9/10 89")]
    [InlineData("bytes=-3", "206 bytes 7-9/10 789")]
    [InlineData("bytes=5-99", "206 bytes 5-9/10 56789")]
    [InlineData("bytes=10-", "416 bytes */10 ")]
    [InlineData("bytes=0-1,4-5", "200  0123456789")]
    public async Task AFile_HonoursRange(string range, string expected)
    {
        await using var server = new TestServer();
        server.Folder.Write("rules/_digits.txt", "0123456789");
        server.Folder.Write("rules/r.yaml", "{ http: GET /f, reply: { file: _digits.txt } }");

        var reply = await (await server.StartAsync()).CallAsync("GET /f", null, $"Range: {range}");

        Assert.Equal(expected, $"{reply.Status} {reply.Headers.GetValueOrDefault("Content-Range")} {reply.Text}");
    }
}
