namespace MockServer.Core.Types;

/// <summary>
/// A class that is known by name, and is read when something needs it. A Spring Boot jar has 50,000 in its libraries, and calls need a few.
/// </summary>
/// <param name="supertypes">Their names, without <c>java.lang.Object</c>.</param>
/// <param name="mayHoldCodes">Whether it is an enum, or looks like an envelope or a class of its constants.</param>
public abstract class UnreadType(string name, IReadOnlyList<string> supertypes, bool mayHoldCodes)
{
    public string Name => name;

    public IReadOnlyList<string> Supertypes => supertypes;

    public bool MayHoldCodes => mayHoldCodes;

    /// <summary>The same instance each time. Null if the class proves unreadable, and it then counts as missing.</summary>
    public abstract TypeDefinition? Read();
}
