using System.Buffers;
using System.Collections.Frozen;
using System.Text;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using MockServer.Core;
using MockServer.Core.Journal;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Grpc.Wire;

/// <summary>Metadata as an object of texts, with lower-case names. The value of a <c>-bin</c> name is padded base64.</summary>
internal static class WireHeaders
{
    private static readonly SearchValues<char> NameLetters = SearchValues.Create("abcdefghijklmnopqrstuvwxyz0123456789-_.");

    // Each hop sets these itself.
    private static readonly FrozenSet<string> OfTheTransport = """
        host te connection keep-alive proxy-connection upgrade transfer-encoding content-type content-length content-encoding accept-encoding
        user-agent date server grpc-status grpc-message grpc-timeout grpc-encoding grpc-accept-encoding
        """.Split().ToFrozenSet();

    public static MapValue Of(IHeaderDictionary headers)
    {
        var (members, count) = (new Member[headers.Count], 0);
        foreach (var (key, values) in headers)
        {
            var name = key.ToLowerInvariant();
            members[count++] = new Member(name, ValueOf(name, values));
        }

        return new MapValue(members) { IgnoresCase = true };
    }

    public static MapValue Of(Metadata metadata) =>
        MapValue.Grouping(
            metadata
                .Where(entry => !OfTheTransport.Contains(entry.Key))
                .Select(entry => new Member(entry.Key, entry.IsBinary ? Convert.ToBase64String(entry.ValueBytes) : entry.Value)),
            ignoreCase: true
        );

    /// <summary>Leaves out what gRPC cannot carry, and what the transport sets itself.</summary>
    public static Metadata ToMetadata(MapValue headers)
    {
        var metadata = new Metadata();
        foreach (var (key, values) in headers.Members)
        {
            var name = key.ToLowerInvariant();
            if (name.Length == 0 || name.ContainsAnyExcept(NameLetters) || OfTheTransport.Contains(name) || values is NullValue)
            {
                continue;
            }

            foreach (var text in values.OneOrMany().Select(value => value.ToText()))
            {
                metadata.Add(IsBinary(name) ? new Metadata.Entry(name, BytesOf(text)) : new Metadata.Entry(name, Wording.Printable(text)));
            }
        }

        return metadata;
    }

    public static RecordBuffer Write(RecordBuffer record, MapValue headers)
    {
        for (var i = 0; i < headers.Members.Count; i++)
        {
            var (name, value) = headers.Members[i];
            var items = (value as ListValue)?.Items;
            for (var j = 0; j < (items?.Count ?? 1) && name.Length > 0; j++)
            {
                record.Text(name).Text((items?[j] ?? value).ToText());
            }
        }

        return record.Text("");
    }

    public static MapValue Read(RecordCursor record)
    {
        var members = new List<Member>();
        while (record.Text() is { Length: > 0 } name)
        {
            members.Add(new Member(name, new LooseText(record.Text())));
        }

        return MapValue.Grouping(members, ignoreCase: true);
    }

    private static bool IsBinary(string name) => name.EndsWith(Metadata.BinaryHeaderSuffix, StringComparison.Ordinal);

    private static byte[] BytesOf(string text) => ScalarConversion.DecodeBase64(text) ?? Encoding.UTF8.GetBytes(text);

    private static Value LooseTexts(string[] texts) =>
        texts is [var only] ? new LooseText(only) : new RepeatedValue([.. texts.Select(text => new LooseText(text))]);

    private static Value ValueOf(string name, StringValues values)
    {
        if (IsBinary(name))
        {
            return LooseTexts([.. values.ToString().Split(',').Select(value => Convert.ToBase64String(BytesOf(value.Trim())))]);
        }

        return values.Count == 1 ? new LooseText(values[0] ?? "") : LooseTexts(values.ToArray()!);
    }
}
