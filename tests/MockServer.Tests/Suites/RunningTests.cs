using Microsoft.AspNetCore.Http;
using MockServer.Suites;

namespace MockServer.Tests.Suites;

public class RunningTests
{
    [Fact]
    public async Task AWrongSuite_ReportsAllItsErrorsWithTheirLines_AndRunsNothing()
    {
        await using var mock = await new TestServer().StartAsync();
        var run = await SuiteRun.OfAsync(mock, """
            cases:
              - each: [{ n: 1 }]
                steps:
                  - http: GET /a/{{ row.m }}
                    expcet: {}
                  - http: GET /{{ vars.later }}
                    expect: { bdoy.id: 1, status: { gte: 1, lessThan: 2 } }
                    save: { later: "regex:(" }
                  - sql: select {{ vars.later }}
                    database: oracle://x
                  - { sql: "select ?, '?'", database: "{{ env.UNSET }}" }
                  - rules: [{ http: /a, reply: { status: "{{ row.n }}" } }]
                  - verify: { dubbo: a.B/c, when: { body: 1 } }
                  - { http: GET /, dubbo: a.B/c }
              - name: empty
            """);
        Assert.Empty(run.Cases);
        Assert.Equal("4 5 6 7 7 8 9 10 11 11 12 13 14 15", string.Join(' ', run.Problems.Select(problem => problem.Split(':')[1])));
    }

    [Fact]
    public async Task ACasesRules_WinOnlyInThatCase_AndVerifyCountsFromItsStart()
    {
        await using var mock = await TestServer.WithAsync("{ id: own, http: 'GET /a/{id}', priority: 50, reply: { body: own } }");
        var run = await SuiteRun.OfAsync(mock, """
            cases:
              - each: [{ n: 1 }, { n: 2 }]
                steps:
                  - rules: { id: own, http: "GET /a/{id}", reply: { template: "{{ params.id }}-{{ row.n }}" } }
                  - { http: GET /a/x, expect: { body: "x-{{ row.n }}" } }
                  - verify: { http: GET /a/x, times: 1 }
              - steps: [{ http: GET /a/x, expect: { body: own } }]
            """);
        run.AssertPassed(3);
        Assert.Equal("own", Assert.Single((await mock.AdminAsync("GET /api/rules")).Items)["id"]!.ToText());
    }

    [Fact]
    public async Task EveryTeardownStepRuns_AfterAFailedSetup_AndAServiceThatIsDownIsAnErrorWithItsAddress()
    {
        await using var mock = await TestServer.WithAsync("{ http: DELETE /made, reply: {} }");
        var address = $"127.0.0.1:{Ports.Free()}";
        var run = await SuiteRun.OfAsync(mock, $$"""
            setup: [{ http: "GET http://{{address}}/" }]
            cases: [{ steps: [{ http: GET /never }] }]
            teardown:
              - { dubbo: a.B/c, upstream: "dubbo://{{address}}" }
              - { grpc: grpc.health.v1.Health/Check, upstream: "grpc://{{address}}" }
              - { sql: select 1, database: "mysql://{{address}}/a" }
              - { sql: select 1, database: "postgresql://{{address}}/a" }
              - { dubbo: a.B/c, upstream: "zookeeper://{{address}}" }
              - http: DELETE /made
            """,
            contract: mock.Folder.Write(
                "health.proto",
                "syntax = 'proto3'; package grpc.health.v1; message M {} service Health { rpc Check (M) returns (M); }"
            )
        );
        Assert.Equal("Error Skipped Error", run.Verdicts);
        Assert.Equal(6, run.Cases.SelectMany(one => one.Troubles).Count(step => step.Verdict == Verdict.Error));
        Assert.All(run.Messages, message => Assert.Contains(address, message));
        Assert.Equal("DELETE /made", Assert.Single((await mock.AdminAsync("GET /api/calls")).Items)["target"]!.ToText());
    }

    [Fact]
    public async Task AtMost_IsNotProved_ByAJournalThatLostCalls()
    {
        await using var mock = await TestServer.WithAsync("{ http: GET /a }", "--max-journal-calls=2");
        var calls = string.Concat(Enumerable.Repeat("{ http: GET /a }, ", 40));
        var run = await SuiteRun.OfAsync(mock, $"cases: [{{ steps: [{calls}{{ verify: {{ http: GET /a, times: {{ lte: 30 }} }} }}] }}]");
        Assert.StartsWith("the count cannot be trusted", Assert.Single(run.Messages));
    }

    [Fact]
    public async Task AnEmptyEnvironmentVariable_CannotSendARealCallToTheMock()
    {
        await using var mock = await TestServer.WithAsync("{ http: GET /a }");
        var run = await SuiteRun.OfAsync(mock, "cases: [{ steps: [{ http: 'GET {{ env.EMPTY }}/a' }] }]");
        Assert.EndsWith("EMPTY is not set, or is empty", Assert.Single(run.Problems));
    }

    [Fact]
    public async Task Wait_TriesAStepAgain_AndRetries_ACase()
    {
        await using var mock = await TestServer.WithAsync("""
            - { http: GET /slow, replies: [{ body: 1 }, { body: 2 }, { body: 3 }] }
            - { http: GET /flaky, replies: [{ status: 500 }, { status: 200 }] }
            """);
        var run = await SuiteRun.OfAsync(mock, """
            cases:
              - steps: [{ http: GET /slow, expect: { body: 3 }, wait: 60s }]
              - steps: [{ http: GET /flaky }]
            """, retries: 1);
        run.AssertPassed(2);
        Assert.Equal([false, true], run.Cases.Select(one => one.PassedOnRetry));
    }

    [Fact]
    public async Task Values_PassFromStepToStep_ByPathXPathPatternScriptAndCookie()
    {
        await using var mock = await new TestServer().StartAsync();
        await using var application = await SmallServer.StartAsync(async context =>
        {
            context.Response.Headers.SetCookie = "sid=s1; Path=/; Secure";
            context.Response.ContentType = context.Request.Path == "/events" ? "text/event-stream" : "text/xml";
            var echo =
                $"<echo cookie='{context.Request.Headers.Cookie}' token='{context.Request.Headers["X-Token"]}'>{context.Request.Path.Value}</echo>";
            await context.Response.WriteAsync(context.Request.Path == "/events" ? "event: a\ndata: {\"n\":1}\n\n" : echo);
        });
        mock.Folder.Write("_login.yaml", """
            vars: { user: nobody, path: "{{ vars.user }}-@integer(5, 5)" }
            defaults: { headers: { X-Token: "t-{{ vars.token }}" } }
            setup:
              - http: GET /{{ vars.path }}
                expect: { "xpath:/echo/@token": "", "xpath:/echo/@cookie": "", cookies.sid: s1 }
                save: { token: "xpath:/echo", digit: 'regex:-(\d)<' }
            """);
        var run = await SuiteRun.OfAsync(mock, $$$"""
            use: _login.yaml
            vars: { user: ada, big: 9007199254740993 }
            defaults: { upstream: { http: "{{{application.Url}}}" } }
            cases:
              - steps:
                  - { script: "vars.next = Number(vars.digit) + 1; return call.status", expect: { body: 200 } }
                  - http: GET /{{ vars.next }}/{{ vars.big }}
                    expect: { "xpath:/echo": /6/9007199254740993, "xpath:/echo/@token": t-/ada-5, "xpath:/echo/@cookie": sid=s1 }
                  - { http: GET /events, expect: { stream: [{ event: a, body: { n: 1 } }] } }
            """);
        run.AssertPassed(1);
    }

    [Fact]
    public async Task AnEnvironmentVariable_IsMasked_InEverySpelling()
    {
        await using var mock = await TestServer.WithAsync("{ http: POST /echo, reply: { template: { url: '{{ url }}', text: '{{ text }}' } } }");
        var run = await SuiteRun.OfAsync(mock, $$$"""
            cases:
              - name: as {{ env.SECRET }}
                steps:
                  - http: POST /echo?key={{ env.SECRET }}
                    form: { key: "{{ env.SECRET }}" }
                    expect: { body.url: "{{{new string('x', 112)}}}{{ env.SECRET }}", body.text: x }
            """);
        var step = Assert.Single(run.Cases[0].Steps);
        Assert.Equal(2, step.Messages.Count);
        Assert.All([run.Cases[0].Name, step.Title, $"{step.Request}", $"{step.Reply}", .. step.Messages], text =>
        {
            Assert.Contains("***(SECRET)", text);
            Assert.DoesNotContain("hunt", text);
        });
    }

    [Fact]
    public async Task AnEnvironmentVariable_IsMasked_WithoutItsLineBreak()
    {
        await using var mock = await new TestServer().StartAsync();
        var run = await SuiteRun.OfAsync(mock, "cases: [{ steps: [{ script: 'return env.PASTED.trim()', expect: { body: x } }] }]");

        Assert.Equal("body: expected \"x\", got \"***(PASTED)\"", Assert.Single(run.Messages));
    }

    [Fact]
    public async Task ASaveThatFails_DoesNotShowACookie()
    {
        await using var mock = await new TestServer().StartAsync();
        await using var application = await SmallServer.StartAsync(context =>
        {
            context.Response.Headers.SetCookie = "sid=private";
            return Task.CompletedTask;
        });
        var run = await SuiteRun.OfAsync(mock, $$"""
            cases:
              - steps:
                  - http: GET {{application.Url}}
                    save: { id: { from: headers.Set-Cookie, regex: other } }
            """);

        Assert.Equal("save.id: other is not in headers.Set-Cookie, ***", Assert.Single(run.Messages));
    }

    [Fact]
    public async Task TheRequestsOfRulesAndVerifySteps_ShowNoCredentials()
    {
        await using var mock = await new TestServer().StartAsync();
        var run = await SuiteRun.OfAsync(mock, """
            cases:
              - steps:
                  - rules:
                      - http: GET /me
                        when: { headers.Authorization: Bearer private, anyOf: [{ cookies.sid: private }, { query.user: shown }] }
                        reply: { headers: { Set-Cookie: sid=private }, body: shown }
                  - verify: { http: GET /me, when: { "headers['authorization']": { contains: private }, query.user: shown }, times: 0 }
            """);

        run.AssertPassed(1);
        var requests = run.Cases.Single().Steps.Select(step => step.Request!.ToString()).ToList();
        Assert.Equal(2, requests.Count);
        Assert.All(requests, request => Assert.DoesNotContain("private", request));
        Assert.All(requests, request => Assert.Contains("\"query.user\":\"shown\"", request));
    }

    [Fact]
    public async Task AVerifyThatWaitsLongerThanTheMockWould_IsAnErrorBeforeAnythingRuns()
    {
        await using var mock = await new TestServer().StartAsync();
        var run = await SuiteRun.OfAsync(mock, "cases: [{ steps: [{ verify: { http: GET /me, wait: 11m } }] }]");
        Assert.EndsWith("the longest wait is 10m", Assert.Single(run.Problems));
        Assert.Empty(run.Cases);
    }

    [Fact]
    public async Task AScriptThatIsTriedAgain_StillReadsThePreviousStep()
    {
        await using var mock = await TestServer.WithAsync("{ http: GET /order, reply: { body: { status: PENDING } } }");
        var run = await SuiteRun.OfAsync(mock, """
            cases:
              - steps:
                  - http: GET /order
                  - { script: "return call.body.status === 'PENDING'", expect: { body: false }, wait: 1s }
            """);

        Assert.Equal("body: expected false, got true", Assert.Single(run.Messages));
    }

    [Fact]
    public async Task ARealProvider_IsFoundThroughARegistry_AndAReplyThatBreaksTheContractFails()
    {
        await using var provider = await TestServer.WithAsync(
            """
            - { dubbo: com.example.demo.UserService/greet, reply: { template: "Hello, {{ args.0 }}" } }
            - { dubbo: com.example.demo.UserService/getUser, reply: { body: { $type: com.example.demo.User, id: seven, nickname: A } } }
            """,
            "--zookeeper-port=0"
        );
        var registry = provider.Daemon.Registries.Single(endpoint => endpoint.Face == "zookeeper").Address.Port;
        var suite = $$"""
            defaults: { upstream: { dubbo: "zookeeper://127.0.0.1:{{registry}}" } }
            cases:
              - steps: [{ dubbo: com.example.demo.UserService/greet, args: [Ada], expect: { body: "Hello, Ada" } }]
              - steps: [{ dubbo: com.example.demo.UserService/getUser, args: [1] }]
            """;
        (await SuiteRun.OfAsync(provider, suite)).AssertPassed(2);

        var checkedRun = await SuiteRun.OfAsync(provider, suite, contract: Repository.PathOf("rules/demo-api.jar"));
        Assert.Equal("Passed Failed", checkedRun.Verdicts);
        Assert.Equal(["body.id", "body.nickname"], checkedRun.Messages.Select(message => message.Split(" breaks the contract")[0]).Order());
        Assert.Contains("com.example.demo.UserService/saveUser(com.example.demo.User)", checkedRun.Summary!.Uncalled);
        Assert.DoesNotContain(checkedRun.Summary.Uncalled, method => method.Contains("/greet"));
    }
}
