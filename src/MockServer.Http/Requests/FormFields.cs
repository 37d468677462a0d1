using System.Text;
using System.Text.RegularExpressions;
using System.Web;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using MockServer.Core;
using MockServer.Core.Values;

namespace MockServer.Http.Requests;

/// <summary>Names and untyped values, as in a query, a form or headers. A repeated name is a list; a comma is just a comma.</summary>
public static partial class FormFields
{
    public static MapValue Parse(ReadOnlySpan<char> text, Encoding charset, Limits limits)
    {
        var fields = new List<Member>();
        foreach (var range in text.Split('&'))
        {
            if (fields.Count > limits.MaxExpandedValues)
            {
                throw new LimitExceededException("The number of form fields", "max-expanded-values", limits.MaxExpandedValues);
            }

            if (text[range] is { IsEmpty: false } pair)
            {
                var equals = pair.IndexOf('=');
                var name = equals < 0 ? pair : pair[..equals];
                var value = equals < 0 ? [] : pair[(equals + 1)..];
                fields.Add(new Member(Decode(name, charset), new LooseText(Decode(value, charset))));
            }
        }

        return fields.Count < 2 ? new MapValue([.. fields]) : MapValue.Grouping(fields);
    }

    public static MapValue OfHeaders(IEnumerable<KeyValuePair<string, StringValues>> headers) =>
        MapValue.Grouping(
            headers.SelectMany(header => header.Value.Select(value => new Member(header.Key, new LooseText(LegacyText.OfHeader(value ?? ""))))),
            ignoreCase: true
        );

    public static HeaderDictionary ToHeaders(MapValue fields)
    {
        var headers = new HeaderDictionary();
        foreach (var (name, value) in fields.Members)
        {
            headers[name] = value.OneOrMany().Select(item => item.ToText()).ToArray();
        }

        return headers;
    }

    private static string Decode(ReadOnlySpan<char> text, Encoding charset)
    {
        // Few clients escape the plus of a time's offset.
        if (!text.ContainsAny('%', '+') || TimeWithOffset().IsMatch(text))
        {
            return text.ToString();
        }

        var bytes = HttpUtility.UrlDecodeToBytes(charset.GetBytes(text.ToString()));
        return charset.CodePage == Encoding.UTF8.CodePage ? LegacyText.Decode(bytes) : charset.GetString(bytes);
    }

    [GeneratedRegex(@"\A[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9:.]{5,18}\+[0-9]{2}:?[0-9]{2}\z")]
    private static partial Regex TimeWithOffset();
}
