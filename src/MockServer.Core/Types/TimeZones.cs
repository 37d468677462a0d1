using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using TimeZoneConverter;

namespace MockServer.Core.Types;

/// <summary>Time zones by the names that people and Java give them.</summary>
public static partial class TimeZones
{
    private const int MaxOffset = 14 * 3600;
    private static readonly ConcurrentDictionary<int, TimeZoneInfo> ByOffset = new();

    /// <param name="name">Such as <c>Asia/Shanghai</c>, <c>+08:00</c> or <c>GMT+8</c>.</param>
    /// <returns>Null if there is no such zone.</returns>
    public static TimeZoneInfo? Find(string name)
    {
        var offset = JavaOffset().Match(name) is { Success: true } java
            ? $"{java.Groups[1]}{java.Groups[2].Value.PadLeft(2, '0')}{java.Groups[3]}"
            : name;
        if (Moment.ParseOffset(offset) is { } seconds && Math.Abs(seconds) <= MaxOffset && seconds % 60 == 0)
        {
            var shown = Moment.FormatOffset(seconds);
            return ByOffset.GetOrAdd(seconds, _ => TimeZoneInfo.CreateCustomTimeZone(shown, TimeSpan.FromSeconds(seconds), shown, shown));
        }

        // Windows has names of its own, which .NET translates only with ICU, and we run without it.
        var isKnown = TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) || TZConvert.TryGetTimeZoneInfo(name, out zone);
        return isKnown ? zone : null;
    }

    [GeneratedRegex(@"\A(?:GMT|UTC)([+-])([0-9]{1,2})(:?[0-9]{2})?\z")]
    private static partial Regex JavaOffset();
}
