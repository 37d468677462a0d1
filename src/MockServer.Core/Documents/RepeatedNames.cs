using MockServer.Core.Values;

namespace MockServer.Core.Documents;

internal static class RepeatedNames
{
    /// <summary>Places are kept for what a person wrote, and there a repeated name is a slip.</summary>
    /// <exception cref="DocumentException">The name has a place already.</exception>
    public static void AddAt(this MapBuilder members, SourcePosition position, string name, Value value)
    {
        if (members.PlaceOf(name) is { } earlier)
        {
            throw new DocumentException($"'{Wording.Shorten(name)}' is given twice; it is also on line {earlier.Line}", position);
        }

        members.Add(name, value, position);
    }
}
