namespace MockServer.Core.Scenarios;

/// <summary>The state that calls change: scenarios, and positions in <c>replies</c>. Each method is one atomic step.</summary>
public interface IScenarioStore
{
    /// <summary>
    /// Takes the first move whose scenario is in its <c>from</c> state. Trying them one by one could miss all of them, as others move the state.
    /// </summary>
    /// <returns>The states that the moves before the one taken were found in; as many as there are moves if none was taken.</returns>
    ValueTask<IReadOnlyList<string>> StepAsync(string space, IReadOnlyList<ScenarioMove> moves);

    /// <summary>Counts from 0, and starts again when the version differs from the last.</summary>
    ValueTask<long> NextTurnAsync(string space, TurnKey key, string version);

    Task<IReadOnlyList<ScenarioState>> ListAsync(string space);

    /// <summary>Returns one scenario, or everything in the space, to the start.</summary>
    Task ResetAsync(string space, string? scenario = null);

    /// <summary>Removes the positions in these rules' <c>replies</c>, in every space.</summary>
    Task ForgetTurnsAsync(IReadOnlySet<string> rules);
}

public readonly record struct ScenarioMove(string Name, string Key, string? From, string? To)
{
    public bool IsOpenIn(string state) => From is null || From == state;
}

/// <param name="Scenario">The rule's scenario, with which the position is reset; empty if it has none.</param>
public readonly record struct TurnKey(string Scenario, string Key, string Rule);

public readonly record struct ScenarioState(string Name, string Key, string State);
