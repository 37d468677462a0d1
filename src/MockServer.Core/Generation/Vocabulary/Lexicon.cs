using Bogus;
using MockServer.Core.Fakes;

namespace MockServer.Core.Generation.Vocabulary;

/// <param name="Handle">The name in lower-case ASCII, for logins and e-mail addresses.</param>
internal sealed record Person(string Given, string Family, string Full, string Handle);

internal sealed record Place(string Province, string City, string District, string Zip);

/// <summary>The words of one locale. Bogus gives people, streets and companies; prose is English where a locale has none here.</summary>
internal class Lexicon(string locale)
{
    private static readonly Place[] AmericanPlaces =
    [
        .. Split(
                """
                California,San Diego,Hillcrest,92103|New York,New York,Chelsea,10011|Texas,Austin,Hyde Park,78751|Washington,Seattle,Ballard,98107
                Illinois,Chicago,Lincoln Park,60614|Massachusetts,Boston,Back Bay,02116|Colorado,Denver,Highland,80211
                Oregon,Portland,Pearl District,97209
                Georgia,Atlanta,Midtown,30309|Florida,Miami,Brickell,33131|Arizona,Phoenix,Arcadia,85018|Ohio,Columbus,German Village,43206
                """
            )
            .Select(place => place.Split(','))
            .Select(parts => new Place(parts[0], parts[1], parts[2], parts[3])),
    ];

    public string Locale => locale;

    public string Greeting { get; protected init; } = "Hello, ";

    public string Currency { get; protected init; } = "USD";

    public string TimeZone { get; protected init; } = "America/New_York";

    public static Lexicon For(string locale) => locale.StartsWith("zh", StringComparison.Ordinal) ? new ChineseLexicon(locale) : new Lexicon(locale);

    public virtual string[] WordsOf(Wordlist list) => list.English;

    /// <summary>The name of a thing that a Chinese description calls <paramref name="noun"/>.</summary>
    public virtual string NameOf(string noun, Dice dice) => dice.Pick(WordsOf(Wordlists.ByName["name"]));

    public virtual Person Person(Dice dice)
    {
        var names = Faker(dice).Name;
        var (given, family) = (names.FirstName(), names.LastName());
        var handle = $"{given}.{family}".ToLowerInvariant();
        handle = string.Concat(
            (System.Text.Ascii.IsValid(handle) ? handle : Bogus.Transliterater.Translate(handle)).Where(c => char.IsAsciiLetter(c) || c == '.')
        );
        return new Person(given, family, $"{given} {family}", handle is [not '.', .., not '.'] ? handle.ToLowerInvariant() : "user" + dice.Digits(5));
    }

    public virtual Place Place(Dice dice)
    {
        var address = Faker(dice).Address;
        return locale is "en" or "en_US" ? dice.Pick(AmericanPlaces) : new Place(address.State(), address.City(), address.City(), address.ZipCode());
    }

    public virtual string Street(Dice dice) => $"{dice.Between(1, 2999)} {Faker(dice).Address.StreetName()}";

    public virtual string Address(Place place, Dice dice) => $"{Street(dice)}, {place.City}, {place.Province} {place.Zip}";

    public virtual string Country(Dice dice) => locale is "en" or "en_US" ? "United States" : Faker(dice).Address.Country();

    public string CountryCode() => (locale == "en" ? "US" : locale[^2..]).ToUpperInvariant();

    public virtual string Company(Dice dice) => Faker(dice).Company.CompanyName(0);

    // 555-01xx is set aside for fiction.
    public virtual string Mobile(Dice dice) =>
        locale is "en" or "en_US" ? $"+1{dice.Between(201, 989)}55501{dice.Digits(2)}" : Faker(dice).Phone.PhoneNumber();

    public Faker Faker(Dice dice) => Fakers.For(locale, dice);

    protected static string[] Split(string text) => text.Split('|', '\n');
}
