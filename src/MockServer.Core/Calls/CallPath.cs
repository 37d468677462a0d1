using MockServer.Core.Documents;
using MockServer.Core.Paths;
using MockServer.Core.Values;

namespace MockServer.Core.Calls;

/// <summary>What a rule's paths may refer to.</summary>
/// <param name="Parameters">The names in its path template; null if they are not known.</param>
/// <param name="Namespaces">Its prefixes for <c>xpath:</c>.</param>
public sealed record PathScope(Protocol Protocol, IReadOnlyList<string>? Parameters, IReadOnlyDictionary<string, string>? Namespaces = null)
{
    /// <summary>Keys beside those of the call's own document, such as <c>entity</c>.</summary>
    public IReadOnlyList<string> OtherKeys { get; init; } = [];

    /// <summary>False where there are only the <see cref="OtherKeys"/>.</summary>
    public bool HasCall { get; init; } = true;
}

/// <summary>A place in a call: the key of a condition, or the inside of <c>{{ }}</c>.</summary>
public sealed class CallPath
{
    private const string XPathPrefix = "xpath:";
    private const int MaxCached = 1000;
    private static readonly string[] FlatKeys = ["headers", "query", "cookies"];

    // Rules that are told apart by one argument all have the same path.
    private static readonly ParseCache<CallPath> Cache = new(MaxCached, ParseJsonPath);

    private readonly XmlQuery? _xpath;

    private CallPath(string text, ValuePath path, XmlQuery? xpath = null)
    {
        Text = text;
        Path = path;
        var firstStep = path.Steps.Count > 0 ? path.Steps[0].Name : null;
        Key = xpath is null ? firstStep : "xpath";
        _xpath = xpath;
    }

    public string Text { get; }

    public ValuePath Path { get; }

    /// <summary>The key of the call's document that the path starts at; null if it starts at the whole document.</summary>
    public string? Key { get; }

    /// <summary>Whether the path is only names and indexes, and so has at most one result.</summary>
    public bool IsDirect => _xpath is null && Key is not null && Path.IsDirect;

    public bool IsXPath => _xpath is not null;

    /// <exception cref="FormatException">It is no path, or names what such a call never has.</exception>
    public static CallPath Parse(string text, PathScope scope)
    {
        if (text.StartsWith(XPathPrefix, StringComparison.Ordinal))
        {
            return scope.Protocol == Protocol.Http
                ? new CallPath(text, ValuePath.Of([]), new XmlQuery(text[XPathPrefix.Length..], scope.Namespaces))
                : throw new FormatException("only an HTTP call has an XML body");
        }

        var path = Cache.Get(text);
        return WhyNotIn(scope, path.Path.Steps) is { } why ? throw new FormatException(why) : path;
    }

    /// <summary>A direct path, longer by one step.</summary>
    public CallPath Append(PathStep step) => new($"{Text}.{step.Name}", ValuePath.Of(Path.Steps.Append(step)));

    /// <summary>The result of a direct path; null if it is absent.</summary>
    public Value? Follow(CallView call) => Path.Follow(call.Read(Key!), firstStep: 1);

    public IReadOnlyList<Value> Select(CallView call) => [.. Results(call)];

    /// <summary>The same, worked out as they are asked for.</summary>
    public IEnumerable<Value> Results(CallView call)
    {
        if (_xpath is not null)
        {
            return call.Call.Xml is { } xml ? _xpath.Select(xml) : [];
        }

        return Key is null ? Path.Results(call.ToDocument()) : Path.Results(call.Read(Key), firstStep: 1);
    }

    public override string ToString() => Text;

    private static CallPath ParseJsonPath(string text)
    {
        var parts = (text.StartsWith("$.", StringComparison.Ordinal) ? text[2..] : text).Split('.', 2);
        if (parts is [var key, { Length: > 0 } name] && FlatKeys.Contains(key))
        {
            return new CallPath(text, ValuePath.Of([new PathStep(key, null), new PathStep(name, null)]));
        }

        return new CallPath(text, ValuePath.Parse(text));
    }

    private static string? WhyNotIn(PathScope scope, IReadOnlyList<PathStep> steps)
    {
        if (steps is not [{ Name: var key }, ..])
        {
            return scope.HasCall ? null : $"start the path with one of {string.Join(", ", scope.OtherKeys)}";
        }

        var isOtherKey = scope.OtherKeys.Contains(key);
        if (!isOtherKey && !scope.HasCall)
        {
            return $"there is no '{key}' here{Wording.Suggest(key, scope.OtherKeys)}";
        }

        var keys = Call.KeysOf(scope.Protocol);
        if (!isOtherKey && !keys.Contains(key))
        {
            var article = scope.Protocol == Protocol.Http ? "an" : "a";
            return $"{article} {scope.Protocol.Name()} call has no '{key}'{Wording.Suggest(key, keys)}";
        }

        if (steps is [{ Name: "params" }, var parameter, ..] && scope.Parameters?.Contains(parameter.Name) == false)
        {
            return $"the rule's path has no {{{parameter.Name}}}{Wording.Suggest(parameter.Name, scope.Parameters)}";
        }

        return null;
    }
}
