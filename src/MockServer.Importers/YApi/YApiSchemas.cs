using MockServer.Core.Matching;
using MockServer.Core.Types;
using MockServer.Core.Values;
using MockServer.Importers.OpenApi;

namespace MockServer.Importers.YApi;

/// <summary>The JSON Schema bodies of an export, as one OpenAPI document.</summary>
internal sealed class YApiSchemas
{
    private const string Mark = "yapiSchemas";
    private readonly OrderedDictionary<string, (HttpTarget Target, Value? Title, Value Schema)> _operations = [];

    public static bool Recognizes(string name, byte[] bytes) => bytes.IndexOf("yapiSchemas"u8) >= 0 && RootKeys.Of(bytes).Contains(Mark);

    public static Contract? Read(ContractFile file) => OpenApiReader.Read(file) is { } contract ? contract with { Format = "yapi" } : null;

    /// <exception cref="FormatException">The verb and path already have another schema.</exception>
    public void Add(HttpTarget target, Value? title, Value schema)
    {
        if (!_operations.TryAdd(target.Shape, (target, title, schema)) && _operations[target.Shape].Schema.ToString() != schema.ToString())
        {
            throw new FormatException($"{target.Text} already has another JSON Schema, and a verb and path can have only one");
        }
    }

    /// <summary>Null if there is no schema. It is named after its operations, since every export is called api.json.</summary>
    public (string Name, byte[] Bytes)? ToFile()
    {
        if (_operations.Count == 0)
        {
            return null;
        }

        var paths = _operations
            .Values.Index()
            .GroupBy(one => one.Item.Target.Route.Text, one => OperationOf(one.Item.Target, one.Item.Title, one.Index));
        var schemas = _operations.Values.Select((one, index) => new Member($"Reply{index}", Relocate(one.Schema, PlaceOf(index))));
        var document = Value.Map(
            (Mark, true),
            ("openapi", "3.1.0"),
            ("info", Value.Map(("title", "YApi"))),
            ("paths", MapValue.Of(paths.Select(path => new Member(path.Key, MapValue.Of(path))))),
            ("components", Value.Map(("schemas", MapValue.Of(schemas))))
        );
        return ($"yapi/{Translation.Digest(string.Concat(_operations.Keys))}.json", JsonWriter.ToBytes(document));
    }

    private static string PlaceOf(int index) => $"#/components/schemas/Reply{index}";

    private static Member OperationOf(HttpTarget target, Value? title, int index)
    {
        var media = Value.Map(("schema", Value.Map(("$ref", PlaceOf(index)))));
        var response = Value.Map(("description", "OK"), ("content", Value.Map(("application/json", media))));
        return new Member(target.Method.ToLowerInvariant(), Value.Map(("summary", title), ("responses", Value.Map(("200", response)))));
    }

    private static Value Relocate(Value schema, string place) =>
        schema switch
        {
            // YApi's editor starts every object like this, and it gives {} where OpenAPI's free-form object would get some members.
            MapValue map
                when map["type"] is TextValue { Text: "object" }
                    && map["properties"] is MapValue { Members: [] }
                    && map["additionalProperties"] is null => map.With("additionalProperties", false),
            MapValue map => MapValue.Of(map.Members.Select(member => Relocate(member, place))),
            ListValue list => Value.List(list.Items.Select(item => Relocate(item, place))),
            _ => schema,
        };

    private static Member Relocate(Member member, string place)
    {
        var value = member is ("$ref", TextValue { Text: ['#', .. var inside] }) ? place + inside : Relocate(member.Value, place);
        return new Member(member.Name, value);
    }
}
