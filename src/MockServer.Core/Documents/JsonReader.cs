using System.Text;
using System.Text.Json;
using MockServer.Core.Values;

namespace MockServer.Core.Documents;

/// <summary>Turns UTF-8 JSON into values, keeping each number's digits.</summary>
public ref struct JsonReader
{
    private readonly ReadOnlySpan<byte> _json;
    private readonly Limits _limits;
    private readonly bool _isAuthored;
    private Utf8JsonReader _reader;
    private int _counted;
    private SourcePosition _position = new(1, 1);

    private JsonReader(ReadOnlySpan<byte> json, Limits limits, bool isAuthored)
    {
        _json = json.StartsWith(Encoding.UTF8.Preamble) ? json[3..] : json;
        _limits = limits;
        _isAuthored = isAuthored;
        _reader = new Utf8JsonReader(
            _json,
            new JsonReaderOptions
            {
                AllowTrailingCommas = isAuthored,
                CommentHandling = isAuthored ? JsonCommentHandling.Skip : JsonCommentHandling.Disallow,
                MaxDepth = int.MaxValue,
            }
        );
    }

    /// <summary>Reads what a program sent: strict JSON, in which the last of two equal names wins.</summary>
    /// <exception cref="DocumentException">It is not JSON, or nests too deeply.</exception>
    public static Value Read(ReadOnlySpan<byte> json, Limits limits) => new JsonReader(json, limits, isAuthored: false).ReadRoot().Value;

    public static Value Read(string json, Limits? limits = null) => Read(Encoding.UTF8.GetBytes(json), limits ?? Limits.Default);

    /// <summary>Reads JSON that this server wrote, which may nest a few levels deeper than the input that it wraps.</summary>
    public static Value ReadOwn(ReadOnlySpan<byte> json) => Read(json, Limits.Loosest);

    /// <summary>Reads what a person wrote: comments and trailing commas are fine, a repeated name is not, and places are kept.</summary>
    public static Node ReadAuthored(string json, Limits limits) => new JsonReader(Encoding.UTF8.GetBytes(json), limits, isAuthored: true).ReadRoot();

    /// <summary>Finds what <see cref="Read(ReadOnlySpan{byte}, Limits)"/> would object to, and builds nothing.</summary>
    internal static void Check(ReadOnlySpan<byte> json, Limits limits) => new JsonReader(json, limits, isAuthored: false).ReadRoot(builds: false);

    internal static string TextOf(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException) when (reader.ValueIsEscaped && System.Text.Unicode.Utf8.IsValid(reader.ValueSpan))
        {
            // Half of a surrogate pair, which JSON allows and Java makes whenever it cuts a string through an emoji.
            return JavaScriptLiteral.Parse($"\"{Encoding.UTF8.GetString(reader.ValueSpan)}\"")!.ToText();
        }
    }

    private Node ReadRoot(bool builds = true)
    {
        try
        {
            _reader.Read();
            var position = Here();
            var value = builds ? ReadValue() : Value.Null;
            while (_reader.Read())
            {
                CheckDepth();
            }

            return new Node(value, "", position);
        }
        catch (JsonException error)
        {
            var cause = error.Message.Split(" LineNumber:")[0].Split(" Change the reader options")[0].Split(", when isFinalBlock")[0];
            throw new DocumentException($"invalid JSON: {cause}", PositionOf(error));
        }
        catch (InvalidOperationException)
        {
            throw new DocumentException("invalid JSON: a string is not valid UTF-8", Here());
        }
    }

    private void CheckDepth()
    {
        if (_reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray && _reader.CurrentDepth >= _limits.MaxDepth)
        {
            throw new DocumentException(LimitExceededException.Depth(_limits).Message, Here());
        }
    }

    private Value ReadValue()
    {
        CheckDepth();
        return _reader.TokenType switch
        {
            JsonTokenType.StartObject => ReadObject(),
            JsonTokenType.StartArray => ReadArray(),
            JsonTokenType.String => TextOf(ref _reader),
            JsonTokenType.Number => new NumberValue(Encoding.UTF8.GetString(_reader.ValueSpan)),
            JsonTokenType.True => true,
            JsonTokenType.False => false,
            _ => Value.Null,
        };
    }

    private MapValue ReadObject()
    {
        var members = new MapBuilder(_isAuthored);
        while (_reader.Read() && _reader.TokenType == JsonTokenType.PropertyName)
        {
            var position = _isAuthored ? Here() : default;
            var name = ReadName();
            _reader.Read();
            members.AddAt(position, name, ReadValue());
        }

        return members.Build();
    }

    private string ReadName()
    {
        if (_reader.ValueIsEscaped || _reader.ValueSpan.Length > SharedNames.MaxLength)
        {
            return TextOf(ref _reader);
        }

        Span<char> name = stackalloc char[SharedNames.MaxLength];
        return SharedNames.Of(name[.._reader.CopyString(name)]);
    }

    private ListValue ReadArray()
    {
        var items = new List<Value>();
        var positions = _isAuthored ? new List<SourcePosition>() : null;
        while (_reader.Read() && _reader.TokenType != JsonTokenType.EndArray)
        {
            positions?.Add(Here());
            items.Add(ReadValue());
        }

        return new ListValue([.. items]) { Positions = positions?.ToArray() };
    }

    private SourcePosition Here() => AdvanceTo((int)_reader.TokenStartIndex);

    private SourcePosition AdvanceTo(int offset)
    {
        var passed = _json[_counted..offset];
        var lastBreak = passed.LastIndexOf((byte)'\n');
        var columns = Encoding.UTF8.GetCharCount(passed[(lastBreak + 1)..]);
        _position = new SourcePosition(_position.Line + passed.Count((byte)'\n'), (lastBreak < 0 ? _position.Column : 1) + columns);
        _counted = offset;
        return _position;
    }

    private SourcePosition PositionOf(JsonException error)
    {
        var lineStart = 0;
        for (var line = 0; line < error.LineNumber; line++)
        {
            lineStart += _json[lineStart..].IndexOf((byte)'\n') + 1;
        }

        return AdvanceTo(Math.Clamp(lineStart + (int)(error.BytePositionInLine ?? 0), _counted, _json.Length));
    }
}
