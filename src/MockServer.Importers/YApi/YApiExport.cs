using System.Net;
using System.Numerics;
using System.Text.RegularExpressions;
using MockServer.Core.Documents;
using MockServer.Core.Matching;
using MockServer.Core.Values;

namespace MockServer.Importers.YApi;

/// <summary>A YApi export as rules, and as the contract that those with a JSON Schema generate their data from.</summary>
public sealed partial class YApiExport
{
    // The first ${...} stands for the whole string. It is filled in after the expansion, so what a caller sends stays as it is.
    private const string Insertion = """
        const query = { ...call.query, ...call.params };
        const given = { query, body: call.body, params: { ...query, ...call.body } };
        const fill = (value) => {
          const path = typeof value === 'string' && /\$\{\s*((?:query|body|params)\b[^}]*?)\s*\}/.exec(value);
          if (path) return path[1].split(/[.[\]]+/).filter(Boolean).reduce((from, name) => from?.[name], given) ?? '';
          if (value === null || typeof value !== 'object') return value;
          return Array.isArray(value) ? value.map(fill) : Object.fromEntries(Object.entries(value).map(([key, member]) => [key, fill(member)]));
        };
        """;

    private readonly YApiSchemas _schemas = new();
    private readonly string _prefix;

    /// <param name="prefix">What goes before each path, such as <c>/mock/11</c>.</param>
    public YApiExport(Node root, string prefix)
    {
        _prefix = prefix.Trim('/') is { Length: > 0 } trimmed ? "/" + trimmed : "";
        Rules =
        [
            .. root
                .Children.SelectMany(category => category["list"]?.Children ?? [])
                .Select(api => Translation.Attempt(api, () => Translate(api.Value))),
        ];
    }

    public IReadOnlyList<Translation> Rules { get; }

    public (string Name, byte[] Bytes)? Contract => _schemas.ToFile();

    public static bool Recognizes(IReadOnlyList<Node> documents) =>
        documents is [{ Value: ListValue categories }] && categories.Items.Any(category => category["list"] is ListValue);

    private static string? Text(Value? value) => (value as TextValue)?.Text;

    private static MapValue Expanding(Value template) =>
        template.ToString() is var json && NeedsScript().IsMatch(json)
            ? Value.Map(("script", $"{Insertion}\nreturn fill(Mock.mock({StringOrNumber().Replace(json, KeepingDigits)}));"))
            : Value.Map(("template", template));

    // A long integer is written as a BigInt, which JavaScript does not round.
    private static string KeepingDigits(Match token) =>
        BigInteger.TryParse(token.Value, out var integer) && BigInteger.Abs(integer) >= 1L << 53 ? token.Value + "n" : token.Value;

    /// <summary>YApi keeps a fixed query in <c>query_path</c>; an export that another tool wrote may have it in the path alone.</summary>
    private static IEnumerable<Member> FixedQuery(Value api) =>
        api["query_path"]?["params"] is ListValue { Items: [_, ..] parts }
            ? parts.Select(part => new Member("query." + part["name"]?.ToText(), part["value"]?.ToText() ?? ""))
            : Text(api["path"])!
                .Split('?', 2)
                .Skip(1)
                .SelectMany(query => query.Split('&', StringSplitOptions.RemoveEmptyEntries))
                .Select(part => part.Split('=', 2))
                .Select(pair => new Member("query." + WebUtility.UrlDecode(pair[0]), WebUtility.UrlDecode(pair.ElementAtOrDefault(1) ?? "")));

    [GeneratedRegex("""["](\\.|[^"\\])*"|[-0-9][-+.eE0-9]*""")]
    private static partial Regex StringOrNumber();

    [GeneratedRegex(@"(?<=/):([^/{}]+)")]
    private static partial Regex ColonVariable();

    // In our templates {{ would be a path into the call.
    [GeneratedRegex(@"\$\{|\{\{")]
    private static partial Regex NeedsScript();

    private (MapValue, string) Translate(Value api)
    {
        var path = Text(api["path"]) is ['/', ..] given
            ? given.Split('?')[0]
            : throw new FormatException("an interface needs a path that starts with /");
        var method = Text(api["method"]) ?? throw new FormatException("an interface needs a method");
        var target = HttpTarget.Parse($"{method} {_prefix}{ColonVariable().Replace(path, "{$1}")}");
        var query = MapValue.Of(FixedQuery(api));
        var rule = Value.Map(
            ("description", Value.Optional(Text(api["title"]))),
            ("http", target.Text),
            ("rank", target.Route.IsLiteral || query.Members.Count > 0 ? null : (Value)"newest"),
            ("when", query.Members.Count > 0 ? query : null),
            ("reply", ReplyOf(api, target))
        );
        return (rule, "yapi:" + Translation.Digest(target.Shape + query));
    }

    private MapValue ReplyOf(Value api, HttpTarget target)
    {
        var (body, type) = (Text(api["res_body"]) ?? "", Text(api["res_body_type"]));
        if (type != "json" || body.Trim().Length == 0)
        {
            return Value.Map(("body", body));
        }

        if (api["res_body_is_json_schema"] != BoolValue.True)
        {
            return Expanding(JavaScriptLiteral.Parse(body) ?? body);
        }

        _schemas.Add(target, api["title"], JavaScriptLiteral.Parse(body) as MapValue ?? throw new FormatException("res_body is not a JSON Schema"));
        return Value.Map(("generate", MapValue.Empty));
    }
}
