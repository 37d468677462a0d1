using System.Text.RegularExpressions;
using MockServer.Importers.Maven;
using MockServer.State.Folder;

namespace MockServer.State.Libraries;

/// <summary>Maven's and Gradle's folders of downloaded jars. Nothing outside them is opened, and nothing is fetched.</summary>
public sealed class LocalRepositories(IReadOnlyList<string> roots)
{
    public static LocalRepositories None { get; } = new([]);

    public bool IsEmpty => roots.Count == 0;

    /// <summary>Where the two tools keep their jars for this user.</summary>
    public static LocalRepositories InHome(string home, string? gradleHome)
    {
        var maven = ConfiguredForMaven(home) ?? Path.Combine(home, ".m2", "repository");
        var gradle = Path.Combine(gradleHome ?? Path.Combine(home, ".gradle"), "caches", "modules-2", "files-2.1");
        return new LocalRepositories([maven, gradle]);
    }

    /// <summary>The file of an artifact. Where its version is a range or unknown, that of the highest version that will do.</summary>
    /// <param name="extension"><c>jar</c> or <c>pom</c>.</param>
    public FileStamp? Find(Artifact artifact, string extension)
    {
        if (!artifact.IsSafe)
        {
            return null;
        }

        var versions = roots.SelectMany(root => VersionFolders(root, artifact).Select(folder => (Root: root, Folder: folder)));
        foreach (var (root, folder) in versions.OrderByDescending(version => Path.GetFileName(version.Folder), Versions.LowestFirst))
        {
            var stamps = FilesIn(folder, artifact, extension).Select(FolderPaths.StampOf).OfType<FileStamp>();
            var inside = stamps.Where(stamp => FolderPaths.IsInside(FolderPaths.RealPath(root), stamp.RealPath)).ToList();
            if (inside.Count > 0)
            {
                return inside.MaxBy(stamp => stamp.Modified);
            }
        }

        return null;
    }

    private static string? ConfiguredForMaven(string home)
    {
        try
        {
            var settings = Path.Combine(home, ".m2", "settings.xml");
            return File.Exists(settings) ? Pom.TextIn(File.ReadAllBytes(settings), "localRepository")?.Replace("${user.home}", home) : null;
        }
        catch (Exception error) when (error is FormatException or IOException or UnauthorizedAccessException)
        {
            // Maven itself does not start on such a file, so no jar went anywhere because of it.
            return null;
        }
    }

    private static IEnumerable<string> VersionFolders(string root, Artifact artifact)
    {
        var inMaven = Path.Combine([root, .. artifact.Group.Split('.'), artifact.Name]);
        var inGradle = Path.Combine(root, artifact.Group, artifact.Name);
        return new[] { inMaven, inGradle }.Distinct().SelectMany(Entries).Where(folder => WillDo(Path.GetFileName(folder), artifact.Version));
    }

    private static bool WillDo(string version, string? wanted)
    {
        if (wanted is null or "LATEST" or "RELEASE")
        {
            return true;
        }

        return Versions.IsRange(wanted) ? Versions.IsInRange(version, wanted) : version == wanted;
    }

    // Gradle puts each file in a folder named after its hash. A snapshot may have a time and a number in place of the word SNAPSHOT.
    private static IEnumerable<string> FilesIn(string folder, Artifact artifact, string extension)
    {
        var version = Regex.Escape(Path.GetFileName(folder)).Replace("SNAPSHOT", @"(SNAPSHOT|[0-9]{8}\.[0-9]{6}-[0-9]+)");
        var classifier = artifact.Classifier is null || extension == "pom" ? "" : Regex.Escape("-" + artifact.Classifier);
        var name = new Regex($@"\A{Regex.Escape(artifact.Name)}-{version}{classifier}\.{extension}\z");
        var entries = Entries(folder);
        return entries.Concat(entries.SelectMany(Entries)).Where(path => name.IsMatch(Path.GetFileName(path)));
    }

    private static string[] Entries(string folder)
    {
        try
        {
            return Directory.Exists(folder) ? Directory.GetFileSystemEntries(folder) : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The class that was needed is then reported as missing.
            return [];
        }
    }
}
