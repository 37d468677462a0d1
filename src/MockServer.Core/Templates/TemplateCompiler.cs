using System.Text;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Fakes;
using MockServer.Core.Templates.Placeholders;
using MockServer.Core.Values;

namespace MockServer.Core.Templates;

/// <summary>Turns a template's JSON into parts. Whatever holds no rule, placeholder or path stays the value that it was.</summary>
internal sealed class TemplateCompiler(PathScope? scope, Syntax syntax, Problems problems)
{
    // The value whose text is being read, for warnings.
    private Node? _current;

    public Part Compile(Node node) => Compile(node, null, _ => false);

    private static bool IsUnchanged(Part part, Value value) => part is ConstantPart constant && ReferenceEquals(constant.Value, value);

    private static ComputedPart FromPattern(string pattern)
    {
        var maker = PatternText.For(pattern);
        var sample = maker?.Make(new Dice(0)) ?? throw new FormatException($"no text can be made from the pattern '{Wording.Shorten(pattern)}'");
        return new ComputedPart(expansion => maker.Make(expansion.Dice) ?? sample);
    }

    private Part Compile(Node node, KeyRule? rule, Func<string, bool> isSibling) =>
        (_current = node).Attempt(
            () =>
                node.Value switch
                {
                    TextValue text when rule is { IsPattern: true } => FromPattern(text.Text),
                    _ when rule is { IsPattern: true } => throw new FormatException("the rule 'regexp' needs text"),
                    TextValue { Text: "" } when rule?.Count is var (least, most) => new ComputedPart(expansion =>
                        expansion.Dice.Characters(BasicPlaceholders.DefaultPool, expansion.Count(least, most, 1))
                    ),
                    TextValue text => CompileText(text, rule?.Count, isSibling),
                    NumberValue number when rule is not null => rule.ForNumber(number),
                    BoolValue flag when rule is not null => rule.ForBoolean(flag.IsTrue),
                    ListValue { Items.Count: > 0 } => CompileList(node, rule),
                    MapValue map => CompileMap(node, map, rule),
                    _ => new ConstantPart(node.Value),
                },
            problems
        ) ?? new ConstantPart(Value.Null);

    private Part CompileList(Node node, KeyRule? rule)
    {
        var items = node.Children.Select(Compile).ToList();
        if (rule is not null)
        {
            return rule.ForList(items);
        }

        if (items.Zip(node.Children).All(item => IsUnchanged(item.First, item.Second.Value)))
        {
            return new ConstantPart(node.Value);
        }

        return new ListPart(items, (1, 1));
    }

    private Part CompileMap(Node node, MapValue map, KeyRule? rule)
    {
        var keys = map.Members.Select(member => syntax.HasPlaceholders ? KeyRule.Split(member.Name) : (member.Name, null)).ToList();
        var slots = keys.Index().DistinctBy(key => key.Item.Name).ToDictionary(key => key.Item.Name, key => key.Index);
        var (names, values) = (new List<Part>(), new List<Part>());
        foreach (var (member, key) in node.Children.Zip(keys))
        {
            var hasPath = scope is not null && key.Name.Contains("{{", StringComparison.Ordinal);
            Part? computed = hasPath ? member.Attempt(() => new TextPart(ReadPieces(key.Name, _ => false), (1, 1)), problems) : null;
            names.Add(computed ?? new ConstantPart(key.Name));
            values.Add(Compile(member, key.Rule, name => name != key.Name && slots.ContainsKey(name)));
        }

        var isPlain = rule?.Count is null && keys.All(key => key.Rule is null) && names.All(name => name is ConstantPart);
        return isPlain && values.Zip(map.Members).All(member => IsUnchanged(member.First, member.Second.Value))
            ? new ConstantPart(map)
            : new MapPart(map, names, values, slots, rule?.Count);
    }

    private Part CompileText(TextValue text, (long, long)? repeats, Func<string, bool> isSibling) =>
        ReadPieces(text.Text, isSibling) switch
        {
            [] => new ConstantPart(text),
            [ConstantPart only] when repeats is null && only.Value.ToText() == text.Text => new ConstantPart(text),
            [var only] when repeats is null or (1, 1) => only,
            var pieces => new TextPart(pieces, repeats ?? (1, 1)),
        };

    private List<Part> ReadPieces(string text, Func<string, bool> isSibling)
    {
        var pieces = new List<Part>();
        var literal = new StringBuilder();
        void EndLiteral()
        {
            if (literal.Length > 0)
            {
                pieces.Add(new ConstantPart(literal.ToString()));
            }

            literal.Clear();
        }

        for (var at = 0; at < text.Length;)
        {
            var part = text.AsSpan(at) switch
            {
                ['{', '{', not '{', ..] when OpensPath(text, at) => ReadPath(text, ref at, scope!),
                ['@', ..] when syntax.HasPlaceholders => PlaceholderReader.TryRead(text, ref at, isSibling),
                _ => null,
            };
            if (part is not null)
            {
                EndLiteral();
                pieces.Add(part);
                continue;
            }

            NoteIfUnknownPlaceholder(text, at);
            var escapesPlaceholder = syntax.HasPlaceholders && text.AsSpan(at) is ['\\', '@', ..];
            var isEscape = escapesPlaceholder || (text.AsSpan(at) is ['\\', '{', '{', ..] && OpensPath(text, at + 1));
            at += isEscape ? 1 : 0;
            literal.Append(text[at++]);
        }

        EndLiteral();
        return pieces;
    }

    private bool OpensPath(string text, int at)
    {
        if (scope is null || !syntax.LeavesOtherBraces)
        {
            return scope is not null;
        }

        var firstWord = string.Concat(text.Skip(at + 2).SkipWhile(char.IsWhiteSpace).TakeWhile(char.IsLetterOrDigit));
        return scope.OtherKeys.Contains(firstWord);
    }

    // An @ inside a word is an address, and one before a digit or a Chinese name is a mention.
    private void NoteIfUnknownPlaceholder(string text, int at)
    {
        var startsWord = text[at] == '@' && (at == 0 || char.IsWhiteSpace(text[at - 1]));
        if (!startsWord || !syntax.HasPlaceholders || scope is null)
        {
            return;
        }

        var name = string.Concat(text.Skip(at + 1).TakeWhile(char.IsAsciiLetterOrDigit));
        if (name is [var first, ..] && char.IsAsciiLetter(first))
        {
            var advice = PlaceholderReader.Names.Contains(name, StringComparer.OrdinalIgnoreCase)
                ? $"; write @{name}() before other characters"
                : $"{Wording.Suggest(name, PlaceholderReader.Names)} Write {{{{ @{name} }}}} for data that suits that name, or \\@ for the character";
            problems.Warn(_current!, $"'@{Wording.Shorten(name)}' is not read as a placeholder, and stays text{advice}");
        }
    }

    private Part ReadPath(string text, ref int at, PathScope scope)
    {
        var end = text.IndexOf("}}", at, StringComparison.Ordinal);
        if (end < 0)
        {
            throw new FormatException(@"a {{ has no }}; write \{{ for the characters themselves");
        }

        var inside = text[(at + 2)..end].Trim();
        var isPastHost = syntax.IsUrl && text[..at].Replace("://", "").AsSpan().ContainsAny('/', '?');
        at = end + 2;
        if (inside is ['@', .. var name] && syntax.Vocabulary?.Invoke(name) is { } make)
        {
            return new ComputedPart(expansion => make(expansion.Options, expansion.Dice));
        }

        var path = CallPath.Parse(inside, scope);
        syntax.OnPath?.Invoke(path, _current!);
        var part = new CallPart(path);
        return isPastHost ? new PercentEncodedPart(part) : part;
    }
}
