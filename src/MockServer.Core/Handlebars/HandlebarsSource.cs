using System.Text;
using System.Text.RegularExpressions;
using MockServer.Core.Matching.Jayway;

namespace MockServer.Core.Handlebars;

/// <summary>Refuses a template that uses what we lack, which would else render as nothing, and respells Java's dialect for Handlebars.Net.</summary>
internal static partial class HandlebarsSource
{
    /// <summary>
    /// A noncharacter that is never sent. Before a block's tag, it keeps the library from dropping the tag's line, as Java does not.
    /// </summary>
    public const char LineKeeper = '\uFDD0';

    /// <summary>Stands for a text in quotes that the library would misread: it knows no escapes.</summary>
    public const string LiteralHelper = "_literal";

    private const int DeepestNesting = 32;
    private static readonly string[] BuiltIn = ["if", "unless", "each", "with", "else"];
    private static readonly string[] Missing = ["hostname", "systemValue", "jwt", "jwks"];

    /// <exception cref="FormatException">It uses a partial, or an unknown helper, option or part of the request.</exception>
    public static string Prepare(string source)
    {
        var globals = Assignment()
            .Matches(source)
            .Select(match => match.Groups[1].Value)
            .Concat(["request", "originalRequest", "parameters"])
            .ToHashSet();
        var depth = 0;
        return Tag()
            .Replace(source, tag =>
            {
                var (open, kind, inside) = (tag.Groups["open"].Value, tag.Groups["kind"].Value, tag.Groups["inside"].Value);
                if (!tag.Groups["open"].Success)
                {
                    return tag.Value.StartsWith("{{!", StringComparison.Ordinal) ? LineKeeper + tag.Value : tag.Value;
                }

                if (inside.TrimStart() is ['>' or '*' or '{', ..])
                {
                    throw new FormatException("partials, decorators and raw blocks are not supported");
                }

                depth += kind switch
                {
                    "#" or "^" => 1,
                    "/" => -1,
                    _ => 0,
                };
                if (depth + inside.Count(c => c == '(') > DeepestNesting)
                {
                    throw new FormatException($"blocks and helpers nest deeper than {DeepestNesting}");
                }

                var keepsLine = (kind.Length > 0 || inside.TrimStart().StartsWith("else", StringComparison.Ordinal)) && !open.Contains('~');
                return (keepsLine ? LineKeeper.ToString() : "") + open + kind + (kind == "/" ? inside : Respell(inside, kind == "#", globals)) + "}}";
            });
    }

    public static string DecodeLiteral(string hex) => Encoding.UTF8.GetString(Convert.FromHexString(hex));

    private static string Respell(string inside, bool isBlock, HashSet<string> globals)
    {
        var hasArguments = Token().Count(inside) > 1;
        var helpers = new Stack<string>();
        var (isFirst, expectsHelper) = (true, false);
        return Token()
            .Replace(inside, token =>
            {
                var word = token.Value;
                var isHelper = expectsHelper || (isFirst && (hasArguments || isBlock));
                (isFirst, expectsHelper) = (false, word is "(" or "else");
                if (word == ")")
                {
                    helpers.TryPop(out _);
                }
                else if (isHelper)
                {
                    helpers.Push(
                        BuiltIn.Contains(word) || HandlebarsHelpers.Knows(word, isBlock && helpers.Count == 0)
                            ? word
                            : throw Unsupported("helper", word)
                    );
                }
                else if (word is [not ('\'' or '"'), .., '='])
                {
                    return helpers.TryPeek(out var helper) && HandlebarsHelpers.Takes(helper, word[..^1])
                        ? word
                        : throw Unsupported("option", word[..^1]);
                }
                else if (word is [('\'' or '"') and var quote, .. var literal, _])
                {
                    return RespellLiteral(literal.Replace("\\" + quote, quote.ToString()), helpers.TryPeek(out var current) ? current : "") ?? word;
                }
                else if (Fraction().IsMatch(word))
                {
                    return $"'{word}'";
                }
                else if (word.Split('.') is var steps && globals.Contains(steps[0]))
                {
                    return steps is ["request" or "originalRequest", var part, ..] && !RequestModel.Parts.Contains(part)
                        ? throw Unsupported("value", word)
                        : "@root." + word;
                }
                else if (Missing.Contains(word.Split('.')[0]))
                {
                    throw Unsupported("value", word);
                }

                return word;
            });
    }

    /// <summary>Null if the library reads it as it stands.</summary>
    private static string? RespellLiteral(string literal, string helper)
    {
        // A path that is written out is tried now, so that it does not fail every call later.
        if (helper == "jsonPath" && literal is ['$', '.' or '[', ..])
        {
            JaywayPath.Parse(literal);
        }

        return literal.AsSpan().ContainsAny("\\'\"{}") ? $"({LiteralHelper} '{Convert.ToHexString(Encoding.UTF8.GetBytes(literal))}')" : null;
    }

    private static FormatException Unsupported(string kind, string name) => new($"the template {kind} '{Wording.Shorten(name)}' is not supported");

    [GeneratedRegex(
        """\\\{\{|\{\{!--.*?--\}\}|\{\{!.*?\}\}|(?<open>\{\{\{?~?)(?<kind>[#/^]?)(?<inside>(?:'(?:\\'|[^'])*'|"(?:\\"|[^"])*"|[^'"])*?)\}\}""",
        RegexOptions.Singleline | RegexOptions.NonBacktracking
    )]
    private static partial Regex Tag();

    [GeneratedRegex("""'(?:\\'|[^'])*'|"(?:\\"|[^"])*"|[()]|\w+=|(?:\[[^\]]*\]|[^\s()~])+""", RegexOptions.NonBacktracking)]
    private static partial Regex Token();

    [GeneratedRegex(
        """(?:assign\s+|assign=|(?:parseJson|formData)\s+(?:[\w.]+\s+)?|regexExtract\s+[\w.]+\s+'[^']*'\s+)['"](\w+)['"]""",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex Assignment();

    [GeneratedRegex(@"\A(-?\d+\.\d+|-\d+|\d{10,})\z")]
    private static partial Regex Fraction();
}
