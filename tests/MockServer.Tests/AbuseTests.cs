using System.IO.Compression;
using System.Net.Sockets;
using System.Text;

namespace MockServer.Tests;

/// <summary>The real process with its default limits and a capped heap. After each attack it must still answer.</summary>
public sealed class AbuseTests : IDisposable
{
    private const int MiB = 1024 * 1024;
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task JustPastALimit_IsRefusedByName_WithinAHeapOf768MiB()
    {
        using var server = await ServerProcess.ServeInHeapAsync(_folder.Path, 768);
        await server.UploadAsync(
            """
            - { http: GET /alive, reply: { body: "yes" } }
            - { http: POST /json, when: { body.a: 1 } }
            - { http: POST /xml, when: { "xpath:/a": 1 } }
            - { http: POST /regex, when: { text: { matches: "(a+)+b" } } }
            - { http: POST /filter, when: { "body[?match(@, '(a+)+b')]": { exists: true } } }
            - { http: POST /echo, reply: { template: { "a|100": ["{{ text }}"] } } }
            """
        );
        static string Times(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
        var aliases =
            "a0: &a0 [x]\n" + string.Concat(Enumerable.Range(1, 30).Select(level => $"a{level}: &a{level} [*a{level - 1}, *a{level - 1}]\n"));
        var doublings = Enumerable.Range(1, 30).Select(level => $"<!ENTITY e{level} '&e{level - 1};&e{level - 1};'>");
        var entities = $"<!DOCTYPE a [<!ENTITY e0 'x'>{string.Concat(doublings)}]><a>&e30;</a>";
        var zipBomb = Zeros("a/A.class", 513);
        (Func<Task<Response>> Send, string Refusal)[] attacks =
        [
            (() => server.CallAsync("POST /json", new byte[(16 * MiB) + 1], "Expect: 100-continue"), "max-body-size"),
            (() => server.CallAsync("POST /json", HttpMockTests.Gzip(new byte[200 * MiB]), "Content-Encoding: gzip"), "max-body-size"),
            (() => server.CallAsync("POST /json", Times("[", 129) + Times("]", 129), "Content-Type: application/json"), "max-depth"),
            (() => server.CallAsync("POST /json", Times("a&", 2_000_000), "Content-Type: application/x-www-form-urlencoded"), "max-expanded-values"),
            (
                () => server.CallAsync("POST /json", Times("--x\r\n\r\n\r\n", 1_500_000) + "--x--", "Content-Type: multipart/mixed; boundary=x"),
                "max-expanded-values"
            ),
            (() => server.CallAsync("POST /json", $"[{Times("0,", 8_000_000)}0]"), "body.a is absent"),
            (() => server.CallAsync("POST /xml", Times("<a>", 129) + Times("</a>", 129)), "max-depth"),
            (() => server.CallAsync("POST /xml", entities), "DOCTYPE"),
            (() => server.CallAsync("POST /regex", Times("a", MiB)), "No rule matches"),
            (() => server.CallAsync("POST /filter", $"[\"{Times("a", 100)}\"]"), "No rule matches"),
            (() => server.CallAsync("POST /echo", Times("a", MiB)), "max-body-size"),
            (() => server.AdminAsync("POST /api/rules", new byte[(64 * MiB) + 1], "Expect: 100-continue"), "max-upload-size"),
            (() => server.AdminAsync("POST /api/rules", aliases), "max-expanded-values"),
            (() => server.AdminAsync("POST /api/rules", "{ http: GET /, reply: { template: { 'a|99999999': [1] } } }"), "max-body-size"),
            (() => server.AdminAsync("POST /api/contracts?name=a.jar", zipBomb), "max-unpacked-size"),
            (() => server.AdminAsync("POST /api/import?name=a.zip", zipBomb), "max-unpacked-size"),
        ];
        foreach (var (index, (send, refusal)) in attacks.Index())
        {
            var response = await send().WaitAsync(TimeSpan.FromSeconds(60));
            Assert.True(response.Status is >= 400 and < 500 && response.Text.Contains(refusal), $"attack {index}: {response.Status} {response.Text}");
            Assert.Equal("yes", await server.TextAsync("GET /alive"));
        }
    }

    [Fact]
    public async Task AClientThatTricklesOrNeverReads_HoldsUpNobodyElse()
    {
        await using var server = await TestServer.WithAsync(
            $"[{{ http: POST /in }}, {{ http: GET /big, reply: {{ body: {new string('x', MiB)} }} }}]"
        );
        using var deaf = new TcpClient("127.0.0.1", server.HttpPort);
        await deaf.GetStream().WriteAsync(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("GET /big HTTP/1.1\r\nHost: a\r\n\r\n", 1000))));
        var trickle = ServerClient.RawAsync(server.HttpPort, "POST /in HTTP/1.1\r\nHost: a\r\nContent-Length: 16000000\r\n\r\nx");
        Assert.Equal(200, (await server.CallAsync("POST /in", "x")).Status);
        Assert.StartsWith("HTTP/1.1 408", await trickle);

        // By now the deaf client's requests would all have been answered, if replies were made without being read.
        Assert.InRange(int.Parse((await server.AdminAsync("POST /api/calls/verify", "http: GET /big"))["count"]!), 1, 30);
    }

    [Fact]
    public async Task AVerifyWithASlowCondition_IsRefusedByTheLimitsName()
    {
        await using var server = await TestServer.WithAsync("http: POST /in", "--condition-timeout=50ms");
        await server.CallAsync("POST /in", new string('a', 64));

        var verdict = await server.AdminAsync("POST /api/calls/verify", "{ http: POST /in, when: { text: { matches: '(?=a)(a+)+b' } } }");

        Assert.Equal(413, verdict.Status);
        Assert.Contains("condition-timeout", verdict.Text);
    }

    public void Dispose() => _folder.Dispose();

    private static byte[] Zeros(string name, int mebibytes)
    {
        var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create, leaveOpen: true))
        {
            using var entry = archive.CreateEntry(name, CompressionLevel.Fastest).Open();
            var piece = new byte[MiB];
            for (var written = 0; written < mebibytes; written++)
            {
                entry.Write(piece);
            }
        }

        return zip.ToArray();
    }
}
