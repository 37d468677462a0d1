using System.Collections.Immutable;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Types;
using MockServer.Importers;
using MockServer.Storage;

namespace MockServer.State;

/// <summary>An uploaded file, and the contract that it gives.</summary>
public sealed record UploadedContract(string Name, long Sequence, byte[] Bytes)
{
    private const int LongestName = 200;

    /// <summary>Null until it has been read, and if it has errors.</summary>
    public Contract? Contract { get; init; }

    public IReadOnlyList<Problem> Errors { get; init; } = [];

    /// <summary>True until it has been read, and for one that looked at other uploads, which makes it depend on them.</summary>
    public bool NeedsReading { get; init; } = true;

    public StoredSize Size { get; } = StoredSize.Of(RecordKind.Contract, Bytes);

    /// <summary>Whether its bytes were left in the store.</summary>
    public bool IsUnread { get; private init; }

    public static UploadedContract Unread(string name, long sequence, string why) =>
        new(name, sequence, []) { IsUnread = true, NeedsReading = false, Errors = [new Problem("", default, why)] };

    /// <summary>A name is also a path in an export, so it has to be one that a rules folder would read.</summary>
    public static bool IsName(string name) =>
        name.Length <= LongestName
        && !name.Any(c => char.IsControl(c) || c is '\\' or ':')
        && name.Split('/').All(part => part is not ("" or ['.' or '_', ..]));

    public static string CheckName(string name) =>
        IsName(name) ? name : throw new FormatException("expected a relative file name such as shop-api.jar, no part of which starts with . or _");

    public UploadedContract ReadAmong(ServerState state)
    {
        var (others, problems) = (new OtherUploads(state), new Problems());
        Contract? contract = null;
        try
        {
            contract = ContractReader.Read(Name, Bytes, others, state.Options.Limits, problems, state.Options.CacheFolder);
        }
        catch (Exception error)
        {
            // Whatever is wrong with one contract, the server starts.
            problems.Error(Failure.Of(error).Message);
        }

        // No earlier version is kept, since a restart would not have it.
        return this with { Contract = problems.HasErrors ? null : contract, Errors = problems.Errors, NeedsReading = others.WereUsed };
    }

    private sealed class OtherUploads(ServerState state) : IContractFiles
    {
        public bool WereUsed { get; private set; }

        public IReadOnlySet<string> Names => Use().Keys.ToHashSet();

        public byte[]? Read(string name) => Use().GetValueOrDefault(name)?.Bytes;

        private ImmutableDictionary<string, UploadedContract> Use()
        {
            WereUsed = true;
            return state.Uploads;
        }
    }
}
