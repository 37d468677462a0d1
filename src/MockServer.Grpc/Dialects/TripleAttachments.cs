using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Grpc.Dialects;

/// <summary>Attachments travel as metadata, whose names are lower case; one more entry holds their real spelling.</summary>
internal static class TripleAttachments
{
    private const string Spellings = "tri-header-convert";

    public static MapValue Read(MapValue metadata)
    {
        if (metadata[Spellings] is not TextValue encoded)
        {
            return metadata;
        }

        var spellings = Parse(encoded.Text);
        string Spell(string name) => spellings[name]?.ToText() is { } real && real.Equals(name, StringComparison.OrdinalIgnoreCase) ? real : name;
        return new MapValue([.. metadata.Without(Spellings).Members.Select(member => member with { Name = Spell(member.Name) })])
        {
            IgnoresCase = true,
        };
    }

    public static MapValue Write(MapValue attachments)
    {
        var spellings = MapValue.Of(
            attachments
                .Members.Where(member => member.Name.Any(char.IsUpper))
                .Select(member => new Member(member.Name.ToLowerInvariant(), member.Name))
        );
        return spellings.Members.Count == 0 ? attachments : attachments.With(Spellings, Uri.EscapeDataString(spellings.ToString()));
    }

    private static Value Parse(string encoded)
    {
        try
        {
            return JsonReader.Read(Uri.UnescapeDataString(encoded));
        }
        catch (DocumentException)
        {
            // Rules ignore letter case, so nothing but the spelling is lost.
            return MapValue.Empty;
        }
    }
}
