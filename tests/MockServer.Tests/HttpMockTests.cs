using System.IO.Compression;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace MockServer.Tests;

public class HttpMockTests
{
    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    [Fact]
    public async Task Bodies_GoOutUntouched()
    {
        await using var server = await TestServer.WithAsync(
            """
            - { http: GET /json, reply: { body: { n: 12345678901234567890123, p: 7.50, t: "@name {{ path }} 😀<" } } }
            - { http: GET /text, reply: { status: 418, headers: { Set-Cookie: [a=1, b=2], X-Name: 张伟 }, body: "1.10" } }
            - { http: GET /bytes, reply: { base64: AP8= } }
            - { http: GET /nothing }
            - { http: "GET /f/{name}", reply: { template: "{{ params.name }}", headers: { X-Echo: "{{ query.h }}" } } }
            """
        );
        var (json, text, bytes) = (await server.CallAsync("GET /json"), await server.CallAsync("GET /text"), await server.CallAsync("GET /bytes"));
        Assert.Equal(
            ("""{"n":12345678901234567890123,"p":7.50,"t":"@name {{ path }} 😀<"}""", "application/json; charset=utf-8"),
            (json.Text, json.Headers["Content-Type"])
        );
        Assert.Equal(
            (418, "1.10", "text/plain; charset=utf-8", "a=1, b=2", "张伟"),
            (text.Status, text.Text, text.Headers["Content-Type"], text.Headers["Set-Cookie"], text.Headers["X-Name"])
        );
        Assert.Equal([0, 0xFF], bytes.Bytes);
        Assert.Equal("", (await server.CallAsync("GET /nothing")).Succeeded().Text);

        var echoed = await server.CallAsync("GET /f/a%2Fb?h=x%0D%0ASet-Cookie:%20y");
        Assert.Equal(("a/b", "x%0D%0ASet-Cookie: y", false), (echoed.Text, echoed.Headers["X-Echo"], echoed.Headers.ContainsKey("Set-Cookie")));
        Assert.Equal(404, (await server.CallAsync("GET /health")).Status);
    }

    [Fact]
    public async Task RequestBodies_AreDecodedByTheirTypeAndCharset()
    {
        await using var server = await TestServer.WithAsync(
            """
            - { http: POST /, when: { body.c: 中 }, reply: { body: { c: 中 }, headers: { Content-Type: application/json; charset=GBK } } }
            - { http: POST /, when: { body.c: é }, reply: { body: latin } }
            - { http: POST /, when: { "xpath:/c": 中 }, reply: { body: xml } }
            - { http: POST /, when: { body.n: { gt: 1 }, body.t: [a, b] }, reply: { body: form } }
            """
        );
        byte[] gbk = [.. "{\"c\":\""u8, 0xD6, 0xD0, .. "\"}"u8];
        Assert.Equal(gbk, (await server.CallAsync("POST /", gbk, "Content-Type: application/vnd.a+json; charset=GBK")).Bytes);
        Assert.Equal(gbk, (await server.CallAsync("POST /", "c=%D6%D0", "Content-Type: application/x-www-form-urlencoded;charset=gb2312")).Bytes);
        Assert.Equal(
            "latin",
            await server.TextAsync("POST /", Encoding.Latin1.GetBytes("{\"c\":\"é\"}"), "Content-Type: application/json; charset=ISO-8859-1")
        );
        Assert.Equal(
            "xml",
            await server.TextAsync(
                "POST /",
                (byte[])[.. "<?xml version='1.0' encoding='GBK'?><c>"u8, 0xD6, 0xD0, .. "</c>"u8],
                "Content-Type: text/xml"
            )
        );
        Assert.Equal("form", await server.TextAsync("POST /", "n=10&t=a&t=b", "Content-Type: application/x-www-form-urlencoded"));
        Assert.Contains("not valid utf-8", (await server.CallAsync("POST /", gbk, "Content-Type: application/json"))["detail"]);

        var broken = await server.CallAsync("POST /", "{\"c\":", "Content-Type: application/json");
        Assert.Equal((404, "application/problem+json; charset=utf-8"), (broken.Status, broken.Headers["Content-Type"]));
        Assert.Contains("invalid JSON", broken["detail"]);
    }

    [Fact]
    public async Task Multipart_MatchesByNameHeaderOrContent()
    {
        await using var server = await TestServer.WithAsync(
            """
            - { http: POST /, when: { "parts[*].text": hi, parts.1.base64: AP8=, parts.1.headers.content-id: <b> }, reply: { body: related } }
            - { http: POST /, when: { body.n: 7, body.meta.k: 1, "parts[*].filename": 报告.txt }, reply: { body: form } }
            """
        );
        byte[] related = [.. "--x\r\n\r\nhi\r\n--x\r\nContent-ID: <b>\r\n\r\n"u8, 0, 0xFF, .. "\r\n--x--\r\n"u8];
        Assert.Equal("related", await server.TextAsync("POST /", related, "Content-Type: multipart/related; boundary=x"));
        Assert.Contains("closing boundary", await server.TextAsync("POST /", related[..^10], "Content-Type: multipart/related; boundary=x"));

        const string Part = "--x\r\nContent-Disposition: form-data; ";
        var form =
            $"{Part}name=\"n\"\r\n\r\n7\r\n{Part}name=\"meta\"\r\nContent-Type: application/json\r\n\r\n{{\"k\":1}}\r\n{Part}name=\"f\"; filename=\"报告.txt\"\r\n\r\nabc\r\n--x--";
        Assert.Equal("form", await server.TextAsync("POST /", form, "Content-Type: multipart/form-data; boundary=\"x\""));
    }

    [Fact]
    public async Task Gzip_IsMatchedInflated_UnderTheLimit()
    {
        await using var server = await TestServer.WithAsync(
            "[{ id: k, http: POST /, when: { body.k: 1, headers.content-encoding: gzip }, reply: { body: hit } }, { http: POST /any }]",
            "--max-body-size=1KiB"
        );
        Assert.Equal("hit", await server.TextAsync("POST /", Gzip("{\"k\":1}"u8.ToArray()), "Content-Encoding: gzip"));
        Assert.Equal(
            "body.k is 2, expected 1",
            (await server.CallAsync("POST /", Gzip("{\"k\":2}"u8.ToArray()), "Content-Encoding: gzip"))["nearest[0].reasons[0]"]
        );
        Assert.Contains("not valid gzip", await server.TextAsync("POST /", "{\"k\":1}", "Content-Encoding: gzip"));
        Assert.Equal(200, (await server.CallAsync("POST /any", new byte[1024])).Status);
        Assert.All(
            [
                await server.CallAsync("POST /any", new byte[1025]),
                await server.CallAsync("POST /any", new byte[1025], "Transfer-Encoding: chunked"),
                await server.CallAsync("POST /any", Gzip(new byte[1025]), "Content-Encoding: gzip"),
            ],
            refused => Assert.Equal((413, true), (refused.Status, refused.Text.Contains("max-body-size")))
        );
    }

    [Theory]
    [InlineData("HEAD /get", "200", "Content-Length: 5")]
    [InlineData("HEAD /sized", "200", "Content-Length: 999")]
    [InlineData("GET /sized", "200", "Content-Length: 0")]
    [InlineData("GET /204", "204", null)]
    [InlineData("GET /304", "304", null)]
    public async Task ResponsesWithoutABody_HaveTheRightLength(string line, string status, string? length)
    {
        await using var server = await TestServer.WithAsync(
            """
            [{ http: GET /get, reply: { body: hello } }, { http: GET /sized, reply: { headers: { Content-Length: 999 } } },
             { http: GET /204, reply: { status: 204, body: x } }, { http: GET /304, reply: { status: 304, body: x } }]
            """
        );
        var response = await ServerClient.RawAsync(server.HttpPort, $"{line} HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n");
        Assert.StartsWith($"HTTP/1.1 {status}", response);
        Assert.EndsWith("\r\n\r\n", response);
        Assert.Equal(length, response.Split("\r\n").SingleOrDefault(header => header.StartsWith("Content-Length", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Cors_EchoesAnAllowedOrigin_AndAnOptionsRuleWins()
    {
        await using var server = await TestServer.WithAsync(
            "[{ http: ANY /a, reply: { status: 500, headers: { X-Total: 3 } } }, { http: OPTIONS /own, reply: { status: 202 } }]",
            "--cors=local,http://app.test"
        );
        string[] asks = ["Access-Control-Request-Method: PUT", "Access-Control-Request-Headers: x-token"];
        var preflight = await server.CallAsync("OPTIONS /a", null, [.. asks, "Origin: http://app.test"]);
        Assert.Equal(
            (204, "http://app.test", "true", "Origin", "PUT", "x-token"),
            (
                preflight.Status,
                preflight.Headers["Access-Control-Allow-Origin"],
                preflight.Headers["Access-Control-Allow-Credentials"],
                preflight.Headers["Vary"],
                preflight.Headers["Access-Control-Allow-Methods"],
                preflight.Headers["Access-Control-Allow-Headers"]
            )
        );
        Assert.Equal(202, (await server.CallAsync("OPTIONS /own", null, [.. asks, "Origin: http://app.test"])).Status);
        Assert.Contains(
            "X-Total",
            (await server.CallAsync("GET /a", null, "Origin: http://localhost:5173")).Headers["Access-Control-Expose-Headers"]
        );
        Assert.DoesNotContain(
            "Access-Control-Allow-Origin",
            (await server.CallAsync("GET /a", null, "Origin: http://localhost.evil.test")).Headers.Keys
        );
    }

    [Fact]
    public async Task Faults_BreakTheirOwnConnectionOnly()
    {
        await using var server = await TestServer.WithAsync(
            """
            [{ http: GET /reset, reply: { fault: reset } }, { http: GET /garbage, reply: { fault: garbage } }, { http: GET /hang, reply: { fault: hang } },
             { http: GET /truncate, reply: { fault: truncate, body: "0123456789" } }, { http: GET /never, reply: { fault: reset, faultRate: 0, body: fine } }]
            """
        );
        Task<string> Get(string path) => ServerClient.RawAsync(server.HttpPort, $"GET {path} HTTP/1.1\r\nHost: a\r\n\r\n");
        var hanging = Get("/hang");
        await Assert.ThrowsAsync<IOException>(() => Get("/reset"));
        Assert.Matches("^(?!HTTP)(?s:.{60})", await Get("/garbage"));
        Assert.Matches("(?s)Content-Length: 10\r\n.*\r\n01234$", await Get("/truncate"));
        Assert.Equal("fine", await server.TextAsync("GET /never"));
        Assert.Equal("true", (await server.AdminAsync("POST /api/calls/verify", "{ http: GET /hang, times: 1, wait: 30s }"))["ok"]);
        Assert.False(hanging.IsCompleted);
    }

    [Fact]
    public async Task Https_KeepsItsSelfSignedCertificate_OrUsesAFile()
    {
        await using var server = await TestServer.WithAsync("{ http: GET /, reply: { body: secure } }", "--https-port=0");
        async Task<string> ThumbprintAsync()
        {
            var seen = "";
            using var client = new HttpClient(
                new HttpClientHandler
                {
                    UseProxy = false,
                    ServerCertificateCustomValidationCallback = (_, certificate, _, _) =>
                        (seen = certificate!.Thumbprint).Length > 0 && certificate.MatchesHostname("127.0.0.1"),
                }
            );
            Assert.Equal("secure", await client.GetStringAsync($"https://127.0.0.1:{server.Daemon.Ports.Https}/"));
            return seen;
        }

        var first = await ThumbprintAsync();
        await server.StartAsync();
        Assert.Equal(first, await ThumbprintAsync());

        using var key = System.Security.Cryptography.RSA.Create(2048);
        using var own = new CertificateRequest("CN=127.0.0.1", key, new("SHA256"), System.Security.Cryptography.RSASignaturePadding.Pkcs1)
        {
            CertificateExtensions = { Loopback() },
        }.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
        server.Folder.Write("own.key", key.ExportPkcs8PrivateKeyPem());
        await server.StartAsync("--certificate=" + server.Folder.Write("own.crt", own.ExportCertificatePem()));
        Assert.Equal(own.Thumbprint, await ThumbprintAsync());
        await server.StartAsync(
            "--certificate=" + server.Folder.Write("own.pfx", own.Export(X509ContentType.Pfx, "pw")),
            "--certificate-password=pw"
        );
        Assert.Equal(own.Thumbprint, await ThumbprintAsync());
    }

    private static X509Extension Loopback()
    {
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(System.Net.IPAddress.Loopback);
        return names.Build();
    }
}
