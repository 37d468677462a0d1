using System.Collections.Frozen;
using System.Text;
using System.Text.RegularExpressions;
using MockServer.Core.Generation.Vocabulary;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation;

/// <summary>Makes the headers that a response declares. Those that HTTP defines get values in their own grammar.</summary>
internal static partial class HttpHeaders
{
    private const string Hex = "0123456789abcdef";

    // These describe the bytes on the wire, which the server itself decides.
    private static readonly FrozenSet<string> Framing = Name.Set(
        "content-type content-length content-encoding transfer-encoding connection keep-alive upgrade trailer"
    );

    // Null leaves the header out.
    private static readonly FrozenDictionary<string, Func<GenerationState, string?>> Standard = Name.Table<Func<GenerationState, string?>>(
        ("last-modified date", state => HttpDate(state, Phase.Updated)),
        ("expires sunset", state => HttpDate(state, Phase.Future)),
        ("set-cookie", state => $"session={state.Dice.Characters(Hex, 32)}; Path=/; HttpOnly"),
        ("etag", state => $"\"{state.Dice.Characters(Hex, 32)}\""),
        ("cache-control pragma", _ => "no-cache"),
        ("retry-after", _ => "1"),
        ("content-disposition", _ => "attachment"),
        ("content-language", state => state.Lexicon.Locale.Replace('_', '-')),
        ("accept-ranges", _ => "bytes"),
        ("vary", _ => "Accept"),
        ("allow", _ => "GET, POST, PUT, DELETE"),
        ("www-authenticate", _ => "Bearer"),
        ("link", state => state.Page is { } page ? state.LinkToCall?.Header(page) : null),
        ("x-total-count x-total", state => state.Page?.TotalCount.ToString()),
        ("x-total-pages", state => state.Page?.Pages.ToString()),
        ("x-next-page", state => state.Page is { HasNext: true } page ? (page.Number + 1).ToString() : "")
    );

    public static IEnumerable<Member> Of(HttpResponse response, Generator generator, GenerationState state)
    {
        foreach (var header in response.Headers.Where(header => !IsTheServers(header.Name.ToLowerInvariant())))
        {
            var name = header.Name.ToLowerInvariant();
            var items = ValueOf(header, generator, state)?.OneOrMany() ?? [];
            var texts = items.Select(item => InAscii(name, item.ToText())).ToList();
            if (texts.Count > 0)
            {
                // A cookie may hold a comma, so each has a line of its own (RFC 6265, 3).
                yield return new Member(header.Name, name == "set-cookie" && texts.Count > 1 ? Value.List(texts) : string.Join(',', texts));
            }
        }
    }

    // The setting cors answers each page for its own origin, where a document's example would block it.
    private static bool IsTheServers(string name) => Framing.Contains(name) || name.StartsWith("access-control-", StringComparison.Ordinal);

    private static string InAscii(string name, string text)
    {
        if (name == "content-disposition" && FileName().Match(text) is { Success: true } file && !Ascii.IsValid(file.Value))
        {
            text = text.Replace(file.Value, "filename*=UTF-8''" + Uri.EscapeDataString(file.Groups[1].Value.Trim('"')));
        }

        return NotPrintable().Replace(text, run => Uri.EscapeDataString(run.Value));
    }

    [GeneratedRegex("""filename=("[^"]*"|[^;]*)""")]
    private static partial Regex FileName();

    [GeneratedRegex("[^ -~]+")]
    private static partial Regex NotPrintable();

    private static Value? ValueOf(Field header, Generator generator, GenerationState state)
    {
        var name = header.Name.ToLowerInvariant();
        var facets = header.Type.Facets;

        // An example of a link leads to the real server.
        var isDeclared = facets.Choices is not null || facets.Pattern is not null || (facets.Example is not null && !state.IgnoresExamples);
        if (Standard.TryGetValue(name, out var standard) && (!isDeclared || name == "link"))
        {
            return Value.Optional(standard(state));
        }

        if (name == "location" && state is { NewId: { } id, LinkToCall: { } link })
        {
            return $"{link.Address.TrimEnd('/')}/{Uri.EscapeDataString(id)}";
        }

        return generator.Make(header.Type, name == "location" ? "url" : header.Name, state);
    }

    private static string HttpDate(GenerationState state, Phase phase) =>
        DateTimeOffset.FromUnixTimeSeconds(Times.EpochSecond(state, phase)).ToString("R");
}
