using MockServer.Core;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Java.Forms;
using MockServer.Java.Serializing;

namespace MockServer.Java.Jsonb;

/// <summary>
/// Reads fastjson2's JSONB. Each value is a document of its own behind a length. An object that does not name its class reads as a map.
/// </summary>
internal sealed class JsonbReader(ByteReader bytes, Limits limits) : ValueReader(bytes, limits)
{
    private Dictionary<int, string>? _symbols;
    private JsonbReferences? _references;

    public override Typed Read()
    {
        var length = Bytes.Fitting(Bytes.Int32());
        var after = Bytes.Remaining - length;
        _symbols?.Clear();
        _references = null;
        var root = ReadValue();
        if (Bytes.Remaining != after)
        {
            throw Bytes.Error($"a value that is not the {length} bytes it declares");
        }

        _references?.Resolve(root);
        return root;
    }

    private Typed ReadValue(string? className = null)
    {
        CountValue();
        var tag = Bytes.Byte();
        return tag switch
        {
            JsonbTag.Typed when className is null => ReadTyped(),
            JsonbTag.Object => ReadObject(className),
            JsonbTag.Array => ReadList(className, Bytes.Fitting(JsonbScalarReader.Int(Bytes))),
            >= JsonbTag.EmptyArray and < JsonbTag.Array => ReadList(className, tag - JsonbTag.EmptyArray),
            JsonbTag.Symbol => TypedScalar.Of(ReadSymbol()),
            JsonbTag.Null => Typed.Null,
            _ => JsonbScalarReader.Read(Bytes, tag),
        };
    }

    /// <summary>A name with the number that stands for it from here on, or that number alone.</summary>
    private string ReadSymbol()
    {
        var name = JsonbTag.IsInt(Bytes.Peek()) ? null : JsonbScalarReader.Text(Bytes);
        var number = JsonbScalarReader.Int(Bytes);
        _symbols ??= [];
        if (name is null)
        {
            return CountName(_symbols.GetValueOrDefault(number) ?? throw Bytes.Error($"the unknown symbol {number}"));
        }

        _symbols[number] = name;
        return name;
    }

    private Typed ReadTyped()
    {
        var className = JsonbClasses.FromWire(ReadSymbol());
        var value = ReadValue(className);
        var kind = className == "char[]" ? ScalarKind.Chars : (JavaTypeNames.Of(className, []) as ScalarType)?.Kind;
        return (value, kind) switch
        {
            (TypedObject parts, ScalarKind.Year or ScalarKind.YearMonth or ScalarKind.MonthDay) => Scalars.CalendarPart(kind.Value, field =>
                parts[field]
            ),
            _ when value.AsText() is { } text => kind is null ? new TypedEnum(className, text) : Scalars.Parse(kind.Value, text),
            _ => value,
        };
    }

    private TypedList ReadList(string? className, int count)
    {
        var list = new TypedList(ClassNames.OfList(className));
        Enter();
        while (list.Items.Count < count)
        {
            list.Items.Add(ReadChild(list, list.Items.Count));
        }

        Leave();
        return list;
    }

    private Typed ReadObject(string? className)
    {
        // Fields are named by symbols, and the keys of a map are not.
        var isInstance = className is not null && !JsonbClasses.IsMap(className) && Bytes.Peek() is JsonbTag.Symbol or JsonbTag.ObjectEnd;
        var instance = isInstance ? new TypedObject(className!) : null;
        var map = isInstance ? null : new TypedMap(ClassNames.OfMap(className));
        string? referringField = null;
        Enter();
        while (!Bytes.Skip(JsonbTag.ObjectEnd))
        {
            var key = ReadKey();

            // fastjson2 follows a field that holds a reference with the same field again, holding null.
            if (referringField is not null && key.AsText() == referringField && Bytes.Skip(JsonbTag.Null))
            {
                continue;
            }

            referringField = Bytes.Peek() == JsonbTag.Reference ? key.AsText() : null;
            instance?.Fields.Add((key.AsText() ?? throw Bytes.Error("a field whose name is not text"), ReadChild(instance, instance.Fields.Count)));
            map?.Entries.Add((key, ReadChild(map, map.Entries.Count)));
        }

        Leave();
        return (Typed?)instance ?? map!;
    }

    // A key that is a reference is shown as its path.
    private Typed ReadKey() => Bytes.Skip(JsonbTag.Reference) ? TypedScalar.Of(JsonbScalarReader.Text(Bytes)) : ReadValue();

    private Typed ReadChild(Typed holder, int index)
    {
        if (!Bytes.Skip(JsonbTag.Reference))
        {
            return ReadValue();
        }

        CountValue();
        CountName((_references ??= new JsonbReferences()).Add(holder, index, JsonbScalarReader.Text(Bytes)));
        return Typed.Null;
    }
}
