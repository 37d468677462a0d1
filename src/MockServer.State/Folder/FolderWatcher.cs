using Microsoft.Extensions.Logging;
using MockServer.Core;

namespace MockServer.State.Folder;

/// <summary>
/// Keeps the rules folder in force by comparing scans. File events would be quicker, but they do not cross Docker Desktop's
/// mounts or network drives, and they miss a swapped link.
/// </summary>
public sealed class FolderWatcher(ServedFiles folder, StateKeeper keeper, ILogger log)
{
    private const int MaxLoggedProblems = 50;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan SettlingTime = TimeSpan.FromMilliseconds(100);
    private Dictionary<string, FileStamp> _loaded = [];
    private HashSet<string> _reported = [];
    private long _revision;

    public Task LoadAsync() => LoadAsync(folder.Scan());

    /// <returns>
    /// How long to wait before the next look: at least twenty times what this one took, so that a huge folder does not keep a core busy.
    /// </returns>
    public async Task<TimeSpan> LookAsync(CancellationToken stopping)
    {
        var started = TimeProvider.System.GetTimestamp();
        var stamps = folder.Scan();
        var wait = TimeProvider.System.GetElapsedTime(started) * 20;
        if (!FolderPaths.AreSame(stamps, _loaded))
        {
            // An editor saves in steps, and between them the file is empty or missing.
            await Task.Delay(SettlingTime, stopping);
            if (FolderPaths.AreSame(stamps, folder.Scan()))
            {
                await LoadAsync(stamps);
            }
        }
        else if (MayLoadMoreNow())
        {
            await LoadAsync(stamps);
        }

        return wait > Interval ? wait : Interval;
    }

    // A lock ends, and an upload that stood in a file's way goes, with no change on disk.
    private bool MayLoadMoreNow()
    {
        var state = keeper.State;
        return state.Files.Values.Any(loaded => loaded.File.IsUnread || (loaded.Refusals.Count > 0 && state.Revision != _revision));
    }

    private async Task LoadAsync(Dictionary<string, FileStamp> stamps)
    {
        // Reading a large folder takes seconds, which no thread of the pool can spare.
        await Workers.Uploads.SwitchAsync("the rules folder", keeper.State.Options.Limits);
        var files = folder.Read(stamps);
        var before = keeper.State;
        var state = await keeper.ChangeLocallyAsync(state => FolderLoading.Apply(state, files));
        _loaded = stamps;
        _revision = state.Revision;
        var problems = state
            .FileProblems()
            .Select(found => (found.Problem.IsWarning, Text: Wording.Printable(found.Problem.Describe(found.File))))
            .ToList();
        foreach (
            var (isWarning, text) in problems
                .Where(problem => !_reported.Contains(problem.Text))
                .OrderBy(problem => problem.IsWarning)
                .Take(MaxLoggedProblems)
        )
        {
            log.Log(isWarning ? LogLevel.Warning : LogLevel.Error, "{Problem}", text);
        }

        _reported = [.. problems.Select(problem => problem.Text)];
        if (!files.SequenceEqual(before.Files.Values.Select(loaded => loaded.File)))
        {
            log.LogInformation(
                "Read {Folder}: {Rules}, {Contracts}",
                folder.Description,
                Wording.Count(state.Files.Values.Sum(file => file.InForce.Count), "rule"),
                Wording.Count(files.Count(file => file.Contract is not null), "contract")
            );
        }
    }
}
