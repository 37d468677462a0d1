using System.Collections;
using System.CommandLine;
using MockServer.Settings;

namespace MockServer.Commands;

/// <summary>Gives a command a flag for each setting.</summary>
internal sealed class SettingOptions
{
    private readonly Option<string> _config = new("--config")
    {
        Description = "The config file [default: config/mockserver.yaml, if it exists]",
        HelpName = "file",
    };
    private readonly Dictionary<Setting, Option<string>> _options;

    /// <param name="isShown">Which of them the command's help lists.</param>
    public SettingOptions(Command command, Func<Setting, bool> isShown)
    {
        _options = SettingTable.All.ToDictionary(
            setting => setting,
            setting => new Option<string>(setting.Flag)
            {
                Description = HelpOf(setting),
                HelpName = setting.Name.EndsWith("port", StringComparison.Ordinal) ? "port" : "value",
                Arity = setting.Default == "false" ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
                Hidden = !isShown(setting),
            }
        );
        foreach (var option in _options.Values.Prepend(_config))
        {
            command.Options.Add(option);
        }
    }

    /// <summary>For a command whose flags are not the settings.</summary>
    public static SettingsReader ReadWithoutFlags() => new(new Dictionary<Setting, string>(), Variables(), config: null);

    public SettingsReader Read(ParseResult parsed) =>
        new(
            _options
                .Where(option => parsed.GetResult(option.Value) is not null)
                .ToDictionary(option => option.Key, option => parsed.GetValue(option.Value) ?? "true"),
            Variables(),
            parsed.GetValue(_config)
        );

    private static string HelpOf(Setting setting)
    {
        var help = setting.IsLimit ? $"Limit: {setting.Help}" : setting.Help;
        return setting.Default.Length > 0 ? $"{help} [default: {setting.Default}]" : help;
    }

    private static Dictionary<string, string> Variables() =>
        Environment.GetEnvironmentVariables().Cast<DictionaryEntry>().ToDictionary(one => (string)one.Key, one => (string?)one.Value ?? "");
}
