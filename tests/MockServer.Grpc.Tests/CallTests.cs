using System.Net;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Net.Client;
using Grpc.Net.Client.Web;
using Lab;
using MockServer.Core;
using MockServer.Grpc.Tests.Rig;

namespace MockServer.Grpc.Tests;

public class CallTests
{
    internal const string EveryKind = """
        - grpc: lab.Bench/Unary
          reply:
            template: { userName: "hi {{ body.user_name }}", id: 18446744073709551615 }
            headers: { X-Served: mock }
            trailers: { sum-bin: AAH/ }
        - grpc: lab.Bench/Spread
          reply: { stream: [ { body: { count: 1 } }, { delay: 10ms, body: { count: 2 } }, { error: { code: ABORTED, message: 够了 } } ] }
        - grpc: lab.Bench/Collect
          when: { messages: { length: 2 } }
          reply: { template: { words: [ "{{ messages[0].userName }}", "{{ body.userName }}" ] } }
        - grpc: lab.Bench/Chat
          reply: { template: { count: "{{ body.count }}" } }
        """;

    internal static async Task AssertEveryKindAsync(TestServer server)
    {
        using var unary = server.Bench.UnaryAsync(new Sample { UserName = "Ada" });
        Assert.Equal(new Sample { UserName = "hi Ada", Id = ulong.MaxValue }, await unary);
        Assert.Equal("mock", (await unary.ResponseHeadersAsync).GetValue("x-served"));
        Assert.Equal([0, 1, 255], unary.GetTrailers().GetValueBytes("sum-bin"));

        using var spread = server.Bench.Spread(new Sample());
        foreach (var count in new[] { 1, 2 })
        {
            Assert.True(await spread.ResponseStream.MoveNext());
            Assert.Equal(count, spread.ResponseStream.Current.Count);
        }

        var end = await Assert.ThrowsAsync<RpcException>(() => spread.ResponseStream.MoveNext());
        Assert.Equal((StatusCode.Aborted, "够了"), (end.StatusCode, end.Status.Detail));

        using var collect = server.Bench.Collect();
        await collect.RequestStream.WriteAsync(new Sample { UserName = "a" });
        await collect.RequestStream.WriteAsync(new Sample { UserName = "b" });
        await collect.RequestStream.CompleteAsync();
        Assert.Equal(["a", "b"], (await collect).Words);

        using var chat = server.Bench.Chat(deadline: DateTime.UtcNow.AddSeconds(30));
        foreach (var count in new[] { 7, 8 })
        {
            await chat.RequestStream.WriteAsync(new Sample { Count = count });
            Assert.True(await chat.ResponseStream.MoveNext());
            Assert.Equal(count, chat.ResponseStream.Current.Count);
        }

        await chat.RequestStream.CompleteAsync();
        Assert.False(await chat.ResponseStream.MoveNext());
    }

    internal static Task<RpcException> FailsAsync<T>(AsyncUnaryCall<T> call) => Assert.ThrowsAsync<RpcException>(() => call.ResponseAsync);

    [Fact]
    public async Task GeneratedClient_EveryKindOfCall_IsAnsweredAndJournaled()
    {
        await using var server = await TestServer.StartAsync(EveryKind);
        await AssertEveryKindAsync(server);
        var journal = await server.JournalAsync();
        Assert.Equal(5, journal.Count);
        Assert.Equal("Ada", journal[^1]["call"]!["body"]!["userName"]!.ToText());
        Assert.Equal("18446744073709551615", journal[^1]["reply"]!["body"]!["id"]!.ToText());
        Assert.Contains("ABORTED", journal[^2]["reply"]!["stream"]!.ToString());
    }

    [Fact]
    public async Task GrpcJs_WithTypesFromReflection_MakesEveryKindOfCall()
    {
        Outside.NodePackage("@grpc/grpc-js");
        await using var server = await TestServer.StartAsync(EveryKind);
        var expected =
            """{"listed":true,"unary":["hi Ada","18446744073709551615","mock","0001ff"],"spread":[1,2,"10 够了"],"collect":["a","b"],"chat":[7,8]}""";
        foreach (var version in new[] { "v1", "v1alpha" })
        {
            Assert.Equal(expected, (await Outside.NodeAsync("grpc-calls.js", [server.Address, version])).Trim());
        }
    }

    [Fact]
    public async Task Conditions_SeeZerosPresenceAndMetadata()
    {
        await using var server = await TestServer.StartAsync(
            """
            - { grpc: lab.Bench/Unary, when: { body.count: 0, body.mood: MOOD_UNSPECIFIED }, reply: { body: { text: zero } } }
            - { grpc: lab.Bench/Unary, priority: 1, when: { body.limit: 0 }, reply: { body: { text: limit } } }
            - { grpc: lab.Bench/Unary, priority: 1, when: { body.number: 0 }, reply: { body: { number: 0 } } }
            - { grpc: lab.Bench/Unary, priority: 1, when: { body.id: 18446744073709551615 }, reply: { body: { id: "18446744073709551614" } } }
            - { grpc: lab.Bench/Unary, priority: 1, when: { headers.key-bin: /w== }, reply: { body: { text: binary } } }
            - { grpc: lab.Bench/Unary, space: red, reply: { body: { text: red } } }
            """
        );
        Assert.Equal("zero", (await server.Bench.UnaryAsync(new Sample())).Text);
        Assert.Equal("limit", (await server.Bench.UnaryAsync(new Sample { Limit = 0 })).Text);
        Assert.Equal(Sample.ChoiceOneofCase.Number, (await server.Bench.UnaryAsync(new Sample { Number = 0 })).ChoiceCase);
        Assert.Equal(ulong.MaxValue - 1, (await server.Bench.UnaryAsync(new Sample { Id = ulong.MaxValue })).Id);
        Assert.Equal("binary", (await server.Bench.UnaryAsync(new Sample(), new Metadata { { "key-bin", [255] } })).Text);
        Assert.Equal("red", (await server.Bench.UnaryAsync(new Sample(), new Metadata { { "x-mock-space", "red" } })).Text);
        Assert.Single(await server.JournalAsync("red"));
    }

    [Fact]
    public async Task ARule_ThatSetsTwoFieldsOfAOneof_IsRefused()
    {
        await using var server = await TestServer.StartAsync();

        var (status, body) = await server.AdminAsync("rules", "{ grpc: lab.Bench/Unary, reply: { body: { number: 0, text: a } } }"u8.ToArray());
        Assert.True(status >= HttpStatusCode.BadRequest);
        Assert.Contains("oneof", body.ToString());
    }

    [Fact]
    public async Task ErrorDetails_NeedNoUploadOfGooglesFiles()
    {
        await using var server = await TestServer.StartAsync(
            """
            grpc: lab.Bench/Unary
            reply: { error: { code: NOT_FOUND, message: gone, details: [ { "@type": type.googleapis.com/google.rpc.ErrorInfo, reason: SOLD } ] } }
            """
        );
        var error = await FailsAsync(server.Bench.UnaryAsync(new Sample()));
        var status = Google.Rpc.Status.Parser.ParseFrom(error.Trailers.GetValueBytes("grpc-status-details-bin"));
        Assert.Equal((5, "gone", "SOLD"), (status.Code, status.Message, status.Details[0].Unpack<Google.Rpc.ErrorInfo>().Reason));
        Assert.Contains("SOLD", (await server.JournalAsync())[0]["reply"]!["error"]!.ToString());
    }

    [Fact]
    public async Task BadRequests_GetTheirStatus_AndTheConnectionGoesOn()
    {
        await using var server = await TestServer.StartAsync(EveryKind, limits: new Limits { MaxBodySize = 10_000 });
        var gzip = new Metadata { { "grpc-internal-encoding-request", "gzip" } };
        var large = new Sample { UserName = new string('x', 20_000) };
        var deep = Enumerable.Range(0, 200).Aggregate(new Sample(), (inner, _) => new Sample { Next = inner });
        (AsyncUnaryCall<byte[]> Call, StatusCode Code, string Words)[] cases =
        [
            (server.CallRaw("lab.Bench/Unary", [0x0A, 0x7F, 1]), StatusCode.Internal, "cannot decode"),
            (server.CallRaw("lab.Bench/Unary", large.ToByteArray()), StatusCode.ResourceExhausted, "max-body-size"),
            (server.CallRaw("lab.Bench/Unary", large.ToByteArray(), gzip), StatusCode.ResourceExhausted, "max-body-size"),
            (server.CallRaw("lab.Bench/Unary", deep.ToByteArray()), StatusCode.ResourceExhausted, "max-depth"),
            (server.CallRaw("lab.Bench/Unari", []), StatusCode.Unimplemented, "lab.Bench/Unary"),
        ];
        foreach (var (call, code, words) in cases)
        {
            var error = await FailsAsync(call);
            Assert.Equal(code, error.StatusCode);
            Assert.Contains(words, error.Status.Detail);
        }

        Assert.Equal("hi z", (await server.Bench.UnaryAsync(new Sample { UserName = "z" }, gzip)).UserName);
        Assert.Equal(cases.Length + 1, (await server.JournalAsync()).Count);
    }

    [Theory]
    [InlineData("reset")]
    [InlineData("garbage")]
    [InlineData("truncate")]
    [InlineData("hang")]
    public async Task Fault_FailsOnlyItsOwnCall(string fault)
    {
        await using var server = await TestServer.StartAsync(
            $$"""{ grpc: lab.Bench/Unary, when: { body.count: 1 }, reply: { body: { text: whole }, fault: {{fault}} } }"""
        );
        Assert.NotEmpty((await server.Bench.UnaryAsync(new Sample())).UserName);
        var error = await FailsAsync(
            server.Bench.UnaryAsync(new Sample { Count = 1 }, deadline: DateTime.UtcNow.AddSeconds(fault == "hang" ? 1 : 30))
        );
        Assert.Equal(fault == "hang", error.StatusCode == StatusCode.DeadlineExceeded);
        Assert.Equal(fault, (await server.JournalAsync())[0]["fault"]!.ToText());
        Assert.NotEmpty((await server.Bench.UnaryAsync(new Sample())).UserName);
    }

    [Fact]
    public async Task CallerThatDoesNotRead_IsMadeToWait()
    {
        const int Messages = 400;
        await using var server = await TestServer.StartAsync(
            $"{{ grpc: lab.Bench/Chat, reply: {{ body: {{ text: {new string('x', 500_000)} }} }} }}"
        );
        var answered = 0;
        server.Daemon.Driver.Finished += (_, _, _) => Interlocked.Increment(ref answered);
        using var chat = server.Bench.Chat();
        for (var i = 0; i < Messages; i++)
        {
            await chat.RequestStream.WriteAsync(new Sample());
        }

        // The server may be ahead of the reader by the client's window, which is at most 16 MiB.
        await chat.RequestStream.CompleteAsync();
        var read = 0;
        while (await chat.ResponseStream.MoveNext())
        {
            Assert.InRange(Volatile.Read(ref answered) - ++read, 0, 40);
        }

        Assert.Equal(Messages, read);
    }

    [Theory]
    [InlineData(GrpcWebMode.GrpcWeb)]
    [InlineData(GrpcWebMode.GrpcWebText)]
    public async Task GrpcWeb_OnTheHttpPort_IsAnsweredWithCors(GrpcWebMode mode)
    {
        await using var server = await TestServer.StartAsync(EveryKind);
        using var channel = GrpcChannel.ForAddress(
            server.HttpUrl,
            new() { HttpHandler = new GrpcWebHandler(mode, new SocketsHttpHandler()), HttpVersion = HttpVersion.Version11 }
        );
        using var call = new Bench.BenchClient(channel).UnaryAsync(
            new Sample { UserName = "web" },
            new Metadata { { "origin", "http://localhost:3000" } }
        );
        Assert.Equal("hi web", (await call).UserName);
        Assert.Equal("http://localhost:3000", (await call.ResponseHeadersAsync).GetValue("access-control-allow-origin"));
        Assert.Equal(StatusCode.NotFound, (await FailsAsync(new Health.HealthClient(channel).CheckAsync(new() { Service = "other" }))).StatusCode);
    }

    [Fact]
    public async Task Health_IsServing_UnlessARuleSaysOtherwise()
    {
        await using var server = await TestServer.StartAsync(
            "{ grpc: grpc.health.v1.Health/Check, when: { body.service: down }, reply: { body: { status: NOT_SERVING } } }"
        );
        var health = new Health.HealthClient(server.Channel);
        Assert.Equal("Serving", (await health.CheckAsync(new())).Status.ToString());
        Assert.Equal("Serving", (await health.CheckAsync(new() { Service = "lab.Bench" })).Status.ToString());
        Assert.Equal("NotServing", (await health.CheckAsync(new() { Service = "down" })).Status.ToString());
        Assert.Equal(StatusCode.NotFound, (await FailsAsync(health.CheckAsync(new() { Service = "other" }))).StatusCode);
        using var watch = health.Watch(new());
        Assert.True(await watch.ResponseStream.MoveNext());
    }

    [Fact]
    public async Task PlainJson_LooksLikeProtobufToRules_AndGetsProtobufJson()
    {
        await using var server = await TestServer.StartAsync(
            """
            grpc: lab.Bench/Unary
            when: { body.userName: Ada, body.count: 0, body.mood: GLAD, body.id: 7 }
            reply: { body: { user_name: Bo, id: 7, mood: 9, payload: { "@type": type.googleapis.com/lab.Old, key: 1 } } }
            """
        );
        const string Expected = """{"userName":"Bo","id":"7","mood":9,"payload":{"@type":"type.googleapis.com/lab.Old","key":1}}""";
        const string Request = """{"user_name":"Ada","mood":1,"id":7}""";
        Assert.Equal(Expected, (await server.PostJsonAsync("lab.Bench/Unary", Request)).Body.ToString());
        await server.Bench.UnaryAsync(
            new Sample
            {
                UserName = "Ada",
                Mood = Mood.Glad,
                Id = 7,
            }
        );
        var journal = await server.JournalAsync();
        Assert.Equal(journal[0]["call"]!["body"]!.ToString(), journal[1]["call"]!["body"]!.ToString());
        var tried = await server.AdminAsync("try", System.Text.Encoding.UTF8.GetBytes($$"""{"grpc":"lab.Bench/Unary","body":{{Request}}}"""));
        Assert.Equal(Expected, tried.Body["reply"]!["body"]!.ToString());
    }

    [Fact]
    public async Task PlainJson_WithAMisspeltField_IsRefused()
    {
        await using var server = await TestServer.StartAsync();

        var (status, problem) = await server.PostJsonAsync("lab.Bench/Unary", """{"userNam":"Ada"}""");
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains("did you mean 'userName'", problem.ToString());
    }

    [Fact]
    public async Task PlainJson_OfWellKnownTypes_HasTheirOwnSpelling()
    {
        await using var server = await TestServer.StartAsync();

        Assert.EndsWith("Z", (await server.PostJsonAsync("lab.Bench/Wrapped", "\"x\"")).Body.ToText());
    }

    [Fact]
    public async Task Http1_OnTheGrpcPort_IsToldWhereToGo()
    {
        await using var server = await TestServer.StartAsync(hasProtos: false);
        using var response = await server.Http.GetAsync($"http://{server.Address}/");
        Assert.Contains($"port {server.Daemon.Ports.Http}", await response.Content.ReadAsStringAsync());
    }
}
