namespace MockServer.Importers;

/// <summary>The other files that a contract may refer to: its neighbours in the rules folder, or the other uploaded contracts.</summary>
public interface IContractFiles
{
    static IContractFiles None { get; } = new NoFiles();

    /// <summary>Paths from the root of the folder, with forward slashes.</summary>
    IReadOnlySet<string> Names { get; }

    /// <summary>Null if there is no such file, or it is outside the folder.</summary>
    byte[]? Read(string name);

    private sealed class NoFiles : IContractFiles
    {
        public IReadOnlySet<string> Names { get; } = new HashSet<string>();

        public byte[]? Read(string name) => null;
    }
}
