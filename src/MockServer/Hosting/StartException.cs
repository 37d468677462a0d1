namespace MockServer.Hosting;

/// <summary>The server cannot start. The message tells the user what to change.</summary>
internal sealed class StartException(string message) : Exception(message)
{
    public static StartException PortUnavailable(string setting, int port, Exception cause) =>
        new(
            $"Cannot open {setting} {port}: {cause.GetBaseException().Message.TrimEnd('.')}. "
                + $"Choose another with --{setting}, or close it with --{setting} off."
        );
}
