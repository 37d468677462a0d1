namespace MockServer.Core.Values;

/// <summary>A line and column, both from 1. The default means that the place is unknown.</summary>
public readonly record struct SourcePosition(int Line, int Column)
{
    public bool IsKnown => Line > 0;
}
