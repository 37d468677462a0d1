using System.Globalization;
using MockServer.Core.Types.Java;
using MockServer.Core.Types.Protobuf;
using MockServer.Core.Values;

namespace MockServer.Core.Types;

/// <summary>Turns a typed graph into JSON. A shared object is repeated; a cycle becomes <c>{ "$ref": path }</c>.</summary>
public sealed class PlainForm
{
    private readonly Limits _limits;
    private readonly TypeCatalog _types;
    private readonly bool _keepsTypes;

    // The containers that are being converted, each with the step that leads to it.
    private readonly List<(Typed Holder, string? Name, int Index)> _open = [];
    private readonly HashSet<Typed> _seen = [];
    private int _repeatDepth;
    private long _repeatedValues;
    private long _repeatedText;

    private PlainForm(Limits limits, TypeCatalog types, bool keepsTypes)
    {
        _limits = limits;
        _types = types;
        _keepsTypes = keepsTypes;
    }

    /// <summary>The form that rules see. With <paramref name="types"/>, a float field that arrived as a double shows its short form.</summary>
    /// <exception cref="LimitExceededException">References expand too far.</exception>
    public static Value Of(Typed value, Limits limits, TypeCatalog? types = null) =>
        value is TypedScalar scalar ? scalar.Value : new PlainForm(limits, types ?? TypeCatalog.Empty, keepsTypes: false).Convert(value, null, 0);

    /// <summary>The plain form of values that may share parts, such as a call's arguments. The limits count for all of them together.</summary>
    public static Value[] OfEach(IReadOnlyList<Typed> values, Limits limits, TypeCatalog types)
    {
        PlainForm? form = null;
        var plain = new Value[values.Count];
        for (var i = 0; i < plain.Length; i++)
        {
            plain[i] = values[i] is TypedScalar scalar
                ? scalar.Value
                : (form ??= new PlainForm(limits, types, keepsTypes: false)).Convert(values[i], null, 0);
        }

        return plain;
    }

    /// <summary>
    /// The form with <c>$type</c> wherever the JSON alone would give another class: it binds back to the same graph with no contract.
    /// </summary>
    public static Value WithTypes(Typed value, Limits limits) => new PlainForm(limits, TypeCatalog.Empty, keepsTypes: true).Convert(value, null, 0);

    private static MapValue Tagged(string type, Value value) => Value.Map(("$type", type), ("$value", value));

    private static string StepText(string? name, int index)
    {
        if (name is null)
        {
            return $"[{index}]";
        }

        return name.Length > 0 && name.All(c => char.IsLetterOrDigit(c) || c == '_') ? "." + name : $"[{(Value)name}]";
    }

    private static bool IsInferred(TypedScalar scalar) =>
        scalar.Kind is ScalarKind.String or ScalarKind.Boolean or ScalarKind.Int
        || (scalar.Kind == ScalarKind.Double && scalar.Value is NumberValue { Text: var text } && text.Contains('.'));

    private static string? ClassOf(Typed value) =>
        value switch
        {
            TypedScalar scalar => JavaTypeNames.ClassOf(scalar.Kind),
            TypedEnum constant => constant.ClassName,
            TypedObject instance => instance.ClassName,
            _ => null,
        };

    private Value Convert(Typed value, string? name, int index)
    {
        if (_repeatDepth > 0)
        {
            CountRepeated(value, name);
        }

        return value switch
        {
            TypedNull => Value.Null,
            TypedScalar scalar => _keepsTypes && !IsInferred(scalar) ? Tagged(JavaTypeNames.ClassOf(scalar.Kind), scalar.Value) : scalar.Value,
            TypedEnum { Name: ['-' or (>= '0' and <= '9'), ..] } unnamed when NumberValue.Parse(unnamed.Name) is { } number && !_keepsTypes => number,
            TypedEnum constant => _keepsTypes ? Tagged(constant.ClassName, constant.Name) : constant.Name,
            _ => ConvertContainer(value, name, index),
        };
    }

    private void CountRepeated(Typed value, string? name)
    {
        _repeatedText +=
            (name?.Length ?? 0)
            + value switch
            {
                TypedScalar scalar => scalar.Value.ToText().Length,
                TypedEnum constant => constant.Name.Length,
                _ => 0,
            };
        if (++_repeatedValues > _limits.MaxExpandedValues)
        {
            throw LimitExceededException.Expansion(_limits);
        }

        if (_repeatedText > _limits.MaxBodySize)
        {
            throw LimitExceededException.Body("The text that references expand to", _limits);
        }
    }

    private Value ConvertContainer(Typed value, string? name, int index)
    {
        var isRepeat = !_seen.Add(value);
        if (isRepeat && _open.FindIndex(open => open.Holder == value) is var ancestor and >= 0)
        {
            return Value.Map(("$ref", "$" + string.Concat(_open.Take(ancestor + 1).Skip(1).Select(step => StepText(step.Name, step.Index)))));
        }

        if (_open.Count >= _limits.MaxDepth)
        {
            throw LimitExceededException.Depth(_limits);
        }

        _open.Add((value, name, index));
        _repeatDepth += isRepeat ? 1 : 0;
        var plain = value switch
        {
            TypedList list => ConvertList(list),
            TypedMap map => ConvertMap(map),
            _ => ConvertObject((TypedObject)value),
        };
        _repeatDepth -= isRepeat ? 1 : 0;
        _open.RemoveAt(_open.Count - 1);
        return plain;
    }

    private Value ConvertList(TypedList list)
    {
        var items = Value.List(list.Items.Select((item, index) => Convert(item, null, index)));
        if (!_keepsTypes || list.ClassName is not { } name || name == "java.util.ArrayList")
        {
            return items;
        }

        if (name.EndsWith("[]", StringComparison.Ordinal) || JavaCollections.IsList(name) || !JdkTypes.IsJdk(name))
        {
            return Tagged(name, items);
        }

        return name.Contains("Set", StringComparison.Ordinal) ? Tagged("java.util.LinkedHashSet", items) : items;
    }

    private MapValue ConvertMap(TypedMap map)
    {
        var members = map.Entries.Select(entry =>
        {
            var key = Convert(entry.Key, "key", 0);
            var name = (entry.Key is TypedScalar or TypedEnum ? key["$value"] ?? key : key).ToText();

            // Keys that are objects nest as escaped JSON, whose backslashes double at each level.
            return name.Length <= _limits.MaxBodySize
                ? new Member(name, Convert(entry.Value, name, 0))
                : throw LimitExceededException.Body("A map's key", _limits);
        });
        if (!_keepsTypes)
        {
            return MapValue.Of(members);
        }

        const string usualClass = "java.util.HashMap";
        var className = map.ClassName is { } own && JavaCollections.IsMap(own) ? own : usualClass;
        var keyClasses = map.Entries.Select(entry => ClassOf(entry.Key)).Distinct().ToList();
        if (keyClasses is [{ } keyClass and not "java.lang.String"])
        {
            className = $"{className}<{keyClass}, java.lang.Object>";
        }

        var plain = MapValue.Of(className == usualClass ? members : members.Prepend(new Member("$type", className)));
        return map.ClassName is { } teamsOwn && !JdkTypes.IsJdk(teamsOwn) ? Tagged(teamsOwn, plain) : plain;
    }

    private MapValue ConvertObject(TypedObject instance)
    {
        var shape = _types == TypeCatalog.Empty ? null : _types.ShapeOf(new NamedType(instance.ClassName));
        var members = instance.Fields.Select(field => new Member(
            field.Name,
            field.Value switch
            {
                TypedScalar { Kind: ScalarKind.Double, Value: NumberValue wide }
                    when shape?.Find(field.Name)?.Type is ScalarType { Kind: ScalarKind.Float } => NumberValue.OfFloating(
                    float.Parse(wide.Text, NumberStyles.Float)
                ),
                _ => Convert(field.Value, field.Name, 0),
            }
        ));
        var plain = MapValue.Of(_keepsTypes ? members.Prepend(new Member("$type", instance.ClassName)) : members);
        if (instance.ClassName == ProtoJson.Any)
        {
            return ProtoJson.Flatten(instance, plain);
        }

        return shape?.Fields is [{ Proto: not null }, ..] ? ProtoJson.Complete(plain, shape) : plain;
    }
}
