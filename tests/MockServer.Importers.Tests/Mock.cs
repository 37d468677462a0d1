using System.Text;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Contracts;
using MockServer.Core.Documents;
using MockServer.Core.Paths;
using MockServer.Core.Replies;
using MockServer.Core.Rules;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Importers.Tests;

/// <summary>The real engine with some contracts and rules, and no socket.</summary>
internal sealed class Mock(ReplySettings options, params Contract[] contracts)
{
    public Mock(params Contract[] contracts)
        : this(new ReplySettings(), contracts) { }

    public Engine Engine { get; } = new(options) { Snapshot = Snapshot.Empty with { Contracts = new ContractSet(contracts) } };

    /// <summary>Adds the rules that fit, and gives every error and warning.</summary>
    public string Add(string yaml)
    {
        var problems = new Problems();
        var documents = DocumentReader.Read(Encoding.UTF8.GetBytes(yaml), "yaml", Limits.Default, problems);
        foreach (var rule in new RuleReader(new RuleSource(), options, problems).Read(documents))
        {
            problems.AddRange(rule.FitTo(Engine.Snapshot.Contracts, options).Problems);
            Engine.Snapshot = problems.HasErrors ? Engine.Snapshot : Engine.Snapshot.With(rule);
        }

        return string.Join("\n", problems.All.Select(problem => (problem.IsWarning ? "warning: " : "") + problem));
    }

    public List<Operation> DubboOperations()
    {
        var types = Engine.Snapshot.Contracts.TypesOf(Protocol.Dubbo);
        return [.. types.Services.SelectMany(service => types.OperationsOf(service.Name)!.SelectMany(overloads => overloads))];
    }

    public Answer Answer(Call call) => Engine.AnswerAsync(call).AsTask().GetAwaiter().GetResult();

    public Reply Reply(Call call)
    {
        var answer = Answer(call);
        Assert.True(answer.Reply is not null, $"{call.Target}: {answer.Failure}");
        return answer.Reply;
    }

    /// <param name="target">The service may be given by its simple name.</param>
    public RpcCall Call(string target, string arguments = "[]")
    {
        var parts = target.Split('/');
        var service = Engine
            .Snapshot.Contracts.TypesOf(Protocol.Dubbo)
            .All.First(type => type.Name == parts[0] || JavaTypeNames.SimpleName(type.Name) == parts[0]);
        return new RpcCall(Protocol.Dubbo, Transport.Dubbo, service.Name, parts[1]) { Arguments = (ListValue)JsonReader.Read(arguments) };
    }

    public Value Java(string target, string arguments = "[]") => Reply(Call(target, arguments)).Body!;

    public Reply Http(string target, string? prefer = null, string? body = null, string? accept = null) =>
        Reply(new WebCall(target, prefer, body, accept));

    /// <summary>The JSON that an HTTP caller would parse.</summary>
    public Value Json(string target, string? prefer = null, string? body = null) => JsonReader.Read(Http(target, prefer, body).Body!.ToText());
}

internal sealed class WebCall(string target, string? prefer = null, string? body = null, string? accept = null) : Call
{
    private readonly string[] _parts = target.Split(' ', '?');

    public override Protocol Protocol => Protocol.Http;

    public override Transport Transport => Transport.Http;

    public override string Method => _parts[0];

    public override string Target => target;

    public override IReadOnlyList<string> Segments => PathTemplate.Split(_parts[1]);

    public override Value? Read(string key) =>
        key switch
        {
            "headers" => Value.Map(("prefer", Value.Optional(prefer)), ("accept", Value.Optional(accept))),
            "query" => MapValue.Grouping(
                _parts
                    .Skip(2)
                    .SelectMany(query => query.Split('&'))
                    .Select(pair => pair.Split('='))
                    .Select(pair => new Member(pair[0], new LooseText(pair[1])))
            ),
            "body" when body is not null => JsonReader.Read(body),
            _ => null,
        };
}

internal static class Paths
{
    /// <summary>The text at a path; null if there is nothing.</summary>
    public static string? At(this Value value, string path) => value.Find(path)?.ToText();

    public static Value? Find(this Value value, string path) => Core.Paths.ValuePath.Parse(path).Follow(value);

    public static string[] Each(this Value value, string path) => [.. Core.Paths.ValuePath.Parse(path).Select(value).Select(item => item.ToText())];
}
