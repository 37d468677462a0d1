using MockServer.Core.Calls;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Generation.Paging;
using MockServer.Core.Paths;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation;

/// <summary>What a call to an OpenAPI operation says in its URL and its body.</summary>
internal static class HttpFacts
{
    public static CallLink LinkTo(CallView call, Operation operation)
    {
        var origin = call.Call.Header("host") is { } host ? $"{call.Call.Header("x-forwarded-proto") ?? "http"}://{host}" : "http://localhost";
        var path = (call.Read("url")?.ToText() ?? PathTemplate.Escape(call.Call.Segments)).Split('?')[0];
        var names = operation.Parameters.Where(parameter => parameter.Location == "query").Select(parameter => parameter.Name!);
        return new CallLink(origin + path, QueryOf(call), names);
    }

    public static List<Fact> Of(CallView call, Operation operation)
    {
        TypeRef TypeOf(string? name, string location) =>
            operation.Parameters.FirstOrDefault(parameter => parameter.Location == location && (name is null || parameter.Name == name))?.Type
            ?? AnyType.Instance;

        // The last name in a path is the likeliest to be the reply's own id. In /users/{id}/orders, the id is a user's.
        var facts = new List<Fact>();
        var segments = operation.Http!.Path.Split('/');
        var at = Array.IndexOf(segments, "{id}");
        var nameOfId = at > 0 && at < segments.Length - 1 ? Name.Of(segments[at - 1]).Singular.Key + "Id" : "id";
        foreach (var (name, value) in ((MapValue)call.Read("params")!).Members.Reverse())
        {
            var meaning = name == "id" ? nameOfId : name;
            facts.Add(new Fact(meaning, value, TypeOf(name, "path"), IsArgument: true));
        }

        foreach (var (name, value) in QueryOf(call).Members)
        {
            var type = TypeOf(name, "query");
            var said = type is ListType && value is TextValue text ? Value.List(text.Text.Split(',')) : value;
            facts.Add(new Fact(name, said, type, IsArgument: type is ListType));
        }

        return call.Read("body") is not { } body ? facts : [.. facts, new Fact(null, body, TypeOf(null, "body"), IsArgument: true)];
    }

    public static MapValue QueryOf(CallView call) => call.Read("query") as MapValue ?? MapValue.Empty;
}
