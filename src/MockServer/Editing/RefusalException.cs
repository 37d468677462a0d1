using MockServer.Core;
using MockServer.Core.Documents;

namespace MockServer.Editing;

/// <summary>A request that the server will not carry out. Nothing has changed.</summary>
/// <param name="status">The HTTP status that the API gives it.</param>
internal sealed class RefusalException(int status, string message, IReadOnlyList<Problem>? errors = null) : Exception(message)
{
    public int Status => status;

    public IReadOnlyList<Problem> Errors => errors ?? [];

    public static RefusalException NotFound(string what, string name) => new(404, $"There is no {what} '{Wording.Shorten(name)}'.");

    public static void ThrowIfAny(Problems problems, int status = 400)
    {
        if (problems.HasErrors)
        {
            var errors = problems.Errors.OrderBy(error => error.Position.Line).ToList();
            var first = errors[0].Position.IsKnown ? $"line {errors[0].Position.Line}: {errors[0]}" : errors[0].ToString();
            throw new RefusalException(
                status,
                $"Nothing was changed. {(problems.ErrorCount == 1 ? "The error is" : $"The first of {problems.ErrorCount} errors is")}: {first}",
                errors
            );
        }
    }
}
