using MockServer.Core.Calls;
using MockServer.Core.Paths;
using MockServer.Core.Values;

namespace MockServer.Core.Matching;

/// <summary>Something that every matching call has: the probe finds one of the values.</summary>
public readonly record struct IndexKey(Probe Probe, IReadOnlyList<string> Values)
{
    public IndexKey(Probe probe, string value)
        : this(probe, [value]) { }

    /// <summary>The key of a scalar. Text and a number that are spelled alike share one, which only costs a wasted check.</summary>
    public static string? Of(Value value) =>
        value switch
        {
            TextValue text => text.Text,
            NumberValue number => number.Canonical,
            BoolValue => value.ToString(),
            _ => null,
        };
}

/// <summary>Reads from a call the one value that an index branches on. Probes with the same id read the same value.</summary>
public sealed class Probe(string id, Func<Call, Value?> read, ProbeKind kind = ProbeKind.Target)
{
    public static Probe WholePath { get; } = new("/", call => string.Join('/', call.Segments));

    public static Probe SegmentCount { get; } = new("#", call => call.Segments.Count);

    public static Probe Verb { get; } = new("verb", call => call.Method, ProbeKind.Verb);

    public static Probe Service { get; } = new("service", call => ((RpcCall)call).ServiceNames ?? (Value)((RpcCall)call).Service);

    public static Probe Method { get; } = new("method", call => call.Method);

    public string Id { get; } = id;

    public ProbeKind Kind { get; } = kind;

    public static Probe Segment(int index) => new($"/{index}", call => index < call.Segments.Count ? call.Segments[index] : (Value?)null);

    public static Probe At(CallPath path, PathTemplate? route)
    {
        var steps = string.Concat(path.Path.Steps.Select(step => $"{step.Name.Length}{(step.Index is null ? ':' : '#')}{step.Name}"));
        var scope = path.Key == "params" ? route : null;
        return new Probe($"${steps}{scope?.Text}", call => path.Follow(new CallView(call, scope)), ProbeKind.Condition);
    }

    public Value? Read(Call call) => read(call);
}

public enum ProbeKind
{
    Target,
    Verb,
    Condition,
}
