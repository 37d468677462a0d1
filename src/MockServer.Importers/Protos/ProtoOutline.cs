using System.Text.RegularExpressions;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Importers.Protos;

/// <summary>What the parser does not tell about a .proto file: where its imports stand, and its comments. It also bounds the parser's recursion.</summary>
internal sealed partial class ProtoOutline
{
    private const string Openers = "{<[(";
    private const string Closers = "}>])";

    private readonly List<(char Closer, string? Name)> _scopes = [];
    private readonly List<Match> _statement = [];
    private readonly List<string> _leading = [];
    private string? _package;
    private string? _justDeclared;
    private int _line = 1;
    private int _column = 1;

    /// <exception cref="LimitExceededException">It nests too deep.</exception>
    /// <exception cref="DocumentException">Its brackets do not match.</exception>
    public ProtoOutline(string text, Limits limits)
    {
        var (start, end) = (0, 0);
        foreach (Match token in Tokens().Matches(text))
        {
            var lineBreaks = text.AsSpan(end, token.Index - end).Count('\n');
            var passed = text.AsSpan(start..token.Index);
            (_line, _column) = passed.Contains('\n')
                ? (_line + passed.Count('\n'), passed.Length - passed.LastIndexOf('\n'))
                : (_line, _column + passed.Length);
            (start, end) = (token.Index, token.Index + token.Length);
            _justDeclared = lineBreaks == 0 ? _justDeclared : null;
            if (lineBreaks > 1 && _statement.Count == 0)
            {
                _leading.Clear();
            }

            Take(token);
            if (_scopes.Count > limits.MaxDepth || token.ValueSpan is not ['/' or '"' or '\'', ..] && token.ValueSpan.Count('.') > limits.MaxDepth)
            {
                throw LimitExceededException.Depth(limits);
            }
        }
    }

    public List<ProtoImport> Imports { get; } = [];

    /// <summary>By the full name of a message, field, enum, service or method.</summary>
    public Dictionary<string, string> Comments { get; } = [];

    [GeneratedRegex("""//[^\n]*|/\*(?s:.*?)(\*/|\z)|"(\\.|[^"\\\n])*"?|'(\\.|[^'\\\n])*'?|[\w.]+|\S""", RegexOptions.ExplicitCapture)]
    private static partial Regex Tokens();

    private static string TextOf(string comment) =>
        string.Join('\n', comment.Split('\n').Select(line => line.Trim().TrimStart('/', '*').Replace("*/", "").Trim())).Trim();

    private void Take(Match token)
    {
        switch (token.ValueSpan)
        {
            case ['/', '/' or '*', ..] when _justDeclared is not null:
                Comments.TryAdd(_justDeclared, TextOf(token.Value));
                break;
            case ['/', '/' or '*', ..]:
                _leading.Add(TextOf(token.Value));
                break;
            case ";" or "{" or "}":
                EndStatement(token);
                break;
            default:
                _statement.Add(token);
                Nest(token.ValueSpan[0], null);
                break;
        }
    }

    private void Nest(char symbol, string? name)
    {
        if (Openers.Contains(symbol))
        {
            _scopes.Add((Closers[Openers.IndexOf(symbol)], name));
        }
        else if (Closers.Contains(symbol))
        {
            var expected = _scopes is [.., var open] ? open.Closer : default;
            if (symbol != expected)
            {
                var cause = _scopes.Count == 0 ? $"'{symbol}' closes nothing" : $"expected '{expected}' before '{symbol}'";
                throw new DocumentException(cause, new SourcePosition(_line, _column));
            }

            _scopes.RemoveAt(_scopes.Count - 1);
        }
    }

    private void EndStatement(Match end)
    {
        var words = _statement.ConvertAll(token => token.Value);
        var name = words switch
        {
            ["message" or "enum" or "service", var type] => type,
            ["rpc", var method, ..] => method,
            [not "option", ..] when words.IndexOf("=") is > 0 and var equals => words[equals - 1],
            _ => null,
        };
        if (_scopes.Count == 0 && words is ["import", .., ['"' or '\'', .. var path, _]])
        {
            Imports.Add(new ProtoImport(path, words.Contains("public"), _line, _statement[0].Index, end.Index + 1));
        }

        _package = _scopes.Count == 0 && words is ["package", var package] ? package : _package;
        _justDeclared = name is null ? null : string.Join('.', _scopes.Select(scope => scope.Name).Prepend(_package).Append(name).OfType<string>());
        if (_justDeclared is not null && _leading.Count > 0)
        {
            Comments[_justDeclared] = string.Join('\n', _leading).Trim();
        }

        Nest(end.ValueSpan[0], name);
        _statement.Clear();
        _leading.Clear();
    }
}

/// <param name="Start">The offset of the statement in the file's text.</param>
internal sealed record ProtoImport(string Path, bool IsPublic, int Line, int Start, int End);
