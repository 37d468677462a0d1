using System.CommandLine;
using MockServer.Core.Values;

namespace MockServer.Commands;

/// <summary><c>mockserver health</c>, for an image that has no curl.</summary>
internal static class HealthCommand
{
    public static Command Create() =>
        RemoteServer.Define(
            new Command("health", "Print a running server's health. Exits 0 while it serves, also when degraded."),
            async (_, server) =>
            {
                var (isServing, health) = await server.SendAsync(HttpMethod.Get, "health");
                RemoteServer.Print(JsonWriter.ToText(health, indented: !server.PrintsJson));
                return isServing ? ExitCode.Success : ExitCode.Failure;
            }
        );
}
