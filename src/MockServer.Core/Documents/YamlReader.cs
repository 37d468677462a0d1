using MockServer.Core.Values;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace MockServer.Core.Documents;

/// <summary>Turns YAML into values. Only what JSON would call a number is one, so <c>007</c>, <c>+86138</c> and <c>no</c> stay text.</summary>
public sealed class YamlReader
{
    private const string CoreTags = "tag:yaml.org,2002:";
    private readonly Parser _parser;
    private readonly Limits _limits;
    private readonly bool _refusesRepeats;
    private readonly Dictionary<AnchorName, Parsed> _anchors = [];
    private long _expanded;
    private long _expandedText;

    private YamlReader(string yaml, Limits limits, bool refusesRepeats)
    {
        _parser = new Parser(new StringReader(yaml));
        _limits = limits;
        _refusesRepeats = refusesRepeats;
    }

    /// <summary>Every document of the text that is not empty.</summary>
    /// <param name="refusesRepeats">False lets the last of two equal names win, and keeps no places: for documents that other tools wrote.</param>
    /// <exception cref="DocumentException">It is not YAML, or goes past a limit.</exception>
    public static IReadOnlyList<Node> Read(string yaml, Limits limits, bool refusesRepeats = true)
    {
        var reader = new YamlReader(yaml, limits, refusesRepeats);
        try
        {
            return reader.ReadDocuments();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException or OverflowException)
        {
            // The scanner reports some malformed input with general exceptions, which carry no place.
            var position = PositionOf((error as YamlException)?.Start ?? reader._parser.Current?.End ?? Mark.Empty);
            throw YamlErrors.Explain(error, position, yaml);
        }
    }

    private static SourcePosition PositionOf(Mark mark) => new((int)mark.Line, (int)mark.Column);

    private static Value ToValue(Scalar scalar)
    {
        var isText = scalar.Tag.IsEmpty
            ? scalar.Style != ScalarStyle.Plain
            : scalar.Tag.Value is not (CoreTags + "int" or CoreTags + "float" or CoreTags + "bool" or CoreTags + "null");
        if (isText)
        {
            return scalar.Value;
        }

        return scalar.Value switch
        {
            "" or "~" or "null" or "Null" or "NULL" => Value.Null,
            "true" or "True" or "TRUE" => true,
            "false" or "False" or "FALSE" => false,
            ['.', ..] text => NumberValue.Parse("0" + text) ?? (Value)text,
            var text => NumberValue.Parse(text) ?? (Value)text,
        };
    }

    private List<Node> ReadDocuments()
    {
        var documents = new List<Node>();
        _parser.Consume<StreamStart>();
        while (_parser.TryConsume<DocumentStart>(out _))
        {
            var position = Here();
            if (ReadValue(0).Value is not NullValue and var value)
            {
                documents.Add(new Node(value, "", position));
            }

            _parser.Consume<DocumentEnd>();
        }

        return documents;
    }

    private SourcePosition Here() => _parser.Accept<ParsingEvent>(out var next) ? PositionOf(next.Start) : default;

    private Parsed ReadValue(int depth)
    {
        var position = Here();
        if (_parser.TryConsume<AnchorAlias>(out var alias))
        {
            return Expand(alias, depth, position);
        }

        var start = _parser.Consume<NodeEvent>();
        if (start is not Scalar && depth >= _limits.MaxDepth)
        {
            throw new DocumentException(LimitExceededException.Depth(_limits).Message, position);
        }

        var parsed = start switch
        {
            Scalar scalar => new Parsed(ToValue(scalar), 1, 0, scalar.Value.Length),
            SequenceStart => ReadList(depth),
            _ => ReadMap(depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = parsed;
        }

        return parsed;
    }

    private LimitExceededException? ExcessAt(int depth)
    {
        if (_expanded > _limits.MaxExpandedValues)
        {
            return LimitExceededException.Expansion(_limits);
        }

        if (_expandedText > _limits.MaxUploadSize)
        {
            return LimitExceededException.Upload("The text that aliases expand to", _limits);
        }

        return depth > _limits.MaxDepth ? LimitExceededException.Depth(_limits) : null;
    }

    private Parsed Expand(AnchorAlias alias, int depth, SourcePosition position)
    {
        if (!_anchors.TryGetValue(alias.Value, out var target))
        {
            throw new DocumentException($"the alias *{alias.Value} has no anchor before it; put quotes around text that starts with *", position);
        }

        _expanded += target.Count;
        _expandedText += target.TextLength;
        var excess = ExcessAt(depth + target.Height);
        return excess is null ? target : throw new DocumentException(excess.Message, position);
    }

    private Parsed ReadList(int depth)
    {
        var items = new List<Value>();
        var positions = new List<SourcePosition>();
        var size = new Parsed(Value.Null, 1, 1, 0);
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            positions.Add(Here());
            var item = ReadValue(depth + 1);
            items.Add(item.Value);
            size = size.Holding(item);
        }

        return size with
        {
            Value = new ListValue([.. items]) { Positions = [.. positions] },
        };
    }

    private Parsed ReadMap(int depth)
    {
        var members = new MapBuilder(_refusesRepeats);
        var merged = new List<Node>();
        var size = new Parsed(Value.Null, 1, 1, 0);
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var position = Here();
            if (!_parser.TryConsume<Scalar>(out var key))
            {
                throw new DocumentException("a name must be plain text; put quotes around a value that starts with {{", position);
            }

            var member = ReadValue(depth + 1);
            size = size.Holding(member with { TextLength = member.TextLength + key.Value.Length });
            if (key is { Value: "<<", Style: ScalarStyle.Plain } && member.Value is MapValue or ListValue)
            {
                var source = new Node(member.Value, "", position);
                merged.AddRange(source.OneOrMany.Where(map => map.Value is MapValue).SelectMany(map => map.Children));
            }
            else
            {
                members.AddAt(position, key.Value, member.Value);
            }
        }

        foreach (var inherited in merged.Where(inherited => !members.Has(inherited.Name)))
        {
            members.Add(inherited.Name, inherited.Value, inherited.Position);
        }

        return size with
        {
            Value = members.Build(),
        };
    }

    /// <summary>A value with the size that it has once its aliases are expanded.</summary>
    private readonly record struct Parsed(Value Value, long Count, int Height, long TextLength)
    {
        public Parsed Holding(Parsed child) => new(Value, Count + child.Count, Math.Max(Height, child.Height + 1), TextLength + child.TextLength);
    }
}
