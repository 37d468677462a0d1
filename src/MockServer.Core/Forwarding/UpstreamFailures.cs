using MockServer.Core.Documents;
using MockServer.Core.Replies;

namespace MockServer.Core.Forwarding;

/// <summary>What the clients of all protocols say when an upstream gives no usable reply.</summary>
public static class UpstreamFailures
{
    public static FailureException TimedOut(Upstream upstream, Limits limits)
    {
        var timeout = Durations.Format(limits.UpstreamTimeout);
        return new FailureException(FailureKind.UpstreamTimeout, $"The upstream {upstream} did not answer within upstream-timeout ({timeout})");
    }

    /// <summary>An HTTP client wraps the guard's refusal in exceptions of its own, so that is looked for first.</summary>
    public static FailureException Of(Upstream upstream, Exception error)
    {
        for (var cause = error; cause is not null; cause = cause.InnerException)
        {
            if (cause is FailureException refusal)
            {
                return refusal;
            }
        }

        return new FailureException(FailureKind.UpstreamFailed, $"The upstream {upstream} failed: {error.GetBaseException().Message}", error);
    }

    public static FailureException Unreadable(Upstream upstream, Exception error) =>
        new(FailureKind.UpstreamFailed, $"Cannot read the reply of the upstream {upstream}: {error.Message}", error);
}
