using System.CommandLine;
using Microsoft.Extensions.Logging;
using MockServer.Core;
using MockServer.Core.Generation;
using MockServer.Hosting;
using MockServer.Monitoring;
using MockServer.Registry;
using MockServer.Settings;
using MockServer.State;
using MockServer.Storage;

namespace MockServer.Commands;

/// <summary><c>mockserver</c> with no subcommand.</summary>
internal static class ServeCommand
{
    // With the default drain-timeout, this is inside the 10 seconds that Docker allows before it kills.
    private static readonly TimeSpan AfterDraining = TimeSpan.FromSeconds(1.5);

    public static Argument<string[]> Paths { get; } =
        new("path")
        {
            Description = "Files and folders to serve and watch beside the rules folder: a jar, target/classes, an OpenAPI file, rules",
            Arity = ArgumentArity.ZeroOrMore,
        };

    public static RootCommand Create()
    {
        var command = new RootCommand(
            "A mock server for HTTP, Apache Dubbo and gRPC. With no command, it serves. "
                + "Each flag is also a variable (MOCKSERVER_HTTP_PORT) and a config key (httpPort)."
        );
        var options = new SettingOptions(command, isShown: _ => true);
        command.Arguments.Add(Paths);
        command.SetAction((parsed, _) => RunAsync(options.Read(parsed), parsed.GetValue(Paths) ?? []));
        return command;
    }

    private static async Task<int> RunAsync(SettingsReader read, string[] paths)
    {
        read.Settings.Paths = paths;
        if (read.Errors.Count > 0)
        {
            return CommandLine.Fail(read.Errors, ExitCode.Usage);
        }

        using var loggers = Logging.Create(read.Settings);
        var log = loggers.CreateLogger("MockServer");
        read.Warnings.ForEach(warning => log.LogWarning("{Warning}", Wording.Printable(warning)));

        using var stopping = new Interruption();
        try
        {
            var daemon = await Startup.RunAsync(read.Settings, loggers, Network.Real, stopping.Token);
            WarnOfDefaults(daemon.Keeper, log);
            if (read.Settings.IsTemporary)
            {
                Console.WriteLine(PortsLine.Of(daemon));
            }
            else
            {
                Banner.Print(daemon, read.Settings, log);
            }

            await Task.Delay(Timeout.Infinite, stopping.Token)
                .ConfigureAwait(ConfigureAwaitOptions.ForceYielding | ConfigureAwaitOptions.SuppressThrowing);
            log.LogInformation("Stopping");
            await daemon.DisposeAsync().AsTask().WaitAsync(read.Settings.Limits.DrainTimeout + AfterDraining);
        }
        catch (TimeoutException) when (stopping.Token.IsCancellationRequested)
        {
            log.LogWarning("Stopped without waiting for a part that does not answer");
        }
        catch (OperationCanceledException)
        {
            log.LogInformation("Stopped while starting");
        }
        catch (Exception error) when (error is StartException or StoreException or RegistryStartException)
        {
            return CommandLine.Fail([error.Message], ExitCode.Failure);
        }

        return ExitCode.Success;
    }

    /// <summary>Names what is wrong with the <c>defaults</c> setting now, and what each change of the contracts adds to that.</summary>
    private static void WarnOfDefaults(StateKeeper keeper, ILogger log)
    {
        void Warn(ServerState before, ServerState after)
        {
            if (before.Snapshot.Contracts == after.Snapshot.Contracts)
            {
                return;
            }

            var known = DefaultsFit.Check(before.Snapshot.Contracts, before.Options);
            foreach (var problem in DefaultsFit.Check(after.Snapshot.Contracts, after.Options).Except(known))
            {
                log.LogWarning("{Warning}", Wording.Printable(problem.ToString()));
            }
        }

        keeper.Changed += Warn;
        Warn(new ServerState(keeper.State.Options), keeper.State);
    }
}
