using MockServer.Core;
using MockServer.Core.Types;
using MockServer.Core.Values;
using MockServer.Java.Forms;
using MockServer.Java.Serializing;

namespace MockServer.Java.Hessian;

/// <summary>Writes Hessian 2 as every version of hessian-lite reads it.</summary>
internal sealed class HessianWriter(ByteWriter bytes, Limits limits) : ValueWriter(bytes, limits)
{
    private const int Chunk = 0x8000;

    private static readonly IEqualityComparer<TypedObject> SameDefinition = EqualityComparer<TypedObject>.Create(HaveSameDefinition, HashDefinition);

    private readonly Dictionary<Typed, int> _references = [];
    private Dictionary<TypedObject, int>? _classes;
    private Dictionary<string, int>? _types;

    private enum FieldPlace
    {
        Float,
        PossibleFloat,
        Other,
    }

    public override void Write(Typed value)
    {
        switch (value)
        {
            case TypedScalar scalar:
                WriteScalar(scalar);
                break;
            case TypedEnum constant:
                WriteContainer(new TypedObject(constant.ClassName) { Fields = [("name", TypedScalar.Of(constant.Name))] });
                break;
            case TypedList { ClassName: ClassNames.EnumSet } set:
                Write(HessianClasses.UnfoldEnumSet(set));
                break;
            case TypedNull:
                Bytes.Byte('N');
                break;
            default:
                WriteContainer(value);
                break;
        }
    }

    // hessian-lite 4.0 stores eight bytes in a float field. Whatever that overwrites must be read after it.
    private static TypedObject WithFloatsFirst(TypedObject instance)
    {
        if (!instance.Fields.Exists(field => PlaceOf(field.Value) != FieldPlace.Other))
        {
            return instance;
        }

        return new TypedObject(instance.ClassName) { Fields = [.. instance.Fields.OrderBy(field => PlaceOf(field.Value))] };
    }

    // In a recording made with no contract, a float is the double that it was widened to.
    private static FieldPlace PlaceOf(Typed value) =>
        value switch
        {
            TypedScalar { Kind: ScalarKind.Float } => FieldPlace.Float,
            TypedScalar { Kind: ScalarKind.Double } wide when wide.ToDouble() is var number && number == (float)number => FieldPlace.PossibleFloat,
            _ => FieldPlace.Other,
        };

    private static bool HaveSameDefinition(TypedObject? left, TypedObject? right)
    {
        var isSame = left!.ClassName == right!.ClassName && left.Fields.Count == right.Fields.Count;
        for (var i = 0; isSame && i < left.Fields.Count; i++)
        {
            isSame = left.Fields[i].Name == right.Fields[i].Name;
        }

        return isSame;
    }

    private static int HashDefinition(TypedObject instance)
    {
        var hash = instance.ClassName.GetHashCode();
        foreach (var (name, _) in instance.Fields)
        {
            hash = HashCode.Combine(hash, name);
        }

        return hash;
    }

    private void WriteScalar(TypedScalar scalar)
    {
        switch (scalar.Kind)
        {
            case ScalarKind.Boolean:
                Bytes.Byte(scalar.Value == BoolValue.True ? 'T' : 'F');
                break;
            case ScalarKind.Byte or ScalarKind.Short or ScalarKind.Int:
                WriteInt((int)scalar.ToLong());
                break;
            case ScalarKind.Long:
                WriteLong(scalar.ToLong());
                break;
            case ScalarKind.Float or ScalarKind.Double:
                Bytes.Byte('D');
                Bytes.Int64(BitConverter.DoubleToInt64Bits(scalar.ToDouble()));
                break;
            case ScalarKind.Bytes:
                WriteBinary(scalar.ToBytes());
                break;
            case ScalarKind.Date:
                Bytes.Byte(0x4a);
                Bytes.Int64(scalar.ToMoment().EpochMillisecond);
                break;
            case not ScalarKind.String when HessianClasses.Unfold(scalar) is { } instance:
                WriteContainer(instance);
                break;
            default:
                WriteString(scalar.Value.ToText());
                break;
        }
    }

    private void WriteInt(int value)
    {
        if (value is >= -16 and <= 47)
        {
            Bytes.Byte(0x90 + value);
        }
        else if (!Bytes.TryCompact(value, 0xc8, 0xd4))
        {
            Bytes.Byte('I');
            Bytes.Int32(value);
        }
    }

    private void WriteLong(long value)
    {
        if (value is >= -8 and <= 15)
        {
            Bytes.Byte(0xe0 + (int)value);
        }
        else if (!Bytes.TryCompact(value, 0xf8, 0x3c))
        {
            Bytes.Byte('L');
            Bytes.Int64(value);
        }
    }

    private void WriteString(ReadOnlySpan<char> text)
    {
        while (text.Length > Chunk)
        {
            var length = char.IsHighSurrogate(text[Chunk - 1]) ? Chunk - 1 : Chunk;
            Bytes.Byte('R');
            Bytes.Int16(length);
            HessianText.Write(Bytes, text[..length]);
            text = text[length..];
        }

        WriteLength(text.Length, longestInTag: 31, shortTag: 0x00, mediumTag: 0x30, longTag: 'S');
        HessianText.Write(Bytes, text);
    }

    private void WriteBinary(ReadOnlySpan<byte> data)
    {
        for (; data.Length > Chunk; data = data[Chunk..])
        {
            Bytes.Byte('A');
            Bytes.Int16(Chunk);
            Bytes.Bytes(data[..Chunk]);
        }

        WriteLength(data.Length, longestInTag: 15, shortTag: 0x20, mediumTag: 0x34, longTag: 'B');
        Bytes.Bytes(data);
    }

    private void WriteLength(int length, int longestInTag, int shortTag, int mediumTag, int longTag)
    {
        if (length <= longestInTag)
        {
            Bytes.Byte(shortTag + length);
        }
        else if (length < 1024)
        {
            Bytes.Int16((mediumTag << 8) + length);
        }
        else
        {
            Bytes.Byte(longTag);
            Bytes.Int16(length);
        }
    }

    private void WriteContainer(Typed value)
    {
        if (!_references.TryAdd(value, _references.Count))
        {
            Bytes.Byte('Q');
            WriteInt(_references[value]);
            return;
        }

        Enter();
        switch (value)
        {
            case TypedList list:
                WriteList(list);
                break;
            case TypedMap map:
                WriteMap(map);
                break;
            default:
                WriteObject((TypedObject)value);
                break;
        }

        Leave();
    }

    private void WriteType(string? name)
    {
        if (name is null)
        {
            return;
        }

        if ((_types ??= []).TryAdd(name, _types.Count))
        {
            WriteString(HessianClasses.ToWire(name));
        }
        else
        {
            WriteInt(_types[name]);
        }
    }

    private void WriteList(TypedList list)
    {
        Bytes.Byte(list.ClassName is null ? 0x58 : 'V');
        WriteType(list.ClassName);
        WriteInt(list.Items.Count);
        foreach (var item in list.Items)
        {
            Write(item);
        }
    }

    private void WriteMap(TypedMap map)
    {
        Bytes.Byte(map.ClassName is null ? 'H' : 'M');
        WriteType(map.ClassName);
        foreach (var (key, value) in map.Entries)
        {
            Write(key);
            Write(value);
        }

        Bytes.Byte('Z');
    }

    private void WriteObject(TypedObject instance)
    {
        instance = WithFloatsFirst(instance);
        if (!(_classes ??= new(SameDefinition)).TryGetValue(instance, out var index))
        {
            _classes[instance] = index = _classes.Count;
            Bytes.Byte('C');
            WriteString(instance.ClassName);
            WriteInt(instance.Fields.Count);
            foreach (var (name, _) in instance.Fields)
            {
                WriteString(name);
            }
        }

        Bytes.Byte(index < 16 ? 0x60 + index : 'O');
        if (index >= 16)
        {
            WriteInt(index);
        }

        foreach (var (_, value) in instance.Fields)
        {
            Write(value);
        }
    }
}
