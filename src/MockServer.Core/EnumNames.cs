namespace MockServer.Core;

public static class EnumNames
{
    /// <summary>The lower-case word that rules, the API and metrics use for a constant.</summary>
    public static string Name<T>(this T constant)
        where T : struct, Enum => constant.ToString().ToLowerInvariant();

    /// <exception cref="FormatException">No constant has that word.</exception>
    public static T Parse<T>(string word)
        where T : struct, Enum
    {
        var names = Enum.GetValues<T>().Select(Name).ToList();
        return names.Contains(word)
            ? Enum.Parse<T>(word, ignoreCase: true)
            : throw new FormatException($"'{Wording.Shorten(word)}' is not one of {string.Join(", ", names)}");
    }
}
