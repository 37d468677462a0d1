namespace MockServer.Core;

/// <summary>Why the server has no reply. Each protocol turns the kind into its own status, and passes the message on.</summary>
public sealed record Failure(FailureKind Kind, string Message)
{
    public static string OutOfMemory =>
        $"MockServer ran out of memory ({MemoryAtHand.Shown(MemoryAtHand.Bytes)}); send less at once, or give it more";

    /// <summary>The exception behind it, if that is one we did not expect. The log shows its stack.</summary>
    public Exception? Unexpected { get; private init; }

    /// <summary>The failure that an exception stands for; one that we did not expect is <see cref="FailureKind.Internal"/>.</summary>
    public static Failure Of(Exception error) =>
        error switch
        {
            FailureException known => known.Failure,
            LimitExceededException => new Failure(FailureKind.TooLarge, error.Message),
            OutOfMemoryException => new Failure(FailureKind.Unavailable, OutOfMemory) { Unexpected = error },
            _ => new Failure(FailureKind.Internal, $"MockServer failed: {error.GetType().Name}: {error.Message}") { Unexpected = error },
        };

    /// <summary>Whether an exception from decoding a request is one to answer that call with.</summary>
    public static bool IsOfRequest(Exception error) =>
        error is FormatException or NotSupportedException or LimitExceededException or FailureException or OutOfMemoryException;

    /// <summary>The failure that an exception stands for, when it came from decoding a request.</summary>
    public static Failure OfRequest(Exception error) =>
        error switch
        {
            FormatException => new Failure(FailureKind.BadRequest, $"MockServer cannot decode the request: {error.Message}"),
            NotSupportedException => new Failure(FailureKind.BadRequest, error.Message),
            _ => Of(error),
        };
}

public enum FailureKind
{
    Miss,
    BadRequest,
    TooLarge,

    /// <summary>The server is full, or shared state is out of reach; a retry may work.</summary>
    Unavailable,

    /// <summary>The rule's reply could not be made.</summary>
    Internal,
    UpstreamFailed,
    UpstreamTimeout,
    UpstreamLoop,
}

public sealed class FailureException(FailureKind kind, string message, Exception? cause = null) : Exception(message, cause)
{
    public Failure Failure { get; } = new(kind, message);

    internal static FailureException TooMany(string what, string setting, int limit) =>
        new(FailureKind.Unavailable, new LimitExceededException($"The number of {what}", setting, limit).Message);

    public static FailureException TooSlow(string what, string setting, TimeSpan limit) =>
        new(FailureKind.Internal, new LimitExceededException(what, setting, $"{limit.TotalMilliseconds}ms").Message);

    internal static FailureException TooManyWaiting(string what, Limits limits) =>
        TooMany($"waiting {what}", "max-waiting-replies", limits.MaxWaitingReplies);
}
