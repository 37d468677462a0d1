using MockServer.Core.Fakes;

namespace MockServer.Core.Templates.Placeholders;

/// <summary>Addresses, images and colours.</summary>
internal static class WebPlaceholders
{
    private static readonly string[] Protocols =
    [
        "http",
        "ftp",
        "gopher",
        "mailto",
        "mid",
        "cid",
        "news",
        "nntp",
        "prospero",
        "telnet",
        "rlogin",
        "tn3270",
        "wais",
    ];
    private static readonly string[] Endings = ["com", "net", "org", "edu", "gov", "cn", "com.cn", "net.cn", "io", "info", "biz", "de", "jp", "uk"];
    private static readonly string[] BannerSizes =
    [
        "300x250",
        "250x250",
        "240x400",
        "336x280",
        "180x150",
        "468x60",
        "234x60",
        "120x90",
        "728x90",
        "160x600",
    ];

    private static readonly Dictionary<string, string> Colours = """
        navy 001f3f,blue 0074d9,aqua 7fdbff,teal 39cccc,olive 3d9970,green 2ecc40,lime 01ff70,yellow ffdc00,orange ff851b,
        red ff4136,maroon 85144b,fuchsia f012be,purple b10dc9,silver dddddd,gray aaaaaa,black 111111,white ffffff
        """.Split(',', StringSplitOptions.TrimEntries).Select(colour => colour.Split(' ')).ToDictionary(
        colour => colour[0],
        colour => "#" + colour[1]
    );

    public static IEnumerable<(string Names, Placeholder Make)> All =>
        [
            ("protocol", call => call.Dice.Pick(Protocols)),
            ("tld", call => call.Dice.Pick(Endings)),
            ("domain", call => Domain(call.Dice, call.Text(0))),
            ("url", call => $"{call.Text(0) ?? call.Dice.Pick(Protocols)}://{call.Text(1) ?? Domain(call.Dice)}/{WordPlaceholders.Word(call.Dice)}"),
            ("email", call =>
                $"{call.Dice.Characters(BasicPlaceholders.Lower, 1)}.{WordPlaceholders.Word(call.Dice)}@{call.Text(0) ?? Domain(call.Dice)}"
            ),
            ("ip", call => $"{call.Dice.Next(256)}.{call.Dice.Next(256)}.{call.Dice.Next(256)}.{call.Dice.Next(256)}"),
            ("color hex", call => Colours.GetValueOrDefault(call.Text(0) ?? "") ?? Hex(call.Dice)),
            ("rgb", call => $"rgb({Channels(call.Dice)})"),
            ("rgba", call => $"rgba({Channels(call.Dice)}, 0.{call.Dice.Between(10, 99)})"),
            ("hsl", call => $"hsl({call.Dice.Next(360)}, {call.Dice.Between(40, 90)}, {call.Dice.Between(40, 80)})"),
            ("image img", call => Image(call)),
            ("dataImage", call => DataImage(call)),
        ];

    private static string Domain(Dice dice, string? ending = null) => $"{WordPlaceholders.Word(dice)}.{ending ?? dice.Pick(Endings)}";

    private static string Hex(Dice dice) => $"#{dice.Next(1 << 24):x6}";

    private static string Channels(Dice dice) => $"{dice.Next(256)}, {dice.Next(256)}, {dice.Next(256)}";

    private static string Image(PlaceholderCall call)
    {
        var count = call.Arguments.Length;
        static string Part(string before, string? text) => string.IsNullOrEmpty(text) ? "" : before + text;
        return "http://dummyimage.com/"
            + (call.Text(0) ?? call.Dice.Pick(BannerSizes))
            + Part("/", call.Text(1)?.TrimStart('#'))
            + Part("/", count > 3 ? call.Text(2)?.TrimStart('#') : null)
            + Part(".", count > 4 ? call.Text(3) : null)
            + Part("&text=", count > 2 ? call.Text(Math.Min(count, 5) - 1) : null);
    }

    private static string DataImage(PlaceholderCall call)
    {
        var size = (call.Text(0) ?? call.Dice.Pick(BannerSizes)).Split('x');
        static int Side(string text) => int.TryParse(text, out var pixels) ? Math.Clamp(pixels, 1, 4096) : 100;
        var (width, height) = (Side(size[0]), Side(size[^1]));
        call.Expansion.Charge(width * height / 64);
        return "data:image/png;base64," + Convert.ToBase64String(Png.Plain(width, height, call.Dice.Next(1 << 24)));
    }
}
