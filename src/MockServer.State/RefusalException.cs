using MockServer.Core;
using MockServer.Core.Documents;

namespace MockServer.State;

/// <summary>A request that the server will not carry out. Nothing has changed.</summary>
public sealed class RefusalException(RefusalKind kind, string message, IReadOnlyList<Problem>? errors = null) : Exception(message)
{
    public RefusalKind Kind => kind;

    public IReadOnlyList<Problem> Errors => errors ?? [];

    public static RefusalException NotFound(string what, string name) => new(RefusalKind.NotFound, $"There is no {what} '{Wording.Shorten(name)}'.");

    public static void ThrowIfAny(Problems problems, RefusalKind kind = RefusalKind.Invalid)
    {
        if (!problems.HasErrors)
        {
            return;
        }

        var errors = problems.Errors.OrderBy(error => error.Position.Line).ToList();
        var first = errors[0].Position.IsKnown ? $"line {errors[0].Position.Line}: {errors[0]}" : errors[0].ToString();
        var lead = problems.ErrorCount == 1 ? "The error is" : $"The first of {problems.ErrorCount} errors is";
        throw new RefusalException(kind, $"Nothing was changed. {lead}: {first}", errors);
    }
}

public enum RefusalKind
{
    Invalid,
    Unauthenticated,
    Forbidden,
    NotFound,

    /// <summary>The thing exists, but does not take this action.</summary>
    Unsupported,

    /// <summary>It clashes with what is there.</summary>
    Conflict,

    /// <summary>Someone else has written since the caller read.</summary>
    Stale,

    /// <summary>It is more than the server can hold.</summary>
    TooLarge,

    /// <summary>The server is starting or stopping.</summary>
    Unavailable,
}
