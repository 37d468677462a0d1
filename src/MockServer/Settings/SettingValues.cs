using System.Net;
using System.Text.RegularExpressions;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Types;
using MockServer.Core.Types.Jackson;

namespace MockServer.Settings;

/// <summary>Reads the text of a setting. Each throws <see cref="FormatException"/> for text that it cannot take.</summary>
internal static partial class SettingValues
{
    public const int MiB = 1024 * 1024;

    private static FormatException Expected(string what, string text) => new($"expected {what}, found '{Wording.Shorten(text)}'");

    public static string[] List(string text) => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static int Number(string text, int least, int most) =>
        int.TryParse(text, out var number) && number >= least && number <= most
            ? number
            : throw Expected($"a whole number from {least} to {most}", text);

    /// <summary>Separated by commas, or as in Java's class path, where a last <c>*</c> stands for a folder's jars.</summary>
    public static string[] ExistingPaths(string text)
    {
        var paths = List(text.Replace(Path.PathSeparator, ',')).Select(path => path.TrimEnd('*')).ToArray();
        var absent = Array.Find(paths, path => !Path.Exists(path));
        return absent is null ? paths : throw new FormatException($"there is no file or folder '{absent}'");
    }

    public static string Naming(string text) => OneOf(text, (JsonNames.Camel, JsonNames.Camel), (JsonNames.Snake, JsonNames.Snake));

    public static bool Flag(string text) => OneOf(text, ("true", true), ("false", false));

    public static PortSetting Port(string text)
    {
        if (text is "off" or "false")
        {
            return new PortSetting(null, IsNamed: true);
        }

        return ushort.TryParse(text, out var port) ? new PortSetting(port, IsNamed: true) : throw Expected("a port from 0 to 65535, or off", text);
    }

    public static PortRange? Ports(string text)
    {
        if (text is "off" or "false")
        {
            return null;
        }

        if (text == "0")
        {
            return new PortRange(0, 0);
        }

        var ends = text.Split('-', 2, StringSplitOptions.TrimEntries);
        if (!ushort.TryParse(ends[0], out var first) || !ushort.TryParse(ends[^1], out var last) || first == 0 || last < first)
        {
            throw Expected("a range of ports such as 8900-8949, 0 for free ones, or off", text);
        }

        return new PortRange(first, last);
    }

    public static TimeSpan Time(string text) => Durations.Parse(text) is { Ticks: > 0 } time ? time : throw Expected("more than no time", text);

    public static int Size(string text)
    {
        var match = SizeGrammar().Match(text);
        var count = match.Success ? long.Parse(match.Groups["count"].Value) : 0;
        var unit = match.Groups["unit"].Value.ToUpperInvariant() switch
        {
            "K" => 1024,
            "M" => MiB,
            "G" => 1024 * MiB,
            _ => 1,
        };
        var bytes = (decimal)count * unit;
        return bytes is > 0 and <= 1024 * MiB ? (int)bytes : throw Expected("a size such as 512KiB or 16MiB, up to 1GiB", text);
    }

    public static T OneOf<T>(string text, params (string Word, T Value)[] choices) =>
        Array.FindIndex(choices, choice => choice.Word.Equals(text, StringComparison.OrdinalIgnoreCase)) is var index and >= 0
            ? choices[index].Value
            : throw Expected(string.Join(" or ", choices.Select(choice => choice.Word)), text);

    public static ListenScope Listen(string text)
    {
        if (text is "local" or "localhost")
        {
            return ListenScope.Local;
        }

        return IPAddress.TryParse(text, out var address) ? new(address) : throw Expected("local, or an IP address such as 0.0.0.0", text);
    }

    public static IPEndPoint? Multicast(string text)
    {
        if (text is "off" or "false")
        {
            return null;
        }

        var address = text.Replace("multicast://", "", StringComparison.Ordinal);
        if (!IPEndPoint.TryParse(address, out var group) || group.Port == 0 || !IPNetwork.Parse("224.0.0.0/4").Contains(group.Address))
        {
            throw Expected("an IPv4 multicast address and a port, such as 224.5.6.7:1234, or off", text);
        }

        return group;
    }

    public static string Host(string text) =>
        Uri.CheckHostName(text) != UriHostNameType.Unknown ? text : throw Expected("a host name or IP address, with no port", text);

    public static string Token(string text) =>
        text.All(c => c is > ' ' and <= '~') ? text : throw new FormatException("a token must be ASCII, with no spaces");

    public static TimeZoneInfo Zone(string text) =>
        TimeZones.Find(text) ?? throw Expected("a time zone that this machine knows, such as Asia/Shanghai, or an offset such as +08:00", text);

    [GeneratedRegex(@"\A(?<count>[0-9]{1,10}) ?(?:(?<unit>[KMG])(?:i?B)?|B)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex SizeGrammar();
}
