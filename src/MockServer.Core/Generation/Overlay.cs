using MockServer.Core.Calls;
using MockServer.Core.Generation.Paging;
using MockServer.Core.Templates;
using MockServer.Core.Values;

namespace MockServer.Core.Generation;

/// <summary>What a rule adds to generated data.</summary>
/// <param name="Status">For HTTP, the response to generate.</param>
/// <param name="StreamIndex">Its place in a rule's <c>stream</c>, where it stands for one reply.</param>
internal readonly record struct Overlay(Template? Template, CallView? Call, int? Status, int? StreamIndex)
{
    /// <summary>From the JSON in which the template is written to the form that is generated, where those differ.</summary>
    public Func<Value, Value>? Translate { get; init; }

    /// <summary>A Java method answers an HTTP route.</summary>
    public bool IsSentAsJson { get; init; }

    /// <summary>The whole result, which then is only spelled.</summary>
    public Value? Result { get; init; }

    /// <summary>The page that <see cref="Result"/> holds.</summary>
    public PageRequest? Page { get; init; }

    /// <summary>The id of the entity that the call created, for a <c>Location</c> header.</summary>
    public string? NewId { get; init; }

    /// <summary>Changes the result once it is generated.</summary>
    public Func<Value, Value>? Revise { get; init; }

    public Value Revised(Value generated) => Revise is null ? generated : Revise(generated);

    public Value? Expand(GenerationState state)
    {
        var expanded = Template?.Expand(Call, state.Options, dice: state.Dice);
        return expanded is null || Translate is null ? expanded : Translate(expanded);
    }
}
