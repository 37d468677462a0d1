using MockServer.Core;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Java.Forms;
using MockServer.Java.Serializing;

namespace MockServer.Java.Jsonb;

/// <summary>Writes fastjson2's JSONB. Every object names its class. A shared object is repeated; only a cycle becomes a reference.</summary>
internal sealed class JsonbWriter(ByteWriter bytes, Limits limits) : ValueWriter(bytes, limits)
{
    private readonly Dictionary<string, int> _symbols = [];

    // The containers that are being written, each with the step that leads to it.
    private readonly List<(Typed Holder, string? Name, int Index)> _open = [];

    public override void Write(Typed value)
    {
        var lengthAt = Bytes.Length;
        Bytes.Int32(0);
        _symbols.Clear();
        Write(value, null, 0);
        Bytes.PatchInt32(lengthAt, Bytes.Length - lengthAt - sizeof(int));
    }

    private void Write(Typed value, string? name, int index)
    {
        switch (value)
        {
            case TypedNull:
                Bytes.Byte(JsonbTag.Null);
                break;
            case TypedScalar { Kind: ScalarKind.Year or ScalarKind.YearMonth or ScalarKind.MonthDay } part:
                WriteObject(new TypedObject(JavaTypeNames.ClassOf(part.Kind)) { Fields = part.CalendarFields() });
                break;
            case TypedScalar scalar:
                WriteClass(
                    scalar.Kind switch
                    {
                        ScalarKind.Currency => "Currency",
                        ScalarKind.Class or ScalarKind.Chars => JavaTypeNames.ClassOf(scalar.Kind),
                        _ => null,
                    }
                );
                JsonbScalarWriter.Write(Bytes, scalar);
                break;
            case TypedEnum constant:
                WriteClass(constant.ClassName);
                JsonbScalarWriter.Text(Bytes, constant.Name);
                break;
            case var _ when DepthOf(value) is var depth and >= 0:
                var steps = _open.Take(depth + 1).Skip(1).Select(step => step.Name is null ? $"[{step.Index}]" : JsonbReferences.Step(step.Name));
                Bytes.Byte(JsonbTag.Reference);
                JsonbScalarWriter.Text(Bytes, "$" + string.Concat(steps));
                break;
            default:
                Enter();
                _open.Add((value, name, index));
                WriteContainer(value);
                _open.RemoveAt(_open.Count - 1);
                Leave();
                break;
        }
    }

    private int DepthOf(Typed value)
    {
        var depth = _open.Count - 1;
        while (depth >= 0 && _open[depth].Holder != value)
        {
            depth--;
        }

        return depth;
    }

    private void WriteContainer(Typed value)
    {
        switch (value)
        {
            case TypedList list:
                WriteList(list);
                break;
            case TypedMap map:
                WriteMap(map);
                break;
            case TypedObject { ClassName: "java.util.Optional" } optional:
                Write(optional["value"] ?? Typed.Null, "value", 0);
                break;
            default:
                WriteObject((TypedObject)value);
                break;
        }
    }

    private void WriteClass(string? name)
    {
        if (name is not null && JsonbClasses.ToWire(name) is { } wire)
        {
            WriteSymbol(JsonbTag.Typed, wire);
        }
    }

    private void WriteSymbol(byte tag, string name)
    {
        Bytes.Byte(tag);
        if (!_symbols.TryGetValue(name, out var number))
        {
            _symbols[name] = number = _symbols.Count;
            JsonbScalarWriter.Text(Bytes, name);
        }

        JsonbScalarWriter.Int(Bytes, number);
    }

    private void WriteList(TypedList list)
    {
        WriteClass(list.ClassName);
        var tag = Math.Min(JsonbTag.EmptyArray + list.Items.Count, JsonbTag.Array);
        Bytes.Byte(tag);
        if (tag == JsonbTag.Array)
        {
            JsonbScalarWriter.Int(Bytes, list.Items.Count);
        }

        for (var i = 0; i < list.Items.Count; i++)
        {
            Write(list.Items[i], null, i);
        }
    }

    private void WriteMap(TypedMap map)
    {
        WriteClass(map.ClassName);
        Bytes.Byte(JsonbTag.Object);
        foreach (var (key, value) in map.Entries)
        {
            Write(key, "", 0);
            Write(value, JsonbReferences.NameOf(key) ?? "", 0);
        }

        Bytes.Byte(JsonbTag.ObjectEnd);
    }

    private void WriteObject(TypedObject instance)
    {
        WriteClass(instance.ClassName);
        Bytes.Byte(JsonbTag.Object);
        foreach (var (name, value) in instance.Fields)
        {
            WriteSymbol(JsonbTag.Symbol, name);
            Write(value, name, 0);
        }

        Bytes.Byte(JsonbTag.ObjectEnd);
    }
}
