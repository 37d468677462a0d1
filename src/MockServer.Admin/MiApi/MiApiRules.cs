using MockServer.Core.Documents;
using MockServer.Core.Matching;
using MockServer.Core.Paths;
using MockServer.Core.Rules;
using MockServer.Core.Spaces;
using MockServer.Core.Values;
using MockServer.State;
using MockServer.Storage;

namespace MockServer.Admin.MiApi;

/// <summary>The rules that serve MiApi's routes.</summary>
internal static class MiApiRules
{
    public const string ProxyRoot = "/mock/";
    private const string DubboRoot = "/dubbo/mock/";
    private const int Weakest = int.MinValue;

    private static readonly MapValue Verbs = Value.Map(("in", Value.List(["GET", "POST"])));
    private static readonly MapValue Headers = Value.Map(("Content-Type", "application/json; charset=utf-8"));

    private static readonly MapValue ProxyHeaders = Headers
        .With("Access-Control-Allow-Origin", "*")
        .With("Access-Control-Allow-Credentials", "true")
        .With("Access-Control-Allow-Methods", "GET, POST, DELETE, PUT")
        .With("Access-Control-Allow-Headers", "*")
        .With("Access-Control-Expose-Headers", "*");

    public static IReadOnlyList<string> HashedRoots { get; } = ["/http/mock/", "/gateway/mock/", DubboRoot];

    /// <summary>Adds MiApi's answers to calls that no row takes. They are read-only and not stored, so they go when the setting does.</summary>
    public static ServerState WithFallbacks(ServerState state)
    {
        var rules = Value.List(HashedRoots.Append(ProxyRoot).SelectMany(FallbacksUnder));
        return state.With(new RuleReader(new RuleSource("(miapi)"), state.Options, new Problems()).Read([new Node(rules)]));
    }

    /// <summary>The row and its rules, which replace those that it had.</summary>
    public static IEnumerable<Record> RecordsOf(Expectation row, ServerState state)
    {
        var key = Expectation.KeyOf(row.Url, row.Hash);
        var proxyId = key + ":proxy";
        var dubboId = key + ":dubbo";
        (string Id, Rule? Rule)[] rules =
        [
            (key, Http(key, row, row.Url, HashIs(row.Hash), isProxy: false, state)),
            (proxyId, Proxy(proxyId, row, state)),
            (dubboId, Dubbo(dubboId, row, state)),
        ];
        yield return row.ToRecord();
        foreach (var (id, rule) in rules)
        {
            if (rule is not null)
            {
                yield return RuleEdits.RecordOf(rule);
            }
            else if (state.Snapshot.RulesOf(Space.Default).Find(id) is not null)
            {
                yield return RuleEdits.Delete(state, Space.Default, id);
            }
        }
    }

    private static IEnumerable<MapValue> FallbacksUnder(string root)
    {
        var isProxy = root == ProxyRoot;
        MapValue Fallback(int priority, Value? when, Value body) =>
            Value.Map(
                ("http", $"ANY {root}{{*rest}}"),
                ("priority", priority),
                ("when", when),
                ("reply", Value.Map(("headers", isProxy ? ProxyHeaders : Headers), ("body", body)))
            );

        // The misspelling is MiApi's own.
        yield return Fallback(Weakest, null, isProxy ? "api dose not exist" : "api does not exist");
        yield return Fallback(Weakest + 1, Value.Map(("$", HashIs(MiApiHash.Unreadable))), Failure("the request body does not parse"));
        yield return Fallback(Weakest + 2, Value.Map(("method", Value.Map(("not", Verbs)))), Value.Map(("400", "不支持的请求方式")));
    }

    private static MapValue HashIs(string hash) => Value.Map(("miapiHash", hash));

    private static MapValue Failure(string message) => Value.Map(("code", 500), ("message", message));

    private static Rule? Http(string id, Expectation row, string url, Value hashTest, bool isProxy, ServerState state)
    {
        var problems = new Problems();
        Rule? Replying(string kind, Value content)
        {
            var rule = Value.Map(
                ("http", "ANY " + PathTemplate.Escape(PathTemplate.Split(url))),
                ("priority", isProxy && row.Hash == MiApiHash.Default ? -1 : 0),
                ("when", Value.Map(("method", Verbs), ("$", hashTest))),
                ("reply", Value.Map(("headers", isProxy ? ProxyHeaders : Headers), (kind, content)))
            );
            return Compile(id, row, state, problems, rule);
        }

        if (!row.IsEnabled)
        {
            return Replying("body", Value.Map(("403", "forbidden,please turn on the mock except")));
        }

        // MiApi saves a broken template too, and fails when it is called.
        var script = MiApiScripts.ForBody(row.Template, isProxy ? row.Script : null);
        return Replying("script", script) ?? Replying("body", Failure(problems.Errors[0].Message));
    }

    private static Rule? Proxy(string id, Expectation row, ServerState state)
    {
        if (row.ProxyUrl is null)
        {
            return null;
        }

        var hashTest = row.Hash == MiApiHash.Default ? Value.Map(("not", HashIs(MiApiHash.Unreadable))) : HashIs(row.Hash);
        return Http(id, row, row.ProxyUrl, hashTest, isProxy: true, state);
    }

    // The path has only a hash of the interface, so the rule is for that method of whichever service has the hash.
    private static Rule? Dubbo(string id, Expectation row, ServerState state)
    {
        var isServed = row.IsEnabled && row.Hash == MiApiHash.Default && row.Url.StartsWith(DubboRoot, StringComparison.Ordinal);
        if (!isServed || row.Url[DubboRoot.Length..].Split(':') is not [var hash, var method])
        {
            return null;
        }

        var literal = row.Template.Contains("{{", StringComparison.Ordinal) ? null : JavaScriptLiteral.Parse(row.Template);
        var reply = literal is null ? Value.Map(("script", MiApiScripts.ForValue(row.Template))) : Value.Map(("template", literal));
        var rule = Value.Map(("dubbo", "*/" + method), ("when", Value.Map(("$", HashIs(hash)))), ("reply", reply));
        return Compile(id, row, state, new Problems(), rule);
    }

    private static Rule? Compile(string id, Expectation row, ServerState state, Problems problems, MapValue rule) =>
        new RuleReader(new RuleSource(Space: Space.Default), state.Options, problems).Read(
            new Node(rule.With("id", id).With("description", $"MiApi expectation {row.Id}")),
            0
        );
}
