using System.Text;
using Microsoft.AspNetCore.Http;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Rules;
using MockServer.Core.Templates;
using MockServer.Core.Values;
using MockServer.Http.Requests;

namespace MockServer.Core.Tests;

/// <summary>Real rules, a real engine and real calls, with no socket.</summary>
internal static class Rig
{
    public static IReadOnlyList<Rule> Read(string text, Problems problems, ReplySettings? options = null) =>
        new RuleReader(new RuleSource(), options ?? new(), problems).Read(
            DocumentReader.Read(Encoding.UTF8.GetBytes(text), null, (options ?? new()).Limits, problems)
        );

    public static Engine Serving(string text, ReplySettings? options = null)
    {
        var problems = new Problems();
        var rules = Read(text, problems, options);
        Assert.Empty(problems.Errors);
        return Serving(rules, options);
    }

    public static Engine Serving(IEnumerable<Rule> rules, ReplySettings? options = null) =>
        new(options ?? new()) { Snapshot = rules.Aggregate(Snapshot.Empty, (snapshot, rule) => snapshot.With(rule)) };

    public static HttpCall Http(string line, string body = "", params string[] headers)
    {
        var all = new HeaderDictionary();
        foreach (var header in headers.Select(header => header.Split(": ", 2)))
        {
            all.Append(header[0], header[1]);
        }

        return new HttpCall(line.Split(' ')[0], line.Split(' ')[1], all, Encoding.UTF8.GetBytes(body), Limits.Default);
    }

    public static RpcCall Dubbo(string target, string args, string? version = null) =>
        new(Protocol.Dubbo, Transport.Dubbo, target.Split('/')[0], target.Split('/')[1])
        {
            Arguments = (ListValue)JsonReader.Read(args),
            Version = version,
        };

    public static async Task<string?> WinnerAsync(this Engine engine, Call call) => (await engine.AnswerAsync(call)).Rule?.Id;

    /// <summary>The reply's body as JSON, or the failure's message.</summary>
    public static async Task<string> ResultAsync(this Engine engine, Call call) =>
        await engine.AnswerAsync(call) is var answer && answer.Failure is { } failure ? failure.Message : answer.Reply!.Body!.ToString();
}
