using MockServer.Core.Fakes;

namespace MockServer.Core.Templates.Placeholders;

/// <summary>Text, people and places.</summary>
internal static class WordPlaceholders
{
    public static IEnumerable<(string Names, Placeholder Make)> All =>
        [
            ("word", call => call.Dice.Characters(BasicPlaceholders.Lower, call.Length(3, 10))),
            ("sentence", call => Sentence(call.Dice, call.Length(12, 18, 4))),
            ("title", call => string.Join(' ', Times(call.Length(3, 7, 4), () => Capitalized(Word(call.Dice))))),
            ("paragraph", call => string.Join(' ', Times(call.Length(3, 7, 100), () => Sentence(call.Dice, call.Dice.Between(12, 18))))),
            ("cword", call => BasicPlaceholders.Characters(call, pool => pool, Chinese.CommonCharacters, 1, 1)),
            ("ctitle", call => ChineseText(call.Dice, call.Length(3, 7, 3))),
            ("csentence", call => ChineseText(call.Dice, call.Length(12, 18, 3)) + "。"),
            ("cparagraph", call => string.Concat(Times(call.Length(3, 7, 50), () => ChineseText(call.Dice, call.Dice.Between(12, 18)) + "。"))),
            ("capitalize", call => Capitalized(call.Text(0) ?? "")),
            ("upper", call => (call.Text(0) ?? "").ToUpperInvariant()),
            ("lower", call => (call.Text(0) ?? "").ToLowerInvariant()),
            ("first", call => FirstName(call)),
            ("last", call => LastName(call)),
            ("name", call => $"{FirstName(call)} {(call.Flag(0) ? FirstName(call) + " " : "")}{LastName(call)}"),
            ("cfirst", call => Chinese.FamilyName(call.Dice)),
            ("clast", call => Chinese.GivenName(call.Dice)),
            ("cname", call => Chinese.FullName(call.Dice)),
            ("region", call => call.Dice.Pick(Chinese.Regions)),
            ("province", call => Chinese.Place(call.Dice).Province),
            ("city", call => Chinese.Place(call.Dice) is var place && call.Flag(0) ? $"{place.Province} {place.City}" : place.City),
            ("county", call =>
                Chinese.Place(call.Dice) is var place && call.Flag(0) ? $"{place.Province} {place.City} {place.County}" : place.County
            ),
            ("zip", call => call.Dice.Digits(call.Length(6, 6))),
        ];

    public static string Word(Dice dice) => dice.Characters(BasicPlaceholders.Lower, dice.Between(3, 10));

    private static IEnumerable<string> Times(int count, Func<string> make) => Enumerable.Range(0, count).Select(_ => make());

    private static string Capitalized(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    private static string Sentence(Dice dice, int words) => Capitalized(string.Join(' ', Times(words, () => Word(dice)))) + ".";

    private static string ChineseText(Dice dice, int length) => dice.Characters(Chinese.CommonCharacters, length);

    private static string FirstName(PlaceholderCall call) => OneWord(() => call.English.Name.FirstName());

    private static string LastName(PlaceholderCall call) => OneWord(() => call.English.Name.LastName());

    // Mock.js's names are one capital and 2 to 10 small letters, and users' checks rely on that.
    private static string OneWord(Func<string> draw) =>
        Times(int.MaxValue, draw).First(name => name.Length is >= 3 and <= 11 && name.Skip(1).All(char.IsAsciiLetterLower));
}
