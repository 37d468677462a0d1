using MockServer.Core.Calls;
using MockServer.Core.Types;

namespace MockServer.Core.Generation;

/// <summary>The response that a caller asks for with <c>Prefer: code=404, example=sold, dynamic=true</c>.</summary>
internal sealed class PreferHeader
{
    private readonly Dictionary<string, string> _preferences = new(StringComparer.OrdinalIgnoreCase);

    public PreferHeader(CallView call)
    {
        var lines = call.Read("headers")?["prefer"]?.OneOrMany() ?? [];
        foreach (var part in lines.SelectMany(line => line.ToText().Split(',', ';')))
        {
            if (part.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value])
            {
                _preferences.TryAdd(name, value.Trim('"'));
            }
        }
    }

    public string? Example => _preferences.GetValueOrDefault("example");

    public bool ChoosesResponse => Example is not null || _preferences.ContainsKey("code");

    /// <summary>Whether data is to be generated where the document has an example.</summary>
    public bool IsDynamic => Example is null && "true".Equals(_preferences.GetValueOrDefault("dynamic"), StringComparison.OrdinalIgnoreCase);

    /// <summary>Null if it asks for none.</summary>
    /// <exception cref="FailureException">It is no status.</exception>
    public int? Status()
    {
        if (!_preferences.TryGetValue("code", out var code))
        {
            return null;
        }

        return int.TryParse(code, out var status) && status is >= 200 and <= 599
            ? status
            : throw new FailureException(FailureKind.BadRequest, $"Prefer: code={Wording.Shorten(code)} is not a status from 200 to 599");
    }

    /// <summary>Why the operation has no response that fits.</summary>
    public FailureException Unmet(HttpOperation operation, int? status)
    {
        if (ResponseChoice.For(operation, status, null, null) is null)
        {
            return new FailureException(FailureKind.BadRequest, "Prefer: " + ResponseChoice.NoSuchStatus(operation, status));
        }

        var names = operation.Responses.SelectMany(response => response.Examples).Select(named => named.Name);
        var forStatus = status is null ? "" : $" for {status}";
        var lack = $"{operation.Method} {operation.Path} has no example '{Wording.Shorten(Example!)}'{forStatus}";
        return new FailureException(FailureKind.BadRequest, $"Prefer: {lack}{Wording.Suggest(Example!, names)}");
    }
}
