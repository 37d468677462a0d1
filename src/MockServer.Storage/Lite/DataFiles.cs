using System.Text;

namespace MockServer.Storage.Lite;

/// <summary>
/// The files of a data folder. LiteDB takes an emptied or missing file for a new database, and cuts a short one,
/// so they are looked at first. A small file beside them notes the last revision, which shows when commits have gone.
/// </summary>
internal sealed class DataFiles(string folder)
{
    private const int PageSize = 8192;

    public string Folder => folder;

    public string Data => Path.Combine(folder, "mockserver.db");

    public string Log => Path.Combine(folder, "mockserver-log.db");

    public bool AreAbsent => !File.Exists(Data) && !HasLog;

    private bool HasLog => new FileInfo(Log) is { Exists: true, Length: > 0 };

    private string Marker => Path.Combine(folder, "revision");

    /// <returns>The revision that the database must have reached.</returns>
    /// <exception cref="StoreException">A file is damaged.</exception>
    public long Inspect()
    {
        if (AreAbsent)
        {
            return 0;
        }

        var data = new FileInfo(Data);
        var revision = File.Exists(Marker) && long.TryParse(File.ReadAllText(Marker), out var noted) ? noted : 0;
        if (data is not { Exists: true, Length: > 0 } && (HasLog || revision > 0))
        {
            throw Damaged($"{data.Name} is {(data.Exists ? "empty" : "missing")}");
        }

        // With a log, a checkpoint may have met a full disk, and the log still holds all of it.
        if (!HasLog && data.Length % PageSize != 0)
        {
            throw Damaged($"{data.Name} is cut short, or is no database");
        }

        return revision;
    }

    public StoreException Damaged(string cause) =>
        new(
            $"The data in {folder} is damaged: {cause}. Nothing was written over. "
                + "Put back a backup of the whole folder, or move it aside to start empty."
        )
        {
            IsPermanent = true,
        };

    public StoreException LostCommits(long found, long expected) =>
        new(
            $"The data in {folder} has lost its last {expected - found} of {expected} changes, as when {Path.GetFileName(Log)} is removed. "
                + $"Put back a backup of the whole folder, or delete the file '{Path.GetFileName(Marker)}' there to go on with what is left."
        )
        {
            IsPermanent = true,
        };

    /// <summary>Call it once the revision is on disk.</summary>
    public void Note(long revision)
    {
        try
        {
            using var marker = File.OpenHandle(Marker, FileMode.OpenOrCreate, FileAccess.Write);
            RandomAccess.Write(marker, Encoding.ASCII.GetBytes($"{revision,-20}"), 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The commit stands. An older note only notices less.
        }
    }
}
