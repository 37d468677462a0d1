using MockServer.Core;
using MockServer.Core.Contracts;
using MockServer.Core.Entities;
using MockServer.Core.Generation;
using MockServer.Core.Matching;
using MockServer.Core.Replies;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Types.Schema;
using MockServer.Core.Values;

namespace MockServer.Admin.Catalog;

/// <summary>A service as <c>GET /api/services</c> shows it.</summary>
internal sealed class ServiceDescription(KnownService service, ContractSet contracts, ReplySettings options, bool isBrief, int maxMethods)
{
    private readonly JsonSchemas _schemas = new(contracts.TypesOf(service.Protocol), "#/schemas/");
    private readonly List<TypeRef> _described = [];

    private bool IsDocument => service.Methods.Any(method => method.Operation?.Http is { Java: null });

    public MapValue ToValue() =>
        Value.Map(
            ("name", service.Name),
            ("protocol", service.Protocol.Name()),
            ("service", Value.Optional(service.Methods.Select(method => method.Operation?.Http?.Java?.Service).FirstOrDefault())),
            ("title", Value.Optional(IsDocument ? service.Description : null)),
            ("description", Value.Optional(service.Description)),
            ("contract", Value.Optional(service.Contract)),
            ("methodCount", service.Methods.Count),
            ("methods", Value.List(service.Methods.Take(maxMethods).Select(Describe))),
            ("schemas", isBrief ? null : DeclaredTypes.Definitions(_schemas, contracts.TypesOf(service.Protocol), service.Protocol, _described))
        );

    private static MapValue HttpExample(Operation operation, ListValue arguments)
    {
        var given = operation.Parameters.Zip(arguments.Items).Where(pair => pair.Second is not NullValue).ToList();
        IEnumerable<Member> In(string location) =>
            given
                .Where(pair => pair.First.Location == location && (location is "path" or "body" || pair.First.Type.Facets.IsRequired))
                .Select(pair => new Member(pair.First.Name ?? "", pair.Second));
        var path = In("path")
            .Aggregate(operation.Http!.Path, (text, value) => text.Replace($"{{{value.Name}}}", Uri.EscapeDataString(value.Value.ToText())));
        var pairs =
            from parameter in In("query")
            from item in parameter.Value.OneOrMany()
            select $"{Uri.EscapeDataString(parameter.Name)}={Uri.EscapeDataString(item.ToText())}";
        var query = string.Join('&', pairs);
        var url = query.Length > 0 ? $"{path}?{query}" : path;
        return Value.Map(
            ("http", $"{operation.Http.Method} {url}"),
            ("headers", In("header").Any() ? MapValue.Of(In("header")) : null),
            ("body", In("body").FirstOrDefault().Value)
        );
    }

    private static string? StreamsOf(Operation? operation) =>
        (operation?.StreamsRequests, operation?.StreamsReplies) switch
        {
            (true, true) => "both",
            (true, _) => "requests",
            (_, true) => "replies",
            _ => null,
        };

    private static string ExampleTargetOf(HttpTarget target)
    {
        var verb = target.Method == "ANY" ? "GET" : target.Method;
        var path = target.Route.Names.Aggregate(OpenApiParts.PathOf(target.Route.Text), (text, name) => text.Replace($"{{{name}}}", "1"));
        return $"{verb} {path}";
    }

    private MapValue Describe(KnownMethod method)
    {
        var operation = method.Operation;
        ReplyType? replyType = operation is null ? null : new ReplyType(service.Protocol, operation, contracts, options);
        var description = operation?.Description ?? (method.Rules is [var only] ? only.ToValue()["description"]?.ToText() : null);
        var parameters = operation?.Parameters.Select(parameter => Describe(parameter.Type, parameter.Name, parameter.Location));
        return Value.Map(
            ("name", method.Name),
            ("target", method.Target),
            ("tag", Value.Optional(operation?.Http?.Tag)),
            ("description", Value.Optional(description)),
            ("parameterTypes", operation is not null && service.Protocol == Protocol.Dubbo ? Value.List(operation.ParameterTypes) : null),
            ("parameters", parameters is null ? null : Value.List(parameters)),
            ("result", operation is null ? null : Describe(operation.Result, null, null)),
            ("throws", operation?.Throws.Count > 0 ? Value.List(operation.Throws) : null),
            ("streams", Value.Optional(StreamsOf(operation))),
            ("rules", method.Rules.Count),
            ("gaps", replyType is null ? null : Gap.ToValue(Examples.Gaps(replyType.Value))),
            ("entity", replyType is null ? null : RememberedReplies.Describe(replyType.Value)),
            ("example", isBrief ? null : ExampleOf(method))
        );
    }

    private MapValue Describe(TypeRef type, string? name, string? location)
    {
        _described.Add(type);
        return Value.Map(
            ("name", Value.Optional(name)),
            ("in", Value.Optional(location)),
            ("type", DeclaredTypes.Spell(type, service.Protocol)),
            ("schema", isBrief ? null : _schemas.SchemaOf(type))
        );
    }

    private MapValue ExampleOf(Operation operation, string target)
    {
        var type = new ReplyType(service.Protocol, operation, contracts, options);
        var arguments = Examples.Arguments(type);
        var call = service.Protocol switch
        {
            Protocol.Http => HttpExample(operation, arguments),
            Protocol.Dubbo => Value.Map(("dubbo", target), ("args", arguments), ("parameterTypes", Value.List(operation.ParameterTypes))),
            _ => Value.Map(("grpc", target), ("body", arguments.Items is [var message] ? message : MapValue.Empty)),
        };
        return Value.Map(("call", call), ("reply", Examples.Reply(type, arguments)));
    }

    private MapValue? ExampleOf(KnownMethod method) =>
        method.Operation is { } operation ? ExampleOf(operation, method.Target) : ExampleOfRule(method);

    private MapValue ExampleOfRule(KnownMethod method)
    {
        var rule = method.Rules[^1];
        var target = rule.Target is HttpTarget http ? ExampleTargetOf(http) : method.Target;
        var call = Value.Map((service.Protocol.Name(), target), ("args", service.Protocol == Protocol.Dubbo ? ListValue.Empty : null));
        return Value.Map(("call", call), ("reply", rule.ToValue()["reply"]?["body"]));
    }
}
