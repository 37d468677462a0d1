using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using MockServer.Http;

namespace MockServer.Tests.Exchanges;

public class ProxyTests
{
    [Fact]
    public async Task HeaderBytes_PassUnchanged_BothWays()
    {
        await using var real = await SmallServer.StartAsync(context =>
        {
            context.Response.Headers["X-Back"] = context.Request.Headers["X-There"];
            return Task.CompletedTask;
        });
        await using var server = await ProxyAsync(real, "false");
        const string Bytes = "caf\u00e9 \u00ba\u00bc\u00d6\u00dd \u00e4\u00b8\u00ad";

        var reply = await ServerClient.RawAsync(server.HttpPort, $"GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\nX-There: {Bytes}\r\n\r\n");

        Assert.Contains($"X-Back: {Bytes}\r\n", reply);
    }

    [Fact]
    public void AnyBytes_SurviveTheHeaderEncoding() =>
        Assert.All(Mutations.Of(["a中😀\uF780é"u8.ToArray()], random => (byte)random.Next(256), 3000), bytes =>
            Assert.Equal(bytes, HeaderBytes.Encoding.GetBytes(HeaderBytes.Encoding.GetString(bytes)))
        );

    [Theory]
    [InlineData("text/event-stream")]
    [InlineData("application/x-ndjson")]
    public async Task AStream_OpensAtOnce_OutlivesTheTimeoutInSilence_AndIsRecorded(string type)
    {
        var goOn = new TaskCompletionSource();
        await using var real = await SmallServer.StartAsync(async context =>
        {
            context.Response.ContentType = type;
            await context.Response.Body.FlushAsync();
            await goOn.Task;
            await context.Response.WriteAsync("data: late\n\n");
        });
        await using var server = await ProxyAsync(real, "true", "--upstream-timeout=2s");
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        using var response = await client.GetAsync($"http://127.0.0.1:{server.HttpPort}/", HttpCompletionOption.ResponseHeadersRead);
        // The silence must outlast the timeout, which runs on the real clock.
        await Task.Delay(2200);
        goOn.SetResult();

        Assert.Equal("data: late\n\n", await response.Content.ReadAsStringAsync());
        Assert.Equal("data: late\n\n", (await server.AdminAsync("GET /api/rules?q=recorded-"))["items[0].reply.body"]);
    }

    [Theory]
    [InlineData(304, "If-None-Match: \"v1\"", "ETag: \"v1\"")]
    [InlineData(206, "Range: bytes=0-1", "Content-Range: bytes 0-1/5")]
    [InlineData(401, "X-First: 1", "WWW-Authenticate: Basic")]
    [InlineData(503, "X-First: 1", "Retry-After: 1")]
    [InlineData(200, "Accept: application/xml", "Vary: Accept")]
    [InlineData(200, "Accept-Encoding: zstd", "Content-Encoding: zstd")]
    [InlineData(200, "Authorization: ada", "Vary: Authorization")]
    public async Task ARecording_DoesNotAnswerACallThatItIsWrongFor(int status, string requestHeader, string replyHeader)
    {
        await using var real = await SmallServer.StartAsync(context =>
        {
            if (!context.Request.Headers.ContainsKey(requestHeader.Split(':')[0]))
            {
                return context.Response.WriteAsync("plain");
            }

            context.Response.StatusCode = status;
            context.Response.Headers[replyHeader.Split(": ")[0]] = replyHeader.Split(": ")[1];
            return status == 304 ? Task.CompletedTask : context.Response.WriteAsync("special");
        });
        await using var server = await ProxyAsync(real, "true");

        Assert.Equal(status, (await server.CallAsync("GET /", null, requestHeader)).Status);
        Assert.Equal(status != 200, (await server.AdminAsync("GET /api/calls"))["items[0].notRecorded"] is not null);
        Assert.Equal("plain", await server.TextAsync("GET /"));
    }

    [Theory]
    [InlineData("/?c=%BA%BC%D6%DD", "/?c=%B1%B1%BE%A9", "", "", "text/plain")]
    [InlineData("/", "/", "c=%BA%BC", "c=%B1%B1", "application/x-www-form-urlencoded")]
    [InlineData("/", "/", "--B\r\n\r\nfirst\r\n--B--\r\n", "--B\r\n\r\nsecond\r\n--B--\r\n", "multipart/related; boundary=B")]
    public async Task CallsThatDoNotDecode_AreToldApart(string firstUrl, string secondUrl, string firstBody, string secondBody, string type)
    {
        var calls = 0;
        await using var real = await SmallServer.StartAsync(context => context.Response.WriteAsync($"{++calls}"));
        await using var server = await ProxyAsync(real, "true");
        Task<string> FirstAsync() => server.TextAsync("POST " + firstUrl, firstBody, "Content-Type: " + type);
        Task<string> SecondAsync() => server.TextAsync("POST " + secondUrl, secondBody, "Content-Type: " + type);

        Assert.Equal(["1", "2", "1", "2"], [await FirstAsync(), await SecondAsync(), await FirstAsync(), await SecondAsync()]);
    }

    [Fact]
    public async Task EveryLogin_GetsItsRealCookie_AndTheRecordingKeepsOnlyItsAttributes()
    {
        var sessions = 0;
        await using var real = await SmallServer.StartAsync(context =>
        {
            context.Response.Headers.SetCookie = $"sid=s{++sessions}; Path=/; HttpOnly";
            return Task.CompletedTask;
        });
        await using var server = await ProxyAsync(real, "true");
        async Task<string> LogInAsync() => (await server.CallAsync("POST /login")).Headers["Set-Cookie"];

        Assert.Equal(["sid=s1; Path=/; HttpOnly", "sid=s2; Path=/; HttpOnly"], [await LogInAsync(), await LogInAsync()]);
        await server.AdminAsync("DELETE /api/rules/proxy");
        Assert.Equal("sid=***; Path=/; HttpOnly", await LogInAsync());
    }

    [Fact]
    public async Task TheRecordCommand_KeepsASessionsAnswersInOrder()
    {
        var orders = 0;
        await using var real = await SmallServer.StartAsync(context =>
            context.Response.WriteAsync($"{(context.Request.Method == "POST" ? ++orders : orders)}")
        );
        await using var server = await new TestServer().StartAsync();
        async Task<string> SessionAsync() =>
            string.Concat(
                await server.TextAsync("GET /o"),
                await server.TextAsync("GET /o"),
                await server.TextAsync("POST /o"),
                await server.TextAsync("GET /o")
            );
        Task<(int ExitCode, string Output)> RecordAsync(string word) =>
            ServerProcess.RunAsync(server.Folder.Path, "record", word, $"--url=localhost:{server.AdminPort}");

        Assert.Equal(0, (await RecordAsync(real.Url)).ExitCode);
        Assert.Equal("0011", await SessionAsync());
        Assert.Contains("2 recorded rules", (await RecordAsync("stop")).Output);

        Assert.Equal(("0011", 1), (await SessionAsync(), orders));
    }

    [Fact]
    public async Task ATeamsOwnCertificate_IsTrustedThroughSslCertFile()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only OpenSSL reads SSL_CERT_FILE.");
        using var key = ECDsa.Create();
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        var request = new CertificateRequest("CN=team", key, HashAlgorithmName.SHA256) { CertificateExtensions = { names.Build() } };
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        await using var real = await SmallServer.StartAsync(context => context.Response.WriteAsync("secure"), listen => listen.UseHttps(certificate));
        using var folder = new TempFolder();
        var trust = new Dictionary<string, string>
        {
            ["SSL_CERT_FILE"] = folder.Write("team.pem", Encoding.ASCII.GetBytes(certificate.ExportCertificatePem())),
        };
        using var trusting = await ServerProcess.ServeAsync(folder.Path, trust);
        await using var doubting = await ProxyAsync(real, "false");

        await trusting.UploadAsync($"{{ http: GET /, reply: {{ proxy: '{real.Url}' }} }}");

        Assert.Equal(("secure", 502), (await trusting.TextAsync("GET /"), (await doubting.CallAsync("GET /")).Status));
    }

    private static Task<TestServer> ProxyAsync(SmallServer real, string record, params string[] flags) =>
        TestServer.WithAsync($"{{ id: proxy, http: 'ANY /{{*all}}', reply: {{ proxy: '{real.Url}', record: {record} }} }}", flags);
}
