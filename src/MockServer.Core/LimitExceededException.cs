namespace MockServer.Core;

/// <summary>Input went past one of the <see cref="Limits"/>. The message names the setting that raises it.</summary>
public sealed class LimitExceededException(string what, string setting, object limit) : Exception($"{what} is past the limit {setting} ({limit})")
{
    public static LimitExceededException Depth(Limits limits) => new("The nesting", "max-depth", limits.MaxDepth);

    public static LimitExceededException Body(string what, Limits limits) => new(what, "max-body-size", $"{limits.MaxBodySize} bytes");

    public static LimitExceededException Upload(string what, Limits limits) => new(what, "max-upload-size", $"{limits.MaxUploadSize} bytes");

    public static LimitExceededException Unpacked(string what, Limits limits) => new(what, "max-unpacked-size", $"{limits.MaxUnpackedSize} bytes");

    public static LimitExceededException Expansion(Limits limits) =>
        new("The number of values that aliases or references expand to", "max-expanded-values", limits.MaxExpandedValues);
}
