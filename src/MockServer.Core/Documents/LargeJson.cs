using System.Collections.Concurrent;
using System.Text.Json;
using MockServer.Core.Values;

namespace MockServer.Core.Documents;

/// <summary>
/// Reads a large JSON body without building all of it, which would take twenty times its size.
/// An object is built when it is looked into, and a list makes an item anew each time.
/// </summary>
public static class LargeJson
{
    // A smaller value is built whole.
    private const int Small = 8 * 1024;

    private static readonly JsonReaderOptions Options = new() { MaxDepth = int.MaxValue };

    /// <param name="json">Valid UTF-8 that does not change.</param>
    /// <exception cref="DocumentException">It is not JSON, or nests too deeply.</exception>
    public static Value Read(ReadOnlyMemory<byte> json, Limits limits)
    {
        JsonReader.Check(json.Span, limits);
        return ValueOf(json.TrimStart(" \t\r\n"u8), isInLargeObject: false);
    }

    // The members of a large object stay in memory together, so even its small ones are built late.
    private static Value ValueOf(ReadOnlyMemory<byte> json, bool isInLargeObject)
    {
        var isBuiltLate = json.Length >= Small || isInLargeObject;
        return json.Span[0] switch
        {
            (byte)'[' when isBuiltLate => new ListValue(new Items(json)),
            (byte)'{' when isBuiltLate => new MapValue(() => MembersOf(json)),
            _ => JsonReader.ReadOwn(json.Span),
        };
    }

    private static Member[] MembersOf(ReadOnlyMemory<byte> json)
    {
        var members = new MapBuilder();
        var reader = new Utf8JsonReader(json.Span, Options);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = JsonReader.TextOf(ref reader);
            reader.Read();
            members.Add(name, ValueOf(json[Skip(ref reader)], isInLargeObject: json.Length >= Small));
        }

        return [.. members.Build().Members];
    }

    private static Range Skip(ref Utf8JsonReader reader)
    {
        var start = (int)reader.TokenStartIndex;
        reader.Skip();
        return start..(int)reader.BytesConsumed;
    }

    private sealed class Items(ReadOnlyMemory<byte> json) : LateItems
    {
        private int[]? _starts;

        // Kept, since each has its own places to find again.
        private ConcurrentDictionary<int, Value>? _largeItems;

        public override int Count => Starts.Length;

        private int[] Starts => _starts ??= FindStarts();

        public override Value this[int index]
        {
            get
            {
                Deadline.Check();
                var end = index + 1 < Count ? Starts[index + 1] : json.Span.LastIndexOf((byte)']');
                var item = json[Starts[index]..end].TrimEnd(", \t\r\n"u8);
                if (item.Length < Small)
                {
                    return ValueOf(item, isInLargeObject: false);
                }

                return (_largeItems ??= new()).GetOrAdd(index, static (_, item) => ValueOf(item, isInLargeObject: false), item);
            }
        }

        // Counted first, since a list that grows would take three times as much.
        private int[] FindStarts()
        {
            var starts = new int[Walk([])];
            Walk(starts);
            return starts;
        }

        private int Walk(int[] starts)
        {
            var reader = new Utf8JsonReader(json.Span, Options);
            var count = 0;
            for (reader.Read(); reader.Read() && reader.TokenType != JsonTokenType.EndArray; count++)
            {
                var start = Skip(ref reader).Start.Value;
                if (count < starts.Length)
                {
                    starts[count] = start;
                }
            }

            return count;
        }
    }
}
