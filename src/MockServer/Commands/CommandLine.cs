using System.CommandLine;
using System.CommandLine.Help;
using MockServer.Core;

namespace MockServer.Commands;

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>It ran, and the answer is no: a rule has an error, a call missed, a port is busy.</summary>
    public const int Failure = 1;

    public const int Usage = 2;

    /// <summary>The running server could not be reached.</summary>
    public const int Unreachable = 3;
}

internal static class CommandLine
{
    public static RootCommand Create()
    {
        var root = ServeCommand.Create();
        root.Subcommands.Add(InitCommand.Create());
        root.Subcommands.Add(CheckCommand.Create());
        root.Subcommands.Add(TestCommand.Create());
        root.Subcommands.Add(DiffCommand.Create());
        root.Subcommands.Add(PushCommand.Create());
        root.Subcommands.Add(CallCommand.Create());
        root.Subcommands.Add(TailCommand.Create());
        root.Subcommands.Add(RecordCommand.Create());
        root.Subcommands.Add(HealthCommand.Create());
        return root;
    }

    public static async Task<int> RunAsync(string[] args)
    {
        // An argument that starts with @ is a file or a placeholder of ours, not a list of more arguments.
        var parsed = Create().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is not HelpAction && FindErrors(parsed, args) is { Count: > 0 } errors)
        {
            return Fail(errors.Append("See mockserver --help."), ExitCode.Usage);
        }

        return await parsed.InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
    }

    public static int Fail(IEnumerable<string> lines, int exitCode)
    {
        Warn(lines);
        return exitCode;
    }

    public static void Warn(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Console.Error.WriteLine(Wording.Printable(line));
        }
    }

    private static List<string> FindErrors(ParseResult parsed, string[] args)
    {
        var command = parsed.CommandResult.Command;
        var root = parsed.RootCommandResult.Command;
        var unknownFlags = args.TakeWhile(word => word != "--")
            .Where(word => word.StartsWith("--", StringComparison.Ordinal))
            .Select(word => word.Split('=')[0])
            .Except(FlagAdvice.FlagsOf(command))
            .ToList();
        if (unknownFlags.Count > 0)
        {
            return [.. unknownFlags.Select(flag => FlagAdvice.For(flag, command, root))];
        }

        if (parsed.Errors.Count > 0)
        {
            return [.. parsed.Errors.Select(error => error.Message)];
        }

        var absent = (parsed.GetValue(ServeCommand.Paths) ?? []).Where(word => command is not RootCommand || !Path.Exists(word));
        if (absent.FirstOrDefault(word => word.StartsWith('-')) is { } shortFlag)
        {
            return [FlagAdvice.For(shortFlag.Split('=')[0], command, root)];
        }

        return [.. absent.Select(word => WhyUnknown(word, root))];
    }

    private static string WhyUnknown(string word, Command root) =>
        word.AsSpan().ContainsAny("./\\")
            ? $"{word}: there is no such file or folder"
            : $"Unknown command '{word}'{Wording.Suggest(word, root.Subcommands.Select(known => known.Name))}";
}
