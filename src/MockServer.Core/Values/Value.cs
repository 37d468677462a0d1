namespace MockServer.Core.Values;

/// <summary>An immutable JSON value. Rules, calls and replies are all made of these, and numbers keep their digits.</summary>
public abstract class Value
{
    private protected Value() { }

    public static Value Null { get; } = new NullValue();

    /// <summary>The word for this kind of value in an error message.</summary>
    public abstract string Kind { get; }

    /// <summary>A member of an object; null when it is absent or this is no object.</summary>
    public virtual Value? this[string name] => null;

    public static implicit operator Value(string? text) => text is null ? Null : new TextValue(text);

    public static implicit operator Value(long number) => new NumberValue(number);

    public static implicit operator Value(bool flag) => flag ? BoolValue.True : BoolValue.False;

    /// <summary>An object of these members, leaving out those that are C# null.</summary>
    public static MapValue Map(params ReadOnlySpan<(string Name, Value? Value)> members)
    {
        var present = new List<Member>(members.Length);
        foreach (var (name, value) in members)
        {
            if (value is not null)
            {
                present.Add(new Member(name, value));
            }
        }

        return new MapValue([.. present]);
    }

    public static ListValue List(IEnumerable<Value> items) => new([.. items]);

    public static ListValue List(IEnumerable<string> items) => new([.. items.Select(item => (Value)item)]);

    /// <summary>Text, or C# null, so that <see cref="Map"/> leaves the member out.</summary>
    public static Value? Optional(string? text) => text is null ? null : new TextValue(text);

    /// <summary>The items of a list, or else this value alone.</summary>
    public IReadOnlyList<Value> OneOrMany() => this is ListValue list ? list.Items : [this];

    /// <summary>Text as it is; anything else as JSON.</summary>
    public string ToText() => this is TextValue text ? text.Text : ToString();

    /// <summary>Compact JSON.</summary>
    public override string ToString() => JsonWriter.ToText(this);

    /// <summary>JSON cut to a length that suits a message.</summary>
    public string ToExcerpt() => Wording.Shorten(JsonWriter.StartOf(this));
}

public sealed class NullValue : Value
{
    internal NullValue() { }

    public override string Kind => "null";
}

public sealed class BoolValue : Value
{
    private BoolValue(bool isTrue) => IsTrue = isTrue;

    public static BoolValue True { get; } = new(true);

    public static BoolValue False { get; } = new(false);

    public bool IsTrue { get; }

    public override string Kind => "a boolean";

    public override string ToString() => IsTrue ? "true" : "false";
}

public class TextValue(string text) : Value
{
    public string Text { get; } = text;

    public override string Kind => "text";
}

/// <summary>Text from a place that has no types, such as a query. It also equals a number or boolean that is spelled the same.</summary>
public sealed class LooseText(string text) : TextValue(text);

public class ListValue : Value
{
    public ListValue(Value[] items) => Items = items;

    internal ListValue(LateItems items) => Items = items;

    public static ListValue Empty { get; } = new(Array.Empty<Value>());

    public IReadOnlyList<Value> Items { get; }

    public override string Kind => "a list";

    internal SourcePosition[]? Positions { get; init; }

    /// <summary>A long list that is written once. Each item is made when it is asked for, and not kept.</summary>
    public static ListValue Lazily<T>(IReadOnlyList<T> sources, Func<T, Value> make) => new(new MadeItems<T>(sources, make));

    private sealed class MadeItems<T>(IReadOnlyList<T> sources, Func<T, Value> make) : LateItems
    {
        public override int Count => sources.Count;

        public override Value this[int index] => make(sources[index]);
    }
}

/// <summary>The values of a repeated query key, header or form field. A condition holds if it holds for any of them.</summary>
public sealed class RepeatedValue(Value[] items) : ListValue(items);

/// <summary>The items of a list, made when they are asked for.</summary>
internal abstract class LateItems : IReadOnlyList<Value>
{
    public abstract int Count { get; }

    public abstract Value this[int index] { get; }

    public IEnumerator<Value> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
}
