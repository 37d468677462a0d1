using MockServer.Core.Calls;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Answering;

/// <summary>The conditions under which a recorded reply is the right one.</summary>
internal static class RecordedConditions
{
    // What a decoder leaves of bytes that it cannot read. Two different calls may look alike with it.
    private const char Unreadable = '\uFFFD';

    private static readonly string[] Credentials = ["authorization", "cookie"];

    /// <param name="inherited">The proxy rule's <c>when</c>.</param>
    public static MapValue For(Call call, Value? inherited, MapValue reply)
    {
        // The recorded path is literal, and has no parameters.
        var conditions = (inherited as MapValue ?? MapValue.Empty).Members.Where(condition => !ReadsParameters(condition));
        conditions = conditions.Concat(call is RpcCall rpc ? OfRpc(rpc) : OfUrl(call).Concat(OfBody(call)).Concat(OfHeaders(call, reply)));
        return MapValue.Of(conditions);
    }

    public static long? StatusOf(MapValue reply) => reply["status"] is NumberValue status && status.TryGetInt64(out var code) ? code : null;

    public static string? HeaderOf(MapValue reply, string name)
    {
        var headers = reply["headers"] as MapValue ?? MapValue.Empty;
        var value = headers.Members.FirstOrDefault(header => header.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;
        return value is null ? null : string.Join(',', value.OneOrMany().Select(item => item.ToText()));
    }

    public static string[] VariesBy(MapValue reply) =>
        (HeaderOf(reply, "Vary") ?? "").ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static bool ReadsParameters(Member condition)
    {
        if (condition is { Name: "anyOf", Value: ListValue branches })
        {
            return branches.Items.OfType<MapValue>().Any(branch => branch.Members.Any(ReadsParameters));
        }

        return condition.Name.Split(['$', '.', '[', ']', '\'', '"'], StringSplitOptions.RemoveEmptyEntries) is ["params", ..];
    }

    private static Member Equal(string key, Value? value) => new(key, Value.Map(("eq", value ?? Value.Null)));

    private static IEnumerable<Member> OfRpc(RpcCall call)
    {
        if (call.Protocol != Protocol.Dubbo)
        {
            var key = call.Messages is null ? "body" : "messages";
            yield return Equal(key, call.Read(key));
            yield break;
        }

        yield return Equal("version", call.Read("version"));
        yield return Equal("group", call.Read("group"));
        if (call.ParameterTypes is not null)
        {
            yield return Equal("parameterTypes", call.Read("parameterTypes"));
        }

        // A set of enums or of objects has another order in each run of a JVM.
        yield return call.TypedArguments?.SelectMany(TypedGraph.Parts).Any(IsSetOfSeveral) == true
            ? new Member("args", Value.Map(("equalsJson", Value.Map(("value", call.Arguments), ("ignoreArrayOrder", true)))))
            : Equal("args", call.Arguments);
        if (call.Operation is null && call.Header("generic") is { } generic)
        {
            yield return new Member("headers.generic", generic);
        }
    }

    private static bool IsSetOfSeveral(Typed value) =>
        value is TypedList { ClassName: { } name, Items.Count: > 1 } && name.Contains("Set", StringComparison.Ordinal);

    private static IEnumerable<Member> OfUrl(Call call)
    {
        var key = $"{call.Read("path")}{call.Read("query")}".Contains(Unreadable) ? "url" : "query";
        return [Equal(key, call.Read(key))];
    }

    private static IEnumerable<Member> OfBody(Call call)
    {
        // The boundary is new each time, so the bytes of the whole would never match again.
        if (call.Read("parts") is ListValue parts)
        {
            var wanted = parts.Items.Select(part => Value.Map(("name", part["name"]), ("filename", part["filename"]), ("base64", part["base64"])));
            var eachPart = wanted.Select((part, index) => new Member($"parts[{index}]", Value.Map(("includes", part))));
            return eachPart.Prepend(new Member("parts", Value.Map(("length", parts.Items.Count))));
        }

        if (call.Read("body") is { } body && !body.ToString().Contains(Unreadable))
        {
            return [Equal("body", body)];
        }

        return call.Read("text") switch
        {
            TextValue { Text: "" } when call.Method is "GET" or "HEAD" => [],
            null => [Equal("base64", call.Read("base64"))],
            var text => [Equal("text", text)],
        };
    }

    private static IEnumerable<Member> OfHeaders(Call call, MapValue reply)
    {
        Member Presence(string name) => new($"headers.{name}", Value.Map(("exists", call.Header(name) is not null)));

        // A body that we could unpack is replayed unpacked, and suits every caller.
        foreach (var name in VariesBy(reply).Where(name => name != "accept-encoding"))
        {
            yield return Secrets.IsHeader(name) ? Presence(name) : Equal($"headers.{name}", call.Read("headers")?[name]);
        }

        if (HeaderOf(reply, "Content-Encoding") is { } coding)
        {
            yield return new Member("headers.accept-encoding", Value.Map(("contains", coding.Split(',')[^1].Trim())));
        }

        // The way to the login page is no answer for a caller who has logged in.
        var turnsAway = StatusOf(reply) is 302 or 303 or 307 or 401 or 403 && call.Method is "GET" or "HEAD";
        foreach (var name in Credentials.Where(name => turnsAway && call.Header(name) is null))
        {
            yield return Presence(name);
        }
    }
}
